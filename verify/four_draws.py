"""Prove bounds on v(4) by the trapezoid sum of chapter 12, in whole numbers.

Usage: python verify/four_draws.py CELLS

With d cells, the grid point s/d is held as the whole number s. Nothing is rounded
before the bounds are printed. 8000 cells prove that v(4) = 1.493298 to six places.
"""

import math
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

DRAWS = 4
PLACES = 8
# No int64 below passes 32 d^3: the largest is a sum of 2d ranks, each at most 4, in
# units of 1/(4 d^2). At this limit that is 3.2e16, far under 2^63 = 9.2e18.
MOST_CELLS = 100_000


def two_to_come(first: int, second: NDArray[np.int64], d: int) -> NDArray[np.int64]:
    """4 d^2 g_2 after the history (first, second), exactly, by Lemma 12.1."""
    # The vertices fall on half cells, so here every value is in units of 1/(2d).
    one = 2 * d
    low, high = 2 * np.minimum(first, second), 2 * np.maximum(first, second)
    rivals = (one - low) + (one - high)  # the sum of 1 - s, an even number of units
    r0, r1, r2 = ((1 - i) * d + rivals // 2 for i in range(3))
    # The median of five is the least of the tops of any three. As low <= high and
    # r2 < r1 < r0, only (r2, r1, r0), (r2, r1, low) and (r2, low, high) compete.
    h = np.minimum(r0, np.minimum(np.maximum(r1, low), np.maximum(r2, high)))
    beaten = np.maximum(h - low, 0) + np.maximum(h - high, 0)
    # G(h), from just after the lemma, times one^2.
    cost: NDArray[np.int64] = (
        h * (h - one) + 6 * d**2 + rivals * (one - h) + one * beaten
    )
    return cost


def three_to_come(d: int) -> list[Fraction]:
    """The trapezoid sum for g_3 after each first draw on the grid, by (1.3)."""
    x = np.arange(d + 1, dtype=np.int64)
    one = 4 * d**2  # the rank 1, in the units of two_to_come
    keeping = one + 2 * (4 * d) * x  # 1 + 2x/d, if the first draw does not beat x
    sums = []
    for first in range(d + 1):
        passing = two_to_come(first, x, d)
        # Both ends are seen from inside the cell, where the first draw beats x just
        # if it is at most the left end.
        beaten = one * (first <= x[:-1]).astype(np.int64)
        left = np.minimum(keeping[:-1] + beaten, passing[:-1])
        right = np.minimum(keeping[1:] + beaten, passing[1:])
        sums.append(Fraction(int(left.sum()) + int(right.sum()), 2 * d * one))
        if first % 100 == 0 or first == d:
            print(f"\rgrid point {first} of {d}", end="", file=sys.stderr, flush=True)
    print(file=sys.stderr)
    return sums


def trapezoid_sum(d: int) -> Fraction:
    """The trapezoid sum for v(4) = g_4, by (1.3)."""
    passing = three_to_come(d)
    heights = [min(1 + 3 * Fraction(x, d), passing[x]) for x in range(d + 1)]
    return Fraction(sum(heights[:-1]) + sum(heights[1:]), 2 * d)


def check(cells: int) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound on v(4), from a grid of this many cells."""
    if type(cells) is not int or not 1 <= cells <= MOST_CELLS:
        raise ValueError(
            f"CELLS must be a whole number from 1 to {MOST_CELLS}, not {cells!r}"
        )
    lower = upper = trapezoid_sum(cells)
    # Level 2 is exact. Each level above it adds the allowances of Theorem 12.3.
    for m in range(3, DRAWS + 1):
        bend = 2 * (m - 1) * (m - 2) * (DRAWS - 1)  # L of Lemma 12.2, for k = m - 1
        gaps = DRAWS - m + 1
        lower -= Fraction(bend, 12) / cells**2
        upper += (Fraction(bend, 24) + Fraction(gaps * (m - 1), 4)) / cells**2
    return lower, upper


def read(arguments: list[str]) -> int:
    if len(arguments) != 1:
        raise ValueError("give one argument, CELLS, such as 8000")
    try:
        return int(arguments[0])
    except ValueError:
        raise ValueError(
            f"CELLS must be a whole number, not {arguments[0]!r}"
        ) from None


def main(arguments: list[str]) -> int:
    try:
        lower, upper = check(read(arguments))
    except ValueError as reason:
        print(f"refused: {reason}", file=sys.stderr)
        return 1
    down = Decimal(f"{math.floor(lower * 10**PLACES)}e-{PLACES}")
    up = Decimal(f"{math.ceil(upper * 10**PLACES)}e-{PLACES}")
    print(f"{down:f} <= v(4) <= {up:f}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
