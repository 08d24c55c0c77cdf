"""How a project is filed: its part number, and the archive. Neither is an input, so neither makes a revision."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from projects.audit import record
from projects.models import Event, Project
from projects.models.projects import PART_LENGTH
from projects.permissions import Action, lock_for
from projects.texts import line


@transaction.atomic
def set_part(
    project: Project,
    user: User,
    plm_system: str | None = None,
    part_number: str | None = None,
    part_revision: str | None = None,
) -> Project:
    """None leaves a string as it is."""
    project = lock_for(user, project, Action.EDIT)
    changes = []
    for field, label, typed in (
        ("plm_system", "PLM system", plm_system),
        ("part_number", "part number", part_number),
        ("part_revision", "part revision", part_revision),
    ):
        if typed is not None and (new := line(field, typed, PART_LENGTH)) != (old := getattr(project, field)):
            setattr(project, field, new)
            changes.append(f'the {label} from "{old}" to "{new}"' if old else f'the {label} to "{new}"')
    if changes:
        project.save()
        record(Event.PROJECT_CHANGED, user, f"Set {', '.join(changes)}", project)
    return project


@transaction.atomic
def set_archived(project: Project, user: User, archived: bool) -> Project:
    project = lock_for(user, project, Action.MANAGE)
    if archived != bool(project.archived):
        project.archived = timezone.now() if archived else None
        project.save()
        if archived:
            record(Event.PROJECT_ARCHIVED, user, "Archived the project", project)
        else:
            record(Event.PROJECT_UNARCHIVED, user, "Unarchived the project", project)
    return project
