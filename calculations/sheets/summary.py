"""What a reader needs first: each pair's verdict and safety factors, and the weakest pair."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from calculations.findings import Finding
from calculations.result import PairResult
from calculations.sheets.rows import MISSING, as_list, number_text, value_of
from calculations.symbols import MULTI_PAIR, SYMBOLS, Symbol

VERDICTS = {"pass": "Pass", "fail": "Fail", "not_rated": "Not rated"}

_CRITERIA = {"S_H": "Pitting", "S_F": "Tooth breakage"}
_RATINGS = {"": "standard", MULTI_PAIR: "multi-pair", "_peak": "peak torque"}


@dataclass(frozen=True)
class Safety:
    value: float | None
    required: float

    @property
    def is_short(self) -> bool:
        return self.value is not None and self.value < self.required

    def __str__(self) -> str:
        if self.value is None:
            return MISSING
        # A value that falls short is never rounded up to the requirement.
        return f"{math.floor(self.value * 100) / 100 if self.is_short else self.value:.2f}"


@dataclass(frozen=True)
class Criterion:
    """One kind of damage by one rating."""

    name: str
    symbol: Symbol
    stresses: list[str]
    limits: list[str]
    safeties: list[Safety]
    decides: bool

    @property
    def lowest(self) -> Safety:
        return min(self.safeties, key=lambda safety: safety.value or 0)

    @property
    def reserve(self) -> float:
        return (self.lowest.value or 0) / self.lowest.required


@dataclass(frozen=True)
class PairSummary:
    number: int
    pair: PairResult
    verdict_by: str

    @property
    def name(self) -> str:
        return self.pair["name"]

    @property
    def verdict(self) -> str:
        return VERDICTS[self.pair["verdict"]]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.pair["findings"] if finding["severity"] == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.pair["findings"] if finding["severity"] == "warning"]

    def text(self, key: str, digits: str) -> str:
        return "/".join(number_text(number, digits) for number in as_list(value_of(self.pair, key)))

    @property
    def sizes(self) -> list[str]:
        """Teeth, module, centre distance and contact ratio."""
        return [
            self.text("z", "0"),
            f"{self.pair['values']['m_n']:.4g}",
            self.text("a_w", "2"),
            self.text("eps_alpha", "3"),
        ]

    @property
    def criteria(self) -> list[Criterion]:
        """None for an unworkable pair, whose safety factors mean nothing."""
        return [] if self.errors else list(self._criteria())

    def _criteria(self) -> Iterator[Criterion]:
        by_multi_pair = self.verdict_by == "multi_pair" and self.pair["multi_pair"] is not None
        for ending, rating in _RATINGS.items():
            for key, damage in _CRITERIA.items():
                if value_of(self.pair, key + ending) is not None:
                    stress = key.replace("S_", "sigma_")
                    required = as_list(self.pair["values"][f"{key}min"])[0] or 1
                    yield Criterion(
                        f"{damage}, {rating}",
                        SYMBOLS[key + ending],
                        self.text(stress + ending, "0").split("/"),
                        self.text(f"{stress}G_static" if ending == "_peak" else f"{stress}G", "0").split("/"),
                        [Safety(value, required) for value in as_list(value_of(self.pair, key + ending))],
                        decides=ending != ("" if by_multi_pair else MULTI_PAIR),
                    )

    def criterion(self, key: str) -> Criterion | None:
        return next((criterion for criterion in self.criteria if criterion.symbol.key == key), None)

    @property
    def governing(self) -> Criterion | None:
        deciding = [criterion for criterion in self.criteria if criterion.decides]
        return min(deciding, key=lambda criterion: criterion.reserve, default=None)

    @property
    def reserve(self) -> float:
        """The governing safety factor over the required one: 0 if unworkable, infinite if not rated."""
        return self.governing.reserve if self.governing else 0 if self.errors else math.inf

    @property
    def reason(self) -> str:
        if self.errors:
            return f"Cannot work. {self.errors[0]['message']}"
        if (criterion := self.governing) is None:
            return "No load is given, so only the geometry is calculated."
        gear = ("pinion", "wheel")[criterion.safeties.index(criterion.lowest)]
        damage, _, rating = criterion.name.lower().partition(", ")
        return (
            f"The {gear}'s safety against {damage} is {criterion.lowest} ({rating} rating), "
            f"and {criterion.lowest.required:.2f} is required."
        )


def summaries(pairs: Iterable[PairResult], verdict_by: str) -> list[PairSummary]:
    return [PairSummary(number, pair, verdict_by) for number, pair in enumerate(pairs, start=1)]


def weakest_first(pairs: Iterable[PairSummary]) -> list[PairSummary]:
    return sorted(pairs, key=lambda pair: pair.reserve)


def safety_columns(pairs: list[PairSummary]) -> list[Symbol]:
    """The safety factors that a table of these pairs shows."""
    keys = [key + ending for ending in _RATINGS for key in _CRITERIA]
    return [SYMBOLS[key] for key in keys if key in _CRITERIA or any(pair.criterion(key) for pair in pairs)]


def rating_name(symbol: Symbol) -> str:
    return _RATINGS[symbol.key[len("S_H") :]]


def tally(pairs: list[PairSummary]) -> str:
    counts = {verdict: sum(pair.pair["verdict"] == verdict for pair in pairs) for verdict in VERDICTS}
    words = {"pass": "passing", "fail": "failing", "not_rated": "not rated"}
    parts = ", ".join(f"{count} {words[verdict]}" for verdict, count in counts.items() if count)
    return f"{len(pairs)} pair{'s' * (len(pairs) > 1)}: {parts}"
