"""The worksheet on which a pair is calculated."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from calculations.arrays import Array
from calculations.design.materials import Material
from calculations.design.models import Pair, Rules
from calculations.design.paths import value_at
from calculations.findings import Check, Severity
from calculations.inputs import Inputs
from calculations.quantities import Quantities, missing
from calculations.service import Exposure
from calculations.symbols import SYMBOLS

_BOTH_GEARS, _THE_PAIR = np.ones((2, 1)), np.ones(1)


class Worksheet(Quantities):
    """Quantities that are still being worked out, and what there is to say about them.

    Assigning `w.K_v = ...` keeps the user's value where one was entered. Reading an input that
    was left out takes its default and notes it as assumed, so no default is used silently.
    """

    pair: Pair
    rules: Rules
    inputs: Inputs
    assumed: dict[str, Array]  # true where a value that was not entered is a default
    assumed_choices: dict[str, Any]
    checks: list[Check]
    materials: list[Material]
    curves: dict[str, list[list[tuple[float, float]]]]  # the S–N curves of flank and root, per gear
    plots: dict[str, dict[str, Array]]  # the curves of the tooth analysis
    steps: dict[str, Array]  # a spectrum's values, with a row per step
    exposures: dict[str, list[Exposure]]  # per gear; of the flank (H) and the root (F), by each rating
    other_meshes: list[tuple[int, Worksheet, int]]  # a gear here, another pair, and that gear there

    def __init__(self, pair: Pair, rules: Rules, inputs: Inputs) -> None:
        super().__init__({}, pair.is_asymmetric)
        vars(self).update(pair=pair, rules=rules, inputs=inputs, assumed={}, assumed_choices={}, checks=[])
        vars(self).update(materials=inputs.materials, curves={}, steps={}, plots={}, exposures={}, other_meshes=[])

    def _absent(self, symbol: str) -> Array:
        self.assume(symbol, self.inputs.defaults[self.key(symbol)])
        return self.arrays[self.key(symbol)]

    def __setattr__(self, symbol: str, value: Array) -> None:
        key = self.key(symbol)
        value = value * (_BOTH_GEARS if SYMBOLS[key].per_gear else _THE_PAIR)
        if (entered := self.inputs.entered.get(key)) is not None:
            value = np.where(np.isnan(entered), value, entered)
        self.arrays[key] = value

    def assume(self, symbol: str, value: Array, where: Array = True) -> None:
        """Set a value that, `where` it is not entered, is not calculated either."""
        setattr(self, symbol, value)
        self.assumed[self.key(symbol)] = where

    def entered(self, symbol: str) -> Array:
        """The user's value, or NaN."""
        return self.inputs.entered.get(self.key(symbol), missing(symbol))

    def choice(self, path: str, value: Any) -> Any:
        """Pass on an input that is no number, noting it as assumed if the design leaves it out."""
        if value_at(self.inputs.stated, path) is None:
            self.assumed_choices[path] = value
        return value

    def flag(self, found: Array, severity: Severity, code: str, template: str, **figures: Array) -> None:
        """Add a finding where `found` holds. The template may use {gear} and the figures."""
        if np.any(found):
            self.checks.append(Check(found, severity, code, template, figures))

    def out_of_range(self, found: Array, template: str, **figures: Array) -> None:
        self.flag(found, "warning", "out_of_range", template, **figures)

    def variant(self, **entered: Array) -> Worksheet:
        """A scratch copy with other inputs, to repeat part of the calculation on."""
        scratch = Worksheet(self.pair, self.rules, replace(self.inputs, entered=self.inputs.entered | entered))
        scratch.arrays.update(self.arrays | entered)
        return scratch

    def keep_steps(self, steps: Worksheet, symbols: str) -> None:
        self.steps.update({key: steps.arrays[key] * np.ones_like(steps.step) for key in symbols.split()})

    def adopt_findings(self, scratch: Worksheet, code: str) -> None:
        """Take over a scratch copy's findings with this code; of a spectrum, those of the first step with any."""
        for check in (check for check in scratch.checks if check.code == code):
            row = int(np.atleast_2d(check.found).any(axis=0).argmax())
            lead = f"In step {scratch.step[row]:.0f} of the spectrum: " if "step" in scratch.arrays else ""
            self.checks.append(check.of_row(row, lead))
