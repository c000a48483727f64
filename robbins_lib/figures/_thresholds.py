"""Graphs of the thresholds."""

from itertools import groupby
from typing import Any, SupportsFloat

import numpy as np
import sympy as sp
from matplotlib.axes import Axes

from .. import exact
from .._answers import threshold
from .._base.checks import Floats, unit_number
from ..exact import x1
from ..piecewise import Pieces
from ._plotted import styled
from ._style import INK, KEEP, PASS, TINT, frame, mark_across, square, write


def graph_of(formula: Any, left: Any, right: Any, x: Any = x1) -> tuple[Floats, Floats]:
    """Points on the graph of a formula in x."""
    across = np.linspace(float(left), float(right), 80)
    return across, sp.lambdify(x, formula)(across) + np.zeros_like(across)


def subscript(region: str) -> str:
    return f"${region[0]}_{region[1]}$"


def draw_threshold(ax: Axes, function: Pieces) -> None:
    for piece in function:
        points = graph_of(piece.formula, piece.left, piece.right)
        ax.plot(*points, color=INK, lw=2, label="threshold")


def mark_breakpoints(ax: Axes, function: Pieces) -> None:
    names = [rf"$\beta_{i}$" for i in range(1, len(function))]
    mark_across(ax, function.breakpoints, names)


@styled
def three_draw_threshold(*, ax: Axes | None = None) -> Axes:
    """Three draws: h2 against the first draw."""
    ax, h2 = square(ax), exact.second_draw(3).threshold
    draw_threshold(ax, h2)
    for piece, case in zip(h2, ["above", "stuck", "below"], strict=True):
        across, up = graph_of(piece.formula, piece.left, piece.right)
        ax.fill_between(across, up, color=KEEP, alpha=0.2, lw=0)
        ax.fill_between(across, up, 1, color=PASS, alpha=0.2, lw=0)
        write(ax, case, (float(across.mean()), 1), (0, -6))
    mark_across(ax, h2.breakpoints, map(str, h2.breakpoints))
    write(ax, "keep $x_2$", (0.5, 0.2), color=KEEP)
    write(ax, "pass $x_2$", (0.5, 0.78), color=PASS)
    write(ax, "$h_2(x_1)$", (0.73, threshold(3, [0.73])), (2, 2))
    return ax


@styled
def third_threshold(first: SupportsFloat, *, ax: Axes | None = None) -> Axes:
    """Four draws: h3 against the second draw, for one first draw."""
    x = unit_number("first", first)
    ax = frame(ax, "second draw $x_2$", "threshold $h_3$")
    strip = next(strip for strip in exact.strips(4) if x <= strip.right)
    for region, run in groupby(strip.segments, lambda segment: segment.region):
        segments = list(run)
        ends = [segments[0].bottom, segments[-1].top]
        left, right = (float(end.subs(exact.x1, x)) for end in ends)
        ax.axvspan(left, right, color=TINT[region], lw=0)
        write(ax, subscript(region), ((left + right) / 2, 1), (0, -6))
    draws = np.linspace(0, 1, 401)
    heights = [threshold(4, [x, second]) for second in draws]
    ax.plot(draws, heights, color=INK, lw=2, label="threshold")
    ax.set(xlim=(0, 1), ylim=(0, 1))
    return ax


@styled
def threshold_slope(*, ax: Axes | None = None) -> Axes:
    """Four draws: the derivative of h2."""
    ax = frame(ax, "first draw $x_1$", "slope of $h_2$")
    h2 = exact.second_draw(4).threshold
    for piece in h2:
        points = graph_of(piece.formula.diff(exact.x1), piece.left, piece.right)
        ax.plot(*points, color=INK, lw=2, label="slope")
    mark_breakpoints(ax, h2)
    ax.set_xlim(0, 1)
    return ax
