"""What is shown of a globoid drive: its rows for the portal and the PDF alike, and its chapter of the PDF."""

from collections.abc import Iterator
from typing import Any

from reportlab.platypus import Flowable, KeepTogether, PageBreak, Table

from calculations.globoid.rating import INPUTS
from calculations.result import PairResult
from calculations.sheets.blocks import figure_block
from calculations.sheets.chapter import Chapter
from calculations.sheets.globoid_figure import contact_figure
from calculations.sheets.page import Bookmark
from calculations.sheets.rows import Row, Section, value_row
from calculations.sheets.summary import PairSummary
from calculations.sheets.tables import Command, banner, findings_table, grid
from calculations.sheets.typography import AMBER, BLUE, GREY, TITLE, Typeset, text
from calculations.symbols import SYMBOLS


def drive_sections(drive: PairResult) -> list[Section]:
    """Every stored value, each with a single cell."""
    rows: dict[str, list[Row]] = {"Inputs": []}
    for key in (key for key in SYMBOLS if key in drive["values"]):
        title = "Inputs" if key in INPUTS else SYMBOLS[key].section.removeprefix("Globoid drive: ")
        rows.setdefault(title[0].upper() + title[1:], []).append(value_row(drive, key, standard=""))
    return [Section(title, its_rows) for title, its_rows in rows.items()]


def drive_chapter(drive: PairResult) -> Chapter:
    figure = contact_figure(drive)
    return Chapter([figure] if figure else [], [], None, drive_sections(drive), None)


def drive_pages(summary: PairSummary) -> Iterator[Flowable]:
    """The drive's chapter of the PDF, bookmarked as a pair's is."""
    drive, title, chapter = summary.pair, f"{summary.number}. {summary.name}", drive_chapter(summary.pair)
    yield from (PageBreak(), Bookmark(f"pair-{summary.number}", title), text(title, TITLE))
    yield banner(drive["verdict"], summary.verdict, [summary.reason])
    yield findings_table([(finding["code"], finding) for finding in drive["findings"]])
    yield from map(figure_block, chapter.figures)
    for section in chapter.sections:
        yield KeepTogether([_values_table(section)])


def _values_table(section: Section) -> Table:
    cells: list[list[Any]] = [[section.title, "", "Value", "Unit", "Source", "Origin"]]
    commands: list[Command] = [("ALIGN", (2, 0), (2, -1), "RIGHT"), ("TEXTCOLOR", (3, 1), (-1, -1), GREY)]
    for index, row in enumerate(section.rows, start=1):
        assert row.symbol
        cells.append([row.name, Typeset(row.symbol), *row.cells, row.symbol.unit, row.source, row.origin])
        if row.origin != "calculated":
            commands.append(("TEXTCOLOR", (-1, index), (-1, index), BLUE if row.origin == "entered" else AMBER))
    return grid(cells, [0, 16, 24, 16, 20, 23], commands)
