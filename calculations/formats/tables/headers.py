"""What a column's header means: the field, the gear and the unit."""

import difflib
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from calculations.design.models import GEARS
from calculations.formats.tables import words
from calculations.formats.tables.cells import shown
from calculations.formats.tables.forms import Form, Leaf
from calculations.formats.units import Unit, find_unit

_LONGEST = 120
_BRACKETS = str.maketrans("（）［］{}", "()[][]")
OF_PINION = {"load.torque", "load.speed", "load.peak_torque", "helix_hand", "power"}
# A header that is only a unit, such as "%" or "Hours".
_BY_UNIT = {"%": "share", "h": "time", "N·m": "torque", "kW": "power", "rpm": "rpm"}


@dataclass(frozen=True)
class Meaning:
    leaf: Leaf
    side: str = ""  # pinion or wheel
    unit: str = ""  # as the header states it
    is_weak: bool = False
    fault: str = ""

    @property
    def field(self) -> str:
        return self.leaf.path.replace("gear", self.side, 1) if self.leaf.of_gear and self.side else self.leaf.path


def unit_of(text: str) -> Unit | None:
    """Also in brackets, or after "in"."""
    bare = re.sub(r"[()\[\]{}]", " ", text).strip(" ,;:_")
    return find_unit(bare) or find_unit(re.sub(r"^(?:in |в |/)", "", bare, flags=re.IGNORECASE))


@lru_cache(maxsize=4096)
def meanings(header: str, form: Form) -> tuple[Meaning, ...]:
    """The likeliest first; none for an unknown header."""
    text = " ".join(header.translate(_BRACKETS).split())
    if len(text) > _LONGEST:
        return ()
    starts = [match.start() for match in re.finditer(r"[\s(\[,/_%°]", text) if match.start()]
    parts = [(text[:start], text[start:]) for start in starts]
    for name, rest in parts:
        if (unit := unit_of(rest)) and (found := [one for one in _named(name, form) if _suits(unit, one.leaf)]):
            return tuple(replace(one, unit=unit.name or one.unit) for one in found)
    if found := _named(text, form):
        return tuple(replace(one, unit="rpm") if one.leaf.unit == "rpm" and unit_of(text) else one for one in found)
    if (unit := unit_of(text)) and _BY_UNIT.get(unit.name) in form.leaves:
        return (Meaning(form.leaves[_BY_UNIT[unit.name]], unit=unit.name),)
    for name, rest in reversed(parts):
        if re.match(r" ?[(\[,]", rest) and (found := [one for one in _named(name, form) if one.leaf.is_numeric]):
            wanted = f"such as {found[0].leaf.unit}" if found[0].leaf.unit else "which is a plain number"
            return (replace(found[0], fault=f"{shown(rest.strip(' ,()[]'))} is no unit for this field, {wanted}"),)
    return ()


def _suits(unit: Unit, leaf: Leaf) -> bool:
    if leaf.path == "normal_module":
        return unit.name in {"", "mm", "in", "DP"}  # m is its symbol
    if leaf.path in {"share", "time"}:
        return unit.name in {"", "%"} or unit.kind == "a time"
    own = find_unit(leaf.unit)
    return not unit.name or (leaf.is_numeric and own is not None and own.kind == unit.kind)


def _named(text: str, form: Form) -> list[Meaning]:
    if exact := _exact(text.strip(), form):
        return [exact]
    tokens = words.tokens(text)
    if found := form.named.get("".join(tokens)):
        return [Meaning(leaf, is_weak=weak) for leaf, weak in found]
    side, rest = _without_side(tokens)
    found = form.named.get("".join(rest)) or _name_and_symbol(rest, form)
    if side is None:
        return []
    ranked = sorted(found, key=lambda one: one[0].of_gear != bool(side))
    return [Meaning(leaf, side, is_weak=weak) for leaf, weak in ranked]


def _exact(text: str, form: Form) -> Meaning | None:
    """A path of the design file, or a KISSsoft variable."""
    path, _, unit = text.partition(" (")
    side, _, rest = path.partition(".")
    leaf = form.leaves.get(f"gear.{rest}" if side in GEARS else path) if "." in path else None
    if leaf and unit.removesuffix(")") in {"", leaf.unit}:
        return Meaning(leaf, side if side in GEARS else "", unit and leaf.unit)
    path, unit = words.KISSSOFT.get(re.sub(r"(?<=ZR\[)1|(?<=\[)0", "", text), ("", ""))
    side = GEARS["[1]" in text] if text.startswith("ZR") else ""
    return Meaning(form.leaves[path], side, unit) if path in form.leaves else None


def _without_side(tokens: list[str]) -> tuple[str | None, list[str]]:
    """The side is empty for both gears, and None where the wheel comes first, as in z2/z1."""
    marks = dict.fromkeys([*words.PINION, "1"], "pinion") | dict.fromkeys([*words.WHEEL, "2"], "wheel")
    is_numbered = "1" in tokens or "2" in tokens
    marks |= dict.fromkeys(words.GEAR, "" if is_numbered else "wheel")
    sides = tuple(dict.fromkeys(marks[token] for token in tokens if marks.get(token)))
    rest = [token for token in tokens if token not in marks]
    while rest and rest[-1] in words.FILLERS:  # Teeth of the pinion
        rest.pop()
    return "" if sides in {(), GEARS} else sides[0] if len(sides) == 1 else None, rest


def _name_and_symbol(tokens: list[str], form: Form) -> list[tuple[Leaf, bool]]:
    """Two words for one field, as in "Face width b"."""
    for cut in range(1, len(tokens)):
        left, right = (form.named.get("".join(part), []) for part in (tokens[:cut], tokens[cut:]))
        if both := [(leaf, False) for leaf, _ in left if any(leaf is other for other, _ in right)]:
            return both
    return []


def column_side(header: str) -> str:
    """The gear that heads a column of values, if one does."""
    tokens = words.tokens(header)
    if words.PINION.intersection(tokens) or (len(tokens) == 2 and tokens[0] in words.GEAR and tokens[1] == "1"):
        return "pinion"
    return "wheel" if (words.WHEEL | words.GEAR).intersection(tokens) else ""


def closest(header: str, form: Form) -> str:
    names = [name for names in form.vocabulary.values() for name in names.split("|") if len(name) > 4]
    by_lower = {name.lower(): name.lstrip("?") for name in names or form.leaves}
    close = difflib.get_close_matches(re.split(r"[(\[,]", header[:_LONGEST])[0].strip().lower(), by_lower, 1, 0.8)
    return by_lower[close[0]] if close else ""
