"""The second draw, by sweeping a vertical line across the (x1, x2) square.

The square is cut into strips within which no border crosses another and no
deciding polynomial changes sign. One rational point then speaks for a whole strip.
"""

from dataclasses import dataclass
from functools import cache
from itertools import combinations, groupby, pairwise

import sympy as sp

from .._algebra import collected, rational_between, rising_root, roots_between, sign
from .._checks import whole_number
from ..game import last_draw_cost, stop_line
from ..piecewise import Piece, Pieces
from ._last_choice import last_choice
from ._symbols import MOST_DRAWS, ordered_symbols, x1, x2

_ZERO, _ONE = sp.S.Zero, sp.S.One


@dataclass(frozen=True)
class Segment:
    """A stretch of x2, from ``bottom`` to ``top``, with one formula for each cost."""

    bottom: sp.Expr
    top: sp.Expr
    region: str
    keep: sp.Expr
    go_on: sp.Expr


@dataclass(frozen=True)
class Strip:
    """An interval of x1 over which a vertical line meets the same segments."""

    left: sp.Expr
    right: sp.Expr
    segments: tuple[Segment, ...]


@dataclass(frozen=True)
class SecondDraw:
    """The best play at the second draw, as functions of x1."""

    threshold: Pieces
    cost: Pieces
    """The best expected rank once x1 has been passed over."""


def strips(n: int) -> tuple[Strip, ...]:
    """The strips of the (x1, x2) square, for n = 3 or 4.

    >>> [segment.region for segment in strips(4)[0].segments]
    ['B3', 'B3', 'A2', 'B2']
    """
    return _strips(whole_number("n", n, 3, MOST_DRAWS))


def second_draw(n: int) -> SecondDraw:
    """The threshold h2 and the cost of passing x1, for n = 3 or 4.

    >>> second_draw(3).threshold.breakpoints
    (1/3, 2/3)
    """
    return _sweep(whole_number("n", n, 3, MOST_DRAWS))


@cache
def _regions(n: int, below: int) -> list[tuple[str, sp.Expr, sp.Expr]]:
    """Name, cost of going on and margin of each region on one side of the diagonal."""
    if n == 3:
        return [("last draw", last_draw_cost([x1, x2]), _ZERO)]
    order = dict(zip(ordered_symbols(2), (x1, x2) if below else (x2, x1), strict=True))
    return [(c.name, c.cost.subs(order), c.margin.subs(order)) for c in last_choice(2)]


@cache
def _strips(n: int) -> tuple[Strip, ...]:
    margins = [m for below in (0, 1) for _, _, m in _regions(n, below) if m != 0]
    borders = [_ZERO, _ONE, x1, *(sp.solve(m, x2)[0] for m in margins)]
    meetings = roots_between(
        (a - b for a, b in combinations(borders, 2)), x1, _ZERO, _ONE
    )
    found = []
    for segments, run in groupby(
        pairwise([_ZERO, *meetings, _ONE]),
        lambda ends: _column(n, borders, rational_between(*ends)),
    ):
        intervals = list(run)
        found.append(Strip(intervals[0][0], intervals[-1][1], segments))
    return tuple(found)


def _column(n: int, borders: list[sp.Expr], at: sp.Expr) -> tuple[Segment, ...]:
    """The segments of the vertical line x1 = at, from the bottom up."""
    height = {border: border.subs(x1, at) for border in borders}
    crossed = sorted(
        (b for b in borders if 0 <= height[b] <= 1), key=height.__getitem__
    )
    segments: list[Segment] = []
    for bottom, top in pairwise(crossed):
        point = {x1: at, x2: (height[bottom] + height[top]) / 2}
        below = 1 if at < point[x2] else 0
        name, go_on, _ = next(r for r in _regions(n, below) if r[2].subs(point) >= 0)
        keep = stop_line(below, x2, n - 1)
        if segments and (segments[-1].region, segments[-1].keep) == (name, keep):
            bottom = segments.pop().bottom
        segments.append(Segment(bottom, top, name, keep, go_on))
    return tuple(segments)


@cache
def _sweep(n: int) -> SecondDraw:
    thresholds, costs = [], []
    for strip in _strips(n):
        deciders = [
            _regret(segment, end)
            for segment in strip.segments
            for end in (segment.bottom, segment.top)
        ]
        cuts = roots_between(deciders, x1, strip.left, strip.right)
        for left, right in pairwise([strip.left, *cuts, strip.right]):
            threshold, cost = _play(strip.segments, rational_between(left, right))
            thresholds.append(Piece(left, right, threshold))
            costs.append(Piece(left, right, cost))
    return SecondDraw(Pieces.joined(x1, thresholds), Pieces.joined(x1, costs))


def _regret(segment: Segment, at: sp.Expr) -> sp.Expr:
    """What keeping x2 = at costs over passing it. It rises with x2."""
    return sp.expand((segment.keep - segment.go_on).subs(x2, at))


def _play(segments: tuple[Segment, ...], at: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The formulas for the threshold and the cost that hold around x1 = at."""
    index, turn = next(
        (i, s)
        for i, s in enumerate(segments)
        if sign(_regret(s, s.top).subs(x1, at)) > 0
    )
    if sign(_regret(turn, turn.bottom).subs(x1, at)) >= 0:
        threshold = turn.bottom
    else:
        threshold = rising_root(_regret(turn, x2), x2)
    stretches = [
        *((s.keep, s.bottom, s.top) for s in segments[:index]),
        (turn.keep, turn.bottom, threshold),
        (turn.go_on, threshold, turn.top),
        *((s.go_on, s.bottom, s.top) for s in segments[index + 1 :]),
    ]
    cost = _ZERO
    for integrand, bottom, top in stretches:
        primitive = sp.Poly(integrand, x2).integrate().as_expr()
        cost += primitive.subs(x2, top) - primitive.subs(x2, bottom)
    return threshold, collected(cost, x1)
