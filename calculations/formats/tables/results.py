"""Results as a table: one row per pair, the safety factors first, then every value of the catalogue."""

import json

from calculations.criteria import CRITERIA
from calculations.design.models import GEARS
from calculations.formats.tables.cells import Page, Value
from calculations.formats.tables.containers import write_pages
from calculations.result import PairResult, Result
from calculations.sheets.rows import as_list, value_of
from calculations.symbols import SYMBOLS


def write_results(kind: str, result: Result) -> bytes:
    """A workbook also explains the symbols."""
    pairs = result["pairs"]
    keys = [
        key for key in dict.fromkeys([*CRITERIA, *SYMBOLS]) if any(value_of(pair, key) is not None for pair in pairs)
    ]
    columns: dict[str, list[Value]] = {
        "Pair": [pair["name"] for pair in pairs],
        "Verdict": [pair["verdict"] for pair in pairs],
    }
    for key in keys:
        symbol = SYMBOLS[key]
        for index, side in enumerate(GEARS if symbol.per_gear else [""]):
            header = f"{key} {side}".strip() + (f" ({symbol.unit})" if symbol.unit else "")
            columns[header] = [_number(pair, key, index) for pair in pairs]
    columns["Findings"] = [_findings(pair) for pair in pairs]
    columns["Assumed"] = [_assumed(pair) for pair in pairs]
    columns["Entered"] = [
        ", ".join(key for key, origin in pair["origins"].items() if "entered" in origin) for pair in pairs
    ]
    heading = {"Design": "name", "Standard": "standard", "Engine": "engine", "Input hash": "input_hash"}
    columns |= {header: [str(result.get(key))] * len(pairs) for header, key in heading.items()}
    pages = [Page("Results", list(columns), list(zip(*columns.values(), strict=True)))]
    if kind == "xlsx":
        symbols = [SYMBOLS[key] for key in keys]
        legend = [(one.key, one.name, one.unit, one.source_under(result["standard"])) for one in symbols]
        pages.append(Page("Symbols", ("Symbol", "Meaning", "Unit", "Source"), legend))
    return write_pages(kind, pages)


def _number(pair: PairResult, key: str, index: int) -> float | None:
    """The safety factors of a pair that cannot work mean nothing, so they are left out."""
    if key in CRITERIA and any(finding["severity"] == "error" for finding in pair["findings"]):
        return None
    value = value_of(pair, key)
    return None if value is None else as_list(value)[index]


def _findings(pair: PairResult) -> str:
    labels = (", ".join(filter(None, (finding["severity"], finding["gear"]))) for finding in pair["findings"])
    return " ".join(f"[{label}] {finding['message']}" for label, finding in zip(labels, pair["findings"], strict=True))


def _assumed(pair: PairResult) -> str:
    return ", ".join(f"{path}={json.dumps(value, ensure_ascii=False)}" for path, value in pair["assumptions"].items())
