"""Stand-ins for a calculation, which the calculating process imports by name."""

from threadpoolctl import threadpool_info


def crash(*_):
    return 1 / 0


def blas_threads(_):
    return {library["num_threads"] for library in threadpool_info()}
