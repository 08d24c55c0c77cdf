"""Errors as problem documents (RFC 9457)."""

from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from pydantic import BaseModel, Field
from rest_framework.exceptions import ParseError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from calculations.design.validation import DesignError, Problem
from projects.errors import Invalid, Refused

MEDIA_TYPE = "application/problem+json"


class ProblemDocument(BaseModel):
    """Why a request was refused."""

    title: str
    status: int
    detail: str
    errors: list[Problem] = Field(description="For bad input: each fault, with a JSON pointer into the body")


def problem_response(error: Exception, context: dict[str, Any]) -> Response | None:
    problems = error.problems if isinstance(error, DesignError) else []
    if isinstance(error, Invalid):
        problems = [Problem(str(error), error.field, pointer=f"/{error.field}")]
    response: Response | None
    if isinstance(error, Refused):
        response = Response({"detail": str(error)}, error.status)
    else:
        response = exception_handler(ParseError(str(error)) if problems else error, context)
    if response is not None:
        response.content_type = MEDIA_TYPE
        response.data = {
            "title": HTTPStatus(response.status_code).phrase,
            "status": response.status_code,
            "detail": response.data["detail"],
            "errors": [asdict(problem) for problem in problems],
        }
    return response
