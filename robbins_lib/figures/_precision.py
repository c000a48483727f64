"""Figures of approximations closing in on an exact value."""

from collections.abc import Mapping
from itertools import pairwise
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes

from .._answers import value
from .._base.bounds import Enclosure
from .._base.checks import History, checked_position, whole_number
from .._base.estimate import Estimate
from ..game import rank, stop_line
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, frame, mark_across, named_curves, write


@styled
def grid_errors(errors: Mapping[int, float], *, ax: Axes | None = None) -> Axes:
    """Errors by number of cells d, beside a line that falls as 1/d^2."""
    ax = frame(ax, "number of cells $d$", "distance from the exact value")
    cells, sizes = np.array(list(errors)), np.abs(list(errors.values()))
    guide = 3 * sizes[0] * (cells[0] / cells) ** 2
    ax.loglog(cells, sizes, "o-", color=INK, label="error")
    ax.loglog(cells, guide, color=FAINT, linestyle="--")
    middle = len(cells) // 2
    write(ax, "slope of $1/d^2$", (cells[middle], guide[middle]), (4, 4), FAINT)
    write(ax, "grid", (cells[0], sizes[0]), (0, -14))
    _tick_cells(ax, list(errors))
    return ax


def _tick_cells(ax: Axes, cells: list[int]) -> None:
    ax.set_xticks(cells, [str(count) for count in cells])
    ax.set_xticks([], minor=True)


@styled
def sampled_intervals(
    estimates: Mapping[int, Estimate],
    truth: SupportsFloat,
    z: float,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Average ranks by number of games, each with z standard errors either side."""
    ax = frame(ax, "number of games", "average rank")
    means = [float(estimate) for estimate in estimates.values()]
    reach = [z * estimate.error for estimate in estimates.values()]
    ax.errorbar(list(estimates), means, reach, fmt="o", color=INK, capsize=4, ms=3)
    ax.axhline(float(truth), color=FAINT, linestyle="--", lw=1)
    write(ax, "exact", (max(estimates), float(truth)), (-18, 4), FAINT)
    ax.set_xscale("log")
    return ax


@styled
def trapezoids(n: int, history: History, cells: int, *, ax: Axes | None = None) -> Axes:
    """The cheaper of keeping and passing the next draw, and its trapezoids."""
    n, passed = checked_position(n, history)
    m = whole_number("n less the length of history", n - len(passed), 2, 5)
    grid = np.linspace(0, 1, whole_number("cells", cells, 1, 50) + 1)
    ax = frame(ax, "next draw $x$", "cost of the cheaper choice")
    for left, right in pairwise(grid):
        draws = np.linspace(left, right, 2 + 500 // len(grid))
        keep = stop_line(rank((left + right) / 2, passed) - 1, draws, m)
        go_on = np.array([float(value(n, [*passed, x])) for x in draws])
        cheaper = np.minimum(keep, go_on)
        ax.fill_between([left, right], cheaper[[0, -1]], fc="#EDEDED", ec=FAINT, lw=0.8)
        chord = np.linspace(cheaper[0], cheaper[-1], len(draws))
        ax.fill_between(draws, chord, cheaper, color=INK, lw=0)
        for color, where in [(KEEP, keep <= go_on), (PASS, keep > go_on)]:
            part = where | np.roll(where, 1) & (draws > left)
            ax.plot(draws[part], cheaper[part], color=color, lw=1.2, label="cheaper")
    write(ax, "keep", (0.03, stop_line(0, 0.03, m)), (3, -3), KEEP)
    write(ax, "pass", (0.9, float(value(n, [*passed, 0.9]))), (0, 6), PASS)
    mark_across(ax, passed, ["past value"] * len(passed))
    ax.set(xlim=(0, 1), ylim=(0.8, None))
    return ax


@styled
def convergence(
    errors: Mapping[str, Mapping[int, float]], *, ax: Axes | None = None
) -> Axes:
    """Named lists of errors by number of cells, on logarithmic axes."""
    ax = frame(ax, "number of cells $d$", "error")
    curves = {name: (list(e), np.abs(list(e.values()))) for name, e in errors.items()}
    named_curves(ax, curves, marker=".")
    ax.set(xscale="log", yscale="log")
    _tick_cells(ax, sorted({cells for each in errors.values() for cells in each}))
    return ax


@styled
def enclosures(
    by_cells: Mapping[int, Enclosure], truth: SupportsFloat, *, ax: Axes | None = None
) -> Axes:
    """Proved intervals by number of cells, around the exact value."""
    ax = frame(ax, "number of cells $d$", "expected rank")
    for cells, bounds in by_cells.items():
        ends = [float(bounds.lower), float(bounds.upper)]
        ax.plot([cells, cells], ends, "_-", color=INK, label="enclosure")
    ax.axhline(float(truth), color=FAINT, linestyle="--", lw=1)
    write(ax, "exact", (max(by_cells), float(truth)), (8, 3), FAINT)
    ax.margins(x=0.12)
    return ax
