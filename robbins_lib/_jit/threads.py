"""The one pool of threads. Threads will do, since kernels release Python's lock."""

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from numba import config


def thread_count() -> int:
    """One for each core, unless ``NUMBA_NUM_THREADS`` says otherwise."""
    return int(vars(config)["NUMBA_NUM_THREADS"])


@contextmanager
def thread_pool() -> Iterator[Executor]:
    """After an error or Ctrl-C, it waits only for the jobs that have begun."""
    pool = ThreadPoolExecutor(thread_count())
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
