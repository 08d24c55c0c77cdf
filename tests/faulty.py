"""Stand-ins for a calculation, which the calculating process imports by name."""

import os
import time

from calculations.rating import rate_part


def crash(*_):
    return 1 / 0


def die(*_):
    os._exit(1)


def hang(*_):
    time.sleep(60)


def dawdle(*arguments):
    time.sleep(2)
    return rate_part(*arguments)
