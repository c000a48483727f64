"""Figures for the proofs about the limit."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .. import pace
from .._base.checks import row_of_floats
from ..printed import QUADRATIC_COEFFICIENTS
from ..remembering import Rule
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, TINT, frame, named_curves, write


@styled
def limit_thresholds(*, ax: Axes | None = None) -> Axes:
    """The best, quadratic and simple Poisson thresholds, each times the time left."""
    ax, p = frame(ax, "time $t$", "$u\\,f(t)$"), pace.best(400)
    r, u = (np.arange(len(p)) + 0.5) / len(p), (np.cumsum(p) - p / 2) / len(p)
    t = 1 - u
    curves = {
        "best": (t, 2 * u / (r * p)),
        "simple": (t, np.full_like(t, 2)),
        "quadratic": (t, np.polyval(QUADRATIC_COEFFICIENTS[::-1], t)),
    }
    named_curves(ax, curves, -1, [(-5, 0)])
    ax.set(xticks=np.linspace(0, 1, 6), xlim=(-0.25, 1.02))
    return ax


@styled
def blended_costs(costs: Mapping[float, float], *, ax: Axes | None = None) -> Axes:
    """The cost of each blend of two paces, and the chord between its two ends."""
    ax = frame(ax, "share $\\theta$ of the second pace", "integral $R$")
    shares, blends = np.array(list(costs.items())).T
    ax.plot(shares, blends, color=INK, label="blend")
    ax.plot(shares[[0, -1]], blends[[0, -1]], "o--", color=FAINT, label="chord")
    write(ax, "chord", (0.5, blends[[0, -1]].mean()), (3, 3), FAINT)
    write(ax, "blends", (0.25, np.interp(0.25, shares, blends)), (-3, -3))
    return ax


@styled
def remembering_threshold(
    rule: Rule, times: Iterable[float], *, ax: Axes | None = None
) -> Axes:
    """At each time, the threshold of a rule against the one point that it remembers."""
    if rule.states.shape[1] != 1:
        raise ValueError(f"rule must remember 1 point, not {rule.states.shape[1]}")
    ax, top = frame(ax, "height of the lowest passed point", "threshold $h$"), 9
    shown = np.flatnonzero(rule.edges <= top)[1:]
    for time in times:
        period = np.searchsorted(1 - rule.left[:-1], time, side="right") - 1
        curve = rule.edges[shown], rule.thresholds[period, shown]
        named_curves(ax, {f"$t = {time:g}$": curve})
    ax.axline((3, 3), slope=1, linestyle=":", color=FAINT, lw=1)
    ax.set_xlim(1.5, top + 1.3)
    return ax


@styled
def counting_raises(edges: Sequence[Any], *, ax: Axes | None = None) -> Axes:
    """A short game's two bins, with the threshold at each of these edges in turn.

    The first bin runs up to the next edge, and the second from there to 1.
    """
    ax = frame(ax, "raises so far", "value")
    ends = [*row_of_floats("edges", edges), 1, 1]
    for raises in range(len(edges)):
        h, cell_top = ends[raises : raises + 2]
        column = [raises - 0.4, raises + 0.4]
        bins = ("first", h, cell_top, "A1"), ("second", cell_top, 1, "A2")
        for name, low, high, tint in bins:
            if low < high:
                ax.fill_between(column, low, high, color=TINT[tint], lw=0)
                write(ax, f"{name} bin", (raises, (low + high) / 2))
        ax.plot(column, [h, h], color=KEEP, label="threshold")
        write(ax, "threshold $h$", (raises, h), (0, -4), KEEP)
    ax.set_yticks([0, *ends[:-1]], ["0", *map(str, edges), "1"])
    ax.set(xticks=range(len(edges)), ylim=(0, 1))
    return ax


@styled
def counting_bins(
    times: ArrayLike,
    heights: ArrayLike,
    now: float,
    edges: ArrayLike,
    *,
    ax: Axes | None = None,
) -> Axes:
    """The points passed by the time ``now``, and the counts that the rule knows.

    The four ``edges`` are the threshold and the tops of the three bins.
    """
    ax = frame(ax, "time $t$", "height $y$", (5.6, 4))
    ends = row_of_floats("edges", edges)
    t, y = row_of_floats("times", times), row_of_floats("heights", heights)
    y, t, top = y[t < now], t[t < now], 1.2 * ends[-1]
    counts, _ = np.histogram(y, ends)
    for i, tint in enumerate(["A1", "A2", "B3"]):
        ax.fill_between([0, now], ends[i], ends[i + 1], color=TINT[tint], lw=0)
        middle = ends[i : i + 2].mean()
        write(ax, f"$N_{i + 1} = {counts[i]}$", (now, middle), (6, 1))
    ax.plot([0, now], [ends[0]] * 2, color=KEEP, label="threshold")
    ax.plot(t, y, "x", color=PASS, label="pass")
    ax.axvline(now, color=FAINT, lw=1)
    write(ax, "threshold $h$", (0, ends[0]), (4, -3), KEEP)
    total = y[y < ends[0]].sum()
    write(ax, f"total $T \\approx {total:.0f}$", (now, ends[0] / 2), (6, 0))
    write(ax, "not yet looked at", (now, (ends[-1] + top) / 2), (6, 0))
    ax.set(xlim=(0, 1), ylim=(0, top), yticks=np.arange(0, top, 4))
    return ax
