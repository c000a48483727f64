"""The rules of the game. Every solver starts from these few lines.

They do plain arithmetic and check no value, so that floats, fractions and (where
nothing is compared) sympy symbols all pass through.
"""

from collections.abc import Iterable
from itertools import pairwise
from math import comb
from typing import Any

from ._base.tables import one_row  # It only lets a history be a table's row.


def rank(x: Any, values: Iterable[Any]) -> int:
    """One more than the number of values strictly below x.

    >>> rank(0.4, [0.7, 0.4, 0.1, 0.9])
    2
    """
    return 1 + sum(1 for value in one_row("values", values) if value < x)


def stop_line(below: Any, x: Any, m: Any) -> Any:
    """The expected rank of x, 1 + below + (m - 1) x, when ``below`` past values
    are smaller and x is the first of the m draws that were left.

    >>> stop_line(1, 0.25, 3)
    2.5
    """
    return 1 + below + (m - 1) * x


def stop_cost(history: Iterable[Any], x: Any, m: int) -> Any:
    """The expected rank of x, the first of the m draws left after ``history``.

    >>> stop_cost([0.1, 0.9], 0.25, 2)
    2.25
    """
    return stop_line(rank(x, one_row("history", history)) - 1, x, m)


def last_draw_cost(history: Iterable[Any]) -> Any:
    """The expected rank of a last draw not yet seen: 1 + the sum of (1 - s).

    >>> last_draw_cost([0.25, 0.5])
    2.25
    """
    return 1 + sum(1 - s for s in one_row("history", history))


def stop_loss(losses: Any, below: Any, x: Any, m: int) -> Any:
    """``stop_line``, if the rank r costs ``losses[r - 1]``. The number of unseen draws
    that beat x is binomial.

    >>> stop_loss([0, 1, 1], 0, 0.25, 3)
    0.4375
    """
    chances = (comb(m - 1, j) * x**j * (1 - x) ** (m - 1 - j) for j in range(m))
    return sum(chance * losses[below + j] for j, chance in enumerate(chances))


def last_draw_loss(losses: Any, ordered: Iterable[Any]) -> Any:
    """``last_draw_cost`` for those losses. The history must be in rising order.

    >>> last_draw_loss([0, 1, 1], [0.25, 0.5])
    0.75
    """
    gaps = enumerate(pairwise([0, *ordered, 1]))
    return sum((right - left) * losses[below] for below, (left, right) in gaps)
