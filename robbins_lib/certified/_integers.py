"""The trapezoid recursion on d equal cells, in whole numbers. There is no float here.

A past value counts cells, and a cost counts ``unit``s to a rank. The only rounding is
one division at each level, which is always down, and by less than one unit.
"""

from fractions import Fraction

import numpy as np

from .._jit.compiled import kernel
from .._jit.filling import fill_tables
from .._jit.multisets import Integers, advance, gather, number_terms, numbered


@kernel
def _two_to_come(row: Integers, points: Integers, best: Integers) -> None:
    """Set ``row[x]`` to 4 d^2 g_2(points + x), exactly. ``best`` is scratch space.

    The threshold h counts half cells, which makes every vertex of G a whole number.
    The loops over x are innermost so that the compiler can vectorise them.
    """
    d, size = len(row) - 1, len(points)
    rivals = size * d - points.sum()
    # With x above it, the threshold is best[x]. With x below it, it is best[x + d].
    vertex = 2 * d + rivals
    for x in range(2 * d + 1):
        best[x] = vertex - x - size * d
    for below in range(size - 1, -1, -1):
        corner, start = 2 * points[below], vertex - below * d
        # Skip a term that is under the least of best, or under the term to come.
        if corner > best[2 * d] and not (below and start <= 2 * points[below - 1]):
            for x in range(2 * d + 1):
                best[x] = max(best[x], min(start - x, corner))
    beaten, highest = best[d:], best[0]
    # Writing straight into best, which beaten overlaps, would stop the vectorising.
    for x in range(d + 1):
        row[x] = max(beaten[x], min(best[x], 2 * x))
    for x in range(d + 1):
        h = best[x] = row[x]
        smooth = h * (h - 2 * d) + 6 * d * d + 2 * (rivals + d - x) * (2 * d - h)
        row[x] = smooth + 2 * d * max(h - 2 * x, 0)
    for point in points:
        for x in range(d + 1 if 2 * point < highest else 0):
            row[x] += 2 * d * max(best[x] - 2 * point, 0)


@kernel
def _trapezoids(points: Integers, m: int, row: Integers, unit: int) -> int:
    """The sum over the cells of min(stop, go on) at both ends. ``row`` is going on."""
    d, total, left = len(row) - 1, 0, 0
    rise = (m - 1) * (unit // d)
    for below in range(len(points) + 1):
        right = points[below] if below < len(points) else d
        gap, start = row[left : right + 1], (1 + below) * unit + rise * left
        for x in range(len(gap)):
            total += 2 * min(start + rise * x, gap[x])
        total -= min(start, gap[0]) + min(start + rise * (right - left), gap[-1])
        left = right
    return total


@kernel
def _fill(
    table: Integers,
    first: int,
    size: int,
    later: Integers,
    terms: Integers,
    d: int,
    scale: int,
    n: int,
) -> None:
    points, m = numbered(first, size, terms), n - size
    row, scratch = np.empty(d + 1, np.int64), np.empty(2 * d + 1, np.int64)
    for entry in range(len(table)):
        if m == 3:
            _two_to_come(row, points, scratch)
            total = scale * _trapezoids(points, m, row, 4 * d * d)
        else:
            gather(row, later, points, terms)
            total = _trapezoids(points, m, row, scale * 4 * d * d)
        table[entry] = total // (2 * d)
        advance(points)


def trapezoid_sum(n: int, d: int) -> tuple[Fraction, Fraction]:
    """Two numbers that the exact trapezoid sum lies between, for n >= 3."""
    # No cost exceeds n ranks, and no sum has more than 2 d + 2 of them.
    scale = (2**63 - 1) // ((2 * d + 2) * n * 4 * d * d)
    if scale < 1:
        raise OverflowError(f"{d} cells are too many for 64-bit whole numbers")
    unit, terms = scale * 4 * d * d, number_terms(d, n - 3)
    efforts = [2 * (d + 30)] * (n - 2)
    total = int(fill_tables(d, efforts, np.int64, _fill, terms, d, scale, n))
    return Fraction(total, unit), Fraction(total + n - 2, unit)
