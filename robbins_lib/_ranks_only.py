"""The best play when only the order of the draws so far can be seen."""

import math
from bisect import bisect_right
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ._base.checks import whole_number
from ._base.estimate import Estimate
from ._base.limits import LONGEST_GAME
from ._base.loss import Loss, Losses, checked_loss, depth

_MOST_DRAWS = 1_000_000
# With a loss that is level from rank K + 1 on, the work is n K steps.
_MOST_EXACT_STEPS, _MOST_STEPS = 10_000, 5_000_000

_Solution = tuple[Fraction | Estimate, tuple[int, ...]]


def ranks_only_value(n: int, *, loss: Loss | None = None) -> Fraction | Estimate:
    """W(n), the best expected rank from relative ranks alone, or the best ``loss``.

    n is at most a million. Up to 100,000 the answer is an exact ``Fraction``, and
    beyond that an ``Estimate``. A long game's fraction may have more digits than
    Python will print, so take its ``float``.

    If the loss is level from rank K + 1 on, n K may be five million, and the answer is
    exact up to 10,000. So any loss allows 2,236 draws, and is exact up to 100.

    >>> ranks_only_value(4)
    Fraction(15, 8)
    >>> ranks_only_value(1_000_000)
    3.869455014 ± 2e-09 (numerical)
    >>> 1 - ranks_only_value(4, loss=[0, 1, 1, 1])  # the secretary problem
    Fraction(11, 24)
    """
    return _solve(n, loss)[0]


def ranks_only_thresholds(n: int, *, loss: Loss | None = None) -> tuple[int, ...]:
    """For each draw, the largest relative rank to keep; 0 means always pass.

    The limits are those of ``ranks_only_value``.

    >>> ranks_only_thresholds(4)
    (0, 1, 2, 4)
    """
    return _solve(n, loss)[1]


def _solve(n: int, loss: Loss | None) -> _Solution:
    n = whole_number("n", n, 1, _MOST_DRAWS)
    if loss is None:
        return _for_the_rank(n)
    losses = checked_loss(loss, n)
    if n * depth(losses) > _MOST_STEPS:
        raise ValueError(
            f"n must be at most {math.isqrt(_MOST_STEPS):,} for any loss, or "
            f"{_MOST_STEPS:,} / K for one that is level from rank K + 1 on; "
            f"here n is {n:,} and K is {depth(losses):,}"
        )
    return _for_a_loss(n, losses[: depth(losses) + 1])


@lru_cache(maxsize=32)
def _for_the_rank(n: int) -> _Solution:
    one: Any = Fraction(1) if n <= LONGEST_GAME else 1.0
    go_on, thresholds = one * (n + 1) / 2, [n]
    for k in range(n - 1, 0, -1):
        # At draw k, keeping relative rank j costs j of these.
        unit = one * (n + 1) / (k + 1)
        most = int(go_on // unit)
        go_on = (unit * (most * (most + 1) // 2) + (k - most) * go_on) / k
        thresholds.append(most)
    return _graded(go_on, n, 0), tuple(reversed(thresholds))


@lru_cache(maxsize=32)
def _for_a_loss(n: int, losses: Losses) -> _Solution:
    """The last of ``losses`` holds for all worse ranks."""
    kind: Any = Fraction if n * (len(losses) - 1) <= _MOST_EXACT_STEPS else float
    # keep[i] is the cost of keeping a draw that i others beat so far.
    *keep, worst = (kind(each - losses[0]) for each in losses)
    go_on, thresholds = (sum(keep) + (n - len(keep)) * worst) / n, [n]
    for k in range(n - 1, 0, -1):
        # Of the k + 1 places for the next draw, i + 1 beat this one.
        beaten = [*keep[1:], worst]
        keep = [
            keep[i] + (beaten[i] - keep[i]) * (i + 1) / (k + 1)
            for i in range(min(k, len(keep)))
        ]
        most = bisect_right(keep, go_on) if worst else k
        go_on = (sum(keep[:most]) + (k - most) * go_on) / k
        thresholds.append(most)
    return _graded(go_on, n, losses[0]), tuple(reversed(thresholds))


def _graded(extra: Any, n: int, least: Fraction | int) -> Fraction | Estimate:
    if isinstance(extra, Fraction):
        return least + extra
    # A draw takes averages of positive costs, with no more than a few roundings.
    cost, error = least + extra, 4 * n * math.ulp(extra)
    return Estimate(cost, error + math.ulp(cost), "numerical")
