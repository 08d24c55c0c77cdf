"""One field of the design as a form control: its value as text, and back."""

import re
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from calculations.design.fields import facts_of
from calculations.design.shared_gears import GEARS
from calculations.formats.tables import read_spectrum
from calculations.formats.typed import typed_number
from calculations.sheets.rows import choice_text
from calculations.symbols import SYMBOLS, Symbol

SPECTRUM = "load.spectrum"

_STEP_FIELDS = ("torque", "share", "speed")
_FLAGS = {"yes": True, "no": False}
_LISTS = {"grade": "steels", "pinion.name": "gears", "wheel.name": "gears", "speed": "speeds"} | dict.fromkeys(
    ("shaft", "other_shaft", "coaxial_with", "carrier", "input", "output"), "shafts"
)


def _number_text(number: object) -> str:
    return "" if number is None else str(number).removesuffix(".0")


def _both(text: str, unit: str) -> list[float | None]:
    return [typed_number(part, unit) if part.strip() else None for part in text.split("/")]


def _given(text: str) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for line in filter(str.strip, text.splitlines()):
        key, equals, value = (part.strip() for part in line.partition("="))
        if not equals:
            raise ValueError(f'"{line}" must read like K_v = 1.05, or Z_NT = 1 / 0.95 for pinion and wheel')
        if key in given:
            raise ValueError(f"{key} stands twice")
        unit = SYMBOLS[key].unit if key in SYMBOLS else ""
        given[key] = _both(value, unit) if "/" in value else typed_number(value, unit)
    return given


def _spectrum(text: str) -> list[dict[str, Any]]:
    """As pasted from a spreadsheet, or typed with spaces between the columns."""
    return read_spectrum(
        text.replace(";", "\t") if re.search(r"[\t;]", text) else re.sub(r"(?<=[\d%]) +(?=\d)", "\t", text)
    ).rows


def text_of(value: Any) -> str:
    if isinstance(value, bool):
        return choice_text(value)
    if isinstance(value, dict):
        return "\n".join(f"{key} = {text_of(one)}" for key, one in value.items())
    if isinstance(value, list) and value and isinstance(value[0], dict):
        fields = [field for field in _STEP_FIELDS if any(field in step for step in value)]
        rows = [[field.title() for field in fields], *([_number_text(step.get(f)) for f in fields] for step in value)]
        return "\n".join("; ".join(row) for row in rows)
    if isinstance(value, list | tuple):
        return " / ".join(map(_number_text, value))
    return value if isinstance(value, str) else _number_text(value)


def _literals(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [value for argument in get_args(annotation) for value in _literals(argument)]


@dataclass
class Control:
    path: str
    field: FieldInfo
    text: str
    stored: Any = None
    error: str = ""

    @property
    def symbol(self) -> Symbol | None:
        return SYMBOLS.get(facts_of(self.field).get("x-symbol", ""))

    @property
    def label(self) -> str:
        side = self.path.partition(".")[0]
        return f"{self.field.title}{f' of the {side}' * (side in GEARS)}"

    @property
    def is_number(self) -> bool:
        return bool(facts_of(self.field))

    @property
    def unit(self) -> str:
        return str(facts_of(self.field).get("x-unit", "mm" if get_origin(self.field.annotation) is tuple else ""))

    @property
    def is_flag(self) -> bool:
        return bool in (self.field.annotation, *get_args(self.field.annotation))

    @property
    def choices(self) -> list[tuple[str, str]]:
        values = list(_FLAGS) if self.is_flag else _literals(self.field.annotation)
        return [(value, choice_text(value)) for value in values]

    @property
    def suggestions(self) -> str:
        """The id of the list that it picks from, if any."""
        return "" if self.is_number else _LISTS.get(self.path) or _LISTS.get(self.path.rpartition(".")[2], "")

    @property
    def is_long(self) -> bool:
        return self.path in {"given", "description", SPECTRUM}

    @property
    def default(self) -> str:
        """What applies while the control is empty."""
        return "" if self.field.is_required() else choice_text(text_of(self.field.default))

    def value(self) -> Any:
        """For the design file; None to leave the field out, or with `error` set if the text has no single meaning."""
        text = self.text.strip().replace("\r\n", "\n")
        if not text or text == text_of(self.stored).strip():
            return self.stored if text else None
        try:
            return self._read(text)
        except ValueError as error:
            self.error = str(error)
            return None

    def _read(self, text: str) -> Any:
        if self.path == SPECTRUM:
            return _spectrum(text)
        if self.path == "given":
            return _given(text)
        if get_origin(self.field.annotation) is tuple:
            return _both(text, self.unit)
        if self.is_flag:
            return _FLAGS.get(text, text)
        return typed_number(text, self.unit) if self.is_number else text
