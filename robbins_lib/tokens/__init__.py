"""Proved lower bounds on v(n), from games in which tokens stand in for passed values.

The chapter "Bounding every rule" proves that any choice of bands gives one.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .._base.checks import checked_length, checked_row, whole_number
from .._base.limits import MOST_BYTES_IN_A_PROOF
from .._base.progress import progress_bar
from ._band import Band, all_edges, capacity_at, count_states, nanoseconds_a_state

__all__ = ["Band", "banded_bound", "lower_bound", "suggested_bands"]

_STATES = 60_000
# Tuned at half a million states: the bands' ends times n, and their sizes.
_ENDS = np.array([2.1, 8.5, 21, 48, 110, 270, 700])
_NODES = np.array([10.4, 7, 5.2, 4.2, 4, 3.2])
_CAPACITIES = np.array([9.8, 15, 20, 28, 28, 55])
# More tokens are offered than fit, so that a band is seldom far short of its forecast.
_OFFERED = np.array([1.1, 1.1, 1.15, 1.2, 1.25, 1.3])
# A band's capacity stops growing when it has had this chance to reach the final one.
_FULL_EARLY = np.array([5e-5, 0.005, 0.1, 0.2, 0.3, 0.6])
# With more states, the bands' ends spread out by this power of the scale.
_STRETCH = 0.3


def lower_bound(
    n: int,
    *,
    states: int | None = None,
    nodes: Sequence[float] | None = None,
    weights: Sequence[float] | None = None,
    capacity: int | None = None,
) -> Fraction:
    """A proved lower bound on v(n), and so on the limit v.

    In a long game, many more ``states`` than the default 60,000 buy a better bound.
    With a few draws they may not: there, give ``nodes`` for a single game of your own,
    with ``weights`` (1 each by default) and a ``capacity`` (n - 1 by default). The
    bound is never under 1. Work that needs more than 5 GB is refused.

    >>> from robbins_lib import at_least
    >>> print(at_least(lower_bound(100)))
    2.1214
    >>> print(at_least(lower_bound(3, nodes=[0, 0.25, 0.5, 0.75, 1]), 3))
    1.375
    """
    n = checked_length(n)
    if nodes is None:
        if weights is not None or capacity is not None:
            raise ValueError("nodes must be given along with weights or capacity")
        states = _STATES if states is None else states
        return banded_bound(n, suggested_bands(n, states))
    if states is not None:
        raise ValueError("states must be left out when nodes are given")
    nodes = list(checked_row("nodes", nodes))
    weights = [1] * len(nodes) if weights is None else weights
    capacity = min(max(n - 1, 1), 255) if capacity is None else capacity
    return banded_bound(n, [Band(nodes, weights, capacity)])


def suggested_bands(n: int, states: int = _STATES) -> list[Band]:
    """The bands that ``lower_bound`` uses, with at most so many states in all."""
    n, states = checked_length(n), whole_number("states", states, 1000, 10**8)
    ladder = (_bands(n, scale) for scale in 0.98 ** np.arange(-100, 60))
    return next(bands for bands in ladder if sum(map(count_states, bands)) <= states)


def banded_bound(n: int, bands: Iterable[Band]) -> Fraction:
    """A proved lower bound on v(n): the sum of one token game's value for each band.

    If that sum is under 1, the bound is 1, which holds for every rank.
    """
    return summed_bound(band_costs(n, bands))


def summed_bound(costs: Iterable[float]) -> Fraction:
    """The bound that the bands' costs give, rounded down to nine places."""
    total = max(sum(map(Fraction, costs)), 1)
    return Fraction(math.floor(total * 10**9), 10**9)


def band_costs(n: int, bands: Iterable[Band]) -> list[float]:
    """A proved lower bound on the best cost of each band's game."""
    n, bands = checked_length(n), list(bands) if isinstance(bands, Iterable) else []
    if not bands or not all(isinstance(band, Band) for band in bands):
        raise TypeError("bands must be a list of at least one Band")
    for low, high in pairwise(band.nodes for band in bands):
        if low[-1] > high[0] or low[-1] == high[-1]:
            raise ValueError(f"bands must rise, but {high[0]} follows {low[-1]}")
    edges = all_edges(bands)
    in_a_game, in_shares = _bytes_needed(n, bands, len(edges))
    if (games_at_once := (MOST_BYTES_IN_A_PROOF - in_shares) // in_a_game) < 1:
        raise ValueError(
            "nodes and capacity need more than the limit of "
            f"{MOST_BYTES_IN_A_PROOF // 10**9} GB with n = {n}: "
            "take fewer states, fewer nodes or a smaller capacity"
        )
    with progress_bar(sum(_nanoseconds(n, band) for band in bands)) as bar:
        from ._shares import shares
        from ._token_game import best_costs

        return best_costs(bands, shares(n, bands), edges, games_at_once, bar)


def _bytes_needed(n: int, bands: list[Band], edges: int) -> tuple[int, int]:
    """For the largest game, and for making the shares. Measured, with some spare."""
    in_a_game = max(count_states(band) * (5 * len(band.nodes) + 28) for band in bands)
    # A forecast has a row for each node, and a column for each coefficient or draw.
    rows = max(len(band.nodes) for band in bands) if len(bands) > 1 else 0
    return in_a_game, n * edges * (90 * len(bands) + 150) + rows * (3 * edges + n) * 80


def _nanoseconds(n: int, band: Band) -> int:
    """A pass over the states for each draw. The last draw's links all of them."""
    passes = Counter([band.capacity, *(capacity_at(band, k) for k in range(1, n))])
    states = sum(count_states(band, tokens) * times for tokens, times in passes.items())
    return states * nanoseconds_a_state(band)


def _bands(n: int, scale: float) -> list[Band]:
    # Imported here because it would slow the import of the library.
    from scipy.special import gammaincinv

    ends = _ENDS[0] * (_ENDS / _ENDS[0]) ** scale**_STRETCH
    bands = []
    for g, (low, high) in enumerate(pairwise(ends)):
        count = max(2, round(_NODES[g] * scale))
        capacity = max(1, min(round(_CAPACITIES[g] * scale), n - 1, 255))
        heights = np.linspace(low ** (-1 / 3), high ** (-1 / 3), count) ** -3
        heights[[0, -1]] = low, high
        nodes = heights / (n + heights)
        draws_sent = n * np.convolve(np.diff(nodes), [0.5, 0.5])
        weights = np.maximum(draws_sent * count / (_OFFERED[g] * capacity), 1)
        time = gammaincinv(capacity, _FULL_EARLY[g]) / np.sum(draws_sent / weights)
        ramp = max(1, int(n * min(time, 1)))
        bands.append(Band(nodes.tolist(), weights.tolist(), capacity, ramp))
    return bands
