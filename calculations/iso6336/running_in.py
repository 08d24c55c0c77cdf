"""How much of a deviation wears away in running-in, in µm: the mean of both materials (ISO 6336-1)."""

import numpy as np

from calculations.arrays import Array
from calculations.iso6336.groups import surface_hardened
from calculations.worksheet import Worksheet


def profile_running_in(w: Worksheet, deviation: Array) -> Array:
    """y_α, y_p or y_f."""
    counted = np.minimum(deviation, np.select([w.v > 10, w.v > 5], [40, 80], np.inf))
    soft = np.minimum(160 * counted / w.sigma_Hlim, deviation)
    return np.where(surface_hardened(w), np.minimum(0.075 * deviation, 3), soft).mean(axis=0)


def helix_running_in(w: Worksheet, F_betax: Array) -> Array:
    """y_β. Formulas and caps are twice those of the profile."""
    return np.minimum(2 * profile_running_in(w, F_betax), F_betax)
