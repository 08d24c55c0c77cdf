"""Telling other systems of finished and approved ratings."""

from projects.webhooks.outbox import announce, deliver_due

__all__ = ["announce", "deliver_due"]
