import math
from time import time

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

_counts = LocMemCache("api-requests", {"TIMEOUT": 120, "OPTIONS": {"MAX_ENTRIES": 10_000}})


class RequestsPerMinute(BaseThrottle):
    """Counted per user and clock minute, in each server process."""

    def allow_request(self, request: Request, view: object) -> bool:
        if not (settings.API_RATE_LIMIT and request.user.is_authenticated):
            return True
        minute, self.second = divmod(time(), 60)
        key = f"{request.user.pk}:{minute}"
        _counts.add(key, 0)
        return bool(_counts.incr(key) <= settings.API_RATE_LIMIT)

    def wait(self) -> int:
        return math.ceil(60 - self.second)
