"""Real processes, with short leases. A calculation is held in mid-course by stopping its process."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import cache

import pytest
import redis
from django.conf import settings

from calculations import rate
from tests.designs import changed, design, spur
from tests.gearrating.processes import Installation, eventually, fetch, postgresql_process, redis_process

INSIDE = "tests.gearrating.inside"
LEASE = 3
SHORT = {"GEARRATING_LEASE_SECONDS": str(LEASE), "GEARRATING_SWEEP_SECONDS": "0.5"}
ONE_PAIR = design(spur())
SIX_PAIRS = design(*(spur(name=f"Pair {number}", load__torque=100 * number) for number in range(1, 7)))


@cache
def expected():
    return rate(SIX_PAIRS)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with ExitStack() as stack:
        database, broker = stack.enter_context(postgresql_process()), stack.enter_context(redis_process())
        parts = {"DATABASE_URL": database.url, "CELERY_BROKER_URL": broker.url}
        site = stack.enter_context(Installation(tmp_path_factory.mktemp("cluster"), **parts, **SHORT))
        site.start("serve")
        site.database, site.broker, site.calculating = database, broker, site.enter_context(site.worker())
        site.token = site.call(f"{INSIDE}.new_token", "plm")
        yield site


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("embedded"), **SHORT) as site:
        site.start("serve")
        site.calculating, site.token = site.server, site.call(f"{INSIDE}.new_token", "plm")
        yield site


@pytest.fixture(params=["cluster", "embedded"])
def site(request):
    return request.getfixturevalue(request.param)


def new_project(site, data=SIX_PAIRS):
    return f"projects/{site.api('POST', 'projects/', {'design': data})['id']}/"


def ask(site, project=None):
    return site.api("POST", f"{project or new_project(site)}ratings/")["id"]


def status(site, rating):
    return site.api("GET", f"ratings/{rating}/")["status"]


def signal_calculators(site, number):
    calculators = site.calculating.calculators()
    for calculator in calculators:
        with suppress(ProcessLookupError):
            os.kill(calculator, number)
    return calculators


def held_rating(site, project=None, pairs=2):
    """With as many pairs in mid-calculation."""
    signal_calculators(site, signal.SIGSTOP)
    rating = ask(site, project)
    eventually(lambda: len(signal_calculators(site, signal.SIGSTOP)) >= pairs and status(site, rating) == "running")
    return rating


def assert_finishes(site, rating):
    finished = site.finished(rating)
    assert finished["result"] == expected(), site.calculating()
    assert finished["progress"] == {"pairs": 6, "done": 6, "reused": 0}


def calculations(site, rating):
    return [line for line in site.calculating().splitlines() if f"Rating {rating}, pair" in line]


def test_the_default_timings_recover_within_a_minute():
    celerys_longest_pause_to_reconnect = 32
    assert max(settings.LEASE_SECONDS, celerys_longest_pause_to_reconnect) + settings.SWEEP_SECONDS < 45


def test_the_worker_or_the_lone_server_is_killed_in_mid_rating(site):
    rating = held_rating(site)
    site.calculating.kill()
    site.calculating.start()
    assert_finishes(site, rating)


def test_redis_is_restarted_empty(cluster):
    rating = held_rating(cluster)
    with redis.from_url(cluster.broker.url) as broker:
        eventually(lambda: broker.llen("celery") > 0)
    cluster.broker.kill()
    cluster.broker.start()
    signal_calculators(cluster, signal.SIGCONT)
    assert_finishes(cluster, rating)


def test_redis_is_down_when_a_rating_is_asked_for_and_then_the_server_is_killed(cluster):
    cluster.broker.kill()
    rating = ask(cluster)
    assert status(cluster, rating) == "queued"
    assert fetch(f"{cluster.url}ready/")[::2] == (200, b'{"status": "degraded", "database": "ok", "broker": "down"}')
    cluster.server.kill()
    cluster.broker.start()
    eventually(lambda: f"Rating {rating}: done" in cluster.calculating(), explain=cluster.calculating)
    cluster.server.start()
    assert_finishes(cluster, rating)


def test_the_database_crashes_while_results_are_to_be_stored(cluster):
    rating, earlier = held_rating(cluster), len(cluster.calculating())
    cluster.database.stop(signal.SIGQUIT)
    signal_calculators(cluster, signal.SIGCONT)
    assert [fetch(f"{cluster.url}{probe}/")[0] for probe in ("health", "ready")] == [200, 503]
    eventually(lambda: "was not rated" in cluster.calculating()[earlier:], explain=cluster.calculating)
    cluster.database.start()
    assert_finishes(cluster, rating)
    assert fetch(f"{cluster.url}ready/")[0] == 200


def test_the_database_drops_the_connections_of_a_server_that_rates_by_itself(tmp_path):
    with postgresql_process() as database, Installation(tmp_path, DATABASE_URL=database.url, **SHORT) as site:
        site.start("serve")
        site.calculating, site.token = site.server, site.call(f"{INSIDE}.new_token", "plm")
        rating = held_rating(site)
        database.stop(signal.SIGQUIT)
        signal_calculators(site, signal.SIGCONT)
        eventually(lambda: "rate_next_pairs will try again" in site.server(), explain=site.server)
        database.start()
        assert_finishes(site, rating)


def test_tasks_are_delivered_twice(cluster):
    rating = held_rating(cluster)
    with redis.from_url(cluster.broker.url) as broker:
        broker.lpush("celery", *eventually(lambda: broker.lrange("celery", 0, -1)) * 12)
        signal_calculators(cluster, signal.SIGCONT)
        assert_finishes(cluster, rating)
        eventually(lambda: broker.llen("celery") == 0)
    assert len(calculations(cluster, rating)) == 6


def test_a_long_pair_keeps_its_lease(site):
    rating = held_rating(site, new_project(site, ONE_PAIR), pairs=1)
    for _ in range(3 * LEASE):
        time.sleep(0.5)  # an idle process beside it would take the pair over
        signal_calculators(site, signal.SIGSTOP)
    signal_calculators(site, signal.SIGCONT)
    assert site.finished(rating)["status"] == "done"
    assert ["calculated in" in line for line in calculations(site, rating)] == [True]


def test_a_pair_that_keeps_crashing_fails_and_can_be_retried(site):
    project = new_project(site, ONE_PAIR)
    rating = held_rating(site, project, pairs=1)
    eventually(lambda: not signal_calculators(site, signal.SIGKILL) and status(site, rating) == "failed")
    assert site.finished(rating)["error"] == 'Pair "Stage": Its calculation was broken off 3 times.'
    assert site.finished(ask(site, project))["status"] == "done"


def test_a_pair_that_overruns_fails_and_can_be_retried(site):
    project = new_project(site, ONE_PAIR)
    site.calculating.stop()
    site.calculating.start(GEARRATING_PAIR_TIME_LIMIT="1")
    failed = site.finished(held_rating(site, project, pairs=1))
    assert failed["error"] == 'Pair "Stage": Its calculation was stopped at the time limit of 1 s.'
    assert site.calculating.calculators() == []
    site.calculating.stop()
    site.calculating.start()
    assert site.finished(ask(site, project))["status"] == "done"


def test_simultaneous_saves_make_one_revision_each(site):
    project = new_project(site, ONE_PAIR)

    def save(torque):
        return site.api("PUT", project, {"design": design(changed(spur(), load__torque=torque))})["revision"]

    with ThreadPoolExecutor(8) as pool:
        saved = dict(zip(pool.map(save, range(1, 25)), range(1, 25), strict=True))
    assert sorted(saved) == list(range(2, 26))
    assert site.api("GET", project)["revision"] == 25
    for number, torque in saved.items():
        assert site.api("GET", f"{project}revisions/{number}/")["design"]["pairs"][0]["load"]["torque"] == torque


def test_a_large_search_holds_up_no_rating_outlives_a_kill_and_stops_when_cancelled(site):
    project = site.api("POST", "projects/", {"design": ONE_PAIR})["id"]
    search = site.call(f"{INSIDE}.start_search", project, {"pinion_shift_step": 0.0002, "rack_ranges": True})
    eventually(lambda: site.call(f"{INSIDE}.search_state", search)["done"])
    site.calculating.kill()
    site.calculating.start()
    (searching,) = eventually(site.calculating.calculators)
    assert_finishes(site, ask(site))
    assert site.call(f"{INSIDE}.search_state", search)["attempts"] == 2
    assert searching in site.calculating.calculators()
    site.call(f"{INSIDE}.stop_search", search)
    eventually(lambda: searching not in site.calculating.calculators())
