"""Solving one band's token game from below, on all cores.

A state is a sorted tuple as long as the capacity: j + 1 for a token at node j, and 0
for a free place. The chapter "Bounding every rule" shows why the margin is enough.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numba import config
from numpy.typing import NDArray

from ...base._checks import Floats
from ...base._compiled import kernel
from ...more_draws._kernels.multisets import advance, gather, number_terms, numbered
from .._band import NANOSECONDS_A_CELL, Band, count_states

_BLOCK = 256  # States worked on together, so that the loop over them is vectorised.
_JOB = 2**16  # Few enough states for Ctrl-C to get through.
# Links and counts by node and state; weights; is_lowest; first cell; cells' widths.
_Game = tuple[NDArray[np.uint32], NDArray[np.uint8], Floats, bool, int, Floats]


def solve(
    band: Band, is_lowest: bool, share: Floats, edges: Floats, size: float, bar: Any
) -> Floats:
    """A lower bound on each state's value, with a draw for each row of ``share``.

    ``size`` bounds the numbers that the share was computed from.
    """
    nodes, weights = np.array(band.nodes), np.array(band.weights)
    count = count_states(band)
    links = np.empty((len(nodes), count), np.uint32)
    held = np.zeros(links.shape, np.uint8)
    table, later = np.zeros(count), np.zeros(count)
    first_cell, widths = np.searchsorted(edges, nodes[0]), np.diff(edges)
    game = links, held, weights, is_lowest, first_cell, widths
    threads = vars(config)["NUMBA_NUM_THREADS"]
    length = int(np.clip(1 + count // threads, 8 * _BLOCK, _JOB))
    jobs = [(first, min(first + length, count)) for first in range(0, count, length)]
    pool = ThreadPoolExecutor(threads)

    def run(work: Callable[..., None], *rest: Any) -> None:
        list((pool.map if len(jobs) > 1 else map)(lambda job: work(job, *rest), jobs))
        bar.update(count * len(edges) * NANOSECONDS_A_CELL)

    try:
        terms = number_terms(len(nodes), band.capacity)
        run(_link, game, np.arange(count, dtype=np.uint32), terms)
        for j, node in enumerate(nodes):
            table += held[j] * (weights[j] * (1 - node))
        size += 2 * band.capacity * weights.max()
        unit = (len(widths) + 20) * 2.0**-49
        table += share[-1, -1, 2] - unit * size
        for controls in share[-2::-1]:
            table, later = later, table
            margin = unit * (size + 2 * max(later.max(), -later.min()))
            run(_step, game, table, later, controls, margin)
    finally:
        pool.shutdown(cancel_futures=True)
    return table


@kernel
def lowest(left: float, middle: float, right: float) -> float:
    """The least value on its cell of the quadratic with these controls."""
    floor = min(middle, min(left, right))
    p, q = left - floor, right - floor
    return floor + p * q / (p + q + 1e-300)


@kernel
def _link(job: tuple[int, int], game: _Game, numbers: Any, terms: Any) -> None:
    """Count each state's tokens, and find where one more leads: nowhere, if full."""
    (first, stop), links, held = job, game[0], game[1]
    state, row = numbered(first, len(terms), terms), np.empty(len(links) + 1, np.uint32)
    for number in range(first, stop):
        for token in state:
            if token:
                held[token - 1, number] += 1
        gather(row, numbers, state[1:], terms)
        for j in range(len(links)):
            links[j, number] = number if state[0] else row[j + 1]
        advance(state)


@kernel
def _step(
    job: tuple[int, int],
    game: _Game,
    table: Floats,
    later: Floats,
    controls: Floats,
    margin: float,
) -> None:
    (first, stop), (links, held, weights, is_lowest, first_cell, widths) = job, game
    # Row j is for a draw at node j. The last row is for a draw that is ignored.
    ignored = len(weights)
    go_on, mass = np.zeros((ignored + 1, _BLOCK)), np.zeros((ignored + 1, _BLOCK))
    # One array for all three, or the compiler must check that they do not overlap.
    sums, penalty, slope, best = np.empty(3 * _BLOCK), 0, _BLOCK, 2 * _BLOCK
    for start in range(first, stop, _BLOCK):
        end = min(start + _BLOCK, stop)
        same = later[start:end]
        for j in range(ignored):
            more, count, weight = links[j, start:end], held[j, start:end], weights[j]
            chance = 1 / weight
            for i in range(end - start):
                go_on[j, i] = same[i] + chance * (later[more[i]] - same[i])
                mass[j, i] = weight * count[i]
        for i in range(end - start):
            go_on[ignored, i] = same[i]
        sums[:best], sums[best:] = 0, np.inf
        for cell in range(len(widths)):
            j, half = cell - first_cell, widths[cell] / 2
            low, high = (j, j + 1) if 0 <= j < ignored - 1 else (ignored, ignored)
            low_mass, high_mass = mass[low], mass[high]
            new_mass = mass[j if 0 <= j < ignored else ignored]
            if j < 0 and is_lowest:
                low = high = 0
            at_low, at_high = go_on[low], go_on[high]
            left, middle, right = controls[cell]
            for i in range(_BLOCK):
                before, rate = sums[penalty + i], sums[slope + i] + new_mass[i]
                rise, area = 2 * half * rate, half * (at_low[i] + at_high[i])
                bend = half * (rate + at_high[i] - low_mass[i] - high_mass[i])
                here = before + lowest(left + area, middle + bend, right + rise)
                # A threshold in an earlier cell passes every draw in this one.
                sums[best + i] = min(sums[best + i] + area, here)
                sums[penalty + i], sums[slope + i] = before + rise, rate
        for i in range(end - start):
            table[start + i] = sums[best + i] - margin
