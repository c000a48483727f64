"""Two scores for a game of n draws, whose means lie on either side of v(n).

``draws`` has one game to a row. A game takes time proportional to n log n.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.checks import Floats, checked_array, checked_length
from ..improved import memoryless_tables

__all__ = ["Games", "discounts", "play"]


class Games(NamedTuple):
    """What ``play`` finds, with one entry or row for each game."""

    lower: Floats
    """The least of (cost of keeping draw k) - (luck M_k). Its mean is at most v(n)."""
    upper: Floats
    """V(n) minus the improved rule's gains. Its mean is that rule's expected rank."""
    stops: NDArray[np.int64]
    """The index, from 0, of the draw that the improved rule keeps."""
    steps: Floats
    """The luck of each of the n draws. Their running total is the martingale M."""


def discounts(n: int) -> Floats:
    """What the forecast takes off the memoryless rule's cost, after each draw but the
    last. Any numbers would give a valid bound; these give a close one.

    >>> discounts(4).round(4)
    array([0.0173, 0.0141, 0.    ])
    """
    n = checked_length(n)
    to_come = np.arange(n - 1, 0, -1)
    return np.asarray(0.03 * np.sqrt(n / to_come) * (to_come - 1) / (to_come + 1))


def play(draws: ArrayLike) -> Games:
    """Score games of up to 100,000 draws. Equal draws are ranked in any order.

    >>> games = play([[0.9, 0.1], [0.2, 0.7]])
    >>> games.lower, games.upper, games.stops
    (array([1.25, 1.25]), array([1.25, 1.25]), array([1, 0]))
    """
    rows = np.ascontiguousarray(checked_array("draws", draws))
    if rows.ndim != 2:
        raise ValueError(
            f"draws must have one row for each game, not shape {rows.shape}"
        )
    n = checked_length(rows.shape[1])
    from . import _martingale

    order = rows.argsort(axis=1)
    return Games(*_martingale.play(rows, order, *memoryless_tables(n), discounts(n)))
