"""Safety under a load spectrum, by Miner's rule (ISO 6336-6)."""

import numpy as np

from calculations.arrays import Array, bisect
from calculations.iso6336.life import Curve
from calculations.worksheet import Worksheet


def damages(curve: Curve, stress: Array, cycles: Array) -> Array:
    """Each step's share of the life."""
    return cycles / curve.cycles_to_failure(stress)


def miner_safety(curve: Curve, stress: Array, cycles: Array) -> float:
    """The factor on every stress at which the damage sum is 1."""
    if not np.isfinite(stress * curve.levels).all():
        return np.nan
    return float(
        np.exp(bisect(lambda log_S: damages(curve, np.exp(log_S) * stress, cycles).sum() < 1, -30.0, 30.0, 52))
    )


def add_damage(w: Worksheet, steps: Worksheet, curves: list[Curve], part: str, ending: str = "") -> None:
    """For the flank (`part` H) or the root (F). Damage and life are at the required safety."""
    stress, required = getattr(steps, f"sigma_{part}{ending}"), getattr(w, f"S_{part}min")
    of_gears = list(enumerate(curves))
    safety = np.array([[miner_safety(curve, stress[gear], steps.N_L[gear])] for gear, curve in of_gears])
    damage = np.stack([damages(curve, required[gear] * stress[gear], steps.N_L[gear]) for gear, curve in of_gears])
    total = damage.sum(axis=1, keepdims=True)
    setattr(steps, f"U_{part}{ending}", damage)
    setattr(w, f"U_{part}{ending}", total)
    setattr(w, f"life_{part}{ending}", np.where(total > 1e-100, w.L_h / total, np.nan))
    setattr(w, f"S_{part}{ending}", safety)
    setattr(w, f"sigma_{part}_eq{ending}", getattr(w, f"sigma_{part}G") / safety)
