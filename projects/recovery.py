"""Taking up what a dead worker, a lost message or a stopped server left."""

import logging
import threading
import time

from django.db import connection
from django.utils import timezone

from projects.models import PairRating, Status
from projects.tasks import dispatch
from projects.work import new_lease

_PAUSE_SECONDS = 5

logger = logging.getLogger(__name__)


def sweep() -> None:
    overdue = PairRating.objects.filter(lease_until__lt=timezone.now())
    if row_ids := list(overdue.order_by("pk").values_list("pk", flat=True)[:500]):
        overdue.filter(pk__in=row_ids).update(status=Status.QUEUED, lease_until=new_lease())
        dispatch(row_ids)


def _sweep_forever() -> None:
    while True:
        try:
            sweep()
        except Exception:
            logger.exception("The sweep failed, and will try again")
        finally:
            connection.close()
        time.sleep(_PAUSE_SECONDS)


def start_sweeping() -> None:
    threading.Thread(target=_sweep_forever, name="sweep", daemon=True).start()
