"""The preview of an uploaded file, and saving it from there. The page holds the design, so the server keeps nothing."""

import json
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from calculations.comparison import compare_inputs
from calculations.design.reading import read_json
from calculations.design.shared_gears import written_out
from calculations.formats import files
from calculations.formats.imported import MAX_UPLOAD_BYTES, Imported
from calculations.sheets.changes import input_listing
from projects.access import user_of
from projects.exchange import Upload, save_import
from projects.models import Revision
from projects.portal.context import to_overview
from projects.portal.saving import typed_message
from projects.ratings import request_rating

UPLOADS = {
    "extensions": ",".join(f".{kind}" for kind in [*files.MEDIA_TYPES, "txt"]),
    "megabytes": MAX_UPLOAD_BYTES // 10**6,
}


def preview(request: HttpRequest, upload: Upload, imported: Imported, base: Revision | None) -> HttpResponse:
    context: dict[str, Any] = {
        "upload": upload,
        "imported": imported,
        "pairs": written_out(imported.design["pairs"]),
        "design_text": json.dumps(imported.design, ensure_ascii=False, separators=(",", ":")),
        "base": base,
    }
    if base and (differences := compare_inputs(base.design, imported.design)):
        context["changes"] = input_listing(differences)
    return render(request, "projects/import_preview.html", context)


def save_previewed(request: HttpRequest, base: Revision | None) -> HttpResponse:
    part_number, part_revision = (request.POST.get(field, "") for field in ("part_number", "part_revision"))
    imported = Imported(read_json(request.POST["design"].encode()), [], part_number, part_revision)
    revision = save_import(imported, user_of(request), base, typed_message(request))
    if revision == base:
        messages.info(request, "The file changes no input, so there is no new revision.")
    else:
        request_rating(revision, user_of(request))
    return to_overview(revision)
