"""Forces, speeds and load cycles, which are the same under every standard."""

from typing import NamedTuple, get_args

import numpy as np

from calculations.arrays import Array
from calculations.design.load import Load, Shocks
from calculations.worksheet import Worksheet

# Rows: the driving machine. Columns: the driven one. Both from uniform to heavy shocks.
_APPLICATION_FACTORS = ((1, 1.25, 1.5, 1.75), (1.1, 1.35, 1.6, 1.85), (1.25, 1.5, 1.75, 2), (1.5, 1.75, 2, 2.25))


class Bins(NamedTuple):
    """The steps of a spectrum that carry load, one per row."""

    number: Array  # in the design file, from 1
    torque: Array
    speed: Array
    share: Array
    cycles: Array  # per gear


def of_smaller_gear(w: Worksheet, per_gear: Array) -> Array:
    """The value of the gear that the standards call the pinion. Of equal gears it is the one shifted more."""
    size = np.abs(w.z) - 1e-3 * w.x
    return np.where(size[0] <= size[1], per_gear[0], per_gear[1])


def of_larger_gear(w: Worksheet, per_gear: Array) -> Array:
    return of_smaller_gear(w, per_gear[::-1])


def add_application_factor(w: Worksheet, load: Load) -> None:
    if not (load.driver and load.driven):
        w.assume("K_A", 1)
        return
    row, column = (get_args(Shocks).index(machine) for machine in (load.driver, load.driven))
    w.K_A = _APPLICATION_FACTORS[row][column]
    w.out_of_range(
        (w.K_A >= 2) & (load.driven == "heavy_shocks") & np.isnan(w.entered("K_A")),
        "For these machines the table gives a K_A of {K_A:g} or more; the least is taken.",
        K_A=w.K_A,
    )


def tangential_force(w: Worksheet, torque: Array) -> Array:
    return 2000 * torque / np.abs(w.d[0])


def pitch_line_speed(w: Worksheet, speed: Array) -> Array:
    return np.pi * np.abs(w.d[0]) * speed / 60000


def add_forces(w: Worksheet) -> None:
    w.F_t = tangential_force(w, w.T_1)
    w.F_bt = w.F_t / np.cos(w.alpha_t)
    w.v = pitch_line_speed(w, w.n_1)
    w.assume("K_gamma", 1)
    w.w_t = w.F_t * w.K_A * w.K_gamma / w.b_w


def _turns(w: Worksheet, speed: Array) -> Array:
    return 60 * speed * w.L_h * np.abs(w.z[0] / w.z)


def add_cycles(w: Worksheet, load: Load) -> Bins | None:
    """One contact per turn under load; a gear with several mates needs its count entered."""
    if not load.spectrum:
        w.N_L = _turns(w, w.n_1)
        return None
    steps = [(number, s.torque, s.speed or load.speed, s.share) for number, s in enumerate(load.spectrum, start=1)]
    number, torque, speed, share = np.array([step for step in steps if step[1] and step[3]]).T
    turns = _turns(w, speed * share)
    w.N_L = turns.sum(axis=1, keepdims=True)
    return Bins(number, torque, speed, share, turns * w.N_L / turns.sum(axis=1, keepdims=True))


def peak_torque(w: Worksheet, load: Load) -> Array:
    """The highest torque that the pair sees, if it is to be checked statically; else NaN."""
    return np.fmax(w.T_peak, max((step.torque for step in load.spectrum or ()), default=np.nan) * w.K_A)
