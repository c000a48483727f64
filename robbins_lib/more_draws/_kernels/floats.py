"""The recursion in floats, for histories that gain only grid points."""

import numpy as np
from numpy.typing import NDArray

from .._checks import Floats
from .closed_forms import area, settle, three_to_come, two_to_come
from .compiled import inlined, kernel
from .multisets import Integers, advance, gather, number_terms, numbered
from .tables import Filler


@inlined
def _merge(past: Floats, history: Floats, grid: Floats, points: Integers) -> None:
    old = 0
    for new in range(len(points)):
        while old < len(history) and history[old] < grid[points[new]]:
            past[old + new] = history[old]
            old += 1
        past[old + new] = grid[points[new]]
    for rest in range(old, len(history)):
        past[rest + len(points)] = history[rest]


@kernel
def _bend(row: Floats, grid: Floats, i: int) -> float:
    """The leading coefficient of the parabola through three neighbouring points."""
    before = (row[i] - row[i - 1]) / (grid[i] - grid[i - 1])
    after = (row[i + 1] - row[i]) / (grid[i + 1] - grid[i])
    return float((after - before) / (grid[i + 1] - grid[i - 1]))


@kernel
def _step(
    past: Floats, m: int, row: Floats, grid: Floats, creases: NDArray[np.bool_]
) -> float:
    """The best cost, given the cost of passing each grid point.

    A cell takes its curvature from its two ends, but never from across a crease.
    """
    passed, above, right = 0.0, len(past), 0.0
    i = len(grid) - 2
    while True:
        left = 0.0 if creases[i] else _bend(row, grid, i)
        bend = left + right if creases[i] or creases[i + 1] else (left + right) / 2
        width = grid[i + 1] - grid[i]
        go_on = (row[i], (row[i + 1] - row[i]) / width - bend * width, bend)
        while above and past[above - 1] > grid[i]:
            above -= 1
        if i == 0 or 1 + above + (m - 1) * grid[i] <= row[i]:
            return passed + settle(past, m, go_on, grid[i], grid[i + 1])
        passed += area(go_on, 0.0, width)
        i, right = i - 1, left


@kernel
def _fill_three(
    table: Floats, first: int, size: int, terms: Integers, grid: Floats, history: Floats
) -> None:
    points, past = numbered(first, size, terms), np.empty(len(history) + size)
    for entry in range(len(table)):
        _merge(past, history, grid, points)
        table[entry] = three_to_come(past)
        advance(points)


@kernel
def _fill_more(
    table: Floats,
    first: int,
    size: int,
    terms: Integers,
    grid: Floats,
    history: Floats,
    creases: NDArray[np.bool_],
    m: int,
    later: Floats,
) -> None:
    points, past = numbered(first, size, terms), np.empty(len(history) + size)
    row, marked = np.empty(len(grid)), creases.copy()
    for entry in range(len(table)):
        _merge(past, history, grid, points)
        gather(row, later, points, terms)
        for point in points:
            marked[point] = True
        table[entry] = _step(past, m, row, grid, marked)
        for point in points:
            marked[point] = creases[point]
        advance(points)


def best_cost(history: Floats, m: int, grid: Floats) -> float:
    """g_m of a sorted history, for m >= 2. Only m >= 4 makes use of the grid."""
    if m == 2:
        return two_to_come(history)
    cells, longest = len(grid) - 1, m - 3
    shared = (number_terms(cells, longest), grid, history)
    creases = np.isin(grid, [0, *history, 1])
    # Rough nanoseconds an entry. They only set the size of a job, and pace the bar.
    efforts = [4 * (cells + len(history))] * longest + [40 + 4 * len(history)]
    with Filler(cells, efforts, np.float64) as filler:
        table = filler.table(longest, _fill_three, *shared)
        for size in reversed(range(longest)):
            table = filler.table(size, _fill_more, *shared, creases, m - size, table)
    return float(table[0])
