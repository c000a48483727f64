"""The best memoryless thresholds for any loss.

The rank's formula needs only the mean number of draws that beat the kept one, and a
loss needs their distribution. So fix the value y that will be kept, follow that
distribution through the game, and integrate over y. Then move each threshold to where
keeping and passing cost the same, and repeat.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from ._base.checks import Floats, whole_number
from ._base.limits import LONGEST_GAME_WITH_A_LOSS, MOST_TO_COME_IF_LEVEL
from ._base.loss import Loss, Losses, checked_loss, depth

_LONGEST_FOR_ANY_LOSS = 100
_SETTLED, _MOST_ROUNDS = 1e-9, 300
_NODES, _WEIGHTS = leggauss(4)


def best_for(n: int, loss: Loss) -> tuple[float, tuple[float, ...]]:
    """The expected loss, and the thresholds."""
    losses = checked_loss(loss, whole_number("n", n, 1, LONGEST_GAME_WITH_A_LOSS))
    if n > _LONGEST_FOR_ANY_LOSS and depth(losses) not in MOST_TO_COME_IF_LEVEL:
        raise ValueError(
            f"n must be at most {_LONGEST_FOR_ANY_LOSS} for this loss, not {n}. One "
            f"that is level from rank 4 on allows {LONGEST_GAME_WITH_A_LOSS:,}"
        )
    return _optimise(losses)


@lru_cache(maxsize=32)
def _optimise(losses: Losses) -> tuple[float, tuple[float, ...]]:
    n, least = len(losses), losses[0]
    if least == losses[-1]:
        return float(least), (1.0,) * n
    q = np.array([each - least for each in losses[: depth(losses) + 1]], float)
    a = np.append(2 / (np.arange(n - 1, 0, -1) + 3), 1)
    for _ in range(_MOST_ROUNDS):
        cost, better = _improved(a, q)
        if (abs(better / a - 1) <= _SETTLED).all():
            return least + cost, tuple(a.tolist())
        a = better
    raise RuntimeError(f"the thresholds for n = {n} and this loss did not converge")


def _improved(a: Floats, q: Floats) -> tuple[float, Floats]:
    """The expected loss, and each threshold's best value while the others stay.

    ``q[i]`` is the loss if i draws beat the kept one, and its last entry holds for any
    more. An array over such counts has them on its first axis, and y on its second.
    """
    n, a = len(a), a.copy()
    # The integrand bends at each threshold, and many ranks need short cells too.
    edges = np.union1d(a, np.sin(np.linspace(0, np.pi / 2, 100 + 3 * len(q))) ** 2)
    half = np.diff(edges)[:, None] / 2
    # A row for each cell: its Gauss nodes, and then its top, which has no weight.
    y = np.column_stack([edges[1:, None] + half * (_NODES - 1), edges[1:]]).ravel()
    weights = (half * np.append(_WEIGHTS, 0)).ravel()
    each = len(_NODES) + 1

    def beats(k: int) -> Floats:
        """The chance that draw k, if it was passed, beats y."""
        return np.asarray(np.maximum(y - a[k], 0) / (1 - a[k]))

    # Forwards: how many of the passed draws beat y.
    passed = [np.eye(len(q), 1) + 0 * y]
    for k in range(n - 1):
        moving = passed[k][:-1] * beats(k)
        passed.append(passed[k].copy())
        passed[-1][:-1] -= moving
        passed[-1][1:] += moving

    # Backwards: the loss of keeping y at draw k, and its density from draw k + 1 on.
    keep = later = q[:, None] + 0 * y
    for k in reversed(range(n - 1)):
        keep = keep + y * _steps(keep)
        steps = _steps(later)
        # Passing x costs the base, and one more step for every y above x.
        base = weights @ (passed[k] * later).sum(axis=0)
        extra = weights * (passed[k] * steps).sum(axis=0)
        go_on = base + np.append(np.cumsum(extra[::-1])[-2::-1], 0)
        stop = (passed[k] * keep).sum(axis=0)
        regret = np.append(-go_on[0] - extra[0], (stop - go_on)[each - 1 :: each])
        a[k] = np.interp(0, regret, edges)
        # Until the thresholds settle, the new one cuts a cell, of which part is kept.
        kept = np.clip((a[k] - edges[:-1]) / np.diff(edges), 0, 1).repeat(each)
        later = kept * keep + (1 - a[k]) * (later + beats(k) * steps)
    return float(weights @ later[0]), a


def _steps(costs: Floats) -> Floats:
    """What one more draw that beats y adds."""
    return np.diff(costs, axis=0, append=costs[-1:])
