"""Reading bodies and queries. The models that do it also make the OpenAPI document."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from typing import Annotated, Any, TypeVar

from django.http import QueryDict
from pydantic import AfterValidator, BeforeValidator, Field, SkipValidation, ValidationError

from calculations.design.fields import Count, Model, Text, refuse
from calculations.design.models import Design
from calculations.design.validation import DesignError, Problem, parse_design

_Body = TypeVar("_Body", bound=Model)


def _with_plus(typed: object) -> object:
    """The + of an offset, if it was not escaped, arrives as a space."""
    return re.sub(r"(:[\d.]+) (\d\d:?\d\d)$", r"\1+\2", typed[:60]) if isinstance(typed, str) else typed


def _in_utc(moment: datetime) -> datetime:
    try:
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except OverflowError:
        raise refuse("is out of range") from None


Id = Annotated[Count, Field(ge=1, lt=2**31)]
Moment = Annotated[datetime, BeforeValidator(_with_plus), AfterValidator(_in_utc)]
Message = Annotated[Text, AfterValidator(str.strip), Field(max_length=500, description="Why it changed")]


class DesignInput(Model):
    design: SkipValidation[Design]  # parse_design has the better messages

    def parsed_design(self) -> Design:
        try:
            return parse_design(self.design)
        except DesignError as error:
            raise DesignError([replace(one, pointer=f"/design{one.pointer}") for one in error.problems]) from None


class AtRevision(Model):
    """Which revision is meant."""

    revision: Id | None = Field(None, description="Left out: the latest")


def as_object(data: object) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise DesignError([Problem("The body must be a JSON object")])
    return data.dict() if isinstance(data, QueryDict) else data


def read_body(model: type[_Body], data: object) -> _Body:
    try:
        return model.model_validate(as_object(data))
    except ValidationError as error:
        raise DesignError([_problem(details) for details in error.errors()[:50]]) from None


def read_query(model: type[_Body], query: QueryDict) -> _Body:
    try:
        return read_body(model, query)
    except DesignError as error:
        raise DesignError([replace(one, pointer="") for one in error.problems]) from None


def _problem(details: Mapping[str, Any]) -> Problem:
    steps = [str(step) for step in (*details["loc"], *details.get("ctx", {}).get("field", ()))]
    pointer = "".join("/" + step.replace("~", "~0").replace("/", "~1") for step in steps)
    message = "is not known here" if details["type"] == "extra_forbidden" else details["msg"]
    return Problem(message, ".".join(steps), pointer=pointer)
