"""How much of a deviation wears away in running-in, in µm: the mean of both materials (ISO 6336-1)."""

import numpy as np

from calculations.arrays import Array
from calculations.iso6336.groups import Group, by_group
from calculations.worksheet import Worksheet


def profile_running_in(w: Worksheet, deviation: Array, v: Array) -> Array:
    """y_α, y_p or y_f."""

    def worn(group: Group) -> Array:
        if group.running_in is None:
            return np.minimum(0.075 * deviation, 3)
        counted = np.minimum(deviation, np.select([v > 10, v > 5], [40, 80], np.inf))
        return np.minimum(group.running_in(w.sigma_Hlim) * counted, deviation)

    return by_group(w, worn).mean(axis=0)


def helix_running_in(w: Worksheet, F_betax: Array) -> Array:
    """y_β. Formulas and caps are twice those of the profile."""
    return np.minimum(2 * profile_running_in(w, F_betax, w.v), F_betax)
