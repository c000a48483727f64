"""Stopping rules. A rule is any function ``rule(n, history, x) -> bool``."""

from collections.abc import Callable
from functools import lru_cache
from itertools import islice

from .._answers import threshold
from .._base.checks import (
    History,
    checked_length,
    checked_row,
    checked_turn,
    unit_number,
    whole_number,
)
from .._base.limits import LONGEST_GAME_WITH_A_LOSS
from .._base.loss import Loss, checked_loss, most_to_come
from .._ranks_only import ranks_only_thresholds
from ..exact import MOST_DRAWS
from ..game import rank
from ..improved import regret
from ..memoryless import memoryless_thresholds
from ..numerical._plan import Plan

StoppingRule = Callable[[int, tuple[float, ...], float], bool]


def optimal_rule(n: int, history: History, x: float, loss: Loss | None = None) -> bool:
    """Whether the best rule keeps the draw x after ``history``.

    It has the limits of ``threshold``. ``simulate`` plays it for n up to 5.

    >>> optimal_rule(4, [0.5, 0.75], 0.45), optimal_rule(4, [0.3, 0.4], 0.45)
    (True, False)
    """
    return float(unit_number("x", x)) <= threshold(n, history, loss=loss)


def optimal_rule_for(loss: Loss) -> StoppingRule:
    """``optimal_rule`` with its ``loss`` filled in. It plays any game for which
    ``value`` answers with that loss, such as a thousand draws for one of the best two.

    Past four draws, it first solves the whole game, which takes a second or two.

    >>> only_the_best = optimal_rule_for([0, 1, 1, 1])
    >>> only_the_best(4, [0.5, 0.75], 0.45), only_the_best(4, [0.2, 0.75], 0.25)
    (True, False)
    """
    if not callable(loss):
        row = list(islice(checked_row("loss", loss), LONGEST_GAME_WITH_A_LOSS + 1))
        loss = checked_loss(
            row, whole_number("loss length", len(row), 1, LONGEST_GAME_WITH_A_LOSS)
        )
    return OptimalRuleFor(loss)


class OptimalRuleFor:
    """The best rule for a loss, which keeps the tables of its last game."""

    def __init__(self, loss: Loss) -> None:
        self.loss = loss
        self._last: tuple[int, Plan | None] = 0, None

    def plan(self, n: int) -> Plan | None:
        """None for a game that has closed forms, or is too long to be solved whole."""
        if self._last[0] != n:
            plan = None
            if MOST_DRAWS < n <= LONGEST_GAME_WITH_A_LOSS:
                losses = checked_loss(self.loss, n)
                plan = Plan(losses) if n <= most_to_come(losses) else None
            self._last = n, plan
        return self._last[1]

    def __call__(self, n: int, history: History, x: float) -> bool:
        if plan := self.plan(checked_length(n)):
            n, history, x = checked_turn(n, history, x)
            if (verdict := plan.verdict(history, x)) is not None:
                return verdict
        return optimal_rule(n, history, x, self.loss)


def memoryless_rule(n: int, history: History, x: float) -> bool:
    """The best rule that looks only at x and at how many draws are left.

    >>> memoryless_rule(4, [0.3, 0.4], 0.45)
    True
    """
    n, passed, x = checked_turn(n, history, x)
    return x <= memoryless_thresholds(n)[len(passed)]


def improved_rule(n: int, history: History, x: float) -> bool:
    """Keep x if that costs no more than passing it and then playing without memory.

    It remembers the past, never does worse than ``memoryless_rule`` on average, and
    plays any n up to 100,000.

    >>> improved_rule(4, [0.5, 0.75], 0.45), improved_rule(4, [0.3, 0.4], 0.45)
    (True, False)
    """
    return regret(n, history, x) <= 0


def smallest_value_rule(n: int, history: History, x: float) -> bool:
    """The rule that minimises the expected value of the kept draw, not its rank.

    >>> smallest_value_rule(3, [], 0.37), smallest_value_rule(3, [], 0.38)
    (True, False)
    """
    n, passed, x = checked_turn(n, history, x)
    return x <= smallest_value_thresholds(n)[len(passed)]


def ranks_only_rule(n: int, history: History, x: float) -> bool:
    """The best rule that looks only at the rank of x among the draws so far.

    >>> ranks_only_rule(4, [], 0.001), ranks_only_rule(4, [0.99], 0.98)
    (False, True)
    """
    n, passed, x = checked_turn(n, history, x)
    return rank(x, passed) <= ranks_only_thresholds(n)[len(passed)]


def secretary_rule(n: int, history: History, x: float) -> bool:
    """The 37% rule: pass about n/e draws, then keep one that is the best so far.

    It passes the number that gives the best chance of rank 1.

    >>> secretary_rule(100, [0.5] * 36, 0.1), secretary_rule(100, [0.5] * 37, 0.1)
    (False, True)
    """
    n, passed, x = checked_turn(n, history, x)
    return rank(x, passed) <= secretary_thresholds(n)[len(passed)]


@lru_cache(maxsize=32)
def smallest_value_thresholds(n: int) -> tuple[float, ...]:
    # Each threshold is the expected value of going on: the mean of min(x, the next).
    backwards = [1.0]
    for _ in range(n - 1):
        backwards.append(backwards[-1] - backwards[-1] ** 2 / 2)
    return tuple(reversed(backwards))


@lru_cache(maxsize=32)
def secretary_thresholds(n: int) -> tuple[int, ...]:
    # A best-so-far at draw k is worth keeping once 1/k + ... + 1/(n - 1) <= 1.
    passes, odds = n - 1, 0.0
    while passes and (odds := odds + 1 / passes) <= 1:
        passes -= 1
    return (0,) * passes + (1,) * (n - 1 - passes) + (n,)
