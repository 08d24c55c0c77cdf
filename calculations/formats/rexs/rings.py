"""A ring whose tip the file leaves open: real rings are shortened until they clear their planets."""

from typing import Any

import numpy as np

from calculations.design.shared_gears import GEARS
from calculations.design.validation import DesignError, parse_design
from calculations.formats.rexs.notes import Notes
from calculations.geometry.pair import add_geometry
from calculations.inputs import inputs_of
from calculations.worksheet import Worksheet

_ADDENDA = (1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7)


def shorten_ring_tips(pairs: list[dict[str, Any]], notes: Notes) -> None:
    for ring, label in _open_rings(pairs):
        own = [pair for pair in pairs if any(_is_same(pair[side], ring) for side in GEARS)]
        addendum = next((one for one in _ADDENDA if not any(_interferes(pair, one) for pair in own)), 1)
        if addendum < 1:
            for gear in (pair[side] for pair in own for side in GEARS if pair[side]["teeth"] < 0):
                gear["rack"] = gear.get("rack", {}) | {"addendum": addendum}
            notes.add("assumed", f"The ring's addendum is cut to {addendum:g} modules, to clear its mate", label)


def _open_rings(pairs: list[dict[str, Any]]) -> list[tuple[dict[str, Any], str]]:
    rings = [(pair[side], pair["name"]) for pair in pairs for side in GEARS if pair[side]["teeth"] < 0]
    return [
        (ring, name) for ring, name in rings if "tip_diameter" not in ring and "addendum" not in ring.get("rack", {})
    ]


def _is_same(gear: dict[str, Any], ring: dict[str, Any]) -> bool:
    return gear is ring or ("name" in ring and gear.get("name") == ring["name"])


def _interferes(pair: dict[str, Any], addendum: float) -> bool:
    alone = pair | {"load": None, "given": None}
    for side in GEARS:
        rack = pair[side].get("rack", {}) | ({"addendum": addendum} if pair[side]["teeth"] < 0 else {})
        alone[side] = pair[side] | {"shaft": None, "material": None, "rack": rack}
    try:
        design = parse_design({"name": "Trial", "pairs": [alone]})
    except DesignError:
        return False
    w = Worksheet(design.pairs[0], design, inputs_of(design.pairs[0], design))
    with np.errstate(all="ignore"):
        add_geometry(w)
    return any(check.code == "interference" for check in w.checks)
