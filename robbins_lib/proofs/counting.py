"""A proved upper bound on v, from a Poisson rule that counts the points it has passed.

The rule's threshold never falls. The rule knows how many passed points lie in each of
three bins above the threshold, and roughly the total of the heights under it. A table
holds three numbers for each such state, as the chapter "Remembering a little" defines
them: the cost w, the slope eta of phi under the threshold, and phi at the threshold.
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..base._checks import Floats, whole_number
from ..base._progress import progress_bar
from . import _periods
from ._bins import Bins, all_bins, arrivals, higher_totals
from ._periods import HANDOVER, area_after_handover, poisson

__all__ = ["upper_bound"]

# The threshold times the time left stays between these, as far as the edges allow.
_WINDOW = 1.4, 2.8
_MOST_STATES = 170_000_000
_NANOSECONDS_A_STATE = 50

_Watcher = Callable[[int, int, NDArray[np.bool_]], None]


def upper_bound(*, cells: int = 48, periods: int = 60, totals: int = 24) -> Fraction:
    """A proved upper bound on v: the expected rank of a counting rule, or a bit more.

    Each band has ``cells`` cells, there are ``periods`` periods, and the rough total
    takes ``totals`` values. More of each gives a better rule. Work that needs more than
    5 GB is refused.

    >>> round(float(upper_bound(cells=16, periods=20, totals=8)), 3)
    2.321
    """
    cells = whole_number("cells", cells, 2, 1000)
    totals = whole_number("totals", totals, 1, 1000)
    bins, left = all_bins(cells, totals), _periods.times_left(periods)
    if (states := max(_states(bins, left))) > _MOST_STATES:
        raise ValueError(
            f"cells times totals is too large: {cells} and {totals} need {states:,} "
            f"states at once, and the most is {_MOST_STATES:,}"
        )
    return _periods.proved(_score(bins, left))


def _windows(bins: list[Bins], left: Floats) -> list[range]:
    """The thresholds that each period may use, by their places in ``bins``."""
    edges = [each.edges[0] for each in bins]
    ends = np.searchsorted(edges, np.outer(1 / left[:-1], _WINDOW))
    return [range(low, high + 1) for low, high in np.minimum(ends, len(bins) - 1)]


def _states(bins: list[Bins], left: Floats) -> list[int]:
    """For each period, from the lowest threshold that it can start with."""
    windows, sizes = _windows(bins, left), [math.prod(each.shape) for each in bins]
    lows = [0, *(window.start for window in windows)]
    return [sum(sizes[low : w.stop]) for low, w in zip(lows, windows, strict=False)]


def _score(bins: list[Bins], left: Floats, watch: _Watcher | None = None) -> float:
    """Choose and score the rule, backwards. ``watch`` is told where it raises."""
    windows, states = _windows(bins, left), _states(bins, left)
    tables = {i: _handed_over(bins[i]) for i in windows[-1]}
    with progress_bar(sum(states) * _NANOSECONDS_A_STATE) as bar:
        for k, window in reversed(list(enumerate(windows))):
            later, tables = tables, {}
            for i in range(window[-1], windows[k - 1].start - 1 if k else -1, -1):
                if i in window:
                    tables[i] = _played(bins[i], later.pop(i), left[k], left[k + 1])
                if i < window[-1]:
                    raised = _raised(bins[i], bins[i + 1], tables[i + 1], 1 - left[k])
                    stayed = tables.setdefault(i, raised)
                    # The points under the threshold cost their number, less eta times
                    # their total. Only this choice subtracts, and any choice is safe.
                    total = _along(1, bins[i].totals)
                    better = raised[0] - stayed[0] <= total * (raised[1] - stayed[1])
                    np.copyto(stayed, raised, where=better)
                    if watch:
                        watch(k, i, better)
            bar.update(states[k] * _NANOSECONDS_A_STATE)
    return float(tables[0][0, 0, 0, 0, 0])


def _handed_over(bins: Bins) -> Floats:
    table, edges = np.empty((3, *bins.shape)), bins.edges
    table[0] = _periods.SIMPLE_COST + (1 - HANDOVER) * area_after_handover(edges[-1])
    for axis, low, high in zip((2, 3, 4), edges, edges[1:], strict=False):
        each = area_after_handover(low, high) / (high - low)
        table[0] += each * _along(axis, np.arange(table.shape[axis]))
    table[1], table[2] = HANDOVER / 3, (3 - edges[0] * HANDOVER) / 3
    return table


def _played(bins: Bins, table: Floats, start: float, end: float) -> Floats:
    """The table for playing one period, from the table at its end."""
    for axis, chances in enumerate(poisson(np.diff(bins.edges) * (start - end)), 2):
        table = _averaged(table, axis, *arrivals(chances, table.shape[axis]))
    [passes], [stops], [keeping] = _periods.period(bins.edges[:1], start, end)
    table *= passes
    table[0] += keeping
    table[1] += stops / bins.edges[0]
    return table


def _raised(bins: Bins, higher: Bins, table: Floats, time: float) -> Floats:
    """The table for raising the threshold by a cell, from the table after that."""
    h, above, top, _ = bins.edges
    moves, surplus = bins.split
    if bins.next_top == top:
        # The second bin is used up. The third takes its place, and a band is counted.
        [chances] = poisson(time * np.diff(higher.edges[2:]))
        fresh, lost = arrivals(chances, table.shape[4])
        table = _averaged(table, 4, fresh[:1], lost[:1]).swapaxes(3, 4)
        moves = moves[:, :, :1]
    table = table.reshape(*table.shape[:2], 1, -1, table.shape[4])
    table = _averaged(table, 3, moves.reshape(len(moves), -1), surplus)[:, :, 0]
    table = table[:, higher_totals(bins, higher)]
    taken_in = _along(2, np.arange(bins.shape[1]))
    table[0] += taken_in * (table[2] + (above - h) / 2 * table[1])
    table[2] += (above - h) * table[1]
    return table


def _averaged(table: Floats, axis: int, moves: Floats, surplus: Floats) -> Floats:
    """Average over one count's moves. Each surplus point is charged a whole rank."""
    before, after = table.shape[:axis], table.shape[axis + 1 :]
    if after:
        table = moves @ table.reshape(math.prod(before), -1, math.prod(after))
    else:
        table = table.reshape(math.prod(before), -1) @ moves.T
    table = table.reshape(*before, len(moves), *after)
    table[0] += _along(axis, surplus)
    return table


def _along(axis: int, numbers: NDArray[np.number]) -> NDArray[np.number]:
    """Shaped to run along that axis of a table."""
    return numbers.reshape(-1, *[1] * (4 - axis))
