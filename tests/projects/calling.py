"""The API, called in few words."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.designs import design, example, spur

SPECTRUM = [{"torque": 600, "speed": 420, "share": 0.25}, {"torque": 300, "speed": 800, "share": 0.75}]
DRIVE = example("globoid-vinogradov")["globoid_drives"][0] | {"id": "worm"}
WITH_DUTY_AND_DRIVE = design(spur(load__spectrum=SPECTRUM), globoid_drives=[DRIVE])
PART = {"plm_system": "Teamcenter", "part_number": "000130", "part_revision": "A"}


def call(client, request, body=None, expect=200, **headers):
    """`request` is such as "GET projects/". A body of (name, bytes) is uploaded."""
    method, path = request.split(" ", 1)
    url = path if path.startswith("http") else f"/api/v1/{path}"
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    if isinstance(body, tuple):
        response = client.post(url, {"file": SimpleUploadedFile(*body)}, headers=headers)
    else:
        text = "" if body is None else json.dumps(body)
        response = client.generic(method, url, text, "application/json", headers=headers)
    assert response.status_code == expect, response.content[:500]
    assert (response.get("Content-Type") == "application/problem+json") == (expect >= 400)
    return response


def results(client, path, field=None):
    found = call(client, f"GET {path}").json()["results"]
    return [one[field] for one in found] if field else found


def pointers(response):
    return [error["pointer"] for error in response.json()["errors"]]
