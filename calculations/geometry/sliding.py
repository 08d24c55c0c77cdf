"""Specific sliding, and the split of the shifts that makes it equal at both roots."""

import numpy as np

from calculations.arrays import Array, bisect, mate
from calculations.geometry.involute import flank_radius
from calculations.worksheet import Worksheet

_FURTHEST_MOVE = 2.0


def specific_sliding(z: Array, rho: Array, rho_mate: Array) -> Array:
    """Each gear's sliding speed over the speed of the contact along its own flank."""
    return 1 - z / mate(z) * rho_mate / rho


def equalising_move(w: Worksheet) -> Array:
    """The shift to move from wheel to pinion, with the tips following; NaN if none equalises."""

    def pinion_slides_more(move: Array) -> Array:
        rho_tip = flank_radius(w.d_a - 2 * w.h_K + 2 * w.m_n * np.array([[1], [-1]]) * move, w.d_b)
        rho_root = w.T_1T_2 - mate(rho_tip)
        # The two slidings compared, multiplied out so that a root on the base circle is no pole.
        weight = w.z**2 * mate(rho_tip) * mate(rho_root)
        return weight[0] > weight[1]

    low, high = pinion_slides_more(-_FURTHEST_MOVE), pinion_slides_more(_FURTHEST_MOVE)
    return np.where(low & ~high, bisect(pinion_slides_more, -_FURTHEST_MOVE, _FURTHEST_MOVE, steps=36), np.nan)


def add_sliding(w: Worksheet) -> None:
    for flank in w.flanks:
        flank.zeta_f = specific_sliding(w.z, flank.rho_Nf, mate(flank.rho_Na))
        flank.zeta_a = specific_sliding(w.z, flank.rho_Na, mate(flank.rho_Nf))
    w.x_equal_sliding = w.x + np.array([[1], [-1]]) * equalising_move(w)
