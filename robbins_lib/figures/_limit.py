"""Figures of long games: the improved rule, sampled scores, and the limit."""

from collections.abc import Mapping
from itertools import cycle
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .. import exact, improved, poisson
from .._base.checks import row_of_floats
from .._sampling.brackets import Bracket
from ..memoryless import memoryless_thresholds, memoryless_value
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, TINT, frame, named_curves, square, write
from ._thresholds import draw_threshold


@styled
def improved_threshold(*, ax: Axes | None = None) -> Axes:
    """Four draws: the second threshold of the best, improved and memoryless rules."""
    ax, flat = square(ax), memoryless_thresholds(4)[1]
    draw_threshold(ax, exact.second_draw(4).threshold)
    first = np.linspace(0, 1, 201)
    second = [improved.threshold(4, [x]) for x in first]
    ax.plot(first, second, color=INK, lw=1.2, linestyle="--", label="improved")
    ax.plot([0, 1], [flat, flat], color=FAINT, linestyle=":", label="memoryless")
    write(ax, "memoryless", (0, flat), (4, 3), FAINT)
    write(ax, "improved", (first[120], second[120]), (4, 3))
    write(ax, "best", (first[120], second[120]), (-10, -12))
    ax.set(ylim=(0.22, 0.47), aspect="auto")
    return ax


@styled
def score_strips(scores: Mapping[str, ArrayLike], *, ax: Axes | None = None) -> Axes:
    """A strip of dots for each named score, one dot a game, and a bar at the mean."""
    ax = frame(ax, "score", "way of scoring", size=(6.6, 0.9 + 0.8 * len(scores)))
    for row, (name, given) in enumerate(scores.items()):
        each = row_of_floats("scores", given)
        heights = row + np.linspace(-0.3, 0.3, len(each))
        ax.plot(each, heights, ".", color=FAINT, ms=2.5, label=name)
        ax.plot([each.mean()] * 2, [row - 0.42, row + 0.42], color=INK, label="mean")
    ax.set_yticks(range(len(scores)), list(scores))
    ax.set_ylim(len(scores) - 0.5, -0.5)
    return ax


@styled
def score_tails(scores: Mapping[str, ArrayLike], *, ax: Axes | None = None) -> Axes:
    """The share of games that end each distance or more from their score's mean."""
    ax = frame(ax, "distance from the mean", "share of games at least as far")
    for (name, given), side in zip(scores.items(), cycle([(6, 4), (-6, -4)])):
        each = row_of_floats("scores", given)
        apart = np.sort(np.abs(each - each.mean()))[::-1]
        counts = np.unique(np.geomspace(1, len(each) / 2, 300).astype(int))
        curve = apart[counts - 1], counts / len(each)
        named_curves(ax, {name: curve}, len(counts) // 3, [side])
    ax.set(xscale="log", yscale="log")
    return ax


@styled
def poisson_game(
    times: ArrayLike, heights: ArrayLike, *, ax: Axes | None = None
) -> Axes:
    """The low points of a Poisson game, and the one that the memoryless rule keeps."""
    ax, top = frame(ax, "time $t$", "height $y$"), 16
    t, y = row_of_floats("times", times), row_of_floats("heights", heights)
    left, a = poisson.periods()
    starts, bars = 1 - left[a <= top], a[a <= top]
    ax.fill_between([*starts, 1], [*bars, top], color=KEEP, alpha=0.15, lw=0)
    ax.plot(starts, bars, color=INK, lw=1, label="threshold")
    under = y <= a[np.searchsorted(1 - left, t, side="right") - 1]
    end = t[under].min(initial=1)
    ax.plot(t[t < end], y[t < end], "x", color=PASS, label="pass")
    ax.plot(t[t == end], y[t == end], "o", color=KEEP, label="keep")
    ax.plot(t[t > end], y[t > end], "o", color=FAINT, mfc="none", ms=5, label="later")
    for height in y[t == end]:
        write(ax, "keep", (end, height), (6, 0), KEEP)
    write(ax, "threshold", (0, a[0]), (4, -2))
    ax.set(xlim=(0, 1), ylim=(0, top))
    return ax


@styled
def closing_in(
    values: Mapping[int, SupportsFloat],
    brackets: Mapping[int, Bracket],
    limit: Bracket,
    *,
    ax: Axes | None = None,
) -> Axes:
    """V(n), and v(n) from ``values`` and ``brackets``, beside the bounds on v."""
    ax = frame(ax, "number of draws $n$", "expected rank")
    best = {n: float(v) for n, v in values.items()}
    best |= {n: (found.lower + found.upper) / 2 for n, found in brackets.items()}
    sizes = sorted(best)
    span = np.unique(np.geomspace(sizes[0], sizes[-1], 30).round().astype(int))
    forgetful = np.array([memoryless_value(n) for n in span])
    ax.plot(span, forgetful, "--", color=INK, lw=1, label="V(n)")
    # Straight lines between the few values of v(n) would cut across its curve.
    saved = [memoryless_value(n) - best[n] for n in sizes]
    guide = forgetful - np.interp(np.log(span), np.log(sizes), saved)
    ax.plot(span, guide, color=FAINT, lw=0.8, label="guide")
    ax.plot(list(values), [best[n] for n in values], ".", color=INK)
    for n, found in brackets.items():
        ax.plot([n, n], [found.lower, found.upper], "_-", color=INK, label="bracket")
    ax.axhspan(limit.lower, limit.upper, color=TINT["A2"], lw=1.5, label="limit")
    write(ax, "bounds on $v$", (sizes[0], limit.lower), (0.1, -3))
    at = span[2 * len(span) // 3]
    write(ax, "$V(n)$", (at, memoryless_value(at)), (-2, 4))
    write(ax, "$v(n)$", (at, guide[span == at][0]), (4, -8))
    ax.set(xscale="log", ymargin=0.1)
    return ax
