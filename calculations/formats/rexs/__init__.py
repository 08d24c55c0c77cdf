"""REXS, the open gearbox exchange format; see docs/rexs.md."""

from calculations.formats.rexs.parsing import is_rexs
from calculations.formats.rexs.reader import read_rexs
from calculations.formats.rexs.serialising import FORMS
from calculations.formats.rexs.writer import write_rexs

__all__ = ["FORMS", "is_rexs", "read_rexs", "write_rexs"]
