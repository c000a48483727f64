"""The recursion in floats, for histories that gain only grid points."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Floats
from .._jit.compiled import inlined, kernel
from .._jit.filling import fill_tables
from .._jit.multisets import Integers, advance, gather, number_terms, numbered
from ._last_draws import Quadratic, area, settle, three_to_come, two_to_come


@inlined
def bare(array: NDArray[Any]) -> Any:
    """The same array, but no index may be negative: testing for that is slow."""
    return array.flat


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


@inlined
def passing(
    cell: int, row: Floats, grid: Floats, creases: NDArray[np.bool_]
) -> tuple[Quadratic, float]:
    """Given the cost of passing each grid point: its parabola in one cell, from the
    cell's left end, and its integral over all the higher cells.

    A cell takes its curvature from its two ends, but never from across a crease.
    """
    passed, right, i = 0.0, 0.0, len(grid) - 2
    slope = (row[i + 1] - row[i]) / (grid[i + 1] - grid[i])
    while True:
        width = grid[i + 1] - grid[i]
        before = (row[i] - row[i - 1]) / (grid[i] - grid[i - 1]) if i else 0.0
        # The leading coefficient of the parabola through three neighbouring points.
        left = 0.0 if creases[i] else (slope - before) / (grid[i + 1] - grid[i - 1])
        bend = left + right if creases[i] or creases[i + 1] else (left + right) / 2
        go_on = (row[i], slope - bend * width, bend)
        if i == cell:
            return go_on, passed
        passed += area(go_on, 0.0, width)
        i, right, slope = i - 1, left, before


@inlined
def _step(
    past: Floats, m: int, row: Floats, grid: Floats, creases: NDArray[np.bool_]
) -> float:
    """The best cost, given the cost of passing each grid point."""
    cell = below = 0
    while cell < len(grid) - 2:
        while below < len(past) and past[below] <= grid[cell + 1]:
            below += 1
        if 1 + below + (m - 1) * grid[cell + 1] > row[cell + 1]:
            break
        cell += 1
    go_on, passed = passing(cell, row, grid, creases)
    return passed + settle(past, m, go_on, grid[cell], grid[cell + 1])


@kernel
def _fill(
    table: Floats,
    first: int,
    size: int,
    later: Floats,
    terms: Integers,
    grid: Floats,
    history: Floats,
    creases: NDArray[np.bool_],
    m: int,
) -> None:
    points, past = numbered(first, size, terms), bare(np.empty(len(history) + size))
    row, marked = np.empty(len(grid)), creases.copy()
    for entry in range(len(table)):
        _merge(past, bare(history), bare(grid), bare(points))
        if m - size == 3:
            table[entry] = three_to_come(past)
        else:
            gather(row, later, points, terms)
            for point in points:
                marked[point] = True
            table[entry] = _step(past, m - size, bare(row), bare(grid), bare(marked))
            for point in points:
                marked[point] = creases[point]
        advance(points)


def best_cost(history: Floats, m: int, grid: Floats) -> float:
    """g_m of a sorted history, for m >= 2. Only m >= 4 makes use of the grid."""
    if m == 2:
        return two_to_come(history)
    cells, longest = len(grid) - 1, m - 3
    creases = np.isin(grid, [0, *history, 1])
    shared = number_terms(cells, longest), grid, history, creases, m
    # Rough nanoseconds an entry. They only set the size of a job, and pace the bar.
    efforts = [4 * (cells + len(history))] * longest + [40 + 4 * len(history)]
    return float(fill_tables(cells, efforts, np.float64, _fill, *shared))
