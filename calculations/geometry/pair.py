"""The geometry of a pair, step by step."""

from calculations.geometry.checks import check_geometry
from calculations.geometry.mesh import add_mesh
from calculations.geometry.path import add_path
from calculations.geometry.teeth import add_teeth
from calculations.worksheet import Worksheet


def add_geometry(w: Worksheet) -> None:
    add_mesh(w)
    add_teeth(w)
    add_path(w)
    check_geometry(w)
