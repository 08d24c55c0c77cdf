"""An id for every request, in its answer and in each log line that it causes."""

import logging
import re
import time
import uuid
from collections.abc import Callable
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path

_HEADER = "X-Request-ID"
_SECRET_IN_PATH = re.compile(r"(?<=/set-password/)\S+")
_PROBES = {"health", "ready"}

_request_id = ContextVar("request_id", default="-")

logger = logging.getLogger("gearrating.requests")


class Formatter(logging.Formatter):
    converter = staticmethod(time.gmtime)

    def format(self, record: logging.LogRecord) -> str:
        record.request_id = _request_id.get()
        return _SECRET_IN_PATH.sub("...", super().format(record))


def request_ids(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        given, started = request.headers.get(_HEADER, ""), time.monotonic()
        # Not reset afterwards: Django logs a failed request once the middleware has returned.
        _request_id.set(given if re.fullmatch(r"[A-Za-z0-9._-]{1,64}", given) else uuid.uuid4().hex[:16])
        response = get_response(request)
        response[_HEADER] = _request_id.get()
        route = request.resolver_match
        if response.status_code >= 400 or (route and route.view_name not in _PROBES):
            path, milliseconds = escape_uri_path(request.path), 1000 * (time.monotonic() - started)
            logger.info("%s %s %s in %.0f ms", request.method, path, response.status_code, milliseconds)
        return response

    return middleware
