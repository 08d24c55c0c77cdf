"""Safety under a load spectrum, by Miner's rule (ISO 6336-6)."""

from collections.abc import Callable

import numpy as np

from calculations.arrays import Array, per_gear, zero_of
from calculations.duty import Bins, exposures_of, on_worse_flank
from calculations.iso6336.life import Curve
from calculations.service import Exposure
from calculations.worksheet import Worksheet


def _damages(exposure: Exposure) -> Callable[[Array], Array]:
    """Each step's share of the life, by the logarithm of a factor on the stress."""
    assert exposure.curve
    log_life = exposure.curve.log_life(exposure.stress)
    return lambda log_S: exposure.cycles * np.exp(-log_life(log_S))


def miner_safety(exposures: list[Exposure]) -> Array:
    """The factor on every stress at which the damage sum is 1."""
    damages = [_damages(one) for one in exposures]

    def log_total(log_S: Array) -> Array:
        return np.log(on_worse_flank(exposures, (damage(log_S) for damage in damages)))

    with np.errstate(all="ignore"):
        return np.exp(zero_of(log_total, -30.0, 30.0))


def add_damage(w: Worksheet, steps: Worksheet, bins: Bins, curves: list[Curve], part: str, ending: str = "") -> None:
    """For the flank (`part` H) or the root (F). Damage and life are at the required safety."""
    stress, required = bins.apart(getattr(steps, f"sigma_{part}{ending}")), np.log(getattr(w, f"S_{part}min"))
    w.exposures[part + ending] = [
        Exposure(stress[gear], bins.cycles[gear], bins.flanks, Curve(curve.cycles, bins.apart(curve.levels)))
        for gear, curve in enumerate(curves)
    ]
    of_gears = [exposures_of(w, gear, part + ending) for gear in (0, 1)]
    damages = [[_damages(one)(required[gear]) for one in of_gears[gear]] for gear in (0, 1)]
    setattr(steps, f"U_{part}{ending}", per_gear(own for own, *_ in damages))
    add_life(w, part + ending, per_gear(map(on_worse_flank, of_gears, damages)))
    setattr(w, f"S_{part}{ending}", safety := per_gear(map(miner_safety, of_gears)))
    setattr(w, f"sigma_{part}_eq{ending}", getattr(w, f"sigma_{part}G") / safety)


def add_life(w: Worksheet, part: str, damage: Array) -> None:
    setattr(w, f"U_{part}", damage)
    setattr(w, f"life_{part}", np.where(damage > 1e-100, w.L_h / damage, np.nan))
