"""Where keeping costs as much as passing, found by walking from the last such place.

A game's values are held in increasing order, between a 0 and a top value that never
arrive. ``arrival`` gives the step that brings each, and only those before step k
are counted, so nothing here depends on the future.
"""

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Floats
from .._jit.compiled import inlined, kernel
from ._kept_value import KeptValue

Steps = NDArray[np.int64]
Cursor = tuple[int, int, float]
"""A place among the values, then the count and the sum of the past ones below it."""

BOTTOM = (1, 0, 0.0)
_NEVER = 2**62


@kernel
def lined_up(
    seen: Floats, steps: Steps, order: Steps, top: float, kept: KeptValue
) -> tuple[Floats, Steps, Steps, Steps]:
    """``values`` and ``arrival``; then, in the order ``seen``, the place of each value
    and the number of thresholds below it."""
    size = len(seen)
    values, arrival = np.zeros(size + 2), np.full(size + 2, _NEVER)
    places, pieces = np.empty(size, np.int64), np.empty(size, np.int64)
    values[-1], piece = top, 0
    for place in range(1, size + 1):
        i = order[place - 1]
        values[place], arrival[place] = seen[i], steps[i]
        while kept.thresholds[piece] < seen[i]:
            piece += 1
        places[i], pieces[i] = place, piece
    return values, arrival, places, pieces


@inlined
def _up(cursor: Cursor, values: Floats, arrival: Steps, k: int) -> Cursor:
    place, count, total = cursor
    past = arrival[place] < k
    return place + 1, count + past, total + past * values[place]


@inlined
def _down(cursor: Cursor, values: Floats, arrival: Steps, k: int) -> Cursor:
    place, count, total = cursor
    past = arrival[place - 1] < k
    return place - 1, count - past, total - past * values[place - 1]


@inlined
def raised(cursor: Cursor, to: float, values: Floats, arrival: Steps, k: int) -> Cursor:
    while values[cursor[0]] < to:
        cursor = _up(cursor, values, arrival, k)
    return cursor


@inlined
def joined(cursor: Cursor, place: int, value: float) -> Cursor:
    """The same cursor, once the value at ``place`` belongs to the past."""
    below = place < cursor[0]
    return cursor[0], cursor[1] + below, cursor[2] + below * value


@inlined
def shortfall(cursor: Cursor, level: float) -> float:
    """The integral up to ``level`` of the number of past values below x."""
    return cursor[1] * level - cursor[2]


# These two are the methods of KeptValue, for a value whose piece is known already.
@inlined
def exceeds(kept: KeptValue, k: int, piece: int, s: float) -> float:
    """phi_k(s), where ``piece`` thresholds are below s."""
    row = max(k, piece)
    return float((kept.sums[row, 1] - s * kept.sums[row, 0]) / kept.reach[k])


@inlined
def area_above(kept: KeptValue, k: int, piece: int, s: float) -> float:
    row, sums = max(k, piece), kept.sums
    area = sums[row, 2] - s * (2 * sums[row, 1] - s * sums[row, 0])
    return float(area / (2 * kept.reach[k]))


@inlined
def crossing(
    cursor: Cursor,
    piece: int,
    values: Floats,
    arrival: Steps,
    k: int,
    kept: KeptValue,
    slope: float,
    cost: float,
) -> tuple[float, Cursor, int]:
    """Where 1 + #{past values below x} + slope x passes cost + phi_{k+1}(x).

    Both sides are linear between neighbouring values and thresholds. The walk goes
    up while their lines meet above that gap, and then down while they meet below.
    """
    bends, sums, reach = kept.thresholds, kept.sums, kept.reach[k + 1]
    rising, top = True, values[-1]
    while True:
        row, place = max(k + 1, piece), cursor[0]
        meet = (reach * (cost - 1 - cursor[1]) + sums[row, 1]) / (
            reach * slope + sums[row, 0]
        )
        left = max(values[place - 1], bends[piece - 1] if piece else 0.0)
        right = min(values[place], bends[piece])
        if rising and meet > right and right < top:
            if values[place] == right:
                cursor = _up(cursor, values, arrival, k)
            else:
                piece += 1
        elif meet < left and left > 0:
            rising = False
            if values[place - 1] == left:
                cursor = _down(cursor, values, arrival, k)
            else:
                piece -= 1
        else:
            return min(max(meet, left), right), cursor, piece
