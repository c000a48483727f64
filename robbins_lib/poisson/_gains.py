"""The improved rule in the Poisson game, one period after another."""

import numpy as np

from .._base.checks import Floats
from .._jit.compiled import kernel
from ..improved import _crossing as walk
from ..improved._crossing import (
    BOTTOM,
    area_above,
    crossing,
    exceeds,
    joined,
    shortfall,
)
from ..improved._kept_value import KeptValue


@kernel
def play(
    times: Floats,
    heights: Floats,
    top: float,
    left: Floats,
    kept: KeptValue,
    fresh: Floats,
) -> tuple[float, int]:
    """The score of one game, and the index of the point kept, or -1 for none.

    The points are those below ``top``, in order of time. ``left`` is the time left at
    each end of a period, and ``fresh`` includes the mean cost of the higher points.
    """
    periods = np.searchsorted(1 - left, times, side="right") - 1
    line = walk.lined_up(heights, periods, np.argsort(heights), top, kept)
    values, arrival, places, pieces = line
    top_piece = int(np.searchsorted(kept.thresholds, top))
    under_a, under_h, piece, point = BOTTOM, BOTTOM, 0, 0
    phi_sum, score = 0.0, fresh[0]
    for k in range(len(left) - 1):
        a, span = kept.thresholds[k], left[k] - left[k + 1]
        memoryless, passes = fresh[k] + phi_sum, kept.reach[k + 1] / kept.reach[k]
        under_a = walk.raised(under_a, a, values, arrival, k)
        phi_sum = (phi_sum - shortfall(under_a, a) * (1 - passes) / a) / passes
        cost = fresh[k + 1] + phi_sum
        h, under_h, piece = crossing(
            under_h, piece, values, arrival, k, kept, left[k + 1], cost
        )
        stops = -np.expm1(-h * span)
        keeping = stops * (1 + shortfall(under_h, h) / h)
        keeping += (h * (left[k] - (1 - stops) * left[k + 1]) - stops) / 2
        newcomers = area_above(kept, k + 1, piece, h)
        newcomers -= area_above(kept, k + 1, top_piece, top)
        score -= memoryless - keeping - (1 - stops) * (cost + span * newcomers)

        while point < len(times) and periods[point] == k:
            y, place = heights[point], places[point]
            if y <= h:
                return score, point
            phi_sum += exceeds(kept, k + 1, pieces[point], y)
            under_a, under_h = joined(under_a, place, y), joined(under_h, place, y)
            point += 1
    return score, -1
