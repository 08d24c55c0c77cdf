"""The fields of the models by dotted path, such as `pinion.rack.dedendum`."""

from collections.abc import Iterator
from functools import cache
from typing import Any, get_args

from pydantic.fields import FieldInfo

from calculations.design.fields import Model


def _types_in(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _types_in(argument)


def model_of(field: FieldInfo) -> type[Model] | None:
    """The model that a field holds, if it holds one."""
    return next((kind for kind in _types_in(field.annotation) if isinstance(kind, type(Model))), None)


@cache
def fields_of(model: type[Model]) -> dict[str, FieldInfo]:
    """Every field at every depth, parents before their children."""
    found = {}
    for name, field in model.model_fields.items():
        found[name] = field
        if inner := model_of(field):
            found |= {f"{name}.{path}": child for path, child in fields_of(inner).items()}
    return found


def value_at(data: object, path: str) -> Any:
    """The value at a path of nested dictionaries, or None."""
    for key in path.split("."):
        data = data.get(key) if isinstance(data, dict) else None
    return data
