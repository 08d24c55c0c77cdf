"""What the load benchmarks share. Everything runs on loopback, in a temporary folder."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.gearrating.processes import Installation, postgresql, redis


@contextmanager
def installation(embedded: bool = False) -> Iterator[Installation]:
    """A started server: on PostgreSQL, which writes to disk as in production, and Redis; or by itself."""
    with ExitStack() as stack:
        parts = {}
        if not embedded:
            parts["DATABASE_URL"] = stack.enter_context(postgresql(durable=True))
            parts["CELERY_BROKER_URL"] = stack.enter_context(redis())
        site = stack.enter_context(Installation(Path(stack.enter_context(tempfile.TemporaryDirectory())), **parts))
        site.start("serve")
        yield site
