"""Figures of games as they are played."""

from collections.abc import Sequence
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from .._answers import threshold
from .._base.checks import checked_row, unit_number
from .._base.odds import Odds
from .._play.simulation import Tally
from ..game import rank
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, frame, mark_across, square, write


@styled
def game(
    draws: Sequence[SupportsFloat], *, best_rule: bool = False, ax: Axes | None = None
) -> Axes:
    """The draws of one game with their ranks, and how the best rule plays them."""
    values = [float(unit_number("draws", x)) for x in checked_row("draws", draws)]
    ax, n, playing = frame(ax, "draw", "value"), len(values), best_rule
    for k, x in enumerate(values, start=1):
        color, words = FAINT if best_rule else INK, f"{x:.2f}, rank {rank(x, values)}"
        shift = 7, -3 if playing else 0
        if playing:
            turn = threshold(n, values[: k - 1])
            ax.bar(k, turn, 0.12, color=KEEP, alpha=0.25, label="threshold")
            ax.bar(k, 1 - turn, 0.12, turn, color=PASS, alpha=0.25)
            if turn in values[: k - 1]:
                ends = values.index(turn) + 1, k
                ax.plot(ends, [turn, turn], ":", color=FAINT, lw=1, zorder=0)
            playing = x > turn
            color, verb = (PASS, "pass") if playing else (KEEP, "keep")
            write(ax, verb, (k, x), (7, 3), color, size=0.9)
        ax.plot(k, x, "o", color=color, label="draw")
        write(ax, words, (k, x), shift, color, size=0.9)
    ax.set(xticks=range(1, n + 1), xlim=(0.75, n + 0.9), ylim=(0, 1))
    return ax


@styled
def two_draw_outcomes(h: SupportsFloat, *, ax: Axes | None = None) -> Axes:
    """The two-draw games that end with rank 2 when the first threshold is h."""
    turn, ax = float(unit_number("h", h)), square(ax)
    for left, right, edge, color in [(0, turn, 0, KEEP), (turn, 1, 1, PASS)]:
        ax.axvspan(left, right, color=color, alpha=0.12, lw=0)
        corner = right if edge == 0 else left
        across, up = [left, right, corner], [left, right, edge]
        ax.fill(across, up, color=color, alpha=0.4, label="rank 2")
        write(ax, "rank 2", (float(np.mean(across)), float(np.mean(up))))
        verb = "keep" if edge == 0 else "pass"
        at = (left + right) / 2, 0.8 - 0.6 * edge
        write(ax, f"{verb} $x_1$\nrank 1", at, color=color)
    mark_across(ax, [turn], ["$h$"])
    return ax


@styled
def stop_shares(games: Tally | Odds, *, ax: Axes | None = None) -> Axes:
    """How often each draw is the one kept, in a tally or by the odds."""
    return _bar_chart(frame(ax, "draw kept", "share of games"), games.stops)


@styled
def rank_shares(games: Tally | Odds, *, ax: Axes | None = None) -> Axes:
    """How often the kept draw has each rank, in a tally or by the odds."""
    return _bar_chart(frame(ax, "rank of the kept draw", "share of games"), games.ranks)


def _bar_chart(ax: Axes, counts: Sequence[float]) -> Axes:
    places, shares = range(1, len(counts) + 1), np.array(counts) / sum(counts)
    bars = ax.bar(places, shares, color=KEEP)
    ax.bar_label(bars, [f"{share:.1%}" for share in shares], padding=2)
    ax.set_xticks(places)
    ax.margins(y=0.12)
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    return ax
