"""One step of policy improvement on the best memoryless rule, for n up to 100,000.

The improved rule keeps a draw if that costs no more than passing it and then playing
the memoryless rule to the end.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .._base import checks
from .._base.checks import Floats, History, checked_array, checked_turn, whole_number
from ..game import stop_cost
from ..memoryless import memoryless_thresholds
from ._kept_value import KeptValue

__all__ = ["exceeds", "memoryless_cost", "regret", "threshold"]


def exceeds(n: int, k: int, values: ArrayLike) -> Floats:
    """phi_k: the chance that the memoryless rule, started after draw k, keeps a draw
    above each of ``values``.

    >>> exceeds(2, 0, [0, 0.5, 1])
    array([1.  , 0.25, 0.  ])
    """
    n = checks.checked_length(n)
    k, values = whole_number("k", k, 0, n - 1), checked_array("values", values)
    return memoryless_tables(n)[0].exceeds(k, values)


def memoryless_cost(n: int, history: History = ()) -> float:
    """The expected rank if the best memoryless rule takes over after ``history``.

    >>> memoryless_cost(2), memoryless_cost(2, [0.75])
    (1.25, 1.25)
    """
    n, passed, _ = checked_turn(n, history, 0.0)
    kept, fresh = memoryless_tables(n)
    return float(fresh[len(passed)] + kept.exceeds(len(passed), passed).sum())


def regret(n: int, history: History, x: float) -> float:
    """What keeping x costs, less what passing it and playing without memory does.

    It rises with x. The last draw cannot be passed, so there it is minus infinity.

    >>> regret(2, [], 0.75)
    0.5
    """
    n, passed, x = checked_turn(n, history, x)
    if len(passed) == n - 1:
        return -math.inf
    keep = stop_cost(passed, x, n - len(passed))
    return float(keep - memoryless_cost(n, [*passed, x]))


def threshold(n: int, history: History = ()) -> float:
    """The value below which the improved rule keeps the next draw.

    >>> round(threshold(3, [0.5]), 9)
    0.5
    """
    from scipy.optimize import bisect

    n, passed, _ = checked_turn(n, history, 0.0)
    if regret(n, passed, 1.0) <= 0:
        return 1.0
    return float(bisect(lambda x: regret(n, passed, x), 0, 1, xtol=1e-16))


@lru_cache(maxsize=8)
def memoryless_tables(n: int) -> tuple[KeptValue, Floats]:
    """What phi_k and w_k are read from."""
    a, k = np.array(memoryless_thresholds(n)), np.arange(1, n + 1)
    kept = KeptValue.of(a, stop_chances=a)
    if_passed = np.append(kept.area_above(k[:-1], a[:-1]), 0)
    return kept, kept.fresh_costs(a + (n - k) * a**2 / 2 + if_passed)
