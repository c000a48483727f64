"""Filling tables on all cores, in jobs short enough for Ctrl-C to get through."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from math import comb
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._base.progress import progress_bar
from .threads import thread_pool

_NANOSECONDS_A_JOB = 10_000_000


def filled_tables(
    cells: int,
    sizes: Sequence[int],
    efforts: Sequence[int],
    dtype: DTypeLike,
    fill: Callable[..., None],
    *rest: Any,
) -> Iterator[NDArray[Any]]:
    """A table for each stage of a game, from the last back to stage 0.

    A table has an entry for each sorted tuple of ``sizes[stage]`` grid points, which
    takes about ``efforts[stage]`` nanoseconds. ``fill(part, first, stage, later,
    *rest)`` writes the entries from number ``first`` on, given the next stage's table.
    """
    entries = [comb(cells + size, size) for size in sizes]
    table = np.empty(0, dtype)

    def job(first: int) -> int:
        part = table[first : first + length]
        fill(part, first, stage, later, *rest)
        return len(part) * efforts[stage]

    with progress_bar(sum(map(mul, entries, efforts))) as bar, thread_pool() as pool:
        for stage in reversed(range(len(sizes))):
            later, length = table, 1 + _NANOSECONDS_A_JOB // efforts[stage]
            table = np.empty(entries[stage], dtype)
            # Most tables are one job, for which a thread is not worth starting.
            bar.update(job(0))
            for done in pool.map(job, range(length, len(table), length)):
                bar.update(done)
            yield table


def fill_tables(cells: int, efforts: Sequence[int], *rest: Any) -> Any:
    """The only entry of stage 0, if each stage's history is one point longer."""
    [table] = deque(filled_tables(cells, range(len(efforts)), efforts, *rest), 1)
    return table[0]
