"""Stopping rules. A rule is any function ``rule(n, history, x) -> bool``."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ._answers import checked_n, compiled_threshold, threshold
from ._checks import History, unit_number

Rule = Callable[[int, tuple[float, ...], float], bool]


def optimal_rule(n: int, history: History, x: float) -> bool:
    """Whether the best rule keeps the draw x after ``history``. n is at most 4.

    >>> optimal_rule(4, [0.5, 0.75], 0.45), optimal_rule(4, [0.3, 0.4], 0.45)
    (True, False)
    """
    return float(unit_number("x", x)) <= threshold(n, history)


def kept_positions(rule: Rule, draws: NDArray[np.float64]) -> NDArray[np.intp]:
    """For each row of draws, the index of the one that the rule keeps."""
    if rule is not optimal_rule:
        return np.array([_kept_position(rule, tuple(game)) for game in draws.tolist()])
    n = checked_n(draws.shape[1])
    keeps = [
        draws[:, k] <= compiled_threshold(n, k + 1)(*draws.T[:k]) for k in range(n)
    ]
    return np.asarray(np.argmax(keeps, axis=0))


def _kept_position(rule: Rule, game: tuple[float, ...]) -> int:
    n = len(game)
    for position in range(n - 1):
        keep = rule(n, game[:position], game[position])
        if not isinstance(keep, bool | np.bool_):
            raise TypeError(f"rule must return True or False, not {keep!r}")
        if keep:
            return position
    return n - 1
