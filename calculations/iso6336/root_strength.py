"""The root stress limit (ISO 6336-3)."""

import numpy as np

from calculations.arrays import Array, per_gear
from calculations.design.models import GEARS
from calculations.iso6336.groups import by_group, group_of
from calculations.iso6336.life import LONG_LIFE_FACTOR, Curve, life_factors, strength_curves
from calculations.worksheet import Worksheet


def notch_sensitivity_factor(slip_layer: Array, q_s: Array) -> Array:
    """Y_δrelT: against the test gear, whose notch parameter is 2.5."""
    return (1 + np.sqrt(0.2 * slip_layer * (1 + 2 * q_s))) / (1 + np.sqrt(1.2 * slip_layer))


def has_reversed_bending(w: Worksheet) -> Array:
    """As entered, or else as the gearbox loads the gear."""
    found = w.inputs.service.both_flanks
    taken = per_gear(
        w.choice(f"{name}.reversed_bending", both if gear.reversed_bending is None else gear.reversed_bending)
        for name, gear, both in zip(GEARS, w.pair.gears, found, strict=True)
    )
    w.flag(
        per_gear(found) > taken,
        "warning",
        "reversed_bending",
        "The gearbox loads the {gear} on both flanks, but it is entered as free of reversed bending.",
    )
    return taken > 0


def add_root_strength(w: Worksheet) -> list[Curve]:
    """Returns each gear's S–N curve."""
    w.Y_ST = 2
    w.Y_M = np.where(has_reversed_bending(w), 0.7, 1)
    w.Y_deltarelT = by_group(w, lambda group: notch_sensitivity_factor(group.slip_layer(w.sigma_S), w.q_s))
    w.Y_RrelT = by_group(w, lambda group: group.surface(w.Rz_F))
    w.Y_X = by_group(w, lambda group: group.size(w.m_n))
    w.assume("Y_NT_long", LONG_LIFE_FACTOR)
    endurance = w.sigma_Flim * w.Y_ST * w.Y_M
    reference = endurance * w.Y_deltarelT * w.Y_RrelT * w.Y_X
    static = endurance * by_group(w, lambda group: group.static_notch(w.Y_S, w.sigma_S))
    lives = [group_of(material).root_life for material in w.materials]
    w.Y_NT, to_this_gear = life_factors(lives, w.Y_NT_long, reference, static, w.N_L)
    w.Y_N = w.Y_NT * to_this_gear
    w.sigma_FG = reference * w.Y_N
    w.sigma_FG_static = static * per_gear(life[0][1] for life in lives)
    w.sigma_FP = w.sigma_FG / w.S_Fmin
    w.out_of_range(w.Rz_F > 40, "Y_RrelT is stated for Rz up to 40 µm; the {gear}'s root has {Rz:g} µm.", Rz=w.Rz_F)
    return strength_curves(lives, w.Y_NT_long, reference, static)
