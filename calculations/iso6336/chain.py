"""The ISO 6336 rating of a pair, step by step."""

import numpy as np

from calculations.duty import add_cycles, add_forces
from calculations.iso6336.distribution import add_face_load_factors, add_transverse_load_factors
from calculations.iso6336.dynamics import add_dynamic_factor
from calculations.iso6336.flank import add_contact_stress
from calculations.iso6336.flank_strength import add_flank_strength
from calculations.iso6336.root import add_root_form, add_root_stress
from calculations.iso6336.root_strength import add_root_strength
from calculations.iso6336.stiffness import add_stiffness
from calculations.iso6336.tolerances import add_tolerances
from calculations.worksheet import Worksheet


def add_iso_rating(w: Worksheet) -> None:
    add_tolerances(w)
    _add_load_factors(w)
    add_root_form(w)
    _add_stresses(w)
    add_cycles(w)
    add_flank_strength(w)
    add_root_strength(w)
    w.S_H = w.sigma_HG / w.sigma_H
    w.S_F = w.sigma_FG / w.sigma_F
    if np.isfinite(w.T_peak).any():
        _add_peak(w)
    _check_scope(w)


def _add_load_factors(w: Worksheet) -> None:
    add_forces(w)
    add_stiffness(w)
    add_dynamic_factor(w)
    add_face_load_factors(w)
    add_transverse_load_factors(w)


def _add_stresses(w: Worksheet) -> None:
    add_contact_stress(w)
    add_root_stress(w)


def _add_peak(w: Worksheet) -> None:
    peak = w.variant(T_1=w.T_peak, K_A=np.ones(1))
    _add_load_factors(peak)
    _add_stresses(peak)
    w.sigma_H_peak, w.sigma_F_peak = peak.sigma_H, peak.sigma_F
    w.S_H_peak = w.sigma_HG_static / peak.sigma_H
    w.S_F_peak = w.sigma_FG_static / peak.sigma_F


def _check_scope(w: Worksheet) -> None:
    for value, low, high, name in (
        (w.eps_alpha, 1, 2.5, "transverse contact ratios from 1 to 2.5"),
        (np.degrees(w.alpha_n), 15, 25, "pressure angles from 15° to 25°"),
        (np.degrees(w.beta), 0, 30, "helix angles up to 30°"),
    ):
        w.out_of_range(
            (value < low - 1e-9) | (value > high + 1e-9),
            f"ISO 6336 is validated for {name}; this pair has {{value:.4g}}.",
            value=value,
        )
    w.flag(
        (w.alpha_n != w.coast.alpha_n) | (w.rho_fP != w.coast.rho_fP).any(axis=0),
        "warning",
        "asymmetric_approximation",
        "ISO 6336 does not cover asymmetric teeth; only the drive flank is rated. The contact stress follows from "
        "its true geometry. The root stress is an approximation, with the chord between both flanks' 30° points "
        "and the drive flank's fillet; so is the stiffness, taken for the mean pressure angle.",
    )
