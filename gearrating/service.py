"""The commands that need the database."""

import gc
import logging
import os
import signal
import socket
import sys
from collections.abc import Sequence
from contextlib import suppress

import django
import waitress
from celery.signals import setup_logging, worker_ready
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import OperationalError
from threadpoolctl import threadpool_limits

from gearrating.errors import CommandError


def _start_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "gearrating.settings"
    try:
        django.setup()
    except OSError as error:
        raise CommandError(f"Cannot use {error.filename}: {error.strerror}. Set GEARRATING_DATA_DIR.") from None
    except ImproperlyConfigured as error:
        raise CommandError(error) from None
    threadpool_limits(1)  # for what is calculated outside the queue, such as previews
    gc.set_threshold(20_000)  # at the default of 700, collecting takes a third of a large gearbox's page


def manage(arguments: Sequence[str]) -> int:
    _start_django()
    try:
        execute_from_command_line(["gearrating manage", *arguments])
    except OperationalError as error:
        raise CommandError(f"Cannot use the database: {error}") from None
    return 0


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port.") from None


def _spare_the_collector() -> None:
    """What is loaded by now stays; going through it again would stop a request for a tenth of a second."""
    gc.collect()
    gc.freeze()


def serve(host: str, port: int, with_examples: bool) -> int:
    _start_django()
    from gearrating.wsgi import application
    from projects.demo import set_up_demo
    from projects.recovery import start_background

    listener = _listen(host, port)  # first, so that a second demo does not change the first one's password
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except OperationalError as error:
        raise CommandError(f"Cannot open the database: {error}") from None
    shown = "127.0.0.1" if host in {"0.0.0.0", "::"} else f"[{host}]" if ":" in host else host
    settings.ALLOWED_HOSTS.append(shown)
    lines = [f"gearrating is at http://{shown}:{listener.getsockname()[1]}/"]
    if with_examples:
        logging.disable(logging.INFO)  # the sign-in stays in sight
        username, password = set_up_demo()
        lines += [f"  Username: {username}", f"  Password: {password}"]
    start_background()
    _spare_the_collector()
    print(*lines, f"Data folder: {settings.DATA_DIR}", "Stop with Ctrl+C.", sep="\n", flush=True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # as a container's first process it would ignore it
    with suppress(KeyboardInterrupt):
        waitress.serve(
            application,
            sockets=[listener],
            threads=8,
            connection_limit=500,  # a browser holds up to six
            max_request_body_size=2 * settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
            clear_untrusted_proxy_headers=not settings.HTTPS_ADDRESS,
        )
    return 0


def work(concurrency: int | None) -> int:
    _start_django()
    if not settings.CELERY_BROKER_URL:
        raise CommandError("Set CELERY_BROKER_URL first. Without a broker, `gearrating serve` rates the pairs itself.")
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # they load every page, and the worker serves none
    from gearrating.celery import app
    from projects.recovery import start_background

    worker_ready.connect(lambda **_: start_background(in_worker=True), weak=False)
    setup_logging.connect(lambda **_: None, weak=False)  # with a receiver, Celery leaves Django's logging alone
    options = [f"--hostname=worker-{os.getpid()}@%h", "--without-gossip", "--without-mingle"]
    if concurrency:
        options.append(f"--concurrency={concurrency}")
    if os.name == "nt":
        options.append("--pool=threads")  # Celery's process pool needs fork
    _spare_the_collector()
    app.worker_main(["worker", *options])
    return 0
