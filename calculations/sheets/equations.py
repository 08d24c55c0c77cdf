"""The governing equations, with a result's numbers put in."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from calculations.result import PairResult
from calculations.sheets.rows import as_list, number_text
from calculations.symbols import SYMBOLS, Symbol

# {A|B} is A for the pinion and B for the wheel; {d.0} is the pinion's for both. [ratio] is u ± 1.
_ISO = {
    "sigma_H0": "{Z_H}·{Z_E}·{Z_eps}·{Z_beta}·√({F_t}·[ratio]/({d.0}·{b_w}·{u}))",
    "sigma_H": "{Z_B|Z_D}·{sigma_H0}·√({K_A}·{K_gamma}·{K_v}·{K_Hbeta}·{K_Halpha})",
    "sigma_HG": "{sigma_Hlim}·{Z_L}·{Z_v}·{Z_R}·{Z_W}·{Z_X}·{Z_N}",
    "sigma_F0": "{F_t}/({b_F}·{m_n})·{Y_F}·{Y_S}·{Y_beta}·{Y_B}·{Y_DT}",
    "sigma_F": "{sigma_F0}·{K_A}·{K_gamma}·{K_v}·{K_Fbeta}·{K_Falpha}",
    "sigma_FG": "{sigma_Flim}·{Y_ST}·{Y_M}·{Y_deltarelT}·{Y_RrelT}·{Y_X}·{Y_N}",
}
_GOST = {
    "sigma_H0": "{Z_E}·{Z_H}·{Z_eps}·√({F_tH}·[ratio]/({d.0}·{b_w}·{u}))",
    "sigma_H": "{sigma_H0}·√({K_A}·{K_gamma}·{K_Hv}·{K_Hbeta}·{K_Halpha})",
    "sigma_HG": "{sigma_Hlim}·{Z_N}·{Z_R}·{Z_v}·{Z_L}·{Z_X}",
    "sigma_F": "{F_tF}/({b_F}·{m_n})·{K_A}·{K_gamma}·{K_Fv}·{K_Fbeta}·{K_Falpha}·{Y_FS}·{Y_beta}·{Y_eps}",
    "sigma_FG": "{sigma_Flimb}·{Y_N}·{Y_delta}·{Y_R}·{Y_X}",
}
_SLOT = re.compile(r"\{(.*?)\}")


@dataclass(frozen=True)
class Equation:
    symbol: Symbol
    formula: list[Symbol | str]
    worked: list[tuple[str, str, str]]  # for whom, the formula in numbers, and the result


def _figure(pair: PairResult, slot: str, gear: int) -> str:
    key, _, fixed_gear = slot.split("|")[-gear].partition(".")
    number = as_list(pair["values"].get(key))[-int(fixed_gear or gear)]
    return "–" if number is None else f"{float(f'{number:.5g}'):.10g}"


def _formula(template: str) -> Iterator[Symbol | str]:
    for index, part in enumerate(_SLOT.split(template)):
        if index % 2 == 0:
            yield part.replace("·", " · ")
            continue
        first, *second = (SYMBOLS[key.partition(".")[0]] for key in part.split("|"))
        if second:
            either: list[Symbol | str] = ["(", first, " or ", second[0], ")"]
            yield from either
        else:
            yield replace(first, typeset=f"{first.base}_1") if "." in part else first


def equations(pair: PairResult, standard: str) -> Iterator[Equation]:
    first, second = as_list(pair["values"]["z"])
    ratio = "(1 − {u})" if (first or 0) < 0 else "({u} − 1)" if (second or 0) < 0 else "({u} + 1)"
    for key, template in (_GOST if standard.startswith("GOST") else _ISO).items():
        symbol, filled, results = SYMBOLS[key], template.replace("[ratio]", ratio), as_list(pair["values"].get(key))
        worked = []
        for gear, result in enumerate(results):
            parts = enumerate(_SLOT.split(filled.replace("·", " · ")))
            numbers = "".join(_figure(pair, part, gear) if index % 2 else part for index, part in parts)
            whose = ("Pinion", "Wheel")[gear] if symbol.per_gear else "Pair"
            worked.append((whose, numbers, f"{number_text(result, symbol.digits)} {symbol.unit}"))
        yield Equation(symbol, list(_formula(filled)), worked)
