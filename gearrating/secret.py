"""The installation's secret key, made at first start."""

import secrets
import tempfile
from pathlib import Path


def stored_secret(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        # Written aside and linked, so that processes which start together all end up with one whole key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                path.hardlink_to(draft.name)
            except FileExistsError:
                pass
            except OSError:  # a file system without links
                path.write_text(secrets.token_urlsafe(50))
    return path.read_text().strip()
