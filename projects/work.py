"""Rating one pair: claim its row, calculate, and store. Safe to run any number of times for a row."""

import logging
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, Q
from django.dispatch import Signal
from django.utils import timezone

from calculations.design.validation import DesignError
from calculations.engine import ENGINE
from calculations.rating import heading_of, rate_part
from calculations.result import PairOutcome
from projects.models import UNFINISHED, PairRating, Rating, Status
from projects.plans import plan_for

LEASE = timedelta(seconds=30)
MAX_ATTEMPTS = 3

rating_finished = Signal()  # with `rating`, done or failed, inside the transaction that ends it

logger = logging.getLogger(__name__)


def new_lease() -> datetime:
    return timezone.now() + LEASE


def rate_stored_pair(row_id: int) -> None:
    if (row := claim(row_id)) is None:
        return
    if row.attempts > MAX_ATTEMPTS:
        store(row, error=f"Its calculation was broken off {MAX_ATTEMPTS} times.")
    elif row.rating.engine != ENGINE:
        store(row, error=f"Engine {row.rating.engine} was asked for, but the worker runs {ENGINE}.")
    else:
        _calculate(row)


def _calculate(row: PairRating) -> None:
    try:
        outcome = rate_part(plan_for(row.pair.revision), row.pair.number - 1)
    except DesignError as error:
        store(row, error=f"This engine does not accept its inputs. {error}")
    except Exception as error:
        logger.exception("Rating %s crashed in pair %s", row.rating_id, row.pair.number)
        store(row, error=f"Its calculation stopped with {type(error).__name__}; the server's log has the details.")
    else:
        store(row, outcome)


@transaction.atomic
def claim(row_id: int) -> PairRating | None:
    """The row, if it waits or its last worker's lease has run out."""
    row = PairRating.objects.filter(pk=row_id)
    free = row.filter(Q(status=Status.QUEUED) | Q(lease_until__lt=timezone.now()))
    if not free.update(status=Status.RUNNING, attempts=F("attempts") + 1, lease_until=new_lease()):
        return None
    claimed = row.select_related("rating", "pair__revision").get()
    if claimed.rating.status == Status.QUEUED:
        Rating.objects.filter(pk=claimed.rating_id).update(status=Status.RUNNING)
    return claimed


@transaction.atomic
def store(row: PairRating, outcome: PairOutcome | None = None, error: str = "") -> None:
    """The first worker to finish a row wins."""
    PairRating.objects.filter(pk=row.pk).update(
        status=Status.DONE if outcome else Status.FAILED,
        outcome=outcome,
        verdict=outcome["verdict"] if outcome else "",
        error=error and f'Pair "{row.pair}": {error}',
        lease_until=None,
    )
    finish_if_complete(row.rating_id)


def finish_if_complete(rating_id: int) -> None:
    # The lock makes the last two pairs finish in turn, so that one of them sees both done.
    rating = Rating.objects.select_for_update(no_key=True).get(pk=rating_id)
    if not rating.is_unfinished or rating.pairs.filter(status__in=UNFINISHED).exists():
        return
    Rating.objects.filter(pk=rating_id).update(finished=timezone.now(), **_ending(rating))
    rating_finished.send(Rating, rating=Rating.objects.get(pk=rating_id))


def _ending(rating: Rating) -> dict[str, Any]:
    rows = rating.pairs.order_by("pair__number")
    if failed := rows.filter(status=Status.FAILED).first():
        return {"status": Status.FAILED, "error": failed.error}
    outcomes: list[Any] = list(rows.values_list("outcome", flat=True))
    stamps = {"engine": rating.engine, "input_hash": rating.revision.input_hash}
    return {"status": Status.DONE, "heading": {**heading_of(plan_for(rating.revision), outcomes), **stamps}}
