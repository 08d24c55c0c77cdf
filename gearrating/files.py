"""The commands that work on files, with no database."""

import json
import sys
from datetime import date
from pathlib import Path
from typing import Any

from calculations import rate
from calculations.design.reading import MAX_BYTES, design_json, read_json
from calculations.design.validation import parse_design
from calculations.formats.outlines import MEDIA_TYPES, outline_file
from calculations.geometry.outline import Thickness, has_outline
from calculations.result import PairResult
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


def convert_file(source: Path, target: Path, pair_name: str | None, gear: str | None, thickness: Thickness) -> int:
    kind = target.suffix.lower().removeprefix(".")
    if kind != "json" and kind not in MEDIA_TYPES:
        raise CommandError(f"Cannot write {target}: its name must end in .json, .dxf or .svg")
    design = _read(source)
    if kind == "json":
        content = design_json(design)
    else:
        content = outline_file(kind, _pairs_to_draw(design, pair_name), gear, thickness)
    _write(target, content, source)
    return 0


def _pairs_to_draw(design: dict[str, Any], name: str | None) -> list[tuple[int, PairResult]]:
    results = rate(design, standard_only=True)["pairs"]
    chosen = [(number, pair) for number, pair in enumerate(results, start=1) if name in {None, pair["name"]}]
    if not chosen:
        raise CommandError(f'There is no pair "{name}"; the design has {", ".join(pair["name"] for pair in results)}')
    for _, pair in chosen:
        errors = " ".join(finding["message"] for finding in pair["findings"] if finding["severity"] == "error")
        if not has_outline(pair):
            raise CommandError(f'Pair "{pair["name"]}" has no outline. {errors}')
        if errors:
            print(f'Pair "{pair["name"]}" is drawn, but cannot work. {errors}', file=sys.stderr)
    return chosen
