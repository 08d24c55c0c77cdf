"""Basic racks that have a name, for a pressure angle of 20°."""

from typing import NamedTuple


class NamedRack(NamedTuple):
    addendum: float
    dedendum: float
    root_radius: float


STANDARD = NamedRack(1, 1.25, 0.38)
DEEP = NamedRack(1.25, 1.48, 0.352)
RACKS = {
    "ISO 53 A, GOST 13755": STANDARD,
    "ISO 53 B": NamedRack(1, 1.25, 0.3),
    "ISO 53 C": NamedRack(1, 1.25, 0.25),
    "ISO 53 D": NamedRack(1, 1.4, 0.39),
    "Deep (Supin 2012)": DEEP,
}
