"""What the API takes and returns. These models also make the OpenAPI document."""

from datetime import datetime
from typing import Annotated, Any, Literal, TypeVar

from django.http import QueryDict
from pydantic import AfterValidator, BaseModel, Field, SkipValidation, ValidationError

from calculations.design.fields import Count, Model, Text
from calculations.design.models import Design
from calculations.design.validation import DesignError, Problem, parse_design
from calculations.result import Result
from projects.models import Rating, Revision

_Body = TypeVar("_Body", bound=Model)


class ProjectInput(Model):
    """A design, to be stored as a new revision."""

    design: SkipValidation[Design]  # parse_design has the better messages
    message: Annotated[Text, AfterValidator(str.strip)] = Field("", max_length=500, description="Why it changed")

    model_config = Model.model_config | {"extra": "ignore"}  # so that a project as read can be sent back

    def parsed_design(self) -> Design:
        try:
            return parse_design(self.design)
        except DesignError as error:
            raise DesignError(
                [Problem(p.message, p.field, p.pair, f"/design{p.pointer}") for p in error.problems]
            ) from None


class RatingInput(Model):
    """Which revision to rate."""

    revision: Count | None = Field(None, ge=1, lt=2**31, description="Default: the latest")


def read_body(model: type[_Body], data: object) -> _Body:
    try:
        return model.model_validate(data.dict() if isinstance(data, QueryDict) else data)
    except ValidationError as error:
        problems = []
        for details in error.errors():
            field = ".".join(map(str, details["loc"]))
            message = details["msg"] if field else "The body must be a JSON object"
            problems.append(Problem(message, field, pointer=field and f"/{field}"))
        raise DesignError(problems) from None


class ProjectSummary(BaseModel):
    """A project and its latest revision."""

    id: int
    name: str
    revision: int


class ProjectList(BaseModel):
    """One page of projects, by id."""

    count: int
    next: str | None
    previous: str | None
    results: list[ProjectSummary]


class StoredProject(ProjectSummary):
    """One revision of a project."""

    input_hash: str
    author: str
    message: str
    created: datetime
    ratings: list[int] = Field(description="Ids of this revision's ratings, oldest first")
    design: Design


class Progress(BaseModel):
    """Counts of pairs. A reused pair was calculated earlier, from the same inputs by the same engine."""

    pairs: int
    done: int
    reused: int


class StoredRating(BaseModel):
    """A rating of one revision."""

    id: int
    project: int
    revision: int
    status: Literal["queued", "running", "done", "failed", "cancelled"]
    progress: Progress
    error: str | None = Field(description="Why it failed")
    result: Result | None = Field(description="Once it is done")


# Stored documents go out as they are, without passing through today's models.
def project_body(revision: Revision) -> dict[str, Any]:
    return {
        "id": revision.project_id,
        "name": revision.header["name"],
        "revision": revision.number,
        "input_hash": revision.input_hash,
        "author": revision.author.get_username(),
        "message": revision.message,
        "created": revision.created,
        "ratings": list(revision.ratings.values_list("pk", flat=True)),
        "design": revision.design,
    }


def rating_body(rating: Rating) -> dict[str, Any]:
    return {
        "id": rating.pk,
        "project": rating.revision.project_id,
        "revision": rating.revision.number,
        "status": rating.status,
        "progress": rating.progress,
        "error": rating.error or None,
        "result": rating.result,
    }
