"""The safety factors by which a pair is judged, for the verdict and for whatever shows it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

Lookup: TypeAlias = Callable[[str], Any]  # a symbol's value, or None


@dataclass(frozen=True)
class Criterion:
    """Of several keys, the first that a result has applies."""

    key: str
    damage: str
    rating: str
    stress_keys: tuple[str, ...]
    limit_key: str
    required_keys: tuple[str, ...]

    def stress(self, value: Lookup) -> Any:
        return next(found for found in map(value, self.stress_keys) if found is not None)

    def required(self, value: Lookup) -> Any:
        return next(found for found in map(value, self.required_keys) if found is not None)

    def is_short(self, value: Lookup) -> bool:
        return bool(np.less(np.array(value(self.key), dtype=float), self.required(value)).any())

    def decides(self, value: Lookup, by_multi_pair: bool) -> bool:
        if self.rating == "peak torque":
            return True
        if by_multi_pair and value("S_H_mp") is not None:
            return self.rating == "multi-pair"
        refined = self.damage == _BREAKAGE and value("S_F_annex9") is not None and _BENDING.is_short(value)
        return self.rating == ("Annex 9" if refined else "standard")


_PITTING, _BREAKAGE = "pitting", "tooth breakage"
_FOR_FLANK, _FOR_ROOT = ("S_Hmin_pair", "S_Hmin"), ("S_Fmin",)
_BENDING = Criterion("S_F", _BREAKAGE, "standard", ("sigma_F_eq", "sigma_F"), "sigma_FG", _FOR_ROOT)
_CRITERIA = (
    Criterion("S_H", _PITTING, "standard", ("sigma_H_eq", "sigma_H"), "sigma_HG", _FOR_FLANK),
    _BENDING,
    Criterion("S_F_annex9", _BREAKAGE, "Annex 9", ("sigma_F_annex9",), "sigma_FG", _FOR_ROOT),
    Criterion("S_H_mp", _PITTING, "multi-pair", ("sigma_H_eq_mp", "sigma_H_mp"), "sigma_HG", _FOR_FLANK),
    Criterion("S_F_mp", _BREAKAGE, "multi-pair", ("sigma_F_eq_mp", "sigma_F_mp"), "sigma_FG", _FOR_ROOT),
    Criterion("S_H_peak", "flank damage", "peak torque", ("sigma_H_peak",), "sigma_HG_static", ("S_Hmin_peak",)),
    Criterion("S_F_peak", _BREAKAGE, "peak torque", ("sigma_F_peak",), "sigma_FG_static", ("S_Fmin_peak",)),
)
CRITERIA = {criterion.key: criterion for criterion in _CRITERIA}


def criteria_of(value: Lookup) -> list[Criterion]:
    return [criterion for criterion in _CRITERIA if value(criterion.key) is not None]
