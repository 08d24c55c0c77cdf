"""The worksheet on which a pair is calculated."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from calculations.arrays import Array
from calculations.design.models import Pair, Rules
from calculations.design.paths import value_at
from calculations.findings import Check, Severity
from calculations.inputs import Inputs
from calculations.symbols import COAST, SYMBOLS


@dataclass
class Record:
    """All that a calculation has written down."""

    values: dict[str, Array] = field(default_factory=dict)
    assumed: dict[str, Array] = field(default_factory=dict)  # true where a value not entered is a default
    assumed_choices: dict[str, Any] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)


class Worksheet:
    """The symbols of the catalogue, as attributes.

    Assigning `w.K_v = ...` keeps the user's value where one was entered. Reading an input that
    was left out takes its default and notes it as assumed, so no default is used silently.
    """

    pair: Pair
    rules: Rules
    inputs: Inputs
    record: Record
    flank_suffix: str

    def __init__(self, pair: Pair, rules: Rules, inputs: Inputs, record: Record, flank_suffix: str = "") -> None:
        vars(self).update(pair=pair, rules=rules, inputs=inputs, record=record, flank_suffix=flank_suffix)

    def _key(self, symbol: str) -> str:
        return symbol + self.flank_suffix if SYMBOLS[symbol].per_flank else symbol

    def __getattr__(self, symbol: str) -> Array:
        if symbol not in SYMBOLS:
            raise AttributeError(symbol)
        key = self._key(symbol)
        if key not in self.record.values:
            self.assume(symbol, self.inputs.defaults[key])
        return self.record.values[key]

    def __setattr__(self, symbol: str, value: Array) -> None:
        key = self._key(symbol)
        value = value * np.ones((2, 1) if SYMBOLS[key].per_gear else 1)
        if (entered := self.inputs.entered.get(key)) is not None:
            value = np.where(np.isnan(entered), value, entered)
        self.record.values[key] = value

    def assume(self, symbol: str, value: Array, where: Array = True) -> None:
        """Set a value that, `where` it is not entered, is not calculated either."""
        setattr(self, symbol, value)
        self.record.assumed[self._key(symbol)] = where

    def entered(self, symbol: str) -> Array:
        """The user's value, or NaN."""
        key = self._key(symbol)
        return self.inputs.entered.get(key, np.full((2, 1) if SYMBOLS[key].per_gear else 1, np.nan))

    def choice(self, path: str, value: Any) -> Any:
        """Pass on an input that is no number, noting it as assumed if the design leaves it out."""
        top = path.partition(".")[0]
        owner = self.rules if top in Rules.model_fields else self.pair
        if value_at(owner.model_dump(exclude_unset=True, include={top}), path) is None:
            self.record.assumed_choices[path] = value
        return value

    def flag(self, found: Array, severity: Severity, code: str, template: str, **figures: Array) -> None:
        """Add a finding where `found` holds. The template may use {gear} and the figures."""
        if np.any(found):
            self.record.checks.append(Check(found, severity, code, template, figures))

    def out_of_range(self, found: Array, template: str, **figures: Array) -> None:
        self.flag(found, "warning", "out_of_range", template, **figures)

    @property
    def flanks(self) -> tuple[Worksheet, ...]:
        """The drive flank's view of the worksheet, then the coast flank's if it differs."""
        suffixes = ("", COAST) if self.pair.is_asymmetric else ("",)
        return tuple(Worksheet(self.pair, self.rules, self.inputs, self.record, suffix) for suffix in suffixes)

    @property
    def coast(self) -> Worksheet:
        return self.flanks[-1]

    def variant(self, **entered: Array) -> Worksheet:
        """A scratch copy with other inputs, to repeat part of the calculation on."""
        inputs = replace(self.inputs, entered=self.inputs.entered | entered)
        return Worksheet(self.pair, self.rules, inputs, Record(self.record.values | entered))
