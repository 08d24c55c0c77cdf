"""The pages that make projects, revisions and ratings."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods, require_POST

from calculations.design.hashing import design_hash
from calculations.design.reading import MAX_BYTES, read_json
from calculations.design.validation import DesignError, Problem, parse_design
from calculations.materials.library import LIBRARY
from projects.access import user_of, visible_revision
from projects.demo import example_designs
from projects.models import Project, Revision
from projects.permissions import lock
from projects.portal.context import revision_context, to_overview
from projects.portal.forms import DesignForm, MaterialForm, PairForm, SettingsForm
from projects.ratings import request_rating
from projects.revisions import create_project, save_revision

Change = Callable[[dict[str, Any]], dict[str, Any]]


@require_http_methods(["GET", "POST"])
def new_project(request: HttpRequest) -> HttpResponse:
    examples, problems = example_designs(), []
    if request.method == "POST":
        try:
            if upload := request.FILES.get("file"):
                design = parse_design(read_json(upload.read(MAX_BYTES + 1)))
            elif (key := request.POST.get("example")) in examples:
                design = examples[key]
            else:
                raise DesignError([Problem("Choose a design file or an example")])
        except DesignError as error:
            problems = error.problems
        else:
            revision = create_project(design, user_of(request))
            request_rating(revision, user_of(request))
            return to_overview(revision)
    sources = Project.objects.visible_to(request.user).annotate(revision=Max("revisions__number")).order_by("-changed")
    context = {"examples": examples, "problems": problems, "sources": sources[:5]}
    return render(request, "projects/new_project.html", context)


@require_POST
def rate(request: HttpRequest, project_id: int, number: int) -> HttpResponse:
    revision = visible_revision(request, project_id, number, to_edit=True)
    request_rating(revision, user_of(request))
    return to_overview(revision)


@transaction.atomic
def _save_and_rate(request: HttpRequest, base: Revision, change: Change, dry_run: bool = False) -> Revision:
    """Apply a change to the latest revision, which may be newer than the one it was made on."""
    lock(base.project)
    latest = base.project.latest
    design = parse_design(change(latest.design))
    if dry_run:
        return latest
    if design_hash(design) == latest.input_hash:
        messages.info(request, "Nothing was changed, so there is no new revision.")
        return latest
    message = " ".join(request.POST.get("message", "").replace("\0", "").split())[:500]
    revision = save_revision(base.project, design, user_of(request), message)
    request_rating(revision, user_of(request))
    return revision


def _edit(request: HttpRequest, base: Revision, form: DesignForm, change: Change, **context: Any) -> HttpResponse:
    if request.method == "POST":
        form.values()
        try:
            revision = _save_and_rate(request, base, change, dry_run=form.has_errors)
        except DesignError as error:
            form.add_problems(error.problems)
        if not form.has_errors:
            return to_overview(revision)
    own_grades = [material["grade"] for material in base.header.get("materials", [])]
    context |= {
        "form": form,
        "steels": dict.fromkeys([*own_grades, *LIBRARY]),
        "message": request.POST.get("message", ""),
    }
    return render(request, "projects/edit.html", revision_context(request, base) | context)


def _refuse_if_overtaken(request: HttpRequest, base: Revision, started_from: object, stored_now: object) -> None:
    """Saving again from the form that showed this warning does overwrite."""
    latest = base.project.latest
    if stored_now != started_from and request.POST.get("seen") != str(latest.number):
        warning = (
            f"This was changed or removed since revision {base.number}; the project is now at revision "
            f"{latest.number}, by {latest.author}. Your entries are kept below. Save again to use them all the same."
        )
        raise DesignError([Problem(warning)])


@require_http_methods(["GET", "POST"])
def edit_settings(request: HttpRequest, project_id: int, number: int) -> HttpResponse:
    base = visible_revision(request, project_id, number, to_edit=True)
    form = SettingsForm(base.header, request.POST)

    def change(design: dict[str, Any]) -> dict[str, Any]:
        pairs = design.pop("pairs")
        _refuse_if_overtaken(request, base, base.header, design)
        return form.values() | {"pairs": pairs}

    return _edit(request, base, form, change, title="Design settings")


@require_http_methods(["GET", "POST"])
def edit_pair(request: HttpRequest, project_id: int, number: int, pair_number: int | None = None) -> HttpResponse:
    base = visible_revision(request, project_id, number, to_edit=True)
    pair = None if pair_number is None else get_object_or_404(base.pairs, number=pair_number)
    form = PairForm(pair.inputs if pair else {}, request.POST)

    def change(design: dict[str, Any]) -> dict[str, Any]:
        pairs = {inputs["id"]: inputs for inputs in design["pairs"]}
        key = pair.inputs["id"] if pair else None
        if pair:
            _refuse_if_overtaken(request, base, pair.inputs, pairs.get(key))
        return design | {"pairs": list((pairs | {key: form.values()}).values())}

    return _edit(request, base, form, change, title=f"Edit {pair}" if pair else "New pair", pair=pair)


@require_http_methods(["GET", "POST"])
def edit_material(
    request: HttpRequest, project_id: int, number: int, material_number: int | None = None
) -> HttpResponse:
    base = visible_revision(request, project_id, number, to_edit=True)
    stored = dict(enumerate(base.header.get("materials", []), start=1))
    if material_number is not None and material_number not in stored:
        raise Http404
    form = MaterialForm(stored.get(material_number or 0, {}), request.POST)

    def change(design: dict[str, Any]) -> dict[str, Any]:
        now = dict(enumerate(design.get("materials", []), start=1))
        if material_number:
            _refuse_if_overtaken(request, base, form.stored, now.get(material_number))
        return design | {"materials": list((now | {material_number or 0: form.values()}).values())}

    return _edit(
        request, base, form, change, title=f"Edit {form.stored['grade']}" if material_number else "New material"
    )


@require_POST
def remove_pair(request: HttpRequest, project_id: int, number: int, pair_number: int) -> HttpResponse:
    base = visible_revision(request, project_id, number, to_edit=True)
    removed = get_object_or_404(base.pairs, number=pair_number).inputs["id"]

    def change(design: dict[str, Any]) -> dict[str, Any]:
        return design | {"pairs": [inputs for inputs in design["pairs"] if inputs["id"] != removed]}

    try:
        return to_overview(_save_and_rate(request, base, change))
    except DesignError:
        messages.error(request, "A project needs at least one pair, so this one stays.")
        return to_overview(base)
