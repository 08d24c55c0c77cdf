"""The involute. Radii, flank curvatures and tooth counts of a ring are negative."""

import numpy as np

from calculations.arrays import Array
from calculations.quantities import Quantities


def inv(alpha: Array) -> Array:
    return np.tan(alpha) - alpha


def profile_angle(d: Array, d_b: Array) -> Array:
    """Pressure angle at diameter d; 0 inside the base circle."""
    return np.arccos(np.minimum(d_b / d, 1))


def flank_radius(d: Array, d_b: Array) -> Array:
    """Radius of curvature at diameter d, which is also the distance along the line of action."""
    return np.sign(d_b) * np.sqrt(np.maximum(d**2 - d_b**2, 0)) / 2


def diameter_at(rho: Array, d_b: Array) -> Array:
    return np.sign(d_b) * np.hypot(2 * rho, d_b)


def transverse_angle(alpha_n: Array, beta: Array) -> Array:
    return np.arctan(np.tan(alpha_n) / np.cos(beta))


def involute_sum(scale: Array, alpha: Array, alpha_coast: Array) -> Array:
    """inv α + inv α′ on a circle `scale` times the one on which the pressure angles are these."""
    return inv(np.arccos(np.cos(alpha) / scale)) + inv(np.arccos(np.cos(alpha_coast) / scale))


def scale_for_gain(gain: Array, alpha: Array, alpha_coast: Array) -> Array:
    """The scale at which `involute_sum` has grown by `gain`; NaN if no circle gives that."""
    target = inv(alpha) + inv(alpha_coast) + gain
    least = np.maximum(np.cos(alpha), np.cos(alpha_coast))
    scale = np.where(target > involute_sum(least, alpha, alpha_coast), 1.0, np.nan)
    for _ in range(60):  # Newton's method on a convex function cannot diverge
        slope = (np.tan(np.arccos(np.cos(alpha) / scale)) + np.tan(np.arccos(np.cos(alpha_coast) / scale))) / scale
        step = (involute_sum(scale, alpha, alpha_coast) - target) / slope
        scale = scale - step
        if not np.any(np.abs(step) > 1e-13):
            break
    return scale


def half_angle(z: Array, x: Array, x_tau: Array, alpha_n: Array, alpha_t: Array, alpha_y: Array) -> Array:
    """Angle from the tooth's centre line to its flank, where the pressure angle is alpha_y."""
    return (np.pi / 2 + x_tau + 2 * x * np.tan(alpha_n)) / z + inv(alpha_t) - inv(alpha_y)


def flank_angle(flank: Quantities, d: Array, x: Array) -> Array:
    """`half_angle` of this flank at diameter d, cut with the shift x."""
    return half_angle(flank.z, x, flank.x_tau, flank.alpha_n, flank.alpha_t, profile_angle(d, flank.d_b))


def thickness_at(w: Quantities, d: Array) -> Array:
    """Nominal transverse tooth thickness, as an arc at diameter d."""
    return d / 2 * (flank_angle(w, d, w.x) + flank_angle(w.coast, d, w.x))


def slope_sum(w: Quantities) -> Array:
    """tan α + tan α′: the thickness that a unit of profile shift adds."""
    return np.tan(w.alpha_n) + np.tan(w.coast.alpha_n)
