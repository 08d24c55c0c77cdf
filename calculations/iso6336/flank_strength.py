"""The pitting limit (ISO 6336-2)."""

import numpy as np

from calculations.arrays import Array, mate
from calculations.design.models import GEARS
from calculations.duty import of_larger_gear, of_smaller_gear
from calculations.iso6336.groups import by_group, surface_hardened
from calculations.iso6336.life import life_factor, static_share
from calculations.worksheet import Worksheet

_HB_PER_HV = 0.95


def _film_constant(sigma_Hlim: Array) -> Array:
    """C_ZL."""
    return np.select([sigma_Hlim < 850, sigma_Hlim > 1200], [0.83, 0.91], sigma_Hlim / 4375 + 0.6357)


def lubricant_factor(sigma_Hlim: Array, nu_40: Array) -> Array:
    """Z_L."""
    C = _film_constant(sigma_Hlim)
    return C + 4 * (1 - C) / (1.2 + 134 / nu_40) ** 2


def velocity_factor(sigma_Hlim: Array, v: Array) -> Array:
    """Z_v."""
    C = _film_constant(sigma_Hlim) + 0.02
    return C + 2 * (1 - C) / np.sqrt(0.8 + 32 / v)


def roughness_factor(sigma_Hlim: Array, Rz: Array, rho_red: Array) -> Array:
    """Z_R, for the mean roughness of both flanks."""
    return (3 / (Rz * np.cbrt(10 / rho_red))) ** np.clip(0.32 - 0.0002 * sigma_Hlim, 0.08, 0.15)


def hardening_by_hard_mate(HB: Array, Rz: Array, Rz_mate: Array, rho_red: Array, nu_40: Array, v: Array) -> Array:
    """Z_W of a soft gear that meshes with a surface-hardened one."""
    Rz_H = Rz_mate * (10 / rho_red) ** 0.33 * (Rz_mate / Rz) ** 0.66 / (nu_40 * v / 1500) ** 0.33
    return np.maximum((1.2 - (np.clip(HB, 130, 470) - 130) / 1700) * (3 / np.clip(Rz_H, 3, 16)) ** 0.15, 1)


def hardening_by_harder_pinion(hardness_ratio: Array, u: Array) -> Array:
    """Z_W of the wheel when both gears are through hardened."""
    A = np.where(hardness_ratio < 1.2, 0, np.minimum(0.00898 * hardness_ratio - 0.00829, 0.00698))
    return 1 + A * (np.minimum(u, 20) - 1)


def _add_work_hardening(w: Worksheet, rho_red: Array) -> None:
    hard = surface_hardened(w)
    if hard.all():
        w.Z_W = 1
        return

    w.assume("HB", np.where(np.isnan(w.HB) & ~hard, _HB_PER_HV * w.HV, w.HB))
    if hard.any():
        Z_W = np.where(hard, 1, hardening_by_hard_mate(w.HB, w.Rz_H, mate(w.Rz_H), rho_red, w.nu_40, w.v))
    else:
        z_1, z_2 = of_smaller_gear(w, w.z), np.abs(of_larger_gear(w, w.z))
        wheel = hardening_by_harder_pinion(of_smaller_gear(w, w.HB) / of_larger_gear(w, w.HB), z_2 / z_1)
        Z_W = np.where(w.z == z_1, 1, wheel)
    w.assume("Z_W", np.nan_to_num(Z_W, nan=1), where=np.isnan(Z_W))  # no hardness, no credit


def add_flank_strength(w: Worksheet) -> None:
    for gear, material in zip(GEARS, w.pair.materials, strict=True):
        w.choice(f"{gear}.material.treatment", material.treatment)
        w.choice(f"{gear}.material.limited_pitting", material.limited_pitting)
    weaker = w.sigma_Hlim.min(axis=0)
    rho_red = 1 / (1 / w.rho_C).sum(axis=0)
    w.Z_L = lubricant_factor(weaker, w.nu_40)
    w.Z_v = velocity_factor(weaker, w.v)
    w.Z_R = roughness_factor(weaker, w.Rz_H.mean(axis=0), rho_red)
    _add_work_hardening(w, rho_red)
    w.Z_X = 1
    influences = w.Z_L * w.Z_v * w.Z_R * w.Z_W * w.Z_X
    w.Z_NT = by_group(w, lambda group: life_factor(group.flank_life, w.N_L))
    w.Z_N = w.Z_NT / influences ** by_group(w, lambda group: static_share(group.flank_life, w.N_L))
    w.sigma_HG = w.sigma_Hlim * influences * w.Z_N
    w.sigma_HG_static = w.sigma_Hlim * by_group(w, lambda group: group.flank_life[0][1])
    w.sigma_HP = w.sigma_HG / w.S_Hmin
