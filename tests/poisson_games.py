"""The two rules of chapter 15, played on dealt points with their real heights.

A real rank has infinite variance. So these games never stop: a point under the
threshold is left out, and each period is paid for with the chance of stopping in it.
What is left to chance has a finite variance, and a small one.
"""

import numba
import numpy as np
from scipy.stats import sem

HANDOVER = 1 / 16


@numba.njit
def period(h, u, then, passed):
    """The chance of passing, the cost of a stop times its chance, and what each passed
    point adds to that."""
    passes = np.exp(-h * (u - then))
    keep = (1 + h * u - passes * (1 + h * then)) / 2
    return passes, keep, (1 - passes) * np.maximum(1 - passed / h, 0)


@numba.njit
def luck(new, h, span, top):
    """What a period's new points would cost the simple threshold, less its mean.
    It averages 0, so taking it off a game's cost removes only scatter."""
    return 4 / 3 * (np.sum(1 / new**2) - span * (1 / h - 1 / top))


@numba.njit
def ending(passed, top):
    """The same at the hand-over, when no point above ``top`` was dealt."""
    s = passed * HANDOVER
    undealt = (1 - HANDOVER) * 4 / (3 * HANDOVER**2 * top)
    return 0.0, 7 / 3 + undealt, np.where(s <= 2, 1 - s / 3, 4 / (3 * s**2))


@numba.njit
def remembering(generator, games, edges, left, thresholds, remembered):
    """Each game's cost. ``thresholds[k, number]`` reads the cells as digits."""
    costs, heights, top = np.zeros(games), np.empty(200), edges[-1]
    for game in range(games):
        cells, count, playing = np.full(remembered + 1, len(edges) - 1), 0, 1.0
        for k in range(len(left) - 1):
            number = 0
            for cell in cells[:-1]:
                number = number * len(edges) + cell
            h, span, lowest = thresholds[k, number], left[k] - left[k + 1], np.inf
            passes, keep, each = period(h, left[k], left[k + 1], heights[:count])
            costs[game] += playing * (keep + each.sum())
            playing *= passes
            first_new = count
            for _ in range(generator.poisson((top - h) * span)):
                heights[count] = h + (top - h) * generator.random()
                lowest, count = min(lowest, heights[count]), count + 1
            costs[game] -= luck(heights[first_new:count], h, span, top)
            cells[-1] = np.searchsorted(edges, lowest) - 1
            cells.sort()
        _, keep, each = ending(heights[:count], top)
        costs[game] += playing * (keep + each.sum())
    return costs


@numba.njit
def counting(generator, games, edges, totals, caps, most_new, left, raises):
    """Each game's cost, and its cost if every surplus point beat the kept one.

    The arrays have a row for each threshold, and ``raises`` one for each period.
    """
    costs, heights, top = np.zeros((2, games)), np.empty(200), edges[-1, -1]
    known, counts, new = np.empty(200, np.bool_), np.empty(3, np.int64), np.empty(3)
    for game in range(games):
        k, at, total, count, first_new, playing = 0, 0, 0, 0, 0, 1.0
        while playing:
            counts[:], new[:] = 0, 0
            for i in range(count):
                if known[i] and edges[at, 0] < heights[i] < edges[at, 3]:
                    where = (heights[i] > edges[at, 1]) + (heights[i] > edges[at, 2])
                    new[where] += i >= first_new
                    known[i] = (
                        counts[where] < caps[at, where] and new[where] <= most_new
                    )
                    counts[where] += known[i]
            h, first_new = edges[at, 0], count
            if k == len(left) - 1:
                passes, keep, each = ending(heights[:count], top)
            elif raises[k, at, counts[2], counts[1], counts[0], total]:
                # Rounded, so that noise does not decide a tie.
                rough = totals[at, total] + counts[0] * (h + edges[at, 1]) / 2
                at += 1
                total = np.argmin(np.round(np.abs(totals[at] - rough), 9))
                continue
            else:
                passes, keep, each = period(h, left[k], left[k + 1], heights[:count])
                span = left[k] - left[k + 1]
                for _ in range(generator.poisson((top - h) * span)):
                    heights[count], known[count] = (
                        h + (top - h) * generator.random(),
                        True,
                    )
                    count += 1
                costs[:, game] -= luck(heights[first_new:count], h, span, top)
                k += 1
            for i, cost in enumerate(each):
                costs[0, game] += playing * cost
                costs[1, game] += playing * (cost if known[i] else 1 - passes)
            costs[:, game] += playing * keep
            playing *= passes
    return costs


def agree(costs, score):
    """To within 0.0005, which is 3.5 standard errors. So 0.001 too much would show."""
    assert sem(costs) < 0.0005 / 3.5
    return abs(costs.mean() - float(score)) < 0.0005
