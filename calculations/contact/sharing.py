"""How the tooth pairs in contact share the load, for any contact ratio.

Positions on the path of contact are counted in base pitches from the pinion's root. Helical teeth
are cut into slices, each a spur pair at its own position.
"""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Array
from calculations.contact.beam import PairStiffness, flank_radii, pair_stiffness
from calculations.contact.equilibrium import spring_loads
from calculations.worksheet import Worksheet

_SLICES = 49
_WATCHED_SLICES = 7
# Loaded teeth meet about this many pitches early, so that a line spanning less enters contact all at once.
_SPUR_LIKE_OVERLAP = 0.1
_MOST_OVERLAP = 4  # further whole pitches of overlap only smooth the load more
_HAIR = 1e-9


@dataclass(frozen=True)
class Sharing:
    """The load on one pair as it passes along the path. Arrays are (positions, rows)."""

    position: Array
    share: Array  # of the whole load, on the whole pair
    local_share: Array  # the highest line load at this point of the flank, over load/width
    rho: Array  # (positions, 2, rows): the flank radii


def add_relief_length(w: Worksheet) -> None:
    w.assume("L_Ca", np.where(w.C_a > 0, np.maximum(w.eps_alpha % 1, 0.01) * w.p_bt, np.nan))


def _relief_lengths(w: Worksheet) -> Array:
    return np.nan_to_num(w.L_Ca / w.p_bt, nan=1)


def _relief_gap(w: Worksheet, position: Array) -> Array:
    """Linear tip relief, in µm. The wheel's tip meets the pinion's root."""
    length = _relief_lengths(w)
    unused = (w.rho_tip - w.rho_Na) / w.p_bt
    from_tips = (w.eps_alpha - position, position)
    return sum(w.C_a[gear] * np.maximum(1 - (from_tips[gear] + unused[gear]) / length[gear], 0) for gear in (0, 1))


def _pairs_at_most(w: Worksheet) -> int:
    return int(np.nan_to_num(w.eps_alpha).max()) + 1


def _positions(w: Worksheet) -> Array:
    """The pitch point, an even grid, and both sides of every point where the load jumps or bends."""
    relief_starts = _relief_lengths(w) - (w.rho_tip - w.rho_Na) / w.p_bt
    events = np.stack(np.broadcast_arrays(0, w.eps_alpha, w.eps_alpha - relief_starts[0], relief_starts[1])) % 1
    repeated = np.concatenate([events + pitches for pitches in range(_pairs_at_most(w))])
    pitch_point = (w.rho_C[0] - w.rho_Nf[0]) / w.p_bt
    grid = np.linspace(0, 1, 49)[:, None] * w.eps_alpha
    return np.clip(np.vstack([pitch_point, grid, repeated - _HAIR, repeated + _HAIR]), _HAIR, w.eps_alpha - _HAIR)


def pair_loads(
    w: Worksheet, stiffness: PairStiffness, position: Array, load: Array, proud: Array
) -> tuple[Array, Array]:
    """Line loads in N/mm while a watched pair is at `position` (..., slices, rows) and stands `proud` µm high.

    Returns those of every pair, shape (..., slices, pairs, rows), and which of them is the watched one.
    """
    position = position[..., None, :]
    pair = np.arange(_pairs_at_most(w))[:, None]
    at = position % 1 + pair
    watched = pair == np.floor(position)
    springs = np.where(at <= w.eps_alpha, stiffness.at(at / w.eps_alpha), 0)
    slices = position.shape[-3]
    return spring_loads(springs, _relief_gap(w, at) - proud * watched, load * slices, axis=(-3, -2)), watched


def _shares(w: Worksheet, stiffness: PairStiffness, position: Array, load: Array, proud: Array, slices: int) -> Array:
    """The watched pair's share of the load, and its local share."""
    watched_slices = np.unique(np.linspace(0, slices - 1, _WATCHED_SLICES).round().astype(int))
    overlap = np.minimum(w.eps_beta, _MOST_OVERLAP + w.eps_beta % 1)
    ahead = (np.arange(slices) - watched_slices[:, None])[..., None] / slices * overlap
    loads, watched = pair_loads(w, stiffness, position[:, None, None] + ahead, load, proud)
    own = (loads * watched).sum(axis=-2) / load
    local = own[:, np.arange(len(watched_slices)), watched_slices].max(axis=1)
    return np.stack([own.mean(axis=-2).max(axis=1) * np.maximum(overlap, 1) / np.maximum(w.eps_beta, 1), local])


def load_sharing(w: Worksheet, stiffness: PairStiffness, load: Array, pitch_error: Array = 0) -> Sharing:
    """Under a line load in N/mm, with the pitch error in the direction that loads the watched pair more."""
    position = _positions(w)
    shares = _shares(w, stiffness, position, load, pitch_error, slices=1)
    if w.eps_beta.any():
        sliced = _shares(w, stiffness, position, load, pitch_error, _SLICES)
        shares = shares + np.minimum(w.eps_beta / _SPUR_LIKE_OVERLAP, 1) * (sliced - shares)
    return Sharing(position, shares[0], shares[1], flank_radii(w, position / w.eps_alpha))


def hertz_pressure(Z_E: Array, line_load: Array, rho_1: Array, rho_2: Array) -> Array:
    """Between two cylinders, in MPa."""
    return Z_E * np.sqrt(line_load * (1 / rho_1 + 1 / rho_2))


def pressures(w: Worksheet, sharing: Sharing, line_load: Array) -> Array:
    """Along the path, for these shares of a line load."""
    rho_1, rho_2 = np.moveaxis(sharing.rho, -2, 0) / np.cos(w.beta_b)
    return hertz_pressure(w.Z_E, sharing.local_share * line_load, rho_1, rho_2)


def add_nominal_contact(w: Worksheet) -> None:
    add_relief_length(w)
    sharing = load_sharing(w, pair_stiffness(w), w.F_bt / w.b_w)
    pressure = pressures(w, sharing, w.F_bt / w.b_w)
    w.share_max, w.p_max = sharing.share.max(axis=0), pressure.max(axis=0)
    w.p_pitch = np.where((w.rho_C >= w.rho_Nf).all(axis=0), pressure[0], np.nan)
    w.flag(
        (w.eps_alpha > 2) & (w.share_max > 0.9),
        "warning",
        "relief_removes_sharing",
        "The tip relief is so large for this load that one pair carries {share:.0%} of it. Reduce the relief.",
        share=w.share_max,
    )
