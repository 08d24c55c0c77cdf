"""The stiffness of one tooth pair along the path of contact, from a beam model.

Each tooth is a tapered beam in bending, shear and compression, standing on an elastic half-plane
at its root circle, and flattened at the contact (Weber's model, in plane strain).
"""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Array
from calculations.geometry.involute import diameter_at, flank_angle, profile_angle, thickness_at
from calculations.worksheet import Worksheet

_LOAD_POINTS = (1 - np.cos(np.linspace(0, np.pi, 5))) / 2
_TO_POLYNOMIAL = np.linalg.inv(np.vander(_LOAD_POINTS))
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class PairStiffness:
    """In N/(mm·µm), as a polynomial in the fraction of the path covered."""

    coefficients: Array

    def at(self, fraction: Array) -> Array:
        return np.polyval(self.coefficients, fraction)


def flank_radii(w: Worksheet, fraction: Array) -> Array:
    """Both flanks' radii at a fraction (..., rows) of the path from the pinion's root; shape (..., 2, rows)."""
    rho_1 = w.rho_Nf[0] + fraction * w.g_alpha
    return np.stack([rho_1, w.T_1T_2 - rho_1], axis=-2)


def _compliance(w: Worksheet, rho: Array) -> Array:
    """Of both teeth together under a unit line load at the flank radii rho, in mm²/N."""
    E, nu = w.E / (1 - w.nu**2), w.nu
    d = diameter_at(rho, w.d_b)
    alpha = profile_angle(d, w.d_b) - flank_angle(w, d, w.x)
    across = thickness_at(w, d) / 2
    height = np.maximum((d - w.d_f) / 2 - across * np.tan(alpha), 0)  # where the load crosses the centre line

    fraction = (_GAUSS_POINTS[:, None, None, None] + 1) / 2
    s = _beam_thickness(w, w.d_f + 2 * height * fraction)
    arm = height * (1 - fraction)
    energy = np.cos(alpha) ** 2 * (12 * arm**2 / s**3 + 2.4 / (1 - nu) / s) + np.sin(alpha) ** 2 / s
    beam = np.tensordot(_GAUSS_WEIGHTS / 2, energy, axes=1) * height

    lever = height / _beam_thickness(w, w.d_f)
    body = np.cos(alpha) ** 2 * (
        18 / np.pi * lever**2
        + 2 * (1 - 2 * nu) / (1 - nu) * lever
        + 4.8 / np.pi * (1 + (1 - nu) / 2.4 * np.tan(alpha) ** 2)
    )

    curvature = (1 / rho).sum(axis=-2, keepdims=True)
    half_width = np.sqrt(4 / np.pi * w.F_bt / w.b_w * (1 / E).sum(axis=0) / curvature)
    depth = np.maximum(across / np.cos(alpha) / half_width, 1)
    flattening = 2 / np.pi * (np.log(2 * depth) - nu / (2 * (1 - nu)))
    return ((beam + body + flattening) / E).sum(axis=-2)


def _beam_thickness(w: Worksheet, d: Array) -> Array:
    """Below the form circle the tooth keeps the thickness it has there."""
    return np.maximum(thickness_at(w, np.clip(d, w.d_Ff, w.d_Na)), 0.05 * w.m_n)


def pair_stiffness(w: Worksheet) -> PairStiffness:
    """The beam gives the course along the path; its peak is the standard's single stiffness c′."""
    stiffness = 1 / _compliance(w, flank_radii(w, _LOAD_POINTS[:, None]))
    course = PairStiffness(_TO_POLYNOMIAL @ stiffness)
    peak = course.at(np.linspace(0, 1, 41)[:, None]).max(axis=0)
    return PairStiffness(course.coefficients * w.c_prime / peak)
