"""The recursion in floating point. It uses the rules of the game and no formula
derived from them, so it is an independent check on the exact solution.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np

from .._base.checks import Floats, History, checked_history, checked_length
from .._base.estimate import Estimate
from .._base.limits import MOST_TO_COME_BY_QUADRATURE
from .._base.loss import Loss, Losses, Passed, checked_game, checked_loss, shortened
from ..game import last_draw_loss, stop_loss
from ._recursion import best_costs, measured_from, passing

__all__ = ["threshold", "value"]

# As shares of the losses at stake: the error that we state, and a regret that is lost
# in the integrals' own error.
_ERROR, _NO_REGRET = 1e-8, 1e-10


def value(n: int, history: History = (), *, loss: Loss | None = None) -> Estimate:
    """The best expected rank, or loss, after ``history``, with at most 4 draws to come.

    >>> value(3, [0.5])
    1.50000000 ± 1e-08 (numerical)
    """
    passed, m, losses = _position(n, history, loss)
    relative = measured_from(0, losses)
    [extra] = best_costs(_floats(passed, 0), m, relative).tolist()
    cost = losses[0] + extra
    error = _ERROR if loss is None else _ERROR * extra + abs(cost) * math.ulp(1)
    # A tiny cost may come from a gap so narrow that rounding has changed its width.
    if m * len(passed) * math.ulp(1) * relative[-1] > error / 10:
        error += abs(extra - best_costs(_floats(passed, 1), m, relative).item())
    return Estimate(cost, error, "numerical")


def threshold(n: int, history: History = (), *, loss: Loss | None = None) -> Estimate:
    """Where keeping the next draw becomes dearer than passing it.

    >>> threshold(3)
    0.34861218 ± 1e-08 (numerical)
    """
    passed, m, losses = _position(n, history, loss)
    gaps = pairwise([Fraction(0), *passed, Fraction(1)])
    for below, (left, right) in enumerate(gaps):
        regret = partial(_regret, passed, below, m, losses)
        gains = np.minimum(measured_from(below, losses), 0)
        noise = -_NO_REGRET * last_draw_loss(gains, passed) if m > 2 else 0
        if m > 1 and left < right and regret(right) > noise:
            if regret(left) >= 0:
                return Estimate(float(left), _ERROR, "numerical")
            root, error = _root(regret, left, right), _ERROR
            # Where the regret is nearly level, noise or rounding can move its root far.
            while (under := Fraction(root - error)) > left:
                if regret(under, towards=1) < -noise:
                    break
                error *= 2
            return Estimate(root, error, "numerical")
    return Estimate(1.0, _ERROR, "numerical")


def _position(n: int, past: History, loss: Loss | None) -> tuple[Passed, int, Losses]:
    if loss is None:  # For the rank, a history may be long.
        n = checked_length(n)
        passed = checked_history(past, n - 1)
    else:
        n, passed, loss = checked_game(n, past, loss)
    if (m := n - len(passed)) > MOST_TO_COME_BY_QUADRATURE:
        raise ValueError(
            f"n must leave at most {MOST_TO_COME_BY_QUADRATURE} draws to come, not {m}"
        )
    passed, losses = shortened(passed, checked_loss(loss, n))
    return passed, m, losses


def _floats(passed: Passed, towards: int) -> Floats:
    """One history as a row, rounded towards 0 or towards 1. Smaller past values never
    cost less, so the true cost lies between those of the two rows."""
    row = []
    for exact in passed:
        near = float(exact)
        is_wrong_side = near < exact if towards else near > exact
        row.append(math.nextafter(near, towards) if is_wrong_side else near)
    return np.array([row])


def _regret(
    passed: Passed, below: int, m: int, losses: Losses, x: Fraction, towards: int = 0
) -> float:
    """What keeping x costs, less what passing it does. Rounding the history towards 0
    can only lower it, so a stretch with no regret is still kept to its top."""
    if m == 2:  # With no integral to take, nothing need be rounded.
        go_on = last_draw_loss(losses, sorted([*passed, x]))
        return float(stop_loss(losses, below, x, m) - go_on)
    relative = measured_from(below, losses)
    [draw] = _floats((x,), towards)
    [go_on] = passing(_floats(passed, towards), draw, m, relative)
    return float(stop_loss(relative, below, float(x), m) - go_on)


def _root(
    regret: Callable[[Fraction], float], left: Fraction, right: Fraction
) -> float:
    from scipy.optimize import brentq

    def place(share: float) -> Fraction:
        return left + Fraction(share) * (right - left)

    return float(place(brentq(lambda share: regret(place(share)), 0, 1, xtol=1e-14)))
