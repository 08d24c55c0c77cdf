"""Putting a candidate in the place of today's pair."""

from collections.abc import Mapping
from typing import Any

from calculations.design.validation import DesignError, Problem, parse_design
from calculations.search.group import linked_names


def adopt(design: Mapping[str, Any], pair_name: str, candidate: Mapping[str, Any]) -> dict[str, Any]:
    """The design with this candidate of a search for that pair. Pairs that share its gears change with it."""
    parsed = parse_design(design)
    names, pairs = linked_names(parsed, pair_name), candidate.get("pairs")
    if not isinstance(pairs, list) or [isinstance(pair, dict) and pair.get("name") for pair in pairs] != names:
        raise DesignError([Problem("The candidate is not from a search for this pair", pair=pair_name)])
    new, stated = dict(zip(names, pairs, strict=True)), parsed.in_full()
    return parse_design(stated | {"pairs": [new.get(pair["name"], pair) for pair in stated["pairs"]]}).as_stated()
