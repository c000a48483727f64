"""The two rules of chapter 15, played on dealt points and paid in real ranks."""

import numba
import numpy as np
from scipy.stats import sem

HANDOVER = 1 / 16


@numba.njit
def dealt(generator, times, heights, low, high):
    more = generator.poisson(high - low)
    times = np.append(times, generator.random(more))
    heights = np.append(heights, low + (high - low) * generator.random(more))
    order = np.argsort(times)
    return times[order], heights[order]


@numba.njit
def finished(generator, times, heights, top, kept):
    """The height kept, and its rank. With none kept yet, play on with 2/u, and deal
    higher points as they matter."""
    while kept == np.inf:
        for i in range(len(times)):
            u = 1 - times[i]
            if 2 / top <= u < HANDOVER and heights[i] <= 2 / u:
                return heights[i], np.sum(heights <= heights[i])
        times, heights = dealt(generator, times, heights, top, 2 * top)
        top *= 2
    return kept, np.sum(heights <= kept)


@numba.njit
def remembering(generator, games, edges, left, thresholds, remembered):
    """``thresholds[k, number]`` goes by the remembered cells, read as digits."""
    ranks, empty = np.empty(games), np.empty(0)
    for game in range(games):
        times, heights = dealt(generator, empty, empty, 0, edges[-1])
        cells, i, kept = np.full(remembered + 1, len(edges) - 1), 0, np.inf
        for k in range(len(left) - 1):
            number, lowest = 0, np.inf
            for cell in cells[:-1]:
                number = number * len(edges) + cell
            while i < len(times) and 1 - times[i] > left[k + 1] and kept == np.inf:
                if heights[i] <= thresholds[k, number]:
                    kept = heights[i]
                lowest, i = min(lowest, heights[i]), i + 1
            if lowest < np.inf:
                cells[-1] = np.searchsorted(edges, lowest) - 1
                cells.sort()
        _, ranks[game] = finished(generator, times, heights, edges[-1], kept)
    return ranks


@numba.njit
def counting(generator, games, edges, totals, sizes, left, raises):
    """The real ranks, and the ranks if every surplus point beat the kept one.

    The arrays have a row for each threshold, and ``raises`` one for each period.
    """
    ranks, empty, top = np.empty((2, games)), np.empty(0), edges[-1, -1]
    for game in range(games):
        times, heights = dealt(generator, empty, empty, 0, top)
        counted, counts = np.ones(len(times), np.bool_), np.zeros(3, np.int64)
        k, at, total, passed, kept = 0, 0, 0, 0, np.inf
        while kept == np.inf:
            counts[:] = 0
            for i in range(passed):
                if counted[i] and edges[at, 0] < heights[i] < edges[at, 3]:
                    where = (heights[i] > edges[at, 1]) + (heights[i] > edges[at, 2])
                    counted[i] = counts[where] + 1 < sizes[at, where]
                    counts[where] += counted[i]
            if k == len(left) - 1:
                break
            if raises[k, at, total, counts[0], counts[1], counts[2]]:
                rough = (
                    totals[at, total] + counts[0] * (edges[at, 0] + edges[at, 1]) / 2
                )
                at += 1
                total = np.argmin(np.abs(totals[at] - rough))
                continue
            k += 1
            while (
                passed < len(times) and 1 - times[passed] > left[k] and kept == np.inf
            ):
                if heights[passed] <= edges[at, 0]:
                    kept = heights[passed]
                passed += 1
        kept, real = finished(generator, times, heights, top, kept)
        ranks[:, game] = real, real + np.sum(heights[~counted] > kept)
    return ranks


def agree(ranks, score):
    return sem(ranks) < 0.015 and abs(ranks.mean() - float(score)) < 3.5 * sem(ranks)
