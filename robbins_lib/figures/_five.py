"""Maps of the (x1, x2) square for five draws."""

from itertools import pairwise

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Polygon

from .. import exact
from .._base.checks import Floats
from ..exact._third_of_five import choices
from ..five_draws import second_threshold
from ..five_draws._lines import line
from ._plotted import styled
from ._style import FAINT, INK, TINT, frame, mark_across, square, write
from ._thresholds import subscript

_POINTS, _BORDER = 500, "#555555"
_CLEARING = {"color": "white", "pad": 0.5}


def _heights(formula: sp.Expr, low: Floats, high: Floats) -> Floats:
    return np.asarray(sp.lambdify(exact.ordered_symbols(2), formula)(low, high))


def _tint(patch: exact.Patch) -> tuple[float, float, float]:
    """That of the four-draw region with its threshold in the same place."""
    return to_rgb(TINT[f"{'B' if patch.case else 'A'}{patch.gap + 1}"])


@styled
def five_draw_regions(*, ax: Axes | None = None) -> Axes:
    """The ten regions of h3."""
    return _tinted_patches(ax, mirrored=True)


def _tinted_patches(ax: Axes | None, mirrored: bool) -> Axes:
    """``mirrored`` names the regions below the diagonal too."""
    from scipy.ndimage import distance_transform_edt

    ax = square(frame(ax, "", "", size=(5.4, 5.2)))
    first, second = np.meshgrid(*[np.linspace(0, 1, _POINTS)] * 2)
    low, high = np.minimum(first, second), np.maximum(first, second)
    patches, margins = zip(*choices(), strict=True)
    holds = {m: _heights(m, low, high) >= 0 for some in margins for m in some}
    applies = [
        np.all([low >= 0, *(holds[m] for m in some)], axis=0) for some in margins
    ]
    index = np.argmax(applies, axis=0)
    regions = np.array([patch.region for patch in patches])[index]
    for region in np.unique(regions):
        wing = (regions == region) & (first <= second)
        at = np.argmax(distance_transform_edt(np.pad(wing, 1))[1:-1, 1:-1])
        small, large = first.flat[at], second.flat[at]
        tint = _tint(patches[index.flat[at]])
        ax.contourf(first, second, regions == region, [0.5, 1.5], colors=[tint])
        ground = {**_CLEARING, "color": tint}
        write(ax, subscript(region), (small, large), bbox=None if mirrored else ground)
        if mirrored and large - small > 0.08:
            write(ax, subscript(region), (large, small))
    across, up = first[::5, ::5] * 1.04 - 0.01, second[::5, ::5] * 1.04 - 0.01
    for tile in exact.third_of_five():
        corners = np.array(tile.corners, float)
        for patch in tile.patches[:-1]:
            heights = _heights(patch.margin, across, up)
            for side, outline in [(heights, corners), (heights.T, corners[:, ::-1])]:
                border = ax.contour(across, up, side, [0], colors=_BORDER, linewidths=1)
                border.set_clip_path(Polygon(outline, transform=ax.transData))
    ax.plot([0, 1], [0, 1], color=FAINT, lw=0.8, linestyle="--")
    ax.spines[:].set_visible(True)
    return ax


def _draw_second_threshold(ax: Axes) -> list[float]:
    edges = [float(arc.right) for arc in second_threshold()[:-1]]
    first = np.union1d(np.linspace(0, 1, 101), edges)
    ax.plot(
        first, [line(x).edges[0] for x in first], color=INK, lw=2, label="threshold"
    )
    heights = [line(x).edges[0] for x in edges]
    ax.plot(edges, heights, "o", color=INK, ms=4, label="breakpoint")
    return edges


@styled
def five_draw_map(*, ax: Axes | None = None) -> Axes:
    """The graph of h2 on its way through those regions, and through the tiles. One
    region, the last piece, and the tile that holds that piece are named."""
    ax = _tinted_patches(ax, mirrored=False)
    sides = {
        frozenset(side)
        for tile in exact.third_of_five()
        for side in pairwise([*tile.corners, tile.corners[0]])
    }
    for side in sorted(sorted(side) for side in sides):
        low, high = np.array(side, float).T
        ax.plot(low, high, high, low, color="#A8A8A8", lw=0.5, label="tile", zorder=1.5)
    start = _draw_second_threshold(ax)[-1]
    last_piece = np.array([(x, line(x).edges[0]) for x in np.linspace(start, 1, 5)])
    ax.plot(*last_piece.T, color=INK, lw=5, solid_capstyle="butt", label="piece")
    # Under the diagonal, a history's larger value comes first.
    tiles = (np.array(tile.corners, float)[:, ::-1] for tile in exact.third_of_five())
    holder = next(t for t in tiles if Polygon(t).contains_point(last_piece[2], 0))
    ax.add_patch(Polygon(holder, fill=False, hatch="////", color=_BORDER, label="tile"))
    for words, at, place in [
        ("a region:\nall of $S_1$", (0.3, 0.87), (0.12, 0.79)),
        ("a tile", (0.85, 0.35), (0.88, 0.485)),
        ("a piece", last_piece[2], (0.88, 0.17)),
        ("$h_2(x_1)$", (0.62, line(0.62).edges[0]), (0.63, 0.17)),
    ]:
        arrow, box = {"arrowstyle": "->", "color": INK}, {**_CLEARING, "pad": 2}
        ax.annotate(words, at, place, ha="center", arrowprops=arrow, bbox=box)
    return ax


@styled
def five_draw_threshold(*, ax: Axes | None = None) -> Axes:
    """Five draws: h2 against the first draw, with its breakpoints."""
    ax = frame(ax, "first draw $x_1$", "threshold $h_2$")
    edges = _draw_second_threshold(ax)
    mark_across(ax, edges, [rf"$\gamma_{i}$" for i in range(1, len(edges) + 1)])
    ax.set_xlim(0, 1)
    return ax
