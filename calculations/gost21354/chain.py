"""The GOST 21354-87 rating of a pair, step by step."""

import numpy as np

from calculations.contact.multi_pair import Loading, add_multi_pair_rating, check_assured
from calculations.design.load import Load
from calculations.duty import add_forces, of_smaller_gear, peak_torque, pitch_line_speed, tangential_force
from calculations.gost21354.accuracy import add_accuracy
from calculations.gost21354.annex9 import add_refined_bending
from calculations.gost21354.bending import add_bending_strength, add_bending_stress
from calculations.gost21354.contact import add_contact_strength, add_contact_stress
from calculations.gost21354.duty import add_damage, add_duty, add_equivalent_cycles
from calculations.gost21354.load_factors import add_mesh_constants, is_helical
from calculations.gost21354.materials import add_materials
from calculations.iso6336.root import add_rim_factor, add_root_section
from calculations.worksheet import Worksheet


def add_gost_rating(w: Worksheet, load: Load, multi_pair: bool) -> None:
    add_materials(w)
    add_accuracy(w)
    add_forces(w)
    bins = add_duty(w, load)
    add_mesh_constants(w)
    add_contact_stress(w)
    add_equivalent_cycles(w, bins, "H")
    add_contact_strength(w)
    add_bending_stress(w)
    add_equivalent_cycles(w, bins, "F")
    add_bending_strength(w)
    add_refined_bending(w)
    if multi_pair:
        _add_multi_pair(w)
    if bins:
        add_damage(w, bins, multi_pair)
    _add_peak(w, load)
    _check_scope(w)


def _add_multi_pair(w: Worksheet) -> None:
    if not w.inputs.tooth_analysis:
        add_root_section(w)
    flank, root = Loading(w.F_tH, w.K_Hv * w.K_Hbeta), Loading(w.F_tF, w.K_Fv * w.K_Fbeta * w.Y_beta)
    add_multi_pair_rating(w, flank, root, w.entered("Y_FS") if w.inputs.tooth_analysis else w.Y_FS)
    check_assured(w, w.F_tH, w.c_prime)


def _add_peak(w: Worksheet, load: Load) -> None:
    if np.isnan(torque := peak_torque(w, load)).all():
        return
    w.T_max, w.S_Hmin_peak, w.S_Fmin_peak = torque, 1, 1.75
    peak = w.variant(F_tH=tangential_force(w, torque), K_A=np.ones(1))
    add_contact_stress(peak)
    w.sigma_H_peak = peak.sigma_H
    w.sigma_F_peak = w.sigma_F * torque / (w.T_F * w.K_A)
    w.S_H_peak, w.S_F_peak = w.sigma_HG_static / w.sigma_H_peak, w.sigma_FG_static / w.sigma_F_peak


def _check_scope(w: Worksheet) -> None:
    v = pitch_line_speed(w, np.max(w.steps["n_1"] if w.steps else w.n_1))
    slenderness = w.b_w / of_smaller_gear(w, w.d)
    for found, limit, value in (
        (w.m_n < 1, "modules from 1 mm; this pair has {value:g} mm", w.m_n),
        (v > 25, "speeds up to 25 m/s; this pair has {value:.1f} m/s", v),
        (w.a_w < 0, "external gears only; its formulas are applied to the ring with negative teeth", 0),
        (w.eps_alpha > 2, "contact ratios up to 2; at {value:.3f} its formulas are extended", w.eps_alpha),
        (np.abs(np.degrees(w.alpha_n) - 20) > 0.005, "a pressure angle of 20°, not {value:g}°", np.degrees(w.alpha_n)),
        (w.Rz_F > 40, "roots up to Rz 40 µm; the {gear}'s has {value:g} µm", w.Rz_F),
        ((slenderness > 1.3) & np.isnan(w.entered("K_Hbeta")), "b/d1 up to 1.3 in K_Hβ, not {value:.2f}", slenderness),
    ):
        w.out_of_range(found, f"GOST 21354-87 covers {limit}.", value=value)
    w.flag(
        w.entered("s_offset") > 0,
        "warning",
        "entered_but_unused",
        "GOST's K_Hβ here does not follow from the shaft, so the pinion's offset is not counted. Enter f_kE for it.",
    )
    add_rim_factor(scratch := w.variant())
    w.out_of_range(scratch.Y_B > 1, "GOST 21354-87 has no factor for the {gear}'s thin rim; rate it by ISO 6336 too.")
    w.adopt_findings(scratch, "thin_rim")
    onset, speed = np.where(is_helical(w), 1.4, 1), v * of_smaller_gear(w, w.z) / 1000
    w.flag(
        speed >= onset,
        "warning",
        "resonance",
        "v·z1/1000 is {speed:.2f}. From {onset:g} on the pair may resonate, and Annex 5 applies, which is not "
        "calculated here. Enter K_Hv and K_Fv, or rate by ISO 6336.",
        speed=speed,
        onset=onset,
    )
    w.flag(
        is_helical(w) & (w.eps_beta < 0.5),
        "warning",
        "nearly_spur",
        "GOST 21354-87 gives any helix its full credit for dynamic load and bending, but the overlap ratio is only "
        "{eps:.2f}. Check the pair as a spur pair too.",
        eps=w.eps_beta,
    )
