"""All that is shown of one pair below its verdict, for the portal and the PDF alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calculations.result import PairResult
from calculations.sheets.figure import Figure
from calculations.sheets.gear_data import gear_data
from calculations.sheets.mesh_figure import mesh_figure
from calculations.sheets.rows import Section, sections
from calculations.sheets.summary import PairSummary


@dataclass(frozen=True)
class Chapter:
    figures: list[Figure]
    sections: list[Section]
    gear_data: Section | None  # none for an unworkable pair, which nobody should cut


def chapter_of(summary: PairSummary, inputs: Mapping[str, Any], standard: str) -> Chapter:
    pair: PairResult = summary.pair
    figures = [figure for figure in (mesh_figure(pair),) if figure]
    return Chapter(figures, sections(pair, inputs), None if summary.errors else gear_data(pair, inputs, standard))
