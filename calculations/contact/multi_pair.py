"""The multi-pair rating for ε_α > 2: an extension after Supin (2012), defined in docs/methods.md."""

from typing import NamedTuple

import numpy as np

from calculations.arrays import Array
from calculations.contact.beam import beam_compliance
from calculations.contact.compliance import analysed_compliance
from calculations.contact.gaps import add_relief_shapes
from calculations.contact.sharing import Mesh, Sharing, pressures
from calculations.geometry.involute import diameter_at
from calculations.geometry.path import add_least_contact_ratio
from calculations.iso6336.root import form_and_notch_at
from calculations.root_stress.pair import analysed_form_factor
from calculations.worksheet import Worksheet

_SAFELY_ABOVE_TWO = 2.05
_REPLACED = ("K_Halpha", "K_Falpha", "Z_H", "Z_eps", "Z_B", "Z_D", "Y_F", "Y_S", "Y_eps", "f_eps", "Y_DT")


class Loading(NamedTuple):
    """What a standard applies to the flank or the root."""

    F_t: Array
    factor: Array  # on the load, beyond K_A and K_γ


def _at_highest(values: Array, *others: Array) -> list[Array]:
    """Each array where `values` is highest along the first axis."""
    index = values.argmax(axis=0)[None]
    return [np.take_along_axis(array, index, axis=0)[0] for array in np.broadcast_arrays(values, *others)]


def _line_load(w: Worksheet, F_t: Array) -> Array:
    return F_t / (np.cos(w.alpha_t) * w.b_w)


def add_multi_pair_rating(w: Worksheet, flank: Loading, root: Loading, Y_FS_at_tip: Array = np.nan) -> None:
    """Where a standard has its own form factor for a load at the tip, that sets the level of ours."""
    add_relief_shapes(w)
    compliance = analysed_compliance if w.inputs.tooth_analysis else beam_compliance
    external = w.K_A * w.K_gamma
    w.f_pair_mp = np.hypot(*w.f_pb)

    def shared(F_t: Array) -> Sharing:
        load = external * _line_load(w, F_t)
        return Mesh(w, compliance(w, load)).sharing(load, w.f_pair_mp)

    sharing = shared(flank.F_t)
    _add_flank(w, sharing, external * flank.factor * _line_load(w, flank.F_t))
    if not np.array_equal(flank.F_t, root.F_t):
        sharing = shared(root.F_t)
    _add_root(w, sharing, external * root.factor * root.F_t, Y_FS_at_tip)


def _add_flank(w: Worksheet, sharing: Sharing, line_load: Array) -> None:
    pressure = pressures(w, sharing, line_load)
    w.sigma_H_mp, w.K_Halpha_mp, rho_1 = _at_highest(pressure, sharing.local_share, sharing.rho[:, 0])
    w.d_H_mp = diameter_at(np.stack([rho_1, w.T_1T_2 - rho_1]), w.d_b)
    w.S_H_mp = w.sigma_HG / w.sigma_H_mp


def _add_root(w: Worksheet, sharing: Sharing, force: Array, Y_FS_at_tip: Array) -> None:
    d_y, share = diameter_at(sharing.rho, w.d_b), sharing.local_share[:, None]
    form_at = analysed_form_factor if w.inputs.tooth_analysis else form_and_notch_at
    Y_FS = form_at(w, d_y) * np.nan_to_num(Y_FS_at_tip / form_at(w, w.d_a), nan=1)
    highest, w.share_F_mp, w.Y_FS_mp, w.d_F_mp = _at_highest(share * Y_FS, share, Y_FS, d_y)
    w.sigma_F_mp = force / (w.b_F * w.m_n) * highest
    w.S_F_mp = w.sigma_FG / w.sigma_F_mp
    w.K_Falpha_mp = _at_highest(-w.S_F_mp, w.share_F_mp)[1]


def _warn(w: Worksheet, found: Array, template: str, **figures: Array) -> None:
    w.flag(found, "warning", "multi_pair_not_assured", template, **figures)


def check_assured(w: Worksheet, F_t: Array, c_prime: Array) -> None:
    """At the nominal load, or under a spectrum at the most damaging one."""
    w.deflection_mp = _line_load(w, F_t) / c_prime
    add_least_contact_ratio(w)
    bypassed = ", ".join(key for key in _REPLACED if key in w.pair.given)
    w.flag(
        bool(bypassed),
        "warning" if w.rules.verdict_by == "multi_pair" else "note",
        "entered_but_unused",
        f"The multi-pair rating has its own shares, curvatures and form factors, and so does not use {bypassed}.",
    )
    _warn(
        w,
        (w.eps_alpha > 2) & (w.f_pair_mp >= w.deflection_mp),
        "The pitch error of {f:.1f} µm is not below the deflection of {deflection:.1f} µm, so one pair may carry "
        "the whole load. Choose a finer accuracy class or a narrower face.",
        f=w.f_pair_mp,
        deflection=w.deflection_mp,
    )
    _warn(
        w,
        (w.eps_alpha >= _SAFELY_ABOVE_TWO) & (w.eps_alpha_min < 2),
        "The tolerances of the tips and the centre distance can bring the contact ratio down to {least:.3f}. "
        "Tighten them or lengthen the teeth.",
        least=w.eps_alpha_min,
    )


def _has_step(w: Worksheet) -> bool:
    return w.rules.standard == "ISO 6336:2019"


def is_past_the_step(w: Worksheet) -> Array:
    """ISO's step lies at ε_αn = 2, which a slightly helical pair reaches before ε_α does."""
    return _has_step(w) & (w.eps_alpha / np.cos(w.beta_b) ** 2 >= 2) & (w.eps_beta < 1)


def check_step_at_two(w: Worksheet) -> None:
    step = ", and ISO 6336:2019 cuts the root stress there by up to 30 % in one step" * _has_step(w)
    _warn(
        w,
        ((w.eps_alpha >= 2) | is_past_the_step(w)) & (w.eps_alpha < _SAFELY_ABOVE_TWO),
        f"A contact ratio of {{eps:.3f}} is too close to 2 to rely on two pairs{step}. "
        f"Aim for {_SAFELY_ABOVE_TWO} or more.",
        eps=w.eps_alpha,
    )
