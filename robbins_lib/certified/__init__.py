"""Proved bounds on v(n): a trapezoid sum in whole numbers, and its worst error.

The chapter "More draws" proves the two allowances.
"""

import math
from fractions import Fraction

from .._base.bounds import Enclosure
from .._base.checks import tolerance, whole_number
from .._base.limits import MOST_ENTRIES, MOST_TO_COME, most_cells, rounded_up
from ..exact._closed_forms import exact_value

__all__ = ["Enclosure", "allowances", "enclose", "on_grid", "trapezoid_sum"]

# Finer grids would overflow, or take more than some minutes.
_FINEST_GRIDS = {3: 100_000, 4: 100_000, 5: 10_000}


def enclose(n: int, width: float) -> Enclosure:
    """Proved bounds on v(n), at most ``width`` apart. n is at most 10.

    A width that is out of reach is refused, and the message names the least one.

    >>> enclose(5, 1e-3)
    [1.57016, 1.57113] (certified)
    """
    n = whole_number("n", n, 1, MOST_TO_COME)
    if n <= 2:
        tolerance(width, 0, "width")
        value = Fraction(str(exact_value(n)))
        return Enclosure(value, value)
    return on_grid(n, cells=cells_needed(n, width))


def cells_needed(n: int, width: float) -> int:
    """The coarsest grid that is sure to give this width."""
    # Each of the n - 2 divisions loses less than 1 / (4 d^2), and usually far less.
    spread = sum(allowances(n)) + Fraction(n - 2, 4)
    least = rounded_up(float(spread / _finest_grid(n) ** 2))
    wanted = Fraction(tolerance(width, least, "width"))
    return math.isqrt(math.ceil(spread / wanted) - 1) + 1


def allowances(n: int) -> tuple[Fraction, Fraction]:
    """How far v(n) can be under and over the trapezoid sum, in units of 1/d^2.

    >>> [str(side) for side in allowances(5)]
    ['40/3', '32/3']
    """
    n, under, over = whole_number("n", n, 3, 10**6), Fraction(0), Fraction(0)
    for m in range(3, n + 1):
        bend, gaps = 2 * (m - 1) * (m - 2) * (n - 1), n - m + 1
        under += Fraction(bend, 12)
        over += Fraction(bend, 24) + Fraction(gaps * (m - 1), 4)
    return under, over


def trapezoid_sum(n: int, *, cells: int) -> Enclosure:
    """Bounds on the recursion with g_2 exact, and trapezoids at every other level."""
    n = whole_number("n", n, 3, MOST_TO_COME)
    cells = whole_number("cells", cells, 1, _finest_grid(n))
    from . import _integers

    return Enclosure(*_integers.trapezoid_sum(n, cells))


def on_grid(n: int, *, cells: int) -> Enclosure:
    """The bounds on v(n) that one grid of equal cells gives, for n from 3 to 10.

    >>> on_grid(4, cells=10)
    [1.448, 1.527] (certified)
    """
    total = trapezoid_sum(n, cells=cells)
    under, over = (side / int(cells) ** 2 for side in allowances(n))
    return Enclosure(total.lower - under, total.upper + over)


def _finest_grid(n: int) -> int:
    return most_cells(n, MOST_ENTRIES, _FINEST_GRIDS.get(n, 2000))
