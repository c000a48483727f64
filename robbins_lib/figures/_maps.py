"""Maps of the (x1, x2) square for four draws."""

from collections.abc import Iterable
from itertools import pairwise
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes

from ..base._checks import History, checked_row, unit_number
from ..base._loss import Loss, checked_loss
from ..base._tables import by_values
from ..play._answers import threshold
from ..small_games import exact
from ..small_games._closed_forms import compiled_threshold
from ._style import FAINT, INK, KEEP, PASS, TINT, frame, mark_across, square, write
from ._thresholds import draw_threshold, mark_breakpoints, sampled, subscript

# Clear of the diagonal and of the graph of h2, and mostly between its breakpoints.
_NAME_PLACES = [("B3", 0.18, 0.06), ("A2", 0.385, 0.09), ("B2", 0.18, 0.82)]
_NAME_PLACES += [("B2", 0.71, 0.14), ("A1", 0.59, 0.82), ("B1", 0.93, 0.81)]


def _tinted(ax: Axes, strips: Iterable[exact.Strip]) -> Axes:
    for strip in strips:
        for segment in strip.segments:
            across, bottom = sampled(segment.bottom, strip.left, strip.right)
            _, top = sampled(segment.top, strip.left, strip.right)
            tint = TINT.get(segment.region, "white")
            ax.fill_between(across, bottom, top, color=tint, label=segment.region)
        for lower, upper in pairwise(strip.segments):
            if lower.region != upper.region:
                points = sampled(lower.top, strip.left, strip.right)
                ax.plot(*points, color=FAINT, lw=1, label="border")
    ax.plot([0, 1], [0, 1], color=FAINT, lw=0.8, linestyle="--")
    return ax


def regions(*, ax: Axes | None = None) -> Axes:
    """The five regions of h3."""
    ax = _tinted(square(ax), exact.strips(4))
    for region, x, y in _NAME_PLACES:
        write(ax, subscript(region), (x, y), size=1.2)
    return ax


def loss_map(loss: Loss, *, ax: Axes | None = None) -> Axes:
    """The regions of h3 and the graph of h2, for a loss of the four ranks."""
    losses = checked_loss(loss, 4)
    strips = exact.strips(4, loss=losses)
    ax = _tinted(square(ax), strips)
    for border in [line for line in ax.lines if line.get_label() == "border"]:
        # A vertical border is no segment's end, but its mirror image is.
        ax.plot(*border.get_data()[::-1], color=FAINT, lw=1)
    draw_threshold(ax, exact.second_draw(4, loss=losses).threshold)
    drawn, spots = np.concatenate([line.get_xydata() for line in ax.lines]), []
    for strip in strips:
        for s in strip.segments:
            across, low = sampled(s.bottom, strip.left, strip.right)
            up = np.linspace(low, sampled(s.top, strip.left, strip.right)[1], 12)
            for x, y in np.broadcast(across[4::8], up[1:-1, 4::8]):
                # The diagonal is only a guide, so a small region's name may cut it.
                room = min(x, y, 1 - x, 1 - y, abs(x - y) / 2 + 0.08)
                room = round(min(room, np.hypot(*(drawn - (x, y)).T).min()), 6)
                spots.append((room, (s.region, s.region == "B2" and y > x), (x, y)))
    for (region, _), roomiest in {wing: at for _, wing, at in sorted(spots)}.items():
        write(ax, subscript(region), roomiest)
    return ax


def vertical_line(first: SupportsFloat, *, ax: Axes | None = None) -> Axes:
    """The second draws that can follow one first draw, kept and passed."""
    x = float(unit_number("first", first))
    ax, turn = regions(ax=ax), threshold(4, [x])
    ax.plot([x, x], [0, turn], color=KEEP, lw=3, label="keep")
    ax.plot([x, x], [turn, 1], color=PASS, lw=3, linestyle="--", label="pass")
    ax.plot(x, turn, "o", color=INK)
    write(ax, "keep", (x, 0.65 * turn), (5 if x < 0.5 else -5, 0), KEEP)
    write(ax, "pass", (x, 0.94 if x < 0.5 else 0.58), (5 if x < 0.2 else -5, 0), PASS)
    write(ax, "$h_2$", (x, turn), (5, -2 if turn == x else 3))
    return ax


def threshold_map(*, ax: Axes | None = None) -> Axes:
    """The graph of h2 on its way through the regions."""
    ax, h2 = regions(ax=ax), exact.second_draw(4).threshold
    draw_threshold(ax, h2)
    mark_breakpoints(ax, h2)
    heights = [float(h2(edge)) for edge in h2.breakpoints]
    ax.plot([float(edge) for edge in h2.breakpoints], heights, "o", color=INK, ms=4)
    write(ax, "$h_2(x_1)$", (0.72, threshold(4, [0.72])), (0, -6))
    return ax


def threshold_close_up(*, ax: Axes | None = None) -> Axes:
    """The same graph, stretched upwards to show where it crosses the borders."""
    ax = threshold_map(ax=frame(ax, "", ""))
    ax.set(ylim=(0.2, 0.48), aspect="auto")
    at = {"B3": (0.06, 0.24), "A2": (0.35, 0.27), "B2": (0.75, 0.27), "A1": (0.8, 0.45)}
    for region, place in at.items():
        write(ax, subscript(region), place, size=1.2)
    return ax


def strip_map(*, ax: Axes | None = None) -> Axes:
    """The strips of x1 in which the cost of passing it has one formula."""
    ax, second = regions(ax=ax), exact.second_draw(4)
    draw_threshold(ax, h2 := second.threshold)
    mark_breakpoints(ax, h2)
    others = [edge for edge in second.cost.breakpoints if edge not in h2.breakpoints]
    for edge in others:
        ax.axvline(float(edge), color=INK, lw=0.7, label="strip")
    ticks = [0, *others, 1]
    ax.set_xticks([float(tick) for tick in ticks], [str(tick) for tick in ticks])
    return ax


def decision_map(
    third: SupportsFloat, examples: Iterable[History] = (), *, ax: Axes | None = None
) -> Axes:
    """The histories after which one third draw is kept, with numbered examples."""
    x, ax = float(unit_number("third", third)), square(ax)
    first, second = np.meshgrid(*[np.linspace(0, 1, 401)] * 2)
    room = compiled_threshold(4, 3)(first, second) - x
    ax.contourf(first, second, room, [-2, 0, 2], colors=[PASS, KEEP], alpha=0.25)
    ax.contour(first, second, room, [0], colors=INK, linewidths=1)
    for at in [(0.75, 0.75), (0.25, 0.25), (0.11, 0.65), (0.65, 0.11)]:
        keeps = x <= threshold(4, at)
        write(ax, "keep" if keeps else "pass", at, color=KEEP if keeps else PASS)
    for number, history in enumerate(by_values(examples), start=1):
        pair = checked_row("examples", history)
        across, up = (float(unit_number("examples", past)) for past in pair)
        ax.plot(across, up, "o", color=INK, ms=4, clip_on=False, label="example")
        write(ax, str(number), (across, up), (3, 0), size=0.9)
    mark_across(ax, [x], ["$x_3$"])
    return ax
