"""The last three draws in floats, exact but for rounding.

``past`` is always a sorted history.
"""

import math

from .._base.checks import Floats
from .._jit.compiled import inlined, kernel

Quadratic = tuple[float, float, float]
"""The coefficients of 1, x and x^2."""


@kernel
def height(q: Quadratic, x: float) -> float:
    return q[0] + x * (q[1] + x * q[2])


@kernel
def area(q: Quadratic, left: float, right: float) -> float:
    spread = (right - left) ** 2 * (1 / 12)  # A division would be slower.
    return (right - left) * (height(q, (left + right) / 2) + q[2] * spread)


@inlined
def settle(past: Floats, m: int, go_on: Quadratic, left: float, right: float) -> float:
    """The cost of the draws up to ``right``, given that the threshold lies between
    ``left`` and ``right``. There, passing the draw left + x costs go_on(x).
    """
    below, beaten = 0, 0.0
    while below < len(past) and (
        past[below] <= left
        or (
            past[below] < right
            and 1 + below + (m - 1) * past[below] < height(go_on, past[below] - left)
        )
    ):
        beaten += past[below]
        below += 1
    slope, short = m - 1 - go_on[1], go_on[0] - 1 - below - (m - 1) * left
    # This form of the quadratic formula stays accurate when the parabola is a line.
    root = 2 * short / (slope + math.sqrt(max(slope**2 - 4 * go_on[2] * short, 0.0)))
    turn = min(max(left + root, left, past[below - 1] if below else 0.0), right)
    kept = turn * (1 + below + (m - 1) * turn / 2) - beaten
    return kept + area(go_on, turn - left, right - left)


@kernel
def two_to_come(past: Floats) -> float:
    return settle(past, 2, (2 + len(past) - past.sum(), -1.0, 0.0), 0.0, 1.0)


@inlined
def _reach(past: Floats, target: float) -> tuple[float, float]:
    """Where 3 x + (past values below x) passes ``target + 1``, and ``target``."""
    high = low = 0.0
    for below in range(len(past)):
        high = max(high, min(target + 1, 3 * past[below]))
        low = max(low, min(target, 3 * past[below]))
        target -= 1
    return max(high, target + 1) / 3, max(low, target) / 3


@kernel
def _two_after(
    rivals: float, below: int, beaten: float, beats: int, start: float, slope: float
) -> Quadratic:
    """G after a new past value x, at the threshold h = start + slope x.

    G = h^2 - h + 3/2 + (rivals + 1 - x)(1 - h) + below h - beaten + beats (h - x).
    """
    linear = below + beats - rivals - 2
    return (
        start * (start + linear) + 2.5 + rivals - beaten,
        slope * (2 * start + linear) + start - 1 - beats,
        slope * (slope + 1),
    )


@inlined
def three_to_come(past: Floats) -> float:
    """Walk the new draw x down from 1, over the quadratic pieces of g_2(past + x).

    The next threshold lies below x at first, then sticks to x, then lies above it.
    """
    size = len(past)
    rivals = float(size)
    for i in range(size):
        rivals -= past[i]
    sticks, frees = _reach(past, rivals + 1)
    top, passed, above = 1.0, 0.0, size
    below, beaten = 0, 0.0  # The past values under the next threshold, and their sum.
    while True:
        if frees < top <= sticks:
            while below and past[below - 1] >= top:
                below -= 1
                beaten -= past[below]
            while below < size and past[below] < top:
                beaten += past[below]
                below += 1
            bottom = max(frees, past[below - 1]) if below else frees
            go_on = _two_after(rivals, below, beaten, 0, 0.0, 1.0)
        else:
            beats, floor = (0, sticks) if top > sticks else (1, 0.0)
            # Parabola j has its vertex at (target - j - x)/2.
            target = rivals + 2 - beats
            while below and target - below - 2 * past[below - 1] < top:
                below -= 1
                beaten -= past[below]
            while below < size and target - (below + 1) - 2 * past[below] >= top:
                beaten += past[below]
                below += 1
            corner = target - below - 2 * past[below] if below < size else 0.0
            if corner < top:
                bottom, start, slope = corner, (target - below) / 2, -0.5
            else:
                bottom = target - (below + 1) - 2 * past[below]
                start, slope = past[below], 0.0
            bottom = max(bottom, floor)
            go_on = _two_after(rivals, below, beaten, beats, start, slope)
        while above and past[above - 1] > bottom:
            above -= 1
        if bottom <= 0 or 1 + above + 2 * bottom <= height(go_on, bottom):
            break
        passed += area(go_on, bottom, top)
        top = bottom
    shifted = (height(go_on, bottom), go_on[1] + 2 * go_on[2] * bottom, go_on[2])
    return passed + settle(past, 3, shifted, bottom, top)
