"""Filling tables on all cores, in jobs short enough for Ctrl-C to get through."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from math import comb
from typing import Any

import numpy as np
from numba.core import config
from numpy.typing import DTypeLike, NDArray

from .._progress import progress_bar

_NANOSECONDS_A_JOB = 10_000_000


class Filler:
    """Makes the tables of one run. A table has an entry for each sorted tuple of grid
    points of one size, and ``efforts[size]`` is about the nanoseconds that one takes.
    """

    def __init__(self, cells: int, efforts: Sequence[int], dtype: DTypeLike) -> None:
        self._entries = [comb(cells + size, size) for size in range(len(efforts))]
        self._efforts, self._dtype = efforts, dtype

    def __enter__(self) -> "Filler":
        work = zip(self._entries, self._efforts, strict=True)
        self._bar = progress_bar(sum(entries * effort for entries, effort in work))
        self._pool = ThreadPoolExecutor(vars(config)["NUMBA_NUM_THREADS"])
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)
        self._bar.close()

    def table(self, size: int, fill: Callable[..., None], *rest: Any) -> NDArray[Any]:
        """``fill(part, first, size, *rest)`` writes entries from ``first`` on."""
        table = np.empty(self._entries[size], self._dtype)
        length = 1 + _NANOSECONDS_A_JOB // self._efforts[size]

        def job(first: int) -> int:
            part = table[first : first + length]
            fill(part, first, size, *rest)
            return len(part) * self._efforts[size]

        # The first job runs here, where Ctrl-C can interrupt its compilation.
        self._bar.update(job(0))
        for done in self._pool.map(job, range(length, len(table), length)):
            self._bar.update(done)
        return table
