"""Starting a project."""

from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from calculations.design.reading import MAX_BYTES, read_json
from calculations.design.validation import DesignError, Problem, parse_design
from projects.access import user_of
from projects.demo import example_designs
from projects.models import Project
from projects.portal.context import to_overview
from projects.ratings import request_rating
from projects.revisions import create_project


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
