"""Springs side by side, each behind a gap, that carry one load together."""

from calculations.arrays import Array


def spring_loads(stiffness: Array, gap: Array, load: Array, axis: int | tuple[int, ...] = 0) -> Array:
    """Each spring's part of the load. A spring whose gap stays open carries none."""
    closed = stiffness > 0
    while True:  # springs only ever open, so this ends
        active = stiffness * closed
        approach = (load + (active * gap).sum(axis=axis, keepdims=True)) / active.sum(axis=axis, keepdims=True)
        opening = closed & (gap > approach)
        if not opening.any():
            return active * (approach - gap)
        closed = closed & ~opening
