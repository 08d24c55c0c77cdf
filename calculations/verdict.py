"""Whether a pair, and a design, passes."""

from collections.abc import Iterable

import numpy as np

from calculations.arrays import Array
from calculations.result import Verdict
from calculations.worksheet import Worksheet


def has_error(w: Worksheet) -> bool:
    return any(check.severity == "error" for check in w.checks)


def _falls_short(w: Worksheet, safety: Array, required: Array, code: str, subject: str, ending: str = ".") -> bool:
    template = f"The {{gear}}'s {subject} is {{safety:.3f}}, below the required {{required:g}}{ending}"
    w.flag(safety < required, "warning", code, template, safety=np.floor(safety * 1000) / 1000, required=required)
    w.flag(
        ~np.isfinite(safety) & (not has_error(w)),
        "error",
        "not_calculable",
        f"The formulas give no {subject} for the {{gear}}: its teeth are too far from the usual proportions.",
    )
    return bool((safety < required).any())


def pair_verdict(w: Worksheet) -> Verdict:
    """Also adds a finding for every safety factor that falls short."""
    values = w.arrays
    if has_error(w) or "S_H" not in values:
        return "fail" if has_error(w) else "not_rated"
    multi_pair_decides = "S_H_mp" in values and w.choice("verdict_by", w.rules.verdict_by) == "multi_pair"
    failed = False
    for key, required, damage in (("S_H", w.S_Hmin, "pitting"), ("S_F", w.S_Fmin, "tooth breakage")):
        ratings = {key: f"safety against {damage}", f"{key}_mp": f"multi-pair safety against {damage}"}
        deciding = f"{key}_mp" if multi_pair_decides else key
        short = _falls_short(w, values[deciding], required, "low_safety", ratings.pop(deciding))
        for other in ratings.keys() & values.keys() if not short else ():
            _falls_short(w, values[other], required, "ratings_disagree", ratings[other], "; the other rating decides.")
        if f"{key}_peak" in values:
            part = "flank" if key == "S_H" else "root"
            short |= _falls_short(w, values[f"{key}_peak"], required, "low_safety", f"static safety of the {part}")
        failed |= short
    return "fail" if failed or has_error(w) else "pass"


def design_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "not_rated"
