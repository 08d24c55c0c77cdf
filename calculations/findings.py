"""Findings: what the calculation has to say about a pair besides numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from calculations.arrays import Array
from calculations.design.models import GEARS

Severity = Literal["error", "warning", "note"]


class Finding(TypedDict):
    """Only an error makes a pair unworkable. `gear` is null for a finding about the pair."""

    code: str
    severity: Severity
    gear: str | None
    message: str


@dataclass(frozen=True)
class Check:
    """A finding for every row, or every gear of every row, in which `found` is true."""

    found: Array
    severity: Severity
    code: str
    template: str
    figures: dict[str, Array]

    def findings(self, row: int) -> Iterator[Finding]:
        found, *figures = np.broadcast_arrays(np.atleast_1d(self.found), *self.figures.values())
        places = [(gear, (index, row)) for index, gear in enumerate(GEARS)] if found.ndim == 2 else [(None, (row,))]
        for gear, place in places:
            if found[place]:
                numbers = {name: figure[place] for name, figure in zip(self.figures, figures, strict=True)}
                message = self.template.format(gear=gear, **numbers)
                yield Finding(code=self.code, severity=self.severity, gear=gear, message=message)

    def of_row(self, row: int, lead: str) -> "Check":
        found, *figures = (
            array[..., row : row + 1] for array in np.broadcast_arrays(self.found, *self.figures.values())
        )
        return Check(
            found, self.severity, self.code, lead + self.template, dict(zip(self.figures, figures, strict=True))
        )
