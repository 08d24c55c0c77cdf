"""Projects, who may see them, and their revisions."""

from typing import Any

from django.conf import settings
from django.contrib.auth.models import AnonymousUser, User
from django.db import models

from projects.models.base import DocumentField, WriteOnce


class Role(models.TextChoices):
    OWNER = "owner"
    EDITOR = "editor"
    REVIEWER = "reviewer"
    VIEWER = "viewer"


class ProjectQuerySet(models.QuerySet["Project"]):
    def visible_to(self, user: User | AnonymousUser) -> "ProjectQuerySet":
        """The one visibility rule: members see a project, and nobody else does."""
        return self.filter(members__user=user) if user.is_authenticated else self.none()


class Project(models.Model):
    name = models.CharField(max_length=120)  # that of the latest revision
    created = models.DateTimeField(auto_now_add=True)
    changed = models.DateTimeField(auto_now=True)

    objects = ProjectQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    @property
    def latest(self) -> "Revision":
        return self.revisions.latest("number")

    def is_editable_by(self, user: User | AnonymousUser) -> bool:
        return self.members.filter(user=user.pk, role__in=[Role.OWNER, Role.EDITOR]).exists()


class Member(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_per_member")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} of {self.project}"


class Revision(WriteOnce):
    project = models.ForeignKey(Project, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    header = DocumentField()  # the design file without its pairs
    input_hash = models.CharField(max_length=64)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    message = models.CharField(max_length=500, blank=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_revision_per_number")]

    def __str__(self) -> str:
        return f"{self.header['name']}, revision {self.number}"

    @property
    def design(self) -> dict[str, Any]:
        return {**self.header, "pairs": [pair.inputs for pair in self.pairs.all()]}

    @property
    def standard(self) -> str:
        return str(self.header.get("standard", "ISO 6336:2019"))

    @property
    def verdict_by(self) -> str:
        return str(self.header.get("verdict_by", "standard"))


class GearPair(WriteOnce):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="pairs")
    number = models.PositiveIntegerField()  # its place in the design, from 1
    inputs = DocumentField()
    input_hash = models.CharField(max_length=64, db_index=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["revision", "number"], name="one_pair_per_number")]

    def __str__(self) -> str:
        return str(self.inputs["name"])
