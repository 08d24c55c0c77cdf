"""Contact stress (ISO 6336-2)."""

import numpy as np

from calculations.arrays import Array, cos, mate, tan
from calculations.iso6336.edition import is_2006
from calculations.worksheet import Worksheet

_F_ZCA = {"none": 1.2, "experience": 1.07, "optimised": 1.0}


def zone_factor(alpha_t: Array, alpha_wt: Array, beta_b: Array) -> Array:
    """Z_H: flank curvature at the pitch point."""
    return np.sqrt(2 * cos(beta_b) / tan(alpha_wt)) / cos(alpha_t)


def elasticity_factor(E: Array, nu: Array) -> Array:
    """Z_E, from both gears' values."""
    return 1 / np.sqrt(np.pi * ((1 - nu**2) / E).sum(axis=0))


def contact_ratio_factor(eps_alpha: Array, eps_beta: Array) -> Array:
    """Z_ε."""
    overlap = np.minimum(eps_beta, 1)
    return np.sqrt((4 - eps_alpha) * (1 - overlap) / 3 + overlap / eps_alpha)


def nominal_stress_root(F_t: Array, b: Array, d: Array) -> Array:
    """√(F_t (u + 1)/(d1 b u)), written so that neither gear comes first."""
    return np.sqrt(F_t / b * (1 / d).sum(axis=0))


def single_pair_factors(w: Worksheet) -> Array:
    """Z_B and Z_D: from the pitch point to each gear's inner point of contact with the fewest pairs."""
    from_tip = np.minimum(np.maximum(np.floor(w.eps_alpha), 1) * w.p_bt, w.g_alpha)
    rho = w.rho_Na - from_tip
    spur = np.maximum(np.sqrt(w.rho_C * mate(w.rho_C) / (rho * (w.T_1T_2 - rho))), 1)
    helical = 1 if is_2006(w) else np.sqrt(w.f_ZCa)
    return np.where(w.z < 0, 1, spur + np.minimum(w.eps_beta, 1) * (helical - spur))


def add_contact_stress(w: Worksheet) -> None:
    w.Z_H = zone_factor(w.alpha_t, w.alpha_wt, w.beta_b)
    w.Z_E = elasticity_factor(w.E, w.nu)
    w.Z_beta = 1 / np.sqrt(cos(w.beta))
    if not is_2006(w):
        w.f_ZCa = _F_ZCA[w.pair.profile_modification]
    w.Z_B, w.Z_D = single_pair_factors(w)
    w.sigma_H0 = w.Z_H * w.Z_E * w.Z_eps * w.Z_beta * nominal_stress_root(w.F_t, w.b_w, w.d)
    load = w.K_A * w.K_gamma * w.K_v * w.K_Hbeta * w.K_Halpha
    w.sigma_H = np.stack(np.broadcast_arrays(w.Z_B, w.Z_D)) * w.sigma_H0 * np.sqrt(load)
