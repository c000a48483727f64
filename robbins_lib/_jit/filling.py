"""Filling tables on all cores, in jobs short enough for Ctrl-C to get through."""

from collections.abc import Callable, Sequence
from math import comb
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .._base.progress import progress_bar
from .threads import thread_pool

_NANOSECONDS_A_JOB = 10_000_000


def fill_tables(
    cells: int,
    efforts: Sequence[int],
    dtype: DTypeLike,
    fill: Callable[..., None],
    *rest: Any,
) -> Any:
    """Fill a table for each size of history, down to the empty one, and give its entry.

    A table has an entry for each sorted tuple of grid points, which takes about
    ``efforts[size]`` nanoseconds. ``fill(part, first, size, later, *rest)`` writes the
    entries from number ``first`` on, given the table of the next size.
    """
    entries = [comb(cells + size, size) for size in range(len(efforts))]
    table = np.empty(0, dtype)

    def job(first: int) -> int:
        part = table[first : first + length]
        fill(part, first, size, later, *rest)
        return len(part) * efforts[size]

    with progress_bar(sum(map(mul, entries, efforts))) as bar, thread_pool() as pool:
        for size in reversed(range(len(efforts))):
            later, length = table, 1 + _NANOSECONDS_A_JOB // efforts[size]
            table = np.empty(entries[size], dtype)
            # Most tables are one job, for which a thread is not worth starting.
            bar.update(job(0))
            for done in pool.map(job, range(length, len(table), length)):
                bar.update(done)
    return table[0]
