"""Figures of the ranks-only and memoryless rules."""

from collections.abc import Mapping
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .. import exact
from .._answers import threshold
from .._base.checks import row_of_floats, whole_number
from .._ranks_only import ranks_only_thresholds
from ..memoryless import memoryless_thresholds, memoryless_value
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, frame, named_curves, square, write
from ._thresholds import draw_threshold


@styled
def rank_costs(go_on: Mapping[int, SupportsFloat], *, ax: Axes | None = None) -> Axes:
    """Ranks only: ``go_on[k]`` for k = 0 to n - 1, against the costs of keeping."""
    ax, n = frame(ax, "draw $k$", "expected rank"), len(go_on)
    draws = np.arange(1, n)
    passing = [float(go_on[k]) for k in range(1, n)]
    for j in range(1, 5):
        keeping = j * (n + 1) / (draws + 1)
        ax.plot(draws[j - 1 :], keeping[j - 1 :], ".-", color=KEEP, label="keep")
        write(ax, f"keep if $j = {j}$", (n - 1, keeping[-1]), (5, 0), KEEP)
    ax.plot(draws, passing, ".--", color=PASS, lw=2, label="pass")
    write(ax, "pass", (n - 1, passing[-1]), (0, 7), PASS)
    ax.set_ylim(0, 1.05 * passing[-1])
    ax.locator_params("x", nbins=10, integer=True)
    return ax


@styled
def rank_decisions(n: int, *, ax: Axes | None = None) -> Axes:
    """Ranks only: the choice at each draw and relative rank, for n up to 50."""
    most = np.array(ranks_only_thresholds(whole_number("n", n, 1, 50)))
    ax = frame(ax, "draw $k$", "relative rank $j$")
    draws, ranks = np.array(np.tril_indices(n)) + 1
    keeps = ranks <= most[draws - 1]
    ax.plot(draws[keeps], ranks[keeps], "o", color=KEEP, ms=5, label="keep")
    ax.plot(draws[~keeps], ranks[~keeps], "x", color=PASS, ms=4, label="pass")
    write(ax, "pass", (n / 2, n / 2), (-8, 8), PASS)
    write(ax, "keep", (n, n / 4), (8, 0), KEEP)
    ax.locator_params(nbins=10, integer=True, steps=[1, 5, 10])
    return ax


@styled
def forgetful_threshold(*, ax: Axes | None = None) -> Axes:
    """Three draws: h2 beside the memoryless rule's second threshold."""
    ax, (start, flat, _) = square(ax), memoryless_thresholds(3)
    draw_threshold(ax, exact.second_draw(3).threshold)
    ax.plot([0, 1], [flat, flat], color=INK, linestyle="--", label="memoryless")
    first = np.linspace(start, 1, 200)
    best = np.array([threshold(3, [x]) for x in first])
    for where, color in [(best >= flat, KEEP), (best < flat, PASS)]:
        ax.fill_between(first, best, flat, where=where, color=color, alpha=0.3, lw=0)
    ax.axvspan(0, first[0], color=FAINT, alpha=0.15, lw=0)
    write(ax, "$x_1$ is kept", (first[0] / 2, 0.9), color=FAINT)
    write(ax, "memoryless $a_2$", (0, flat), (4, 3))
    write(ax, "best $h_2(x_1)$", (2 / 3, 2 / 3), (0, 5))
    return ax


@styled
def scaled_thresholds(
    rules: Mapping[str, ArrayLike], *, ax: Axes | None = None
) -> Axes:
    """Named lists of memoryless thresholds, each a_k multiplied by n - k + 2."""
    ax, curves = frame(ax, "share of the game played, $k/n$", "$(n - k + 2)\\,a_k$"), {}
    for name, thresholds in rules.items():
        a = row_of_floats("rules", thresholds)
        k = np.arange(1, len(a))
        curves[name] = k / len(a), (len(a) - k + 2) * a[:-1]
    named_curves(ax, curves, 0, [(-5, 0)])
    ax.set(xticks=np.linspace(0, 1, 6), xlim=(-0.25, 1.02))
    return ax


@styled
def values_by_n(
    values: Mapping[str, Mapping[int, SupportsFloat]],
    limits: Mapping[str, SupportsFloat],
    *,
    ax: Axes | None = None,
) -> Axes:
    """Named expected ranks against n, with a level line for each named limit."""
    ax = frame(ax, "number of draws $n$", "expected rank")
    for name, limit in limits.items():
        ax.axhline(float(limit), color=FAINT, linestyle=":", lw=1, label="limit")
        write(ax, name, (1, float(limit)), (0.1, 2), FAINT)
    curves = {name: (list(v), [*map(float, v.values())]) for name, v in values.items()}
    named_curves(ax, curves, marker=".")
    ax.set(xscale="log", xmargin=0.08, ymargin=0.1)
    return ax


@styled
def memory_worth(
    values: Mapping[int, SupportsFloat], *, ax: Axes | None = None
) -> Axes:
    """V(n) - v(n) against n, given v(n)."""
    ax = frame(ax, "number of draws $n$", "ranks saved, $V(n) - v(n)$")
    saved = [memoryless_value(n) - float(best) for n, best in values.items()]
    ax.plot(list(values), saved, "o-", color=INK, label="saved", clip_on=False)
    ax.set_ylim(0, 1.2 * max(saved) + 1e-3)
    ax.locator_params("x", nbins=10, integer=True)
    return ax
