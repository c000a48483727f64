"""Choosing and scoring a counting rule on all cores: backwards through the periods, and
within each period downwards through the thresholds."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import groupby, pairwise, repeat
from typing import Any

import numpy as np
from numba import config

from ...base._checks import Floats
from .._bins import Bins
from .._periods import HANDOVER, SIMPLE_COST, area_after_handover, period, poisson
from .._plan import Plan
from .counting_steps import ETA, PHI, W, moves, play, raise_if_better

#: A threshold's bins, its table, and whether it lies under the window.
_Rung = tuple[Bins, Floats, bool]


def score(plan: Plan, bins: list[Bins], done: Callable[[int], None]) -> float:
    """w of the starting state. ``done`` is told the size of each table played."""
    threads = vars(config)["NUMBA_NUM_THREADS"]
    pool = ThreadPoolExecutor(threads)
    try:
        last = range(plan.lowest[-1], plan.highest[-1] + 1)
        tables = dict(
            zip(last, pool.map(_handed_over, bins[last.start : last.stop]), strict=True)
        )
        for k in reversed(range(len(plan.lowest))):
            window = range(plan.lowest[k], plan.highest[k] + 1)
            tables = {i: tables[i] for i in window}
            given = _for_play(plan, k, bins[window.start : window.stop])
            for i, _ in zip(
                window, pool.map(play, tables.values(), *given), strict=True
            ):
                done(tables[i].size)

            # The period before may end under this window, and the rule must then raise.
            under = range(plan.lowest[k - 1] if k else 0, window.start)
            tables |= {i: np.empty(bins[i].shape) for i in under}
            rungs = [(bins[i], tables[i], i in under) for i in sorted(tables)[::-1]]
            higher = rungs[0][1]
            for _, band in groupby(rungs[1:], key=lambda rung: rung[0].edges[2]):
                ladder = list(band)
                if ladder[0][0].is_last_in_band:
                    higher = _with_a_new_band(higher, ladder[0][0], 1 - plan.left[k])
                # Within a band no raise changes N_3, so each thread takes some values.
                ends = np.linspace(0, len(higher), threads + 1).astype(int)
                list(
                    pool.map(
                        partial(_raise, ladder, higher), map(slice, ends, ends[1:])
                    )
                )
                higher = ladder[-1][1]
    finally:
        pool.shutdown(cancel_futures=True)
    at_lowest_threshold, no_points, no_total = tables[0], (0, 0, 0), 0
    return float(at_lowest_threshold[no_points][W, no_total])


def _handed_over(bins: Bins) -> Floats:
    """The table when the simple threshold takes over, from (15.2)."""
    table, edges = np.empty(bins.shape), bins.edges
    above = (1 - HANDOVER) * area_after_handover(edges[-1])
    w = np.full(bins.shape[:3], SIMPLE_COST + above)
    for count, (low, high) in zip(
        np.indices(w.shape)[::-1], pairwise(edges), strict=True
    ):
        w += count * (area_after_handover(low, high) / (high - low))
    table[..., W, :] = w[..., None]
    table[..., ETA, :] = HANDOVER / 3
    table[..., PHI, :] = (3 - edges[0] * HANDOVER) / 3  # The difference is exact.
    return table


def _for_play(plan: Plan, k: int, bins: list[Bins]) -> tuple[Iterable[Any], ...]:
    """The arguments of ``play`` after the table, for each of these thresholds."""
    start, end = plan.left[k : k + 2]
    edges = np.array([each.edges for each in bins])
    arrivals = poisson(np.diff(edges).ravel() * (start - end)).reshape(len(bins), 3, -1)
    return (
        repeat(plan.most_new),
        edges[:, 0],
        arrivals,
        *period(edges[:, 0], start, end),
    )


def _with_a_new_band(higher: Floats, bins: Bins, time: float) -> Floats:
    """``higher``, averaged over the count of the band above these bins.

    Its N_2 is our N_3. Our second bin becomes its first, so nothing is left of ours.
    """
    [arrivals] = poisson(time * bins.edges[3:])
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
