"""Figures of the small games that bound every rule."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes

from .. import exact
from ..boxes import Plan, Solution
from ..published import Claim
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, frame, square, write
from ._thresholds import draw_threshold

_Curve = Callable[[float], SupportsFloat]


@styled
def prize_map(lower: _Curve, upper: _Curve, *, ax: Axes | None = None) -> Axes:
    """Three draws: the second draws at which each of two players collects.

    ``lower`` and ``upper`` give a player's tally from the first draw.
    """
    ax, first = square(ax), np.linspace(0, 1, 400)
    for tally, side, colour in (lower, -1, PASS), (upper, 1, KEEP):
        far = [0.5 + side * max(float(tally(s)), 0) / 2 for s in first]
        ax.fill_between(first, 0.5, far, color=colour, alpha=0.3, lw=0)
    ax.axhline(0.5, color=FAINT, linestyle="--", lw=1)
    draw_threshold(ax, exact.second_draw(3).threshold)
    write(ax, "lower player", (0.3, 0.25), (0, -2), PASS)
    write(ax, "upper player", (0.7, 0.75), (0, 2), KEEP)
    write(ax, "$a_2$", (0.05, 0.5), (0, 4), FAINT)
    write(ax, "$h_2$", (0.93, 0.5), (0, -6))
    return ax


@styled
def winnings_and_toll(
    winnings: _Curve, threshold: float, toll: float, *, ax: Axes | None = None
) -> Axes:
    """A player's mean winnings after each first draw, and a toll under a threshold."""
    ax, first = frame(ax, "first draw $x_1$", "mean winnings"), np.linspace(0, 1, 400)
    won, free = np.array([float(winnings(s)) for s in first]), first > threshold
    kept = np.where(free, won, np.maximum(won - toll, 0))
    ax.fill_between(first, won - kept, won, color=PASS, alpha=0.3, lw=0)
    ax.plot(first, won, color=PASS, label="winnings")
    ax.plot([0, threshold], [toll, toll], color=INK, label="toll")
    ax.axvline(threshold, color=FAINT, linestyle="--", lw=1)
    write(ax, "toll", (threshold / 2, toll), (0, 4))
    write(ax, "$a_1$", (threshold, won.max()), (-4, 0), FAINT)
    write(ax, "lower player", (first[won.argmax()], won.max() / 2), (6, 0), PASS)
    ax.set_xlim(0, 1)
    return ax


@styled
def box_values(plan: Plan, solution: Solution, *, ax: Axes | None = None) -> Axes:
    """A plan's boxes. The darker a box, the more its games win for its size."""
    ax = frame(ax, "draw $k$", "value $x$", (6.6, 4))
    lowest, densities = plan.stages[0].threshold / 2, []
    for before, stage, gains in zip(
        plan.ends, plan.stages, solution.gains, strict=False
    ):
        heights = np.diff(np.log(np.maximum(stage.edges, 1e-9)))
        densities.append(gains.sum(axis=0) / (heights * (stage.last - before)))
    darkest = max(each.max() for each in densities)
    for before, stage, density in zip(plan.ends, plan.stages, densities, strict=False):
        edges = np.maximum(stage.edges, lowest)
        ax.bar(
            before + 0.5,
            np.diff(edges),
            stage.last - before,
            edges[:-1],
            align="edge",
            color=[
                (KEEP if low >= stage.threshold else PASS, np.sqrt(each / darkest))
                for low, each in zip(stage.edges, density, strict=False)
            ],
            edgecolor=(FAINT, 0.5),
            lw=0.3,
        )
    thresholds = [stage.threshold for stage in plan.stages]
    ax.stairs(thresholds, np.add(plan.ends, 0.5), baseline=None, color=INK, lw=1.5)
    paper = {"facecolor": "white", "edgecolor": "none", "pad": 2}
    write(ax, "to depart is to keep", (1, 0.5), (20, 0), KEEP, bbox=paper)
    write(ax, "to depart is to pass", (plan.n - 1, lowest), (-20, 10), PASS, bbox=paper)
    ax.set(yscale="log", xlim=(0.5, plan.n - 0.5), ylim=(lowest, 1))
    return ax


@styled
def lower_bounds(
    ours: Mapping[int, SupportsFloat],
    values: Mapping[int, SupportsFloat],
    claims: Iterable[Claim],
    *,
    ax: Axes | None = None,
) -> Axes:
    """Our bounds under the ``values`` of v(n), and others' bounds on v as lines."""
    ax = frame(ax, "number of draws $n$", "expected rank", (6.6, 4))
    sizes = sorted(values)
    ax.plot(
        sizes,
        [float(values[n]) for n in sizes],
        "o-",
        color=FAINT,
        mfc="white",
        lw=1,
        label="values",
    )
    ax.plot(
        list(ours), [*map(float, ours.values())], "^", color=KEEP, ms=5, label="ours"
    )
    write(ax, "$v(n)$", (sizes[-2], float(values[sizes[-2]])), (-4, 6), FAINT)
    write(ax, "proved here", (max(ours), float(ours[max(ours)])), (-0.1, -10), KEEP)
    for claim in claims:
        height = float(Fraction(claim.lower or 1))
        ax.axhline(height, color=INK, linestyle=":", lw=1)
        write(
            ax, f"${claim.statement}$, {claim.source}", (max(ours), height), (-0.1, 2)
        )
    ax.set(xscale="log", ymargin=0.1)
    return ax
