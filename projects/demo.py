"""The demo account and its example projects."""

import secrets

from axes.utils import reset
from django.contrib.auth.models import User
from django.db import transaction

from calculations.design.hashing import design_hash
from calculations.design.models import Design
from calculations.design.reading import read_json
from calculations.design.validation import parse_design
from calculations.examples import EXAMPLES
from projects.models import Revision
from projects.ratings import request_rating
from projects.revisions import create_project

USERNAME = "demo"


def example_designs() -> dict[str, Design]:
    return {key: parse_design(read_json(path.read_bytes())) for key, path in EXAMPLES.items()}


@transaction.atomic
def set_up_demo() -> tuple[str, str]:
    """Returns a new sign-in. Examples loaded by an earlier start stay as the user left them."""
    user, _ = User.objects.get_or_create(username=USERNAME)
    password = secrets.token_hex(8)
    user.set_password(password)
    user.is_superuser = user.is_active = True
    user.save()
    reset(username=USERNAME)
    for design in example_designs().values():
        if not Revision.objects.filter(author=user, number=1, input_hash=design_hash(design)).exists():
            request_rating(create_project(design, user, "Loaded from the examples"), user)
    return USERNAME, password
