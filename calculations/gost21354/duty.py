"""Variable load (GOST 21354-87, annexes 3 and 10): the rating torques and equivalent cycles."""

from functools import partial

import numpy as np

from calculations.arrays import Array, per_gear
from calculations.criteria import CRITERIA, criteria_of
from calculations.design.load import Load
from calculations.duty import Bins, add_cycles, exposures_of, on_worse_flank, pitch_line_speed, tangential_force
from calculations.gost21354.materials import of_table
from calculations.iso6336.life import Curve
from calculations.iso6336.spectrum import add_life
from calculations.service import Exposure
from calculations.symbols import MULTI_PAIR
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


def add_duty(w: Worksheet, load: Load) -> Bins | None:
    bins = add_cycles(w, load)
    w.N_Hlim = np.minimum(30 * w.HB**2.4, 120e6)
    w.q_F = of_table(w, "q_F")
    if bins:
        flank, root = _rating_step(bins, 0.03 * w.N_Hlim), _rating_step(bins, 5e4)
        w.T_H, w.T_F, n_H, n_F = bins.torque[flank], bins.torque[root], bins.speed[flank], bins.speed[root]
    else:
        w.T_H, w.T_F, n_H, n_F = w.T_1, w.T_1, w.n_1, w.n_1
        mu_H, mu_6, mu_9 = _TYPICAL_DUTIES[w.choice("load.duty", load.duty)]
        w.mu_H, w.mu_F = mu_H, np.where(w.q_F > 6, mu_9, mu_6)
    w.F_tH, w.F_tF = tangential_force(w, w.T_H), tangential_force(w, w.T_F)
    w.v_H, w.v_F = pitch_line_speed(w, n_H), pitch_line_speed(w, n_F)
    return bins


def _wear(exposure: Exposure, stress: Array, slope: Array) -> Array:
    """Each step's cycles, converted to this stress."""
    return exposure.cycles * (exposure.stress / stress) ** slope


def _slope(w: Worksheet, part: str) -> Array:
    return w.q_F if part == "F" else np.full((2, 1), 6)


def add_equivalent_cycles(w: Worksheet, bins: Bins | None, part: str) -> None:
    """For the flank (`part` H) or the root (F). Steps above the rating torque go to the static check instead."""
    if bins:
        stress, relative = getattr(w, f"sigma_{part}"), bins.torque / getattr(w, f"T_{part}")
        of_steps = stress * np.where(relative <= 1, relative, 0) ** (1 if part == "F" else 0.5)
        w.exposures[part] = [Exposure(of_steps[gear], bins.cycles[gear], bins.flanks) for gear in (0, 1)]
        wear = [partial(_wear, stress=stress[gear], slope=_slope(w, part)[gear]) for gear in (0, 1)]
        setattr(
            w,
            f"mu_{part}",
            per_gear(on_worse_flank(exposures_of(w, gear, part), wear[gear]) for gear in (0, 1)) / w.N_L,
        )
    setattr(w, f"N_{part}E", getattr(w, f"mu_{part}") * w.N_L)


def add_damage(w: Worksheet, bins: Bins, multi_pair: bool) -> None:
    """The equivalent cycles over those that the S–N curve permits at the required safety; none below its end."""
    steps = w.variant(step=bins.number, T_1=bins.torque, n_1=bins.speed, share=bins.share, N_L=bins.cycles)
    w.keep_steps(steps, "step T_1 n_1 share N_L")
    deciding = [one for one in criteria_of(w.arrays.get) if one.decides(w.arrays.get, by_multi_pair=False)]
    for criterion in [*deciding[:2], *([CRITERIA["S_H_mp"], CRITERIA["S_F_mp"]] if multi_pair else [])]:
        part, ending = criterion.key[2], MULTI_PAIR * criterion.key.endswith(MULTI_PAIR)
        stress = criterion.stress(w.arrays.get) * criterion.required(w.arrays.get)
        curves = w.curves["flank" if part == "H" else "root"]
        permitted = np.stack([_permitted_cycles(curves[gear], stress[gear]) for gear in (0, 1)])
        add_life(w, part + ending, getattr(w, f"N_{part}E") / permitted)
        own = [_wear(w.exposures[part][g], getattr(w, f"sigma_{part}")[g], _slope(w, part)[g]) for g in (0, 1)]
        w.steps[f"U_{part}{ending}"] = np.stack(own) / permitted


def _permitted_cycles(points: list[tuple[float, float]], stress: Array) -> Array:
    cycles, levels = np.array(points).T
    sloping = Curve(cycles, levels[:, None]).cycles_to_failure(stress)
    return np.where(stress <= levels[-1], np.inf, sloping)
