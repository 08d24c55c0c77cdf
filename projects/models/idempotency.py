"""Answers that are kept, so that a repeated request does nothing twice."""

from django.conf import settings
from django.db import models

from projects.models.base import DocumentField

KEY_LENGTH = 255


class KeptAnswer(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=KEY_LENGTH)
    request_hash = models.CharField(max_length=64)
    answer = DocumentField(null=True)  # status, headers and data
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_answer_per_key")]

    def __str__(self) -> str:
        return self.key
