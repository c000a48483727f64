"""The second draw, by sweeping a vertical line across the (x1, x2) square.

The square is cut into strips within which no border crosses another and no
deciding polynomial changes sign. One rational point then speaks for a whole strip.
"""

from dataclasses import dataclass
from functools import cache
from itertools import combinations, groupby, pairwise

import sympy as sp

from .._algebra import collected, rational_between, roots_between, sign
from .._base.checks import whole_number
from .._base.loss import Loss, Losses
from ..piecewise import Piece, Pieces
from ._columns import Draw, Segment
from ._symbols import MOST_DRAWS, exact_losses, x1, x2

_ZERO, _ONE = sp.S.Zero, sp.S.One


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


def strips(n: int, *, loss: Loss | None = None) -> tuple[Strip, ...]:
    """The strips of the (x1, x2) square, for n = 3 or 4.

    >>> [segment.region for segment in strips(4)[0].segments]
    ['B3', 'B3', 'A2', 'B2']
    """
    return _strips(exact_losses(loss, whole_number("n", n, 3, MOST_DRAWS)))


def second_draw(n: int, *, loss: Loss | None = None) -> SecondDraw:
    """The threshold h2 and the cost of passing x1, for n = 3 or 4.

    >>> second_draw(3).threshold.breakpoints
    (1/3, 2/3)
    """
    return _joined(exact_losses(loss, whole_number("n", n, 3, MOST_DRAWS)))


@cache
def _strips(losses: Losses) -> tuple[Strip, ...]:
    draw = Draw((x1,), x2, losses)
    differences = (a - b for a, b in combinations(draw.borders, 2))
    vertical = (margin for margin in draw.margins if not margin.has(x2))
    meetings = roots_between([*differences, *vertical], x1, _ZERO, _ONE)
    gaps = pairwise([_ZERO, *meetings, _ONE])
    runs = groupby(gaps, lambda ends: draw.column({x1: rational_between(*ends)}))
    found = []
    for segments, run in runs:
        intervals = list(run)
        found.append(Strip(intervals[0][0], intervals[-1][1], segments))
    return tuple(found)


@cache
def sweep(losses: Losses) -> tuple[tuple[Strip, sp.Expr, sp.Expr], ...]:
    """Narrower strips, each with one formula for the threshold and one for the cost."""
    draw, found = Draw((x1,), x2, losses), []
    for strip in _strips(losses):
        regrets = draw.regrets(strip.segments)
        cuts = roots_between(regrets, x1, strip.left, strip.right)
        for left, right in pairwise([strip.left, *cuts, strip.right]):
            at = rational_between(left, right)
            ends_kept = sum(sign(regret.subs(x1, at)) <= 0 for regret in regrets)
            # Each segment has two ends. If only its bottom is kept, the costs cross.
            index, crosses = ends_kept // 2, ends_kept % 2 == 1
            threshold, cost = draw.play(strip.segments, index, crosses=crosses)
            found.append((Strip(left, right, strip.segments), threshold, cost))
    return tuple(found)


@cache
def _joined(losses: Losses) -> SecondDraw:
    thresholds, costs = [], []
    for strip, threshold, cost in sweep(losses):
        thresholds.append(Piece(strip.left, strip.right, threshold))
        costs.append(Piece(strip.left, strip.right, collected(cost, x1)))
    return SecondDraw(Pieces.joined(x1, thresholds), Pieces.joined(x1, costs))
