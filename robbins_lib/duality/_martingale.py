"""Games of n draws, scored against a martingale: the chapter "The limit" derives it."""

import numpy as np

from .._base.checks import Floats
from .._jit.compiled import kernel
from ..improved import _crossing as walk
from ..improved._crossing import (
    BOTTOM,
    Steps,
    area_above,
    crossing,
    exceeds,
    joined,
    shortfall,
)
from ..improved._kept_value import KeptValue


@kernel
def play(
    draws: Floats, orders: Steps, kept: KeptValue, fresh: Floats, discounts: Floats
) -> tuple[Floats, Floats, Steps, Floats]:
    """For each game: its lower score, its upper score, the index that the improved
    rule keeps, and the steps of the lower score's martingale."""
    games, n = draws.shape
    lower, upper, stops = np.empty(games), np.empty(games), np.empty(games, np.int64)
    steps, undiscounted = np.empty((games, n)), np.zeros(n)
    for i in range(games):
        line = walk.lined_up(draws[i], np.arange(n), orders[i], 1.0, kept)
        _, upper[i], stops[i] = _walk(line, kept, fresh, undiscounted, steps[i], True)
        lower[i], _, _ = _walk(line, kept, fresh, discounts, steps[i], False)
    return lower, upper, stops, steps


@kernel
def _walk(
    line: tuple[Floats, Steps, Steps, Steps],
    kept: KeptValue,
    fresh: Floats,
    discounts: Floats,
    steps: Floats,
    until_kept: bool,
) -> tuple[float, float, int]:
    """The least and the last of (cost of keeping - martingale), and the last index."""
    values, arrival, places, pieces = line
    n, under_a, under_h, piece = len(places), BOTTOM, BOTTOM, 0
    phi_sum, martingale, least = 0.0, 0.0, np.inf
    for k in range(n - 1):
        x, to_come, a = values[places[k]], n - 1 - k, kept.thresholds[k]
        # The recursion that defines phi moves the whole sum on by one draw.
        under_a = walk.raised(under_a, a, values, arrival, k)
        phi_sum = (phi_sum - shortfall(under_a, a)) / (1 - a)
        cost = fresh[k + 1] - discounts[k] + phi_sum
        h, under_h, piece = crossing(
            under_h, piece, values, arrival, k, kept, to_come, cost
        )
        expected = h + shortfall(under_h, h) + to_come * h * h / 2
        expected += (1 - h) * cost + area_above(kept, k + 1, piece, h)

        phi = exceeds(kept, k + 1, pieces[k], x)
        steps[k] = cost + phi - expected
        # Counting is slow. Above h, skip it if even too low a count sets no record.
        if x <= h or 1 + under_h[1] + to_come * x - martingale - steps[k] < least:
            keep = 1 + np.count_nonzero(arrival[: places[k]] < k) + to_come * x
            if x <= h:
                steps[k] = keep - expected
            score = keep - martingale - steps[k]
            least = min(least, score)
            if until_kept and x <= h:
                return least, score, k
        martingale, phi_sum = martingale + steps[k], phi_sum + phi
        under_a, under_h = joined(under_a, places[k], x), joined(under_h, places[k], x)

    rank = places[n - 1]
    steps[n - 1] = rank - (n - (values[1:-1].sum() - values[rank]))
    score = rank - martingale - steps[n - 1]
    return min(least, score), score, n - 1
