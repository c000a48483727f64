"""The recursion in floating point. It uses the rules of the game and no formula
derived from them, so it is an independent check on the exact solution.
"""

from collections.abc import Iterator
from itertools import pairwise

from scipy.optimize import brentq
from scipy.special import roots_sh_legendre

from ..base._checks import History, checked_history, whole_number
from ..base._estimate import Estimate
from ..base.game import last_draw_cost, stop_line

__all__ = ["threshold", "value"]

# Each further draw multiplies the work by several hundred.
_MOST_TO_COME = 4
# The integrand's second derivative jumps at places unknown to this module, and each
# jump costs about 1e-9 with these nodes. An adaptive rule can step over such a jump
# and report far less error than it has.
_GAUSS = list(zip(*(part.tolist() for part in roots_sh_legendre(300)), strict=True))
_ERROR = 1e-8


def value(n: int, history: History = ()) -> Estimate:
    """The best expected rank after ``history``, with at most 4 draws to come.

    >>> value(3, [0.5])
    1.50000000 ± 1e-08 (numerical)
    """
    passed, m = _position(n, history)
    return Estimate(_cost(passed, m), _ERROR, "numerical")


def threshold(n: int, history: History = ()) -> Estimate:
    """Where keeping the next draw stops being cheaper than passing it.

    >>> threshold(3)
    0.34861218 ± 1e-08 (numerical)
    """
    passed, m = _position(n, history)
    return Estimate(1.0 if m == 1 else _turn(passed, m), _ERROR, "numerical")


def _position(n: int, history: History) -> tuple[tuple[float, ...], int]:
    n = whole_number("n", n, 1)
    passed = tuple(map(float, checked_history(history, n - 1)))
    if (m := n - len(passed)) > _MOST_TO_COME:
        raise ValueError(f"n must leave at most {_MOST_TO_COME} draws to come, not {m}")
    return passed, m


def _gaps(history: tuple[float, ...]) -> Iterator[tuple[int, tuple[float, float]]]:
    """The intervals between past values, each with the number of values below it."""
    return enumerate(pairwise([0.0, *sorted(history), 1.0]))


def _turn(history: tuple[float, ...], m: int) -> float:
    def regret(x: float, below: int) -> float:
        return float(stop_line(below, x, m)) - _cost((*history, x), m - 1)

    for below, (left, right) in _gaps(history):
        if (high := regret(right, below)) > 0:
            if (low := regret(left, below)) >= 0:
                return left
            if m == 2:  # Both costs are straight lines, so the regret is one.
                return left + (right - left) * low / (low - high)
            return float(brentq(regret, left, right, args=(below,), xtol=1e-14))
    return 1.0


def _cost(history: tuple[float, ...], m: int) -> float:
    if m == 1:
        return float(last_draw_cost(history))
    turn = _turn(history, m)
    # One midpoint is exact for a straight line. The cost of stopping always is one,
    # and so is the cost of going on to the last draw.
    nodes = [(0.5, 1.0)] if m == 2 else _GAUSS
    total = 0.0
    for below, (left, right) in _gaps(history):
        cut = min(max(turn, left), right)
        total += (cut - left) * stop_line(below, (left + cut) / 2, m)
        width = right - cut
        for node, weight in nodes if width > 0 else ():
            total += width * weight * _cost((*history, cut + width * node), m - 1)
    return total
