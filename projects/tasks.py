"""Where pairs are rated: on Celery workers if a broker is set, else in a pool inside the server."""

import logging
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

from celery import shared_task
from django.conf import settings
from django.db import connection
from kombu.exceptions import OperationalError

from projects.work import rate_stored_pair

logger = logging.getLogger(__name__)

rate_pair_task = shared_task(name="projects.rate_pair")(rate_stored_pair)

_pool = ThreadPoolExecutor(max_workers=2, thread_name_prefix="rating")


def _rate_in_pool(row_id: int) -> None:
    try:
        rate_stored_pair(row_id)
    except Exception:
        logger.exception("Row %s was not rated; the sweep will take it up", row_id)
    finally:
        connection.close()


def dispatch(row_ids: Iterable[int]) -> None:
    """The queue carries only ids, so a message may be lost or repeated without harm."""
    try:
        for row_id in row_ids:
            if settings.CELERY_BROKER_URL:
                rate_pair_task.delay(row_id)
            else:
                _pool.submit(_rate_in_pool, row_id)
    except OperationalError as error:
        logger.warning("The broker takes no tasks (%s); the sweep will send them again", error)
