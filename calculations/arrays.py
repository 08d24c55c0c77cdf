"""Array conventions: a value of the pair has shape (rows,), a value per gear (2, rows)."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

# Shape and dtype are left open: NumPy's stubs lose both in ordinary arithmetic.
Array: TypeAlias = Any


def mate(per_gear: Array) -> Array:
    """The other gear's value."""
    return per_gear[::-1]


def per_gear(values: Any) -> Array:
    """A column of two values; None becomes NaN."""
    return np.array(list(values), dtype=float).reshape(2, 1)


def bisect(is_below: Callable[[Array], Array], low: Array, high: Array, steps: int = 48) -> Array:
    """The point between low and high at which is_below turns false."""
    for _ in range(steps):
        middle = (low + high) / 2
        below = is_below(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2
