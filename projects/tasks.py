"""Telling the workers that pairs wait: through Celery if a broker is set, else inside the server.

A task names no pair; it rates the one that has waited longest, and goes on with that rating. A task that finds
a pair first sends another, so that one wakes as many workers as there is work for. A message may be lost or
repeated without harm.
"""

import logging
import threading
from typing import Any

from celery import current_app, shared_task
from django.conf import settings
from django.db import Error, close_old_connections

from projects.work import rate_next_pairs

pairs_queued = threading.Event()  # wakes the server's own threads

logger = logging.getLogger(__name__)


@shared_task(name="projects.rate_pair")
def rate_pair_task() -> None:
    try:
        close_old_connections()
        rate_next_pairs(on_start=dispatch)
    except Error as error:
        logger.warning("A pair was not rated, as the database failed (%s); the sweep will take it up", error)


def dispatch() -> None:
    if not settings.CELERY_BROKER_URL:
        pairs_queued.set()
        return
    try:
        rate_pair_task.delay()
    except Exception as error:  # every transport has errors of its own
        logger.warning("The broker takes no task (%s); the sweep will send one", error)


def queued_tasks() -> int | None:
    """How many the broker holds; None if it does not answer."""
    try:
        with current_app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
            queue: Any = current_app.amqp.queues[current_app.conf.task_default_queue]
            return int(queue(broker.default_channel).queue_declare().message_count)
    except Exception as error:
        logger.warning("The broker does not answer (%s)", error)
        return None


def answering_workers() -> dict[str, int]:
    """By name, how many pairs each rates at once. Takes a second."""
    replies: Any = current_app.control.inspect(timeout=1).stats() or {}
    return {name: reply["pool"]["max-concurrency"] for name, reply in sorted(replies.items())}
