"""Maps of the (x1, x2) square for four draws."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes

from .. import exact
from .._answers import threshold
from .._base.checks import Floats, History, checked_row, unit_number
from .._base.loss import Loss, checked_loss
from .._base.tables import by_values
from ..exact._closed_forms import compiled_threshold
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, TINT, frame, mark_across, square, write
from ._thresholds import draw_threshold, graph_of, mark_breakpoints, subscript

# Clear of the diagonal and of the graph of h2, and mostly between its breakpoints.
_NAME_PLACES = [
    ("B3", (0.18, 0.06)),
    ("A2", (0.385, 0.09)),
    ("B2", (0.18, 0.82)),
    ("B2", (0.71, 0.14)),
    ("A1", (0.625, 0.82)),
    ("B1", (0.93, 0.81)),
]
_CLOSE_UP_NAME_PLACES = [
    ("B3", (0.06, 0.24)),
    ("A2", (0.35, 0.27)),
    ("B2", (0.75, 0.27)),
    ("A1", (0.8, 0.45)),
]
_Place = tuple[float, float]


def _tinted(ax: Axes, strips: Iterable[exact.Strip]) -> Axes:
    for strip in strips:
        for segment in strip.segments:
            across, bottom = graph_of(segment.bottom, strip.left, strip.right)
            _, top = graph_of(segment.top, strip.left, strip.right)
            tint = TINT.get(segment.region, "white")
            ax.fill_between(across, bottom, top, color=tint, label=segment.region)
        for lower, upper in pairwise(strip.segments):
            if lower.region != upper.region:
                points = graph_of(lower.top, strip.left, strip.right)
                ax.plot(*points, color=FAINT, lw=1, label="border")
    ax.plot([0, 1], [0, 1], color=FAINT, lw=0.8, linestyle="--")
    return ax


def _write_names(ax: Axes, places: Iterable[tuple[str, _Place]]) -> None:
    for region, place in places:
        write(ax, subscript(region), place, size=1.2)


@styled
def regions(*, ax: Axes | None = None) -> Axes:
    """The five regions of h3."""
    ax = _tinted(square(ax), exact.strips(4))
    _write_names(ax, _NAME_PLACES)
    return ax


@styled
def loss_map(loss: Loss, *, ax: Axes | None = None) -> Axes:
    """The regions of h3 and the graph of h2, for a loss of the four ranks."""
    losses = checked_loss(loss, 4)
    strips = exact.strips(4, loss=losses)
    ax = _tinted(square(ax), strips)
    borders = [line for line in ax.lines if line.get_label() == "border"]
    for border in borders:
        # A vertical border is no segment's end, but its mirror image is.
        across, up = border.get_data()
        ax.plot(up, across, color=FAINT, lw=1)
    draw_threshold(ax, exact.second_draw(4, loss=losses).threshold)
    for region, place in _roomiest_places(ax, strips):
        write(ax, subscript(region), place)
    return ax


def _roomiest_places(
    ax: Axes, strips: Iterable[exact.Strip]
) -> list[tuple[str, _Place]]:
    """Where to name each region. B2 has a wing on each side of the diagonal."""
    ink = np.concatenate([line.get_xydata() for line in ax.lines])
    candidates = []
    for region, (x, y) in _places_inside(strips):
        is_upper_wing = region == "B2" and y > x
        candidates.append((_room_at(x, y, ink), region, is_upper_wing, (x, y)))
    roomiest = {}
    for _, region, is_upper_wing, place in sorted(candidates):
        roomiest[region, is_upper_wing] = region, place
    return list(roomiest.values())


def _places_inside(strips: Iterable[exact.Strip]) -> Iterator[tuple[str, _Place]]:
    """A grid of ten by ten places in each segment, with its region."""
    for strip in strips:
        for segment in strip.segments:
            across, bottom = graph_of(segment.bottom, strip.left, strip.right)
            _, top = graph_of(segment.top, strip.left, strip.right)
            for column in range(4, len(across), 8):
                for y in np.linspace(bottom[column], top[column], 12)[1:-1]:
                    yield segment.region, (across[column], y)


def _room_at(x: float, y: float, ink: Floats) -> float:
    to_the_frame = min(x, y, 1 - x, 1 - y)
    # The diagonal is only a guide, so a small region's name may cut it.
    to_the_diagonal = abs(x - y) / 2 + 0.08
    to_a_line = np.hypot(ink[:, 0] - x, ink[:, 1] - y).min()
    # Rounded, so that every machine breaks a tie in the same way.
    return float(round(min(to_the_frame, to_the_diagonal, to_a_line), 6))


@styled
def vertical_line(first: SupportsFloat, *, ax: Axes | None = None) -> Axes:
    """The second draws that can follow one first draw, kept and passed."""
    x = float(unit_number("first", first))
    turn = threshold(4, [x])
    ax = regions(ax=ax)
    ax.plot([x, x], [0, turn], color=KEEP, lw=3, label="keep")
    ax.plot([x, x], [turn, 1], color=PASS, lw=3, linestyle="--", label="pass")
    ax.plot(x, turn, "o", color=INK)
    # Each label goes where it misses the regions' names and borders.
    left, right = (-5, 0), (5, 0)
    write(ax, "keep", (x, 0.65 * turn), right if x < 0.7 else left, KEEP)
    pass_height = 0.94 if x < 0.5 else 0.58
    write(ax, "pass", (x, pass_height), right if x < 0.2 else left, PASS)
    write(ax, "$h_2$", (x, turn), (5, -2))
    return ax


@styled
def threshold_map(*, ax: Axes | None = None) -> Axes:
    """The graph of h2 on its way through the regions."""
    ax = regions(ax=ax)
    h2 = exact.second_draw(4).threshold
    draw_threshold(ax, h2)
    mark_breakpoints(ax, h2)
    across = [float(edge) for edge in h2.breakpoints]
    up = [float(h2(edge)) for edge in h2.breakpoints]
    ax.plot(across, up, "o", color=INK, ms=4)
    write(ax, "$h_2(x_1)$", (0.72, threshold(4, [0.72])), (0, -6))
    return ax


@styled
def threshold_close_up(*, ax: Axes | None = None) -> Axes:
    """The same graph, stretched upwards to show where it crosses the borders."""
    ax = threshold_map(ax=frame(ax, "", ""))
    ax.set(ylim=(0.2, 0.48), aspect="auto")
    _write_names(ax, _CLOSE_UP_NAME_PLACES)
    return ax


@styled
def strip_map(*, ax: Axes | None = None) -> Axes:
    """The strips of x1 in which the cost of passing it has one formula."""
    ax = regions(ax=ax)
    second = exact.second_draw(4)
    h2 = second.threshold
    draw_threshold(ax, h2)
    mark_breakpoints(ax, h2)
    others = [edge for edge in second.cost.breakpoints if edge not in h2.breakpoints]
    for edge in others:
        ax.axvline(float(edge), color=INK, lw=0.7, label="strip")
    ticks = [0, *others, 1]
    ax.set_xticks([float(tick) for tick in ticks], [str(tick) for tick in ticks])
    return ax


@styled
def decision_map(
    third: SupportsFloat, examples: Iterable[History] = (), *, ax: Axes | None = None
) -> Axes:
    """The histories after which one third draw is kept, with numbered examples."""
    x = float(unit_number("third", third))
    ax = square(ax)
    draws = np.linspace(0, 1, 401)
    first, second = np.meshgrid(draws, draws)
    room = compiled_threshold(4, 3)(first, second) - x
    ax.contourf(first, second, room, [-2, 0, 2], colors=[PASS, KEEP], alpha=0.25)
    ax.contour(first, second, room, [0], colors=INK, linewidths=1)
    for place in [(0.75, 0.75), (0.25, 0.25), (0.11, 0.65), (0.65, 0.11)]:
        if x <= threshold(4, place):
            write(ax, "keep", place, color=KEEP)
        else:
            write(ax, "pass", place, color=PASS)
    _mark_examples(ax, examples)
    mark_across(ax, [x], ["$x_3$"])
    return ax


def _mark_examples(ax: Axes, examples: Iterable[History]) -> None:
    for number, history in enumerate(by_values(examples), start=1):
        pair = checked_row("examples", history)
        across, up = (float(unit_number("examples", past)) for past in pair)
        ax.plot(across, up, "o", color=INK, ms=4, clip_on=False, label="example")
        write(ax, str(number), (across, up), (3, 0), size=0.9)
