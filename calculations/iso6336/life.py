"""S–N curves: straight lines on logarithmic axes, from the static strength over the knee to 10¹⁰ cycles."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Array
from calculations.iso6336.groups import LifeCurve

LONG_LIFE_FACTOR = 0.85  # the standard permits up to 1 for the best material and lubrication
_LAST_CYCLES = 1e10


@dataclass(frozen=True)
class Curve:
    """One gear's. `levels` has a row per point, and a column per row of the worksheet."""

    cycles: Array
    levels: Array

    def at(self, cycles: Array) -> Array:
        """Level beyond both ends."""
        weights = [np.interp(np.log(cycles), np.log(self.cycles), unit) for unit in np.eye(len(self.cycles))]
        return np.exp(sum(weight * np.log(level) for weight, level in zip(weights, self.levels, strict=True)))

    def cycles_to_failure(self, stress: Array) -> Array:
        """For damage sums, the first and last slope go on (ISO 6336-6, Annex C)."""
        log_levels, log_cycles = np.log(self.levels * np.ones_like(stress)), np.log(self.cycles)
        segment = (np.log(stress) < log_levels[1:-1]).sum(axis=0)
        upper, lower = (np.take_along_axis(log_levels, index[None], axis=0)[0] for index in (segment, segment + 1))
        along = (upper - np.log(stress)) / np.maximum(upper - lower, 1e-12)
        return np.exp(np.minimum(log_cycles[segment] + along * np.diff(log_cycles)[segment], 700))


def strength_curve(points: LifeCurve, long_life: Array, reference: Array = 1, static: Array = 1) -> Curve:
    """The test gear's life factor, times influences that move from `reference` at the knee to `static`.

    The standard interpolates the whole strength for a limited life, and not the life factor alone.
    """
    cycles, factors = np.array(points).T
    toward_static = (np.log(factors) / np.log(factors[0]))[:, None]
    levels = factors[:, None] * reference ** (1 - toward_static) * static**toward_static
    return Curve(np.append(cycles, _LAST_CYCLES), np.vstack(np.broadcast_arrays(*levels, levels[-1] * long_life)))


def life_factors(
    lives: list[LifeCurve], long_life: Array, reference: Array, static: Array, N_L: Array
) -> tuple[Array, Array]:
    """Both gears' life factor of the test gear, and what turns it into that of this gear."""
    test_gear = np.stack([strength_curve(life, long_life[gear]).at(N_L[gear]) for gear, life in enumerate(lives)])
    curves = strength_curves(lives, long_life, reference, static)
    return test_gear, np.stack([curve.at(N_L[gear]) for gear, curve in enumerate(curves)]) / (reference * test_gear)


def strength_curves(lives: list[LifeCurve], long_life: Array, reference: Array, static: Array) -> list[Curve]:
    return [strength_curve(life, long_life[gear], reference[gear], static[gear]) for gear, life in enumerate(lives)]
