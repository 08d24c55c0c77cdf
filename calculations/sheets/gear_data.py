"""The table of gear data that goes on each gear's drawing."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from calculations.design.models import GEARS
from calculations.result import PairResult
from calculations.sheets.rows import MISSING, Row, Section, value_row

_TEETH = "m_n z alpha_n alpha_n_coast beta hand p_z h_aP h_fP rho_fP rho_fP_coast x x_tau grade"
_SIZES = "b d d_b d_b_coast d_a d_f d_Ff d_Ff_coast d_Nf k_span W_k D_M M_dK s_chord h_chord s_c h_c a_w"
_OTHER_HAND = {"left": "right", "right": "left"}


def _hand(pair: PairResult, inputs: Mapping[str, Any]) -> Row:
    hand = inputs.get("helix_hand")
    if inputs.get("double_helical") or hand is None:
        return Row("Hand of helix", ["double helical" if inputs.get("double_helical") else "not stated"], [""])
    is_internal = any(inputs[gear]["teeth"] < 0 for gear in GEARS)
    return Row("Hand of helix", [hand, hand if is_internal else _OTHER_HAND[hand]], ["entered", "calculated"])


def _grade(inputs: Mapping[str, Any], standard: str) -> Row:
    """Only as entered: an assumed class has no place on a drawing."""
    iso = f"ISO 1328-1:{1995 if standard.endswith('2006') else 2013}"
    grades = [inputs[gear].get("accuracy_grade") for gear in GEARS]
    cells = [
        "not stated" if grade is None else f"{grade}, {'GOST 1643' if isinstance(grade, str) else iso}"
        for grade in grades
    ]
    return Row("Accuracy grade", cells, ["" if grade is None else "entered" for grade in grades])


def _with_limits(pair: PairResult, key: str) -> Row:
    row = value_row(pair, key)
    if f"{key}_min" not in pair["values"]:
        return row
    limits = zip(row.cells, value_row(pair, f"{key}_min").cells, value_row(pair, f"{key}_max").cells, strict=True)
    return replace(row, cells=[nominal if low == MISSING else f"{low} to {high}" for nominal, low, high in limits])


def gear_data(pair: PairResult, inputs: Mapping[str, Any], standard: str) -> Section:
    values, rows = pair["values"], []
    for key in f"{_TEETH} {_SIZES}".split():
        if key == "hand" and values.get("beta"):
            rows.append(_hand(pair, inputs))
        elif key == "grade":
            rows.append(_grade(inputs, standard))
        elif key in values and (key != "x_tau" or values[key] != [0, 0]):
            rows.append(_with_limits(pair, key) if key in {"W_k", "M_dK", "s_chord", "s_c"} else value_row(pair, key))
    teeth = value_row(pair, "z")
    rows.append(Row("Teeth of the mate", teeth.cells[::-1], teeth.origins))
    return Section("Gear data for the drawing", rows)
