"""The recursion in floating point. It uses the rules of the game and no formula
derived from them, so it is an independent check on the exact solution.
"""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from ..base._checks import Floats, History, checked_history, checked_length
from ..base._estimate import Estimate
from ..base._loss import MOST_TO_COME, Loss, Losses, checked_game, checked_loss
from ..base.game import last_draw_loss, stop_loss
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
    [extra] = best_costs(passed[None], m, measured_from(0, losses)).tolist()
    cost = losses[0] + extra
    error = _ERROR if loss is None else _ERROR * extra + abs(cost) * math.ulp(1)
    return Estimate(cost, error, "numerical")


def threshold(n: int, history: History = (), *, loss: Loss | None = None) -> Estimate:
    """Where keeping the next draw becomes dearer than passing it.

    >>> threshold(3)
    0.34861218 ± 1e-08 (numerical)
    """
    from scipy.optimize import brentq

    passed, m, losses = _position(n, history, loss)
    for below, (left, right) in enumerate(pairwise([0.0, *passed.tolist(), 1.0])):
        relative = measured_from(below, losses)
        regret = partial(_regret, passed, below, m, relative)
        noise = -_NO_REGRET * last_draw_loss(np.minimum(relative, 0), passed)
        if m > 1 and left < right and (high := regret(right)) > noise:
            if (low := regret(left)) >= 0:
                return Estimate(left, _ERROR, "numerical")
            # A regret that is nearly level has a root that is hard to place.
            error = max(_ERROR, float((right - left) * noise / (high - low)))
            return Estimate(brentq(regret, left, right, xtol=1e-14), error, "numerical")
    return Estimate(1.0, _ERROR, "numerical")


def _position(n: int, past: History, loss: Loss | None) -> tuple[Floats, int, Losses]:
    if loss is None:  # For the rank, a history may be long.
        n = checked_length(n)
        passed = checked_history(past, n - 1)
    else:
        n, passed, loss = checked_game(n, past, loss)
    if (m := n - len(passed)) > MOST_TO_COME:
        raise ValueError(f"n must leave at most {MOST_TO_COME} draws to come, not {m}")
    return np.array(passed, float), m, checked_loss(loss, n)


def _regret(passed: Floats, below: int, m: int, losses: Floats, x: float) -> float:
    [go_on] = passing(passed[None], np.array([x]), m, losses)
    return float(stop_loss(losses, below, x, m) - go_on)
