"""The root stress limit (ISO 6336-3)."""

import numpy as np

from calculations.arrays import Array
from calculations.iso6336.groups import by_group, surface_hardened
from calculations.iso6336.life import life_factor, static_share
from calculations.worksheet import Worksheet

_USUAL_YIELD_STRENGTH = 700


def notch_sensitivity_factor(slip_layer: Array, q_s: Array) -> Array:
    """Y_δrelT: against the test gear, whose notch parameter is 2.5."""
    return (1 + np.sqrt(0.2 * slip_layer * (1 + 2 * q_s))) / (1 + np.sqrt(1.2 * slip_layer))


def add_root_strength(w: Worksheet) -> None:
    w.assume("sigma_S", np.where(np.isnan(w.sigma_S) & ~surface_hardened(w), _USUAL_YIELD_STRENGTH, w.sigma_S))
    w.Y_ST = 2
    w.assume("Y_M", 1)
    w.Y_deltarelT = by_group(w, lambda group: notch_sensitivity_factor(group.slip_layer(w.sigma_S), w.q_s))
    w.Y_RrelT = by_group(w, lambda group: group.surface(w.Rz_F))
    w.Y_X = by_group(w, lambda group: group.size(w.m_n))
    influences = w.Y_deltarelT * w.Y_RrelT * w.Y_X
    static_notch = by_group(w, lambda group: group.static_notch(w.Y_S, w.sigma_S))
    w.Y_NT = by_group(w, lambda group: life_factor(group.root_life, w.N_L))
    toward_static = by_group(w, lambda group: static_share(group.root_life, w.N_L))
    w.Y_N = w.Y_NT * (static_notch / influences) ** toward_static
    endurance = w.sigma_Flim * w.Y_ST * w.Y_M
    w.sigma_FG = endurance * influences * w.Y_N
    w.sigma_FG_static = endurance * static_notch * by_group(w, lambda group: group.root_life[0][1])
    w.sigma_FP = w.sigma_FG / w.S_Fmin
    w.out_of_range(w.Rz_F > 40, "Y_RrelT is stated for Rz up to 40 µm; the {gear}'s root has {Rz:g} µm.", Rz=w.Rz_F)
