"""The multi-pair rating for ε_α > 2: an extension after Supin (2012), defined in docs/methods.md."""

import numpy as np

from calculations.arrays import Array
from calculations.contact.beam import PairStiffness
from calculations.contact.sharing import Sharing, load_sharing, pressures
from calculations.geometry.involute import diameter_at
from calculations.geometry.path import add_least_contact_ratio
from calculations.iso6336.root import form_factor, lever_at, on_virtual_gear, stress_correction_factor
from calculations.worksheet import Worksheet

_SAFELY_ABOVE_TWO = 2.05


def _at_highest(values: Array, *others: Array) -> list[Array]:
    """Each array where `values` is highest along the first axis."""
    index = values.argmax(axis=0)[None]
    return [np.take_along_axis(array, index, axis=0)[0] for array in np.broadcast_arrays(values, *others)]


def add_multi_pair_rating(w: Worksheet, stiffness: PairStiffness) -> None:
    external = w.K_A * w.K_gamma
    w.f_pair_mp = np.hypot(*w.f_pb)
    w.deflection_mp = w.F_bt / (w.b_w * w.c_prime)
    sharing = load_sharing(w, stiffness, external * w.F_bt / w.b_w, w.f_pair_mp)
    _add_flank(w, sharing, external * w.K_v * w.K_Hbeta)
    _add_root(w, sharing, external * w.K_v * w.K_Fbeta)
    add_least_contact_ratio(w)
    _check_assured(w)


def _add_flank(w: Worksheet, sharing: Sharing, load_factor: Array) -> None:
    pressure, w.K_Halpha_mp, rho_1 = _at_highest(pressures(w, sharing), sharing.local_share, sharing.rho[:, 0])
    w.d_H_mp = diameter_at(np.stack([rho_1, w.T_1T_2 - rho_1]), w.d_b)
    w.sigma_H_mp = pressure * w.Z_beta * np.sqrt(load_factor)
    w.S_H_mp = w.sigma_HG / w.sigma_H_mp


def _add_root(w: Worksheet, sharing: Sharing, load_factor: Array) -> None:
    d_y, share = diameter_at(sharing.rho, w.d_b), sharing.local_share[:, None]
    lever = lever_at(w, on_virtual_gear(w, d_y))
    Y_FS = form_factor(lever, w.s_Fn, w.m_n, w.alpha_n) * stress_correction_factor(lever.h_F, w.s_Fn, w.q_s)
    highest, w.share_F_mp, w.Y_FS_mp, w.d_F_mp = _at_highest(share * Y_FS, share, Y_FS, d_y)
    w.sigma_F_mp = w.F_t / (w.b_F * w.m_n) * highest * w.Y_beta * w.Y_B * load_factor
    w.S_F_mp = w.sigma_FG / w.sigma_F_mp
    w.K_Falpha_mp = _at_highest(-w.S_F_mp, w.share_F_mp)[1]


def _warn(w: Worksheet, found: Array, template: str, **figures: Array) -> None:
    w.flag(found, "warning", "multi_pair_not_assured", template, **figures)


def _check_assured(w: Worksheet) -> None:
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


def check_step_at_two(w: Worksheet) -> None:
    """The standard's step lies at ε_αn = 2, which a slightly helical pair reaches before ε_α does."""
    past_the_step = (w.eps_alpha >= 2) | ((w.eps_alpha_n >= 2) & (w.eps_beta < 1))
    _warn(
        w,
        past_the_step & (w.eps_alpha < _SAFELY_ABOVE_TWO),
        "A contact ratio of {eps:.3f} is too close to 2 to rely on two pairs, and ISO 6336:2019 cuts the root "
        f"stress there by up to 30 % in one step. Aim for {_SAFELY_ABOVE_TWO} or more.",
        eps=w.eps_alpha,
    )
