"""Values, thresholds and odds for any loss, with their errors.

A loss may be as steep or as flat as it likes, so no law of errors fits them all. Each
position is solved on three grids, and the error grows with their disagreement. They
can agree by chance, so a law adds to it. ``benchmarks/loss_errors.py`` tries the sum.
"""

import math
from collections import deque
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

import numpy as np

from .._base.checks import Floats, History
from .._base.estimate import Estimate
from .._base.loss import Loss, Losses, Passed, checked_game, shortened
from ..game import last_draw_loss
from ._position import FINEST, Position

# The laws' constants. With d cells, they are divided by d^2, d^3 and d^2.
_THRESHOLD_LAW, _VALUE_LAW, _ODDS_LAW = 0.5, 20, 0.1
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Solution:
    threshold: Estimate
    value: Estimate
    chances: tuple[Estimate, ...]
    """If the position asks for odds: those of each rank, and of each draw to come."""


def on_one_grid(position: Position, cells: int, parts: int) -> Floats:
    """The threshold, the cost from the position's origin, and any chances."""
    if position.m == 1:
        past = [float(each) for each in position.passed]
        means = [last_draw_loss(payoff, past) for payoff in position.by_rank]
        return np.array([1, *means, *[1] * position.odds], float)
    [[entry]] = deque(position.tables(position.grid(cells, parts)), 1)
    return np.asarray(entry)


# A threshold comes with its value, and a rule asks for the same first one in each game.
@lru_cache(maxsize=256)
def solve(position: Position, cells: int | None = None) -> Solution:
    """By default with as many cells as take a second or two."""
    cells = cells or position.cells
    coarse, middle, fine = (on_one_grid(position, cells, p) for p in (1, 2, FINEST))
    doubt = 2 * abs(fine - middle) + abs(fine - coarse) / 2
    turn, extra, *means = fine.tolist()
    d = FINEST * cells

    least = float(position.losses[0] - position.origin)
    most = float(position.losses[-1] - position.origin)
    extra = min(max(extra, least), most)
    cost = float(position.origin) + extra
    at_stake = min(extra - least, most - extra, np.diff(position.by_rank[0]).max())
    # Lemma 7b.1 bounds what rounding the past values to floats can change.
    moved = position.m * sum(math.ulp(past) for past in position.passed)
    rounding = _ROUNDING * abs(extra) + math.ulp(cost) + moved * (most - least)
    cost_error = doubt[1] + _VALUE_LAW * at_stake / d**3 + rounding

    chance_error = doubt[2:].max(initial=0) + _ODDS_LAW / d**2
    return Solution(
        _numerical(turn, doubt[0] + _THRESHOLD_LAW * turn / d**2),
        _numerical(cost, cost_error),
        tuple(_numerical(min(max(p, 0), 1), chance_error) for p in means),
    )


def checked(n: int, history: History, loss: Loss) -> Position:
    _, passed, losses = checked_game(n, history, loss)
    return Position(*shortened(passed, cast(Losses, losses)))


def chances_on_grids(passed: Passed, losses: Losses) -> list[Estimate]:
    """Of each rank, and then of each draw."""
    found, n = solve(Position(passed, losses, odds=True)).chances, len(losses)
    return [*found[:n], *[Estimate(0.0, 0.0, "exact")] * len(passed), *found[n:]]


def _numerical(number: float, error: float) -> Estimate:
    return Estimate(float(number), float(error), "numerical")
