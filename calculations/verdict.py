"""Whether a pair, and a design, passes."""

from collections.abc import Iterable

import numpy as np

from calculations.criteria import Criterion, criteria_of
from calculations.findings import works
from calculations.gearbox.result import GearboxResult
from calculations.result import Verdict
from calculations.worksheet import Worksheet


def has_error(w: Worksheet) -> bool:
    return any(check.severity == "error" for check in w.checks) or not works(w.inputs.service.findings)


def _report_shortfall(w: Worksheet, criterion: Criterion, code: str, ending: str) -> None:
    safety, required = w.arrays[criterion.key], criterion.required(w.arrays.get)
    w.flag(
        safety < required,
        "warning",
        code,
        f"The {{gear}}'s safety against {criterion.damage} is {{safety:.3f}} by the {criterion.rating} rating, "
        f"below the required {{required:.4g}}{ending}",
        safety=np.floor(safety * 1000) / 1000,
        required=required,
    )


def pair_verdict(w: Worksheet) -> Verdict:
    """Also adds a finding for every safety factor that falls short."""
    value = w.arrays.get
    criteria = criteria_of(value)
    for criterion in criteria:
        w.flag(
            ~(np.isfinite(w.arrays[criterion.key]) & (w.arrays[criterion.key] > 0)) & (not has_error(w)),
            "error",
            "not_calculable",
            f"The formulas give no safety against {criterion.damage} for the {{gear}}: "
            "its teeth or its load are too far from the usual.",
        )
    if has_error(w) or not criteria:
        return "fail" if has_error(w) else "not_rated"
    by_multi_pair = "S_H_mp" in w.arrays and w.choice("verdict_by", w.rules.verdict_by) == "multi_pair"
    short = [criterion for criterion in criteria if criterion.is_short(value)]
    failing = [criterion for criterion in short if criterion.decides(value, by_multi_pair)]
    for criterion in short:
        if criterion in failing:
            _report_shortfall(w, criterion, "low_safety", ".")
        elif criterion.damage not in {other.damage for other in failing}:
            _report_shortfall(w, criterion, "ratings_disagree", "; another rating decides.")
    is_whole = all(finding["code"] != "coast_flank_not_rated" for finding in w.inputs.service.findings)
    return "fail" if failing else "pass" if is_whole else "not_rated"


def design_verdict(verdicts: Iterable[Verdict], gearbox: GearboxResult | None) -> Verdict:
    found = set(verdicts)
    if "fail" in found or (gearbox and not works(gearbox["findings"])):
        return "fail"
    return "pass" if found == {"pass"} else "not_rated"
