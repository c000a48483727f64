"""Choosing and scoring a counting rule on all cores: backwards through the periods, and
within each period downwards through the thresholds."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import groupby, pairwise, repeat
from typing import Any

import numpy as np

from .._base.checks import Floats
from .._jit.threads import thread_count, thread_pool
from .._poisson_proof import (
    HANDOVER,
    SIMPLE_COST,
    area_after_handover,
    one_period,
    poisson_chances,
)
from ._bins import Bins
from ._plan import Plan
from ._steps import ETA, PHI, W, moves, play, raise_if_better

#: A threshold's bins, its table, and whether it lies under the window.
_Rung = tuple[Bins, Floats, bool]


def score(plan: Plan, bins: list[Bins], done: Callable[[int], None]) -> float:
    """w of the starting state. ``done`` is told the size of each table played.

    ``tables[i]`` is that of the threshold ``plan.edges[i]``.
    """
    first = plan.lowest[-1]
    with thread_pool() as pool:
        last_window = bins[first : plan.highest[-1] + 1]
        tables = dict(enumerate(pool.map(_handed_over, last_window), first))
        for k in reversed(range(len(plan.lowest))):
            window = range(plan.lowest[k], plan.highest[k] + 1)
            tables = {i: tables[i] for i in window}
            given = _for_play(plan, k, [bins[i] for i in window])
            for i, _ in enumerate(pool.map(play, tables.values(), *given), window[0]):
                done(tables[i].size)
            # The period before may end under this window, and the rule must then raise.
            under = range(plan.lowest[k - 1] if k else 0, window[0])
            tables |= {i: np.empty(bins[i].shape) for i in under}
            rungs = ((bins[i], tables[i], i in under) for i in sorted(tables)[::-1])
            _raise_downwards(pool, rungs, time=1 - plan.left[k])
    at_lowest_threshold, no_points, no_total = tables[0], (0, 0, 0), 0
    return float(at_lowest_threshold[no_points][W, no_total])


def _handed_over(bins: Bins) -> Floats:
    """The table when the simple threshold takes over, from (15.2)."""
    table, edges = np.empty(bins.shape), bins.edges
    above = (1 - HANDOVER) * area_after_handover(edges[-1])
    w = np.full(bins.shape[:3], SIMPLE_COST + above)
    counts = np.indices(w.shape)[::-1]  # N_1, N_2 and N_3
    for count, (low, high) in zip(counts, pairwise(edges), strict=True):
        w += count * (area_after_handover(low, high) / (high - low))
    table[..., W, :] = w[..., None]
    table[..., ETA, :] = HANDOVER / 3
    table[..., PHI, :] = (3 - edges[0] * HANDOVER) / 3  # The difference is exact.
    return table


def _for_play(plan: Plan, k: int, bins: list[Bins]) -> tuple[Iterable[Any], ...]:
    """The arguments of ``play`` after the table, for each of these thresholds."""
    start, end = plan.left[k : k + 2]
    edges = np.array([each.edges for each in bins])
    arrivals = poisson_chances(np.diff(edges).ravel() * (start - end)).reshape(
        len(bins), 3, -1
    )
    h = edges[:, 0]
    return repeat(plan.most_new), h, arrivals, *one_period(h, start, end)


def _raise_downwards(pool: Executor, rungs: Iterator[_Rung], time: float) -> None:
    """Let the rule raise from every rung but the first, which is the window's top."""
    _, higher, _ = next(rungs)
    for _, in_one_band in groupby(rungs, key=lambda rung: rung[0].edges[2]):
        ladder = list(in_one_band)
        (top_bins, _, _), (_, bottom_table, _) = ladder[0], ladder[-1]
        if top_bins.is_last_in_band:
            higher = _with_a_new_band(higher, top_bins, time)
        # Within a band no raise changes N_3, so each thread takes some of its values.
        ends = np.linspace(0, len(higher), thread_count() + 1).astype(int)
        list(pool.map(partial(_raise, ladder, higher), map(slice, ends, ends[1:])))
        higher = bottom_table


def _with_a_new_band(higher: Floats, bins: Bins, time: float) -> Floats:
    """``higher``, averaged over the count of the band above these bins.

    Its N_2 is our N_3. Our second bin becomes its first, so nothing is left of ours.
    """
    [arrivals] = poisson_chances(time * bins.edges[3:])
    chances, surplus = moves(arrivals, size := len(higher), size - 1)
    mean: Floats = np.einsum("n,n...->...", chances[0, :size], higher)[:, None].copy()
    mean[..., W, :] += surplus[0]
    return mean


def _raise(ladder: list[_Rung], higher: Floats, third: slice) -> None:
    """Let the rule raise from each rung in turn, downwards, for these values of N_3."""
    for bins, table, is_forced in ladder:
        cell = bins.edges[1] - bins.edges[0]
        given = *bins.split, cell, bins.totals, bins.new_totals
        raise_if_better(table[third], is_forced, higher[third], *given)
        higher = table
