"""Gear rating without a database. The names here are the public ones; see docs/interfaces.md."""

from calculations.batch.sweep import sweep
from calculations.design.validation import DesignError
from calculations.rating import rate

__all__ = ["DesignError", "rate", "sweep"]
