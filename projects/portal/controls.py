"""One field of the design as a form control: its value as text, and back."""

import re
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from calculations.design.fields import facts_of
from calculations.sheets.rows import choice_text
from calculations.symbols import SYMBOLS, Symbol

SPECTRUM = "load.spectrum"

_STEP_FIELDS = ("torque", "share", "speed")
_FLAGS = {"yes": True, "no": False}


class Unreadable(ValueError):
    """Typed text that has no single meaning."""


def _number_text(number: object) -> str:
    return "" if number is None else str(number).removesuffix(".0")


def _number(text: str) -> str:
    """Left as text for the models to judge, once a decimal comma and a typeset minus are put right."""
    text = text.strip().replace("−", "-")
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        raise Unreadable(f"could be {text.replace(',', '.')} or {text.replace(',', '')}; type one of those")
    return text.replace(",", ".")


def _both(text: str) -> list[str | None]:
    return [_number(part) or None for part in text.split("/")]


def _given(text: str) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for line in filter(str.strip, text.splitlines()):
        key, equals, value = (part.strip() for part in line.partition("="))
        if not equals:
            raise Unreadable(f'"{line}" must read like K_v = 1.05, or Z_NT = 1 / 0.95 for pinion and wheel')
        if key in given:
            raise Unreadable(f"{key} stands twice")
        given[key] = _both(value) if "/" in value else _number(value)
    return given


def _spectrum(text: str) -> list[dict[str, str]]:
    rows = [line.replace(";", " ").split() for line in text.splitlines() if line.strip()]
    for row in rows:
        if len(row) not in {2, 3}:
            raise Unreadable(f'"{" ".join(row)}" must be a torque, a share of the life and perhaps a speed')
    return [dict(zip(_STEP_FIELDS, map(_number, row), strict=False)) for row in rows]


def text_of(value: Any) -> str:
    if isinstance(value, bool):
        return choice_text(value)
    if isinstance(value, dict):
        return "\n".join(f"{key} = {text_of(one)}" for key, one in value.items())
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "\n".join("  ".join(_number_text(step.get(key)) for key in _STEP_FIELDS).strip() for step in value)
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
    error: str = ""

    @property
    def symbol(self) -> Symbol | None:
        return SYMBOLS.get(facts_of(self.field).get("x-symbol", ""))

    @property
    def choices(self) -> list[tuple[str, str]]:
        values = list(_FLAGS) if self.field.annotation is bool else _literals(self.field.annotation)
        return [(value, choice_text(value)) for value in values]

    @property
    def is_long(self) -> bool:
        return self.path in {"given", "description", SPECTRUM}

    @property
    def default(self) -> str:
        """What applies while the control is empty."""
        return "" if self.field.is_required() else choice_text(text_of(self.field.default))

    def value(self) -> Any:
        """For the design file; None to leave the field out."""
        text = self.text.strip().replace("\r\n", "\n")
        if not text:
            return None
        if self.path == SPECTRUM:
            return _spectrum(text)
        if self.path == "given":
            return _given(text)
        if get_origin(self.field.annotation) is tuple:
            return _both(text)
        if self.field.annotation is bool:
            return _FLAGS.get(text, text)
        return _number(text) if self.symbol else text
