"""CSV, TSV and text pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence

from calculations.design.text import reject
from calculations.formats.tables.cells import MAX_COLUMNS, Cell, Page, Sheet, Value, check_size
from calculations.formats.tables.forms import title_of
from calculations.formats.typed import reads_either_way

_SAMPLE = 50_000  # characters
# A spreadsheet that expects another delimiter begins a new cell within the text.
_BEFORE_FORMULA = r"(^|[;\t\r\n])"
_FORMULA = r"(?=[\s'\"]{0,99}[=+\-@])"


def read_delimited(text: str) -> Sheet:
    if re.search("[\0-\x08\x0e-\x19]", text):
        reject("The file is neither text nor a workbook; save the table as XLSX or CSV")
    check_size(rows=max(text.count("\n"), text.count("\r")))
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(\r\n?|\n)', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max("\t;|,", key=lambda candidate: _clean_cells(text[:_SAMPLE], candidate))
    lines = _lines(text, delimiter)
    rows = [
        {column: Cell(text, "", number, column) for column, cell in enumerate(line, 1) if (text := _unguarded(cell))}
        for number, line in lines.items()
    ]
    return Sheet("", [row for row in rows if row], delimiter, {number: len(line) for number, line in lines.items()})


def _clean_cells(sample: str, delimiter: str) -> int:
    """How many cells this delimiter gives that hold no other one. Commas may be decimal signs."""
    lines = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
    return sum(not re.search(r"[\t;|]", cell) for line in lines if len(line) > 1 for cell in line if cell.strip())


def _lines(text: str, delimiter: str) -> dict[int, list[str]]:
    lines, cells, number = {}, 0, 0
    # The mark after the last line is swallowed by a quote that is never closed.
    source = io.StringIO(f"{text}\n\0", newline="")
    try:
        for number, line in enumerate(csv.reader(source, delimiter=delimiter, skipinitialspace=True), 1):
            if any(line):
                lines[number] = line
                cells += len(line) - line.count("")
                check_size(cells, len(line) if any(line[MAX_COLUMNS:]) else 0)
    except csv.Error:
        number += 1
    if lines.pop(number, None) != ["\0"]:
        reject(f"Row {number} opens a quotation mark that is never closed, or has a cell that is far too long")
    return lines


def _unguarded(cell: str) -> str:
    """Without the marks that keep a spreadsheet from reading text as a formula or a date."""
    text = cell.strip().strip("\ufeff\u200b")
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return re.sub(rf"{_BEFORE_FORMULA}'{_FORMULA}|^'(?='*\d)", r"\1", text) if "'" in text else text


def _written(value: Value) -> str:
    if isinstance(value, str):
        return re.sub(rf"{_BEFORE_FORMULA}{_FORMULA}|^(?='+\d)", r"\1'", value)
    if value is None or isinstance(value, bool):
        return {None: "", True: "yes", False: "no"}[value]
    text = repr(value).removesuffix(".0")
    return f"{text}0" if reads_either_way(text) else text


def write_delimited(pages: Sequence[Page], delimiter: str) -> bytes:
    """Further tables follow the first, each under its title in brackets. Excel needs the byte-order mark."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for index, page in enumerate(pages):
        if index or page.title == title_of("design"):
            writer.writerows([[], [f"[{page.title}]"]])
        writer.writerows([_written(value) for value in row] for row in (page.headers, *page.rows))
    return text.getvalue().encode("utf-8-sig")
