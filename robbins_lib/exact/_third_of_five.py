"""The third of five draws, over the triangle of sorted histories.

Lines cut the triangle into tiles, within which the draw meets one column of segments.
Conics cut a tile into patches, within which the regret turns positive in one segment.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import sympy as sp

from .._algebra import collected
from .._base.loss import checked_loss
from ._columns import Draw, Segment
from ._polygons import Polygon, clipped, extremes, inside
from ._symbols import ordered_symbols

_HISTORY = ordered_symbols(2)
_DRAW = Draw(_HISTORY, sp.Symbol("x3"), checked_loss(None, 5))
_collected = cache(collected)


@dataclass(frozen=True)
class Patch:
    """Histories with one formula for h3, and one for the best expected rank."""

    region: str
    """``Sj`` if h3 sticks to the j-th smallest past value. The regions in which the two
    costs cross are ``C1``, ``C2``, ..., from the largest histories to the smallest."""
    gap: int
    """How many past values lie below the threshold."""
    case: str | None
    """The case of ``last_choice(3)`` that passing h3 leads to, or ``None`` if h3
    sticks to a past value."""
    threshold: sp.Expr
    cost: sp.Expr
    margin: sp.Expr
    """In its tile, the patch that applies is the first whose margin is not negative."""


@dataclass(frozen=True)
class Tile:
    """A convex polygon of histories, written in ``ordered_symbols(2)``."""

    corners: Polygon
    margins: tuple[sp.Expr, ...]
    """The tile that applies is the first with no negative margin."""
    segments: tuple[Segment, ...]
    """What the third draw, ``x3``, passes through on its way from 0 to 1."""
    patches: tuple[Patch, ...]


@cache
def third_of_five() -> tuple[Tile, ...]:
    """Solve the third of five draws, for every history.

    >>> sorted({patch.region for tile in third_of_five() for patch in tile.patches})
    ['C1', 'C2', 'C3', 'C4', 'C5', 'C6', 'C7', 'C8', 'S1', 'S2']
    """
    zero, one = sp.S.Zero, sp.S.One
    tiles = list(_tiles(((zero, zero), (one, one), (zero, one)), ()))
    found = {(patch.gap, patch.case) for tile in tiles for patch in tile.patches}
    possible = [(gap, c.name) for gap, cases in enumerate(_DRAW.cases) for c in cases]
    crossings = [place for place in possible if place in found]

    def named(patch: Patch) -> Patch:
        if patch.case is None:
            return replace(patch, region=f"S{patch.gap + 1}")
        return replace(patch, region=f"C{crossings.index((patch.gap, patch.case)) + 1}")

    return tuple(replace(t, patches=tuple(map(named, t.patches))) for t in tiles)


@cache
def choices() -> list[tuple[Patch, tuple[sp.Expr, ...]]]:
    """Each patch with its margins. The first with no negative margin applies."""
    return [
        (patch, tuple(m for m in (*tile.margins, patch.margin) if m != 0))
        for tile in third_of_five()
        for patch in tile.patches
    ]


def _tiles(polygon: Polygon, margins: tuple[sp.Expr, ...]) -> Iterator[Tile]:
    """Take the column of one point, and cut off the parts where it does not hold."""
    column = _DRAW.column(dict(zip(_HISTORY, inside(polygon), strict=True)))
    for line in _conditions(column):
        if any(line(*corner) < 0 for corner in polygon):
            yield from _tiles(clipped(polygon, -line), (*margins, -line.as_expr()))
            polygon = clipped(polygon, line)
    yield Tile(polygon, margins, column, tuple(_patches(polygon, column)))


@cache
def _conditions(column: tuple[Segment, ...]) -> list[sp.Poly]:
    """Linear polynomials, none of which is negative where the column holds."""
    lines = []
    for segment in column:
        cases = _DRAW.cases[_DRAW.keeps.index(segment.keep)]
        index = [case.name for case in cases].index(segment.region)
        # The margins rise with the draw, so one end of the segment decides each.
        lines.append(segment.top - segment.bottom)
        lines.append(cases[index].margin.xreplace({_DRAW.x: segment.bottom}))
        if index:
            lines.append(-cases[index - 1].margin.xreplace({_DRAW.x: segment.top}))
    return [sp.Poly(line, *_HISTORY, domain="QQ") for line in lines]


def _patches(polygon: Polygon, column: Sequence[Segment]) -> Iterator[Patch]:
    regrets = _DRAW.regrets(column)
    for rise in range(1, len(regrets)):
        if regrets[rise] == regrets[rise - 1]:
            continue
        least, most = extremes(polygon, sp.Poly(regrets[rise], *_HISTORY, domain="QQ"))
        if most > 0:
            index, crosses = rise // 2, rise % 2 == 1  # Each segment has two ends.
            segment = column[index]
            gap, case = _DRAW.keeps.index(segment.keep), segment.region
            margin = regrets[rise] if least < 0 else sp.S.Zero
            threshold, cost = _DRAW.play(column, index, crosses=crosses)
            if not crosses:
                yield Patch("", gap - 1, None, threshold, cost, margin)
            else:
                divides = sp.denom(threshold).free_symbols
                cost = _collected(cost, next(iter(divides), _HISTORY[0]))
                yield Patch("", gap, case, threshold, cost, margin)
        if least >= 0:
            return
