"""Building blocks of the input models."""

import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, model_validator
from pydantic.fields import FieldInfo
from pydantic_core import PydanticCustomError

from calculations.symbols import SYMBOLS


def refuse(message: str, *field: str | int) -> PydanticCustomError:
    """An error of a validator; `field` points below the value being validated."""
    return PydanticCustomError("refused", "{message}", {"message": message, "field": field})


def _not_a_flag(value: object) -> object:
    if isinstance(value, bool):
        raise refuse(f"must be a number, not {str(value).lower()}")
    return value


def _printable(text: str) -> str:
    if any(unicodedata.category(letter) in {"Cc", "Cs"} and letter not in "\n\t\r" for letter in text):
        raise refuse("must not contain control characters")
    return unicodedata.normalize("NFC", text)


def _one_line(text: str) -> str:
    return " ".join(text.split())


Number = Annotated[float, BeforeValidator(_not_a_flag)]
Count = Annotated[int, BeforeValidator(_not_a_flag)]
Text = Annotated[str, StringConstraints(max_length=2000), AfterValidator(_printable)]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=120),
    AfterValidator(_printable),
    AfterValidator(_one_line),
]


def quantity(key: str, default: Any = ..., *, low: float, high: float, hint: str | None = None) -> Any:
    """A numeric field. Its title and unit come from the catalogue."""
    symbol = SYMBOLS[key]
    facts: dict[str, Any] = {"x-symbol": key, "x-unit": symbol.unit, "minimum": low, "maximum": high}
    return Field(default, title=symbol.name, description=hint, ge=low, le=high, json_schema_extra=facts)


def facts_of(field: FieldInfo) -> dict[str, Any]:
    """What `quantity` noted about a field; empty for other fields."""
    return field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _null_is_left_out(cls, data: object) -> object:
        if isinstance(data, dict):
            return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}
        return data
