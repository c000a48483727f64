"""The best play when only the order of the draws so far can be seen."""

from fractions import Fraction
from functools import lru_cache

from ._base.checks import checked_length


def ranks_only_value(n: int) -> Fraction:
    """W(n), the best expected rank from relative ranks alone, exactly.

    n is at most 100,000. Past about 20,000 the fraction has more digits than Python
    will print, so take its ``float``.

    >>> ranks_only_value(4)
    Fraction(15, 8)
    """
    return _solve(checked_length(n))[0]


def ranks_only_thresholds(n: int) -> tuple[int, ...]:
    """For each draw, the largest relative rank to keep; 0 means always pass.

    >>> ranks_only_thresholds(4)
    (0, 1, 2, 4)
    """
    return _solve(checked_length(n))[1]


@lru_cache(maxsize=32)
def _solve(n: int) -> tuple[Fraction, tuple[int, ...]]:
    go_on, thresholds = Fraction(n + 1, 2), [n]
    for k in range(n - 1, 0, -1):
        # At draw k, keeping relative rank j costs j of these.
        unit = Fraction(n + 1, k + 1)
        most = go_on // unit
        go_on = (unit * (most * (most + 1) // 2) + (k - most) * go_on) / k
        thresholds.append(most)
    return go_on, tuple(reversed(thresholds))
