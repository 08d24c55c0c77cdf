from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import Max
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from calculations.design.fields import Model
from calculations.design.reading import read_json
from calculations.examples import EXAMPLES
from calculations.formats.outlines import MEDIA_TYPES
from projects.access import user_of, visible_project, visible_rating, visible_revision
from projects.api import bodies
from projects.api.parsing import DesignJSONParser
from projects.api.problems import MEDIA_TYPE, ProblemDocument
from projects.documents import OutlineChoice, approved_sheet_download, outline_download, sheet_download
from projects.errors import Conflict
from projects.models import Project, Status
from projects.ratings import request_rating
from projects.revisions import create_project, save_revision

_View = TypeVar("_View", bound=Callable[..., Any])

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
_OUTLINES = {(200, media_type): OpenApiTypes.BINARY for media_type in MEDIA_TYPES.values()}
_EXAMPLE = OpenApiExample(
    "One helical pair", {"design": read_json(EXAMPLES["iso-tr-6336-30-example-1"].read_bytes())}, request_only=True
)


def _documented(name: str, success: dict[Any, Any], *refusals: int, **more: Any) -> Callable[[_View], _View]:
    problems = {(status, MEDIA_TYPE): ProblemDocument for status in (401, *refusals)}
    return extend_schema(operation_id=name, responses=success | problems, **more)


def _query_parameters(model: type[Model]) -> list[OpenApiParameter]:
    return [OpenApiParameter(name, schema) for name, schema in model.model_json_schema()["properties"].items()]


class _Pages(LimitOffsetPagination):
    default_limit = 100
    max_limit = 1000


class ProjectsView(APIView):
    @_documented(
        "list_projects",
        {200: bodies.ProjectList},
        parameters=[OpenApiParameter(name, int) for name in ("limit", "offset")],
    )
    def get(self, request: Request) -> Response:
        """The projects of which you are a member."""
        projects = Project.objects.visible_to(request.user).annotate(revision=Max("revisions__number")).order_by("pk")
        pages = _Pages()
        return pages.get_paginated_response(pages.paginate_queryset(projects.values("id", "name", "revision"), request))

    @_documented(
        "create_project", {201: bodies.StoredProject}, 400, 403, request=bodies.ProjectInput, examples=[_EXAMPLE]
    )
    def post(self, request: Request) -> Response:
        """Store a design as revision 1 of a new project, which you own."""
        body = bodies.read_body(bodies.ProjectInput, request.data)
        revision = create_project(body.parsed_design(), user_of(request), body.message)
        location = reverse("api:project", [revision.project_id], request=request)
        return Response(bodies.project_body(revision), 201, headers={"Location": location})


class ProjectView(APIView):
    @_documented("read_project", {200: bodies.StoredProject}, 404)
    def get(self, request: Request, id: int) -> Response:
        """The latest revision."""
        return Response(bodies.project_body(visible_revision(request, id, None)))

    @_documented(
        "revise_project",
        {200: bodies.StoredProject},
        400,
        403,
        404,
        409,
        request=bodies.ProjectInput,
        examples=[_EXAMPLE],
    )
    def put(self, request: Request, id: int) -> Response:
        """Store a design as the next revision."""
        project = visible_project(request, id, to_edit=True)
        body = bodies.read_body(bodies.ProjectInput, request.data)
        return Response(
            bodies.project_body(save_revision(project, body.parsed_design(), user_of(request), body.message))
        )


class RevisionView(APIView):
    @_documented("read_revision", {200: bodies.StoredProject}, 404)
    def get(self, request: Request, id: int, number: int) -> Response:
        """Any revision, as it was stored."""
        return Response(bodies.project_body(visible_revision(request, id, number)))


class RatingsView(APIView):
    parser_classes = [DesignJSONParser, FormParser, MultiPartParser]  # clients send "no body" as an empty form

    @_documented("request_rating", {202: bodies.StoredRating}, 400, 403, 404, 409, request=bodies.RatingInput)
    def post(self, request: Request, id: int) -> Response:
        """Have a revision rated. Read the rating until its status is neither queued nor running."""
        visible_project(request, id, to_edit=True)
        revision = visible_revision(request, id, bodies.read_body(bodies.RatingInput, request.data).revision)
        rating = request_rating(revision, user_of(request))
        location = reverse("api:rating", [rating.pk], request=request)
        return Response(bodies.rating_body(rating), 202, headers={"Location": location})


class RatingView(APIView):
    @_documented("read_rating", {200: bodies.StoredRating}, 404)
    def get(self, request: Request, id: int) -> Response:
        """Its progress, and its result once it is done."""
        return Response(bodies.rating_body(visible_rating(request, id)))


class SheetView(APIView):
    @_documented("read_sheet", _PDF, 404, 409)
    def get(self, request: Request, id: int) -> HttpResponse:
        """The calculation sheet of a finished rating: the same bytes every time."""
        rating = visible_rating(request, id)
        if rating.status != Status.DONE:
            raise Conflict(f"This rating is {rating.status}; only one that is done has a sheet.")
        return sheet_download(rating)


class ApprovedSheetView(APIView):
    @_documented("read_approved_sheet", _PDF, 404)
    def get(self, request: Request, id: int) -> HttpResponse:
        """The approved sheet; 404 for a rating that is not approved."""
        return approved_sheet_download(visible_rating(request, id))


class OutlineView(APIView):
    @_documented("read_outline", _OUTLINES, 400, 404, parameters=_query_parameters(OutlineChoice))
    def get(self, request: Request, id: int, number: int) -> HttpResponse:
        """The gears of a pair, counted from 1, as one closed line each, in mm."""
        rating = visible_rating(request, id)
        return outline_download(rating, number, bodies.read_body(OutlineChoice, request.query_params))


@extend_schema(exclude=True)
class UnknownRouteView(APIView):
    def initial(self, request: Request, *_: Any, **__: Any) -> None:
        raise NotFound("There is no such route; most end in a slash. They are listed at /api/v1/docs/.")
