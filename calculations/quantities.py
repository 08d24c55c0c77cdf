"""Values by symbol, in the form in which formulas use them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any, Self

import numpy as np

from calculations.arrays import Array
from calculations.symbols import COAST, SYMBOLS


def to_array(key: str, numbers: Sequence[Any], teeth: Sequence[int]) -> Array:
    """From the catalogue's units: angles become radians, a ring's lengths negative, and None NaN."""
    symbol = SYMBOLS[key]
    array = np.array(numbers, dtype=float)
    if symbol.signed:
        array *= np.sign(teeth if symbol.per_gear else sum(teeth))
    if symbol.is_angle:
        array = np.radians(array)
    return array[:, None] if symbol.per_gear else array


def missing(key: str) -> Array:
    return np.full((2, 1) if SYMBOLS[key].per_gear else 1, np.nan)


class Quantities:
    """The symbols of the catalogue as attributes, as one flank sees them."""

    arrays: dict[str, Array]
    is_asymmetric: bool
    flank_suffix: str

    def __init__(self, arrays: dict[str, Array], is_asymmetric: bool) -> None:
        vars(self).update(arrays=arrays, is_asymmetric=is_asymmetric, flank_suffix="")

    @staticmethod
    def of_result(values: Mapping[str, Any]) -> Quantities:
        """A stored result's values, to draw from."""
        lists = {key: value if isinstance(value, list) else [value] for key, value in values.items()}
        arrays = {key: to_array(key, numbers, values["z"]) for key, numbers in lists.items()}
        return Quantities(arrays, f"alpha_n{COAST}" in values)

    def key(self, symbol: str) -> str:
        return symbol + self.flank_suffix if SYMBOLS[symbol].per_flank else symbol

    def __getattr__(self, symbol: str) -> Array:
        if symbol not in SYMBOLS:
            raise AttributeError(symbol)
        key = self.key(symbol)
        return self.arrays[key] if key in self.arrays else self._absent(symbol)

    def _absent(self, symbol: str) -> Array:
        return missing(symbol)

    def _view(self, flank_suffix: str) -> Self:
        if flank_suffix == self.flank_suffix:
            return self
        view = copy(self)
        vars(view)["flank_suffix"] = flank_suffix
        return view

    @property
    def drive(self) -> Self:
        return self._view("")

    @property
    def coast(self) -> Self:
        """On a symmetric tooth, the drive flank again."""
        return self._view(COAST if self.is_asymmetric else "")

    @property
    def flanks(self) -> tuple[Self, ...]:
        return (self.drive, self.coast) if self.is_asymmetric else (self.drive,)
