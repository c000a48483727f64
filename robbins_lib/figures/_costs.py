"""Figures of what a choice costs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from .. import exact
from .._answers import threshold, value
from .._base.checks import History, checked_history, whole_number
from ..exact._closed_forms import LONGEST_RULE
from ..game import stop_cost, stop_line
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, frame, mark_across, write
from ._thresholds import graph_of


def _mark_history(ax: Axes, history: Sequence[Fraction]) -> None:
    names = [f"$x_{{({i})}}$" for i in range(1, len(history) + 1)]
    mark_across(ax, history, ["$x_1$"] if len(history) == 1 else names)


def _gaps(history: Sequence[Fraction]) -> list[tuple[float, float]]:
    return list(pairwise([0.0, *map(float, history), 1.0]))


@styled
def stop_staircase(history: History, m: int, *, ax: Axes | None = None) -> Axes:
    """The cost of keeping a draw, the first of m that are left."""
    passed, m = checked_history(history), whole_number("m", m, 1)
    ax = frame(ax, f"draw $x_{{{len(passed) + 1}}}$", "expected rank")
    for below, ends in enumerate(_gaps(passed)):
        costs = stop_line(below, np.array(ends), m)
        ax.plot(ends, costs, color=KEEP, lw=2, label="keep")
    write(ax, "keep", (0.95, stop_cost(passed, 0.95, m)), (-5, 1), KEEP)
    _mark_history(ax, passed)
    ax.set_xlim(0, 1)
    return ax


@styled
def keep_or_pass(
    n: int, history: History = (), *, shade: bool = False, ax: Axes | None = None
) -> Axes:
    """Both costs against the next draw. ``shade`` fills the area under the lower."""
    passed = checked_history(history, whole_number("n", n, 2, LONGEST_RULE) - 1)
    m = whole_number("n less the length of history", n - len(passed), 2)
    turn = threshold(n, passed)
    ax = stop_staircase(passed, m, ax=ax)
    draws = np.union1d(np.linspace(0, 1, 81), [turn, *map(float, passed)])
    go_on = np.array([float(value(n, [*passed, x])) for x in draws])
    ax.plot(draws, go_on, color=PASS, lw=2, linestyle="--", label="pass")
    write(ax, "pass", (draws[4], go_on[4]), (3, 3), PASS)
    meeting = (turn, float(value(n, [*passed, turn])))
    ax.plot(*meeting, "o", color=INK, label="threshold")
    below = (-4, -2) if turn in map(float, passed) else (0, -8)
    write(ax, f"$h_{len(passed) + 1}$", meeting, (0, 8) if shade else below)
    if shade:
        early, late = np.linspace(0, turn, 200), draws >= turn
        keep = [stop_cost(passed, x, m) for x in early]
        ax.fill_between(early, keep, color=KEEP, alpha=0.2, lw=0)
        ax.fill_between(draws[late], go_on[late], color=PASS, alpha=0.2, lw=0)
        ax.set_ylim(bottom=0)
    return ax


@styled
def threshold_cost(history: History = (), *, ax: Axes | None = None) -> Axes:
    """G against the threshold for the draw before the last, with its parabolas."""
    passed = checked_history(history, LONGEST_RULE - 2)
    ax = frame(ax, "threshold $h$", "expected rank $G(h)$")
    point = dict(zip(exact.ordered_symbols(len(passed)), passed, strict=True))
    heights: list[float] = []
    for parabola, ends in zip(exact.parabolas(len(passed)), _gaps(passed), strict=True):
        formula = parabola.subs(point)
        ax.plot(*graph_of(formula, 0, 1, exact.h), color=FAINT, lw=0.8, linestyle="--")
        across, up = graph_of(formula, *ends, exact.h)
        ax.plot(across, up, color=INK, lw=2, label="G")
        heights += list(up)
    n = len(passed) + 2
    best = (threshold(n, passed), float(value(n, passed)))
    ax.plot(*best, "o", color=INK, label="minimum")
    write(ax, "minimum", best, (0, -7))
    _mark_history(ax, passed)
    span = max(heights) - best[1]
    ax.set(xlim=(0, 1), ylim=(best[1] - 0.35 * span, max(heights)))
    return ax


@styled
def diagonal_jump(*, ax: Axes | None = None) -> Axes:
    """Four draws: the cost of passing x2 = x1, and both ends of the jump there."""
    ax = frame(ax, "first draw $x_1$", "expected rank at $x_2 = x_1$")
    draws = np.linspace(0, 0.7, 71)
    go_on = [float(value(4, [x, x])) for x in draws]
    ax.plot(draws, go_on, color=PASS, lw=2, linestyle="--", label="pass")
    write(ax, "pass", (draws[5], go_on[5]), (3, 3), PASS)
    for below, side in enumerate(["just below", "just above"]):
        ax.plot(draws, stop_line(below, draws, 3), color=KEEP, lw=2, label="keep")
        at = (0.7, stop_line(below, 0.7, 3))
        write(ax, f"keep\n{side} $x_1$", at, (4, 0), KEEP)
    stuck = next(p for p in exact.second_draw(4).threshold if p.formula == exact.x1)
    ax.axvspan(float(stuck.left), float(stuck.right), color=FAINT, alpha=0.15, lw=0)
    mark_across(ax, [stuck.left, stuck.right], [r"$\beta_2$", r"$\beta_3$"])
    ax.set_xlim(0, 0.7)
    return ax
