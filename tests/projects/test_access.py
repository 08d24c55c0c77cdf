"""Every route that names a project or rating, for every kind of user."""

from io import StringIO

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from django.urls import URLResolver, get_resolver

from tests.projects.conftest import client_of

REVISION = "projects/<int:project_id>/revisions/<int:number>/"
PAIR = REVISION + "pairs/<int:pair_number>/"
READING = [
    "projects/<int:project_id>/",
    "projects/<int:project_id>/history/",
    REVISION,
    REVISION + "design.json",
    PAIR,
    PAIR + "standards/",
    REVISION + "materials/",
    "ratings/<int:rating_id>/progress/",
    "ratings/<int:rating_id>/sheet.pdf",
    "ratings/<int:rating_id>/pairs/<int:pair_number>/outline",
    "api/v1/ratings/<int:id>/pairs/<int:number>/outline",
    "api/v1/projects/<int:id>/",
    "api/v1/projects/<int:id>/revisions/<int:number>/",
    "api/v1/ratings/<int:id>/",
    "api/v1/ratings/<int:id>/sheet.pdf",
]
WRITING = [
    *(("post", REVISION + ending) for ending in ("rate/", "settings/", "pairs/new/", "materials/new/")),
    *(("post", PAIR + ending) for ending in ("edit/", "remove/")),
    ("get", PAIR + "edit/"),
    ("post", REVISION + "materials/<int:material_number>/edit/"),
    ("put", "api/v1/projects/<int:id>/"),
    ("post", "api/v1/projects/<int:id>/ratings/"),
]
APPROVED = "api/v1/ratings/<int:id>/approved-sheet.pdf"


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        yield from routes(pattern.url_patterns, route) if isinstance(pattern, URLResolver) else [route]


def url_of(route, rating):
    stored = rating.pk if route.removeprefix("api/v1/").startswith("ratings") else rating.revision.project_id
    parts = [part if "<" not in part else stored if "id>" in part else 1 for part in route.split("/")]
    return "/" + "/".join(map(str, parts))


def statuses(client, rating, requests):
    return {getattr(client, method)(url_of(route, rating)).status_code for method, route in requests}


READS = [("get", route) for route in READING]


def member(rating, role):
    call_command("add_user", "colleague", stdout=StringIO())
    call_command("add_member", rating.revision.project_id, "colleague", role, stdout=StringIO())
    return client_of(User.objects.get(username="colleague"))


def test_no_route_is_left_out():
    listed = {*READING, *(route for _, route in WRITING), APPROVED}
    assert {route for route in routes(get_resolver().url_patterns) if "<" in route} == listed


def test_an_outsider_gets_404_even_as_superuser(rating):
    outsider = client_of(User.objects.create_superuser("outsider"))
    rating.sheets.create(approved=True, content=b"%PDF")
    assert statuses(outsider, rating, [*READS, *WRITING, ("get", APPROVED)]) == {404}
    assert "Gearbox" not in outsider.get("/").text + outsider.get("/api/v1/projects/").text


def test_a_visitor_is_asked_to_sign_in(rating):
    for method, route in [*READS, *WRITING, ("get", ""), ("post", "projects/new/")]:
        assert statuses(Client(), rating, [(method, route)]) == {401 if route.startswith("api") else 302}


@pytest.mark.parametrize("role", ["viewer", "reviewer"])
def test_readers_cannot_write(rating, role):
    reader = member(rating, role)
    rating.sheets.create(approved=True, content=b"%PDF")
    assert statuses(reader, rating, [*READS, ("get", APPROVED)]) == {200}
    assert statuses(reader, rating, WRITING) == {403}


def test_an_editor_can_write(rating):
    assert statuses(member(rating, "editor"), rating, WRITING) <= {200, 202, 302, 400}
