"""Proved lower bounds on v(n), from games in which tokens stand in for passed values.

The chapter "Bounding every rule" proves that any choice of bands gives one.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ..base._checks import checked_length, checked_row, whole_number
from ..base._progress import progress_bar
from ._band import NANOSECONDS_A_CELL, Band, count_states

__all__ = ["Band", "banded_bound", "lower_bound", "suggested_bands"]

_STATES = 60_000
_MOST_BYTES = 5 * 10**9
# Tuned at half a million states: the bands' ends times n, and their sizes.
_ENDS = np.array([2.1, 8.5, 21, 48, 110, 270, 700])
_NODES = np.array([10.4, 7, 5.2, 4.2, 4, 3.2])
_CAPACITIES = np.array([9.8, 15, 20, 28, 28, 55])
# More tokens are offered than fit, so that a band is seldom far short of its forecast.
_OFFERED = np.array([1.1, 1.1, 1.15, 1.2, 1.25, 1.3])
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

    More ``states`` than the default 60,000 buy a better bound. Or give ``nodes`` for a
    single game of your own, with ``weights`` (1 each by default) and a ``capacity``
    (n - 1 by default). Work that needs more than 5 GB is refused.

    >>> round(float(lower_bound(3, nodes=[0, 0.25, 0.5, 0.75, 1])), 3)
    1.376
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
    """A proved lower bound on v(n): the sum of one token game's value for each band."""
    n, bands = checked_length(n), list(bands) if isinstance(bands, Iterable) else []
    if not bands or not all(isinstance(band, Band) for band in bands):
        raise TypeError("bands must be a list of at least one Band")
    for low, high in pairwise(band.nodes for band in bands):
        if low[-1] > high[0] or low[-1] == high[-1]:
            raise ValueError(f"bands must rise, but {high} does not lie above {low}")
    edges = np.unique(np.concatenate([(0, 1), *(band.nodes for band in bands)]))
    in_tables = max(count_states(band) * (5 * len(band.nodes) + 28) for band in bands)
    in_shares = n * len(edges) * (90 * len(bands) + 150)  # Measured, with some spare.
    if in_tables + in_shares > _MOST_BYTES:
        raise ValueError(
            f"nodes and capacity need more than the limit of {_MOST_BYTES // 10**9} GB "
            f"with n = {n}: take fewer states, fewer nodes or a smaller capacity"
        )
    from ._kernels.token_game import solve
    from ._shares import shares

    divided, total = shares(n, bands, edges), Fraction(0)
    size = float(n + len(bands) * np.abs(divided).max())
    effort = n * sum(map(count_states, bands)) * len(edges) * NANOSECONDS_A_CELL
    with progress_bar(effort) as bar:
        for g, band in enumerate(bands):
            total += Fraction(solve(band, g == 0, divided[g], edges, size, bar)[0])
    return Fraction(math.floor(total * 10**9), 10**9)


def _bands(n: int, scale: float) -> list[Band]:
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
        bands.append(Band(nodes.tolist(), weights.tolist(), capacity))
    return bands
