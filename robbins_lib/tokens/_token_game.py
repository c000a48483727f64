"""Solving the bands' token games backwards, on all cores, allowing for the rounding.

A state is told by its numbers of tokens on the first node, on the first two, and so on.
That is a sorted tuple, and the state's number is its rank among such multisets. So the
states with fewer tokens come first, and state 0 is the empty one.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from threading import Event
from typing import Any

import numpy as np

from .._base.checks import Floats
from .._jit.compiled import kernel
from .._jit.multisets import Integers, advance, number_terms, numbered
from .._jit.threads import thread_count
from ._band import Band, capacity_at, count_states, nanoseconds_a_state
from ._token_step import Game, step

_JOB = 2**16  # Enough states to repay a thread, and few enough for Ctrl-C.
#: ``run(work, states, *rest)`` has ``work(start, stop, *rest)`` cover the first states.
_Run = Callable[..., list[Any]]


def best_costs(
    bands: Sequence[Band], shares: Floats, edges: Floats, at_once: int, bar: Any
) -> list[float]:
    """A lower bound on each band's best cost, solving ``at_once`` at most."""
    threads, stopped = thread_count(), Event()
    nanoseconds, shown = [0] * len(bands), 0

    def solved(g: int) -> float:
        def run(work: Callable[..., Any], states: int, *rest: Any) -> list[Any]:
            def job(start: int) -> Any:
                if stopped.is_set():
                    raise CancelledError
                stop = min(start + _JOB, states)
                found = work(start, stop, *rest)
                nanoseconds[g] += (stop - start) * nanoseconds_a_state(bands[g])
                return found

            each = jobs.map if states > _JOB else map
            return list(each(job, range(0, states, _JOB)))

        return float(solve(bands[g], g == 0, shares[g], edges, run)[0])

    # Small games keep the cores busy by running side by side, and large ones by jobs.
    with (
        ThreadPoolExecutor(threads) as jobs,
        ThreadPoolExecutor(min(threads, at_once)) as games,
    ):
        try:
            futures = [games.submit(solved, g) for g in range(len(bands))]
            while wait(futures, timeout=0.1).not_done:
                before, shown = shown, sum(nanoseconds)
                bar.update(shown - before)
            return [future.result() for future in futures]
        finally:
            stopped.set()


def solve(
    band: Band, is_lowest: bool, share: Floats, edges: Floats, run: _Run
) -> Floats:
    """A lower bound on Gamma_1 of each state that the first draw's capacity allows.

    ``share[k - 1, cell]`` is the band's share of draw k.
    """
    nodes, weights = np.array(band.nodes), np.array(band.weights)
    count = count_states(band)
    plus, held = (np.empty((len(nodes), count), kind) for kind in (np.uint32, np.uint8))
    first = int(np.searchsorted(edges, nodes[0]))
    game = Game(plus, held, weights, is_lowest, edges, first)
    run(_link, count, game, number_terms(band.capacity + 1, len(nodes)))

    # The margin is 16 (M + 20) epsilon. Only the later table's part of H changes.
    unit = 16 * (len(nodes) + 20) * 2.0**-53
    fixed = float(max(share.max(), -share.min()) + 2 * band.capacity * weights.max())
    # At the last draw h = 1, which is the upper end of the last cell.
    table, later = np.full(count, share[-1, -1, 2] - unit * fixed), np.empty(count)
    for tokens, node, weight in zip(held, nodes, weights, strict=True):
        table += tokens * (weight * (1 - node))
    largest = float(max(table.max(), -table.min()))
    up_to = [count_states(band, tokens) for tokens in range(band.capacity + 1)]
    for k in range(len(share) - 1, 0, -1):
        table, later, capacity = later, table, capacity_at(band, k)
        margin = unit * (fixed + 2 * largest)
        given = game, up_to[capacity - 1], share[k - 1], later, margin, table
        largest = max(run(step, up_to[capacity], *given))
    return table[: up_to[capacity_at(band, 1)]]


@kernel
def _link(start: int, stop: int, game: Game, terms: Integers) -> None:
    """Fill in ``game.held`` and ``game.plus`` for these states."""
    up_to = numbered(start, len(terms), terms)
    for number in range(start, stop):
        # A token on node j adds one to the numbers of tokens up to j, j + 1, and so on.
        with_token = number
        for j in range(len(up_to) - 1, -1, -1):
            with_token += terms[j, up_to[j] + 1] - terms[j, up_to[j]]
            game.plus[j, number] = with_token
            game.held[j, number] = up_to[j] - (up_to[j - 1] if j else 0)
        advance(up_to)
