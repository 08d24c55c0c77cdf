"""Variable load (GOST 21354-87, annexes 3 and 10): the rating torques and equivalent cycles."""

import numpy as np

from calculations.arrays import Array
from calculations.design.load import Load
from calculations.duty import Bins, add_cycles, pitch_line_speed, tangential_force
from calculations.gost21354.materials import of_table
from calculations.worksheet import Worksheet

# μ_H, and μ_F for q_F of 6 and of 9. The 0.063 for 9 is as printed; that duty's own moment is 0.036.
_TYPICAL_DUTIES = {
    "constant": (1, 1, 1),
    "heavy": (0.5, 0.3, 0.2),
    "medium_uniform": (0.25, 0.143, 0.1),
    "medium_normal": (0.18, 0.065, 0.063),
    "light": (0.125, 0.038, 0.016),
    "very_light": (0.063, 0.013, 0.004),
}


def _rating_step(bins: Bins, lasting: Array) -> Array:
    """The highest torque that, with those above it, lasts so many cycles on either gear; else the highest of all."""
    order = np.lexsort((-bins.speed, -bins.torque))
    lasts = (bins.cycles[:, order].cumsum(axis=1) >= lasting).any(axis=0)
    return order[lasts.argmax(keepdims=True)]


def _equivalence(bins: Bins, torque: Array, exponent: Array) -> Array:
    """μ. Steps above the rating torque go to the static check instead."""
    weights = np.where(bins.torque <= torque, (bins.torque / torque) ** exponent, 0)
    return (weights * bins.cycles).sum(axis=1, keepdims=True) / bins.cycles.sum(axis=1, keepdims=True)


def add_duty(w: Worksheet, load: Load) -> None:
    bins = add_cycles(w, load)
    w.N_Hlim = np.minimum(30 * w.HB**2.4, 120e6)
    w.q_F = of_table(w, "q_F")
    if bins:
        flank, root = _rating_step(bins, 0.03 * w.N_Hlim), _rating_step(bins, 5e4)
        w.T_H, w.T_F, n_H, n_F = bins.torque[flank], bins.torque[root], bins.speed[flank], bins.speed[root]
        w.mu_H, w.mu_F = _equivalence(bins, w.T_H, 3), _equivalence(bins, w.T_F, w.q_F)
        steps = w.variant(step=bins.number, T_1=bins.torque, n_1=bins.speed, share=bins.share, N_L=bins.cycles)
        w.keep_steps(steps, "step T_1 n_1 share N_L")
    else:
        w.T_H, w.T_F, n_H, n_F = w.T_1, w.T_1, w.n_1, w.n_1
        mu_H, mu_6, mu_9 = _TYPICAL_DUTIES[w.choice("load.duty", load.duty)]
        w.mu_H, w.mu_F = mu_H, np.where(w.q_F > 6, mu_9, mu_6)
    w.N_HE, w.N_FE = w.mu_H * w.N_L, w.mu_F * w.N_L
    w.F_tH, w.F_tF = tangential_force(w, w.T_H), tangential_force(w, w.T_F)
    w.v_H, w.v_F = pitch_line_speed(w, n_H), pitch_line_speed(w, n_F)
