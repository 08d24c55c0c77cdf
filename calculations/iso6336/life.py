"""The S–N curves of the test gears: straight lines on logarithmic axes, level beyond their ends."""

import numpy as np

from calculations.arrays import Array
from calculations.iso6336.groups import LifeCurve


def life_factor(curve: LifeCurve, cycles: Array) -> Array:
    """Z_NT or Y_NT."""
    return np.exp(np.interp(np.log(cycles), *np.log(curve).T))


def static_share(curve: LifeCurve, cycles: Array) -> Array:
    """How far the life lies from the knee (0) toward static strength (1).

    The standard interpolates the whole strength, so the influence factors move toward their
    static values in the same measure.
    """
    return np.maximum(np.log(life_factor(curve, cycles)), 0) / np.log(curve[0][1])
