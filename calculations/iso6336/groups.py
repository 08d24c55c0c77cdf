"""What ISO 6336 makes depend on the kind of material."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from calculations.arrays import Array, per_gear
from calculations.design.materials import Material
from calculations.worksheet import Worksheet

LifeCurve = tuple[tuple[float, float], ...]  # (cycles, life factor), from the static point on

_LONG_LIFE = (1e10, 0.85)
_NO_PITTING = ((1e5, 1.6), (5e7, 1), _LONG_LIFE)
_LIMITED_PITTING = ((6e5, 1.6), (1e7, 1.3), (1e9, 1), _LONG_LIFE)


@dataclass(frozen=True)
class Group:
    surface_hardened: bool
    flank_life: LifeCurve
    root_life: LifeCurve
    slip_layer: Callable[[Array], Array]  # ρ′ in mm, by yield strength
    static_notch: Callable[[Array, Array], Array]  # static Y_δrelT, by Y_S and yield strength
    surface: Callable[[Array], Array]  # Y_RrelT, by Rz
    size: Callable[[Array], Array]  # Y_X, by module


def _ductile_notch(Y_S: Array, k: Array) -> Array:
    return (1 + k * (Y_S - 1)) / (1 + k)


_HARDENED = Group(
    surface_hardened=True,
    flank_life=_NO_PITTING,
    root_life=((1e3, 2.5), (3e6, 1), _LONG_LIFE),
    slip_layer=lambda sigma_S: 0.003,
    static_notch=lambda Y_S, sigma_S: 0.44 * Y_S + 0.12,
    surface=lambda Rz: np.where(Rz < 1, 1.12, 1.674 - 0.529 * (Rz + 1) ** 0.1),
    size=lambda m_n: np.clip(1.05 - 0.01 * m_n, 0.8, 1),
)
_TEMPERED = replace(
    _HARDENED,
    surface_hardened=False,
    root_life=((1e4, 2.5), (3e6, 1), _LONG_LIFE),
    slip_layer=lambda sigma_S: np.interp(sigma_S, [500, 600, 800, 1000], [0.0281, 0.0194, 0.0064, 0.0014]),
    static_notch=lambda Y_S, sigma_S: _ductile_notch(Y_S, 0.82 * (300 / sigma_S) ** 0.25),
    size=lambda m_n: np.clip(1.03 - 0.006 * m_n, 0.85, 1),
)
_NITRIDED = replace(
    _HARDENED,
    flank_life=((1e5, 1.3), (2e6, 1), _LONG_LIFE),
    root_life=((1e3, 1.6), (3e6, 1), _LONG_LIFE),
    slip_layer=lambda sigma_S: 0.1005,
    static_notch=lambda Y_S, sigma_S: 0.2 * Y_S + 0.6,
    surface=lambda Rz: np.where(Rz < 1, 1.025, 4.299 - 3.259 * (Rz + 1) ** 0.005),
)
_GROUPS = {
    "case_hardened": _HARDENED,
    "carbonitrided": _HARDENED,
    "induction_hardened": _HARDENED,
    "through_hardened": _TEMPERED,
    "nitrided": _NITRIDED,
}


def _group_of(material: Material) -> Group:
    group = _GROUPS[str(material.treatment)]
    if material.limited_pitting and group.flank_life == _NO_PITTING:
        return replace(group, flank_life=_LIMITED_PITTING)
    return group


def groups(w: Worksheet) -> list[Group]:
    return [_group_of(material) for material in w.pair.materials]


def by_group(w: Worksheet, formula: Callable[[Group], Array]) -> Array:
    """Each gear's value from the formula of its own group."""
    pinion, wheel = groups(w)
    return np.where([[True], [False]], formula(pinion), formula(wheel))


def surface_hardened(w: Worksheet) -> Array:
    return per_gear(group.surface_hardened for group in groups(w)) > 0
