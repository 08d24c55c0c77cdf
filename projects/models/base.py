"""What the models have in common."""

from typing import Any, NoReturn, TypeVar

from django.db import models
from pydantic_core import from_json, to_json  # several times faster than `json` on a result's numbers

_Model = TypeVar("_Model", bound=models.Model)


class DocumentField(models.TextField):  # type: ignore[type-arg]
    """JSON kept as text: PostgreSQL's jsonb would reorder keys and respell numbers."""

    # For django-stubs, which would otherwise take the values for text.
    _pyi_private_set_type: Any
    _pyi_private_get_type: Any

    def from_db_value(self, value: str | None, *_: object) -> Any:
        return None if value is None else from_json(value)

    def to_python(self, value: Any) -> Any:
        return from_json(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else to_json(value, inf_nan_mode="null").decode()

    def value_to_string(self, obj: models.Model) -> Any:
        return self.value_from_object(obj)


class Immutable(TypeError):
    """An attempt to change what is kept for good."""


class WriteOnceQuerySet(models.QuerySet[_Model]):
    def update(self, **_: Any) -> NoReturn:
        raise Immutable(f"A {self.model.__name__} is never changed")

    def delete(self) -> NoReturn:
        raise Immutable(f"A {self.model.__name__} is never deleted")


class WriteOnce(models.Model):
    objects = WriteOnceQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise Immutable(f"A {type(self).__name__} is never changed")
        super().save(*args, **kwargs)

    def delete(self, *_: Any, **__: Any) -> NoReturn:
        raise Immutable(f"A {type(self).__name__} is never deleted")
