"""Which edition of ISO 6336 a worksheet follows."""

from calculations.worksheet import Worksheet


def is_2006(w: Worksheet) -> bool:
    return w.rules.standard == "ISO 6336:2006"
