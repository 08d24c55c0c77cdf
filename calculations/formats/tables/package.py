"""A first pass over a workbook's archive, which keeps the limits before anything is built from it."""

import contextlib
import io
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field
from xml.parsers import expat

from calculations.design.text import reject
from calculations.formats.imported import MAX_NESTING, MAX_UNPACKED_BYTES
from calculations.formats.tables.cells import MAX_CELLS, check_size

_MAX_ELEMENTS = 4 * MAX_CELLS
_MAX_PARTS = 2000


@dataclass
class Survey:
    """Also notes what openpyxl does not tell when it reads row by row."""

    merged: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # ranges by part
    has_formulas: bool = False
    never_calculated: bool = False
    elements: int = 0
    values: int = 0

    def scan(self, part: str, content: bytes) -> None:
        depth = 0

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            depth += 1
            self.elements += 1
            if depth > MAX_NESTING:
                reject(f"The workbook's XML is nested deeper than the limit of {MAX_NESTING} levels")
            if self.elements > _MAX_ELEMENTS:
                reject(f"The workbook has more XML elements than the limit of {_MAX_ELEMENTS}")
            match name.rpartition(":")[2]:
                case "v" | "is":
                    self.values += 1
                    check_size(self.values)
                case "row":
                    check_size(rows=int(float(attributes.get("r", 0))))
                case "f":
                    self.has_formulas = True
                case "mergeCell":
                    self.merged[part].append(attributes["ref"])
                case "calcPr":
                    self.never_calculated = attributes.get("fullCalcOnLoad") in {"1", "true"}

        def end(_: str) -> None:
            nonlocal depth
            depth -= 1

        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.StartDoctypeDeclHandler = lambda *_: reject("The workbook declares XML entities, which are not read")
        with contextlib.suppress(expat.ExpatError):  # pictures and printer settings
            parser.Parse(content, True)


def surveyed(content: bytes) -> Survey:
    survey = Survey()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts, names = archive.infolist(), archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            reject("The file is an OpenDocument or binary workbook (.ods, .xlsb); save it as XLSX or CSV")
        if not any(name.startswith("xl/") for name in names):
            reject("The file is a ZIP archive, but no workbook; unpack it, or save the table as XLSX or CSV")
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES or len(parts) > _MAX_PARTS:
            reject(
                f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB or {_MAX_PARTS} parts"
            )
        for part in parts:
            if part.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
                reject("The workbook is packed in a way that spreadsheets do not use; save it again")
            with archive.open(part) as source:
                survey.scan(part.filename, source.read(part.file_size))  # no more than it declares
    return survey
