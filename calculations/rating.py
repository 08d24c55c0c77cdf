"""A design goes in, a result comes out."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from calculations.contact.beam import pair_stiffness
from calculations.contact.multi_pair import add_multi_pair_rating, check_step_at_two
from calculations.contact.sharing import add_nominal_contact, add_relief_length
from calculations.design.hashing import design_hash
from calculations.design.models import Pair, Rules
from calculations.design.validation import parse_design
from calculations.engine import ENGINE
from calculations.geometry.inspection import add_inspection
from calculations.geometry.pair import add_geometry
from calculations.geometry.sliding import add_sliding
from calculations.inputs import inputs_of
from calculations.iso6336.chain import add_iso_rating
from calculations.result import Heading, PairOutcome, PairResult, Result, Verdict, outcome_of
from calculations.verdict import design_verdict, has_error, pair_verdict
from calculations.worksheet import Worksheet

RESULT_FORMAT = 1


def rate(design: Mapping[str, Any], *, standard_only: bool = False) -> Result:
    """Rate every pair of a design. Raises DesignError if the design cannot be accepted."""
    parsed = parse_design(design)
    pairs = [PairResult(name=pair.name, **rate_pair(pair, parsed, standard_only)) for pair in parsed.pairs]
    heading = heading_of(parsed.name, parsed.standard, design_hash(parsed), (pair["verdict"] for pair in pairs))
    return Result(**heading, pairs=pairs)


def heading_of(name: str, standard: str, input_hash: str, verdicts: Iterable[Verdict]) -> Heading:
    return Heading(
        format=RESULT_FORMAT,
        name=name,
        standard=standard,
        engine=ENGINE,
        input_hash=input_hash,
        verdict=design_verdict(verdicts),
    )


def rate_pair(pair: Pair, rules: Rules, standard_only: bool = False) -> PairOutcome:
    # What does not exist is NaN on the worksheet, and a finding says why.
    with np.errstate(all="ignore"):
        w = calculate(pair, rules, standard_only)
        return outcome_of(w, pair_verdict(w))


def calculate(pair: Pair, rules: Rules, standard_only: bool = False) -> Worksheet:
    w = Worksheet(pair, rules, inputs_of(pair, rules))
    add_geometry(w)
    w.flag(np.isnan(w.eps_alpha) & (not has_error(w)), "error", "no_mesh", "These teeth have no path of contact.")
    if (w.eps_alpha > 0).any():
        add_sliding(w)
        add_inspection(w)
    if pair.load and (w.eps_alpha > 0).any():
        w.choice("standard", rules.standard)
        add_iso_rating(w)
        check_step_at_two(w)
        if not has_error(w):
            _add_load_sharing(w, standard_only)
    for key in sorted(pair.given.keys() - w.arrays.keys()):
        w.flag(True, "note", "entered_but_unused", f"{key} is entered, but this calculation does not use it.")
    return w


def _add_load_sharing(w: Worksheet, standard_only: bool) -> None:
    multi_pair = (w.eps_alpha > 2).any()
    if standard_only and not multi_pair:
        return
    add_relief_length(w)
    stiffness = pair_stiffness(w)
    if multi_pair:
        add_multi_pair_rating(w, stiffness)
    if not standard_only:
        add_nominal_contact(w, stiffness)
