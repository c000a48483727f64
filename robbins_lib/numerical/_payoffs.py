"""The step of ``_floats``, for any loss, on a grid through every past value.

A *payoff* is what keeping a draw brings. The first is the loss, which decides what to
keep. Any others are only averaged under that rule, and give its odds. An entry of a
table holds the threshold, and then the mean of each payoff.

``counts[i]`` past values lie on grid point i. ``keeps[below, 2 * i]`` is a payoff of
keeping that point, if ``below`` past values beat it. The odd places hold the same for
the middle of each cell.
"""

import math
from typing import Any

import numpy as np

from .._base.checks import Floats
from .._jit.compiled import inlined, kernel
from .._jit.multisets import Integers, advance, gather, numbered
from ._floats import bare, passing
from ._last_draws import Quadratic, area

# Costs this close, as a share of the terms that make them up, are equal but for
# rounding.
_TIE = 1e-13


@inlined
def _whole_cell(keeps: Floats, below: int, i: int, grid: Floats) -> Any:
    """The integral of a payoff over a cell, by Simpson's rule."""
    ends = keeps[below, 2 * i] + keeps[below, 2 * i + 2]
    return (grid[i + 1] - grid[i]) * (ends + 4 * keeps[below, 2 * i + 1]) * (1 / 6)


@inlined
def _before_the_last(row: Floats, counts: Integers, last: Floats, grid: Floats) -> None:
    """The payoff of passing each point, if one draw remains. In the cells under the
    point, that draw is beaten by the old values alone, and above it by one more."""
    row[0], below = 0.0, 0
    for i in range(len(grid) - 1):
        below += counts[i]
        row[i + 1] = row[i] + (grid[i + 1] - grid[i]) * last[below, 0]
    above = 0.0
    for i in range(len(grid) - 2, -1, -1):
        above += (grid[i + 1] - grid[i]) * last[below + 1, 0]
        row[i] += above
        below -= counts[i]


@inlined
def _is_dearer(keep: float, go_on: float, gain: float) -> bool:
    return keep > go_on + _TIE * (abs(go_on) + gain)


@inlined
def _turning_cell(row: Floats, counts: Integers, keeps: Floats, gain: float) -> int:
    """The first cell at whose top end keeping is dearer, or else the last."""
    # A parabola may dip under the least possible cost, and must not tempt us to pass.
    below, least = 0, keeps[counts[0], 0]
    for i in range(len(row) - 2):
        below += counts[i]
        if _is_dearer(keeps[below, 2 * i + 2], max(least, row[i + 1]), gain):
            return i
    return len(row) - 2


@inlined
def _share_kept(keep: Quadratic, go_on: Quadratic, gain: float) -> float:
    """How far into the cell the two costs cross, if its width is 1."""
    short, slope, bend = go_on[0] - keep[0], keep[1] - go_on[1], keep[2] - go_on[2]
    if not _is_dearer(sum(keep), sum(go_on), gain):
        return 1.0
    if short <= 0:
        return 0.0
    return min(2 * short / (slope + math.sqrt(max(slope**2 + 4 * bend * short, 0))), 1)


@kernel
def fill(
    table: Floats,
    first: int,
    stage: int,
    later: Floats,
    sizes: Integers,
    terms: Integers,
    grid: Floats,
    history: Integers,
    payoffs: Floats,
    gain: float,
) -> None:
    """``payoffs[stage, j]`` is ``keeps`` for payoff j. A state is the ``sizes[stage]``
    smallest values that have been passed since the history. ``gain`` bounds the
    negative terms of a cost."""
    points = numbered(first, sizes[stage], terms)
    row, counts = np.empty(len(grid)), history.copy()
    creases = np.empty(len(grid), np.bool_)
    for entry in range(len(table)):
        for point in points:
            counts[point] += 1
        for i in range(len(grid)):
            creases[i] = counts[i] or i == 0 or i == len(grid) - 1
        cell, share = 0, 0.0
        for j in range(payoffs.shape[1]):
            keeps = payoffs[stage, j]
            if not len(later):
                _before_the_last(row, counts, payoffs[stage + 1, j], grid)
            elif sizes[stage + 1] > sizes[stage]:
                gather(row, later[:, 1 + j], points, terms)
            else:  # A new value pushes out the largest, unless it is larger still.
                gather(row[: points[-1] + 1], later[:, 1 + j], points[:-1], terms)
                row[points[-1] :] = row[points[-1]]
            if j == 0:
                cell = _turning_cell(row, counts, keeps, gain)

            go_on, total = passing(cell, bare(row), bare(grid), bare(creases))
            below, width = counts[0], grid[cell + 1] - grid[cell]
            for i in range(cell):
                total += _whole_cell(keeps, below, i, grid)
                below += counts[i + 1]
            go_on = go_on[0], go_on[1] * width, go_on[2] * width**2
            left, middle, right = keeps[below, 2 * cell : 2 * cell + 3]
            keep = left, 4 * middle - 3 * left - right, 2 * (left + right - 2 * middle)
            if j == 0:
                share = _share_kept(keep, go_on, gain)
            total += width * (area(keep, 0.0, share) + area(go_on, share, 1.0))
            table[entry, 1 + j] = total
        table[entry, 0] = (1 - share) * grid[cell] + share * grid[cell + 1]
        for point in points:
            counts[point] -= 1
        advance(points)
