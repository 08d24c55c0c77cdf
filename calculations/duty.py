"""Forces, speeds and load cycles, which are the same under every standard."""

import numpy as np

from calculations.arrays import Array
from calculations.worksheet import Worksheet


def of_smaller_gear(w: Worksheet, per_gear: Array) -> Array:
    """The value of the gear that the standards call the pinion. Of equal gears it is the one shifted more."""
    size = np.abs(w.z) - 1e-3 * w.x
    return np.where(size[0] <= size[1], per_gear[0], per_gear[1])


def of_larger_gear(w: Worksheet, per_gear: Array) -> Array:
    return of_smaller_gear(w, per_gear[::-1])


def add_forces(w: Worksheet) -> None:
    d_1 = np.abs(w.d[0])
    w.F_t = 2000 * w.T_1 / d_1
    w.F_bt = w.F_t / np.cos(w.alpha_t)
    w.v = np.pi * d_1 * w.n_1 / 60000
    w.assume("K_gamma", 1)
    w.w_t = w.F_t * w.K_A * w.K_gamma / w.b_w


def add_cycles(w: Worksheet) -> None:
    """One contact per turn; a gear with several mates needs its count entered."""
    w.N_L = 60 * w.n_1 * w.L_h * np.abs(w.z[0] / w.z)
