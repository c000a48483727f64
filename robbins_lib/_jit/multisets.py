"""A numbering of the sorted tuples of grid points, so that a table can hold them.

The tuple t has the number C(t[0], 1) + C(t[1] + 1, 2) + C(t[2] + 2, 3) + ...
"""

from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .compiled import kernel

Integers = NDArray[np.int64]


def number_terms(cells: int, size: int) -> Integers:
    """``terms[i, t]`` is what the point t adds to the number from position i."""
    rows = [[comb(t + i, i + 1) for t in range(cells + 1)] for i in range(size)]
    return np.array(rows, dtype=np.int64).reshape(size, cells + 1)


@kernel
def numbered(number: int, size: int, terms: Integers) -> Integers:
    points = np.zeros(size, dtype=np.int64)
    for i in range(size - 1, -1, -1):
        while points[i] + 1 < terms.shape[1] and terms[i, points[i] + 1] <= number:
            points[i] += 1
        number -= terms[i, points[i]]
    return points


@kernel
def advance(points: Integers) -> None:
    """Turn a tuple into the one with the next number."""
    for i in range(len(points)):
        if i == len(points) - 1 or points[i] < points[i + 1]:
            points[i] += 1
            return
        points[i] = 0


@kernel
def gather(
    row: NDArray[Any], table: NDArray[Any], points: Integers, terms: Integers
) -> None:
    """Set ``row[x]`` to the table's entry for the tuple with x added."""
    size = len(points)
    others = 0
    for i in range(size):
        others += terms[i + 1, points[i]]
    below = 0
    for x in range(len(row)):
        while below < size and points[below] < x:
            others += terms[below, points[below]] - terms[below + 1, points[below]]
            below += 1
        row[x] = table[others + terms[below, x]]
