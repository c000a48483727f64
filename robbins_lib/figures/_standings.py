"""Figures that set rules, or published claims, side by side."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes

from .._play.comparison import Score
from .._play.simulation import Tally
from ..published import Claim
from ._plotted import styled
from ._style import FAINT, INK, frame, named_curves, write


def _escaped(name: object) -> str:
    """matplotlib would typeset what stands between two dollar signs."""
    return str(name).replace("$", r"\$")


@styled
def score_intervals(
    scores: Mapping[str, Score], z: float, *, ax: Axes | None = None
) -> Axes:
    """How far each rule is behind the first, with z standard errors either side."""
    first, *others = scores
    ax = frame(ax, f"average rank minus that of “{_escaped(first)}”", "rule")
    gaps = [scores[name].behind for name in others]
    means, reach = [gap.value for gap in gaps], [z * gap.error for gap in gaps]
    rows = range(len(others))
    ax.errorbar(means, rows, xerr=reach, fmt="o", color=INK, capsize=4, ms=4)
    ax.set_yticks(rows, [_escaped(name) for name in others])
    ax.axvline(0, color=FAINT, linestyle="--", lw=1)
    ax.set_ylim(len(others) - 0.5, -0.5)
    return ax


@styled
def rank_tails(tallies: Mapping[str, Tally], *, ax: Axes | None = None) -> Axes:
    """The share of games that end with each rank or worse, while 100 or more do."""
    ax, curves = frame(ax, "rank", "share of games with that rank or worse"), {}
    for name, games in tallies.items():
        tail = np.cumsum(games.ranks[::-1])[::-1]
        shown = tail[tail >= min(100, tail[0])]
        curves[_escaped(name)] = np.arange(1, len(shown) + 1), shown / tail[0]
    at = min(12, *(len(ranks) for ranks, _ in curves.values())) - 1
    named_curves(ax, curves, at, [(-4, -4), (4, 4), (4, 4)])
    ax.set(xscale="log", yscale="log", ymargin=0.1)
    return ax


@styled
def bounds(claims: Iterable[Claim], *, ax: Axes | None = None) -> Axes:
    """One row for each claim: the values that it allows, solid if it is proved."""
    rows = list(claims)
    ax = frame(ax, "expected rank", "source", size=(7.4, 0.8 + 0.45 * len(rows)))
    sides = [[side for side in (c.lower, c.upper) if side] for c in rows]
    numbers = [float(Fraction(side)) for both in sides for side in both]
    room = (max(numbers) - min(numbers)) / 5 or 0.1
    left, right = min(numbers) - room, max(numbers) + room
    for row, (claim, given) in enumerate(zip(rows, sides, strict=True)):
        ends = [float(Fraction(side)) for side in given]
        span = [ends[0] if claim.lower else left, ends[-1] if claim.upper else right]
        style, fill = ("-", INK) if claim.grade == "proved" else (":", "white")
        ax.plot(span, [row, row], style, color=INK, label=claim.grade)
        ax.plot(ends, [row] * len(ends), "o", color=INK, mfc=fill, ms=5)
        at, inwards = (ends[0], 1) if 2 * ends[0] < left + right else (ends[-1], -1)
        write(ax, f"${claim.statement}$, {claim.grade}", (at, row), (inwards, 4))
    ax.set_yticks(range(len(rows)), [claim.source for claim in rows])
    ax.set(xlim=(left, right), ylim=(len(rows) - 0.5, -0.8))
    return ax


@styled
def claims_by_n(claims: Iterable[Claim], *, ax: Axes | None = None) -> Axes:
    """Claims on v(n): triangles for bounds, and rings for estimates."""
    ax = frame(ax, "number of draws $n$", "expected rank")
    for claim in claims:
        if claim.draws is None:
            raise ValueError(f"claims must be about one n, not {claim.quantity}")
        markers = {claim.lower: "^", claim.upper: "v"}
        for side, marker in markers.items():
            if side:
                shape, fill = (marker, INK) if len(markers) == 2 else ("o", "none")
                point = (claim.draws, float(Fraction(side)))
                ax.plot(*point, shape, color=INK, mfc=fill, ms=5, label="claim")
    return ax
