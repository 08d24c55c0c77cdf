"""Safety under a load spectrum, by Miner's rule (ISO 6336-6)."""

from functools import partial

import numpy as np

from calculations.arrays import Array, bisect
from calculations.duty import Bins, exposures_of, on_worse_flank
from calculations.iso6336.life import Curve
from calculations.service import Exposure
from calculations.worksheet import Worksheet


def damages(exposure: Exposure, safety: Array) -> Array:
    """Each step's share of the life."""
    assert exposure.curve
    return exposure.cycles / exposure.curve.cycles_to_failure(safety * exposure.stress)


def miner_safety(exposures: list[Exposure]) -> float:
    """The factor on every stress at which the damage sum is 1."""
    if not all(one.curve and np.isfinite(one.stress * one.curve.levels).all() for one in exposures):
        return np.nan

    def survives(log_S: Array) -> Array:
        return on_worse_flank(exposures, lambda one: damages(one, np.exp(log_S))) < 1

    return float(np.exp(bisect(survives, -30.0, 30.0, 52)))


def add_damage(w: Worksheet, steps: Worksheet, bins: Bins, curves: list[Curve], part: str, ending: str = "") -> None:
    """For the flank (`part` H) or the root (F). Damage and life are at the required safety."""
    stress, required = getattr(steps, f"sigma_{part}{ending}"), getattr(w, f"S_{part}min")
    own = [Exposure(stress[gear], bins.cycles[gear], bins.flanks, curve) for gear, curve in enumerate(curves)]
    w.exposures[part + ending] = own
    of_gears = [exposures_of(w, gear, part + ending) for gear in (0, 1)]
    safety = np.array([[miner_safety(exposures)] for exposures in of_gears])
    total = [on_worse_flank(of_gears[gear], partial(damages, safety=required[gear])) for gear in (0, 1)]
    setattr(steps, f"U_{part}{ending}", np.stack([damages(own[gear], required[gear]) for gear in (0, 1)]))
    add_life(w, part + ending, np.array(total)[:, None])
    setattr(w, f"S_{part}{ending}", safety)
    setattr(w, f"sigma_{part}_eq{ending}", getattr(w, f"sigma_{part}G") / safety)


def add_life(w: Worksheet, part: str, damage: Array) -> None:
    setattr(w, f"U_{part}", damage)
    setattr(w, f"life_{part}", np.where(damage > 1e-100, w.L_h / damage, np.nan))
