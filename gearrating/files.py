"""The commands that work on files, with no database."""

import json
from datetime import date
from pathlib import Path
from typing import Any

from calculations import rate
from calculations.design.reading import MAX_BYTES, read_json
from calculations.design.validation import parse_design
from gearrating.errors import CommandError


def _read(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}") from None
    return parse_design(read_json(content)).as_stated()


def _write(path: Path, content: bytes, source: Path) -> None:
    try:
        if path.exists() and path.samefile(source):
            raise CommandError(f"{path} is the design file itself; give the output another name")
        path.write_bytes(content)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}") from None


def rate_file(path: Path, as_json: bool, pdf: Path | None, standard_only: bool) -> int:
    design = _read(path)
    result = rate(design, standard_only=standard_only)
    if pdf:
        from calculations.sheets.page import Issue
        from calculations.sheets.pdf import calculation_sheet

        _write(pdf, calculation_sheet(design, result, Issue(date.today())), source=path)
    if as_json:
        print(json.dumps(result, indent=2, allow_nan=False))
    else:
        from calculations.sheets.terminal import print_result

        print_result(result, design.get("verdict_by", "standard"))
    return int(result["verdict"] == "fail")
