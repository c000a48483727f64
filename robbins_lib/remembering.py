"""A proved upper bound on v, from a Poisson rule that remembers a few low points.

At the end of each period, the cell of its lowest point joins those remembered, and the
lowest are kept. The chapter "Remembering a little" derives the recursion.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from . import _poisson_proof
from ._base.checks import Floats, whole_number
from ._base.limits import MOST_BYTES_IN_A_PROOF
from ._base.progress import progress_bar
from ._poisson_proof import HIGHEST, LOWEST, area_after_handover, poisson_chances

__all__ = ["Rule", "rule"]

_Places = NDArray[np.intp]

# Cells and periods, for each number of points remembered.
_GRIDS = [(300, 200), (300, 200), (120, 100), (60, 60)]


@dataclass(frozen=True, eq=False, repr=False)
class Rule:
    """A rule that remembers a few cells, and what it costs."""

    edges: Floats
    """The edges of the cells, from 0. Higher points than the last are not noticed."""
    left: Floats
    """The time left at the start of each period, and then at the hand-over."""
    states: _Places
    """Each row lists the cells remembered, in order. ``len(edges) - 1`` is none."""
    thresholds: Floats
    """One for each period and each state."""
    bound: Fraction
    """The rule's expected rank, rounded up by less than 1e-7."""


def limit_upper_bound(
    remembered: int, *, cells: int | None = None, periods: int | None = None
) -> Fraction:
    """A proved upper bound on v, from a rule that remembers up to 3 passed points.

    The default ``cells`` and ``periods`` take up to half a minute; more usually give a
    better bound. Work that needs more than 5 GB is refused.

    >>> from robbins_lib import at_most
    >>> print(at_most(limit_upper_bound(1)))
    2.3176
    """
    return rule(remembered, cells=cells, periods=periods).bound


def rule(
    remembered: int, *, cells: int | None = None, periods: int | None = None
) -> Rule:
    """The rule behind ``limit_upper_bound``, with the same arguments."""
    return _solve(*checked_grid(remembered, cells, periods))


def checked_grid(
    remembered: int, cells: int | None, periods: int | None
) -> tuple[int, Floats, Floats]:
    """The number remembered, the edges, and the times left, if they fit in memory."""
    remembered = whole_number("remembered", remembered, 0, len(_GRIDS) - 1)
    usual_cells, usual_periods = _GRIDS[remembered]
    cells = whole_number("cells", usual_cells if cells is None else cells, 2, 2000)
    left = _poisson_proof.times_left(usual_periods if periods is None else periods)
    count = math.comb(cells + remembered, remembered)
    bytes_a_state = {"cells": 110 * (cells + 1), "periods": 8 * len(left)}
    if count * sum(bytes_a_state.values()) > MOST_BYTES_IN_A_PROOF:
        raise ValueError(
            f"{max(bytes_a_state, key=bytes_a_state.__getitem__)} must be fewer: with "
            f"remembered = {remembered} and {cells} cells there are {count:,} states, "
            "and they would need over 5 GB"
        )
    spaced = np.linspace(LOWEST**-0.5, HIGHEST**-0.5, cells) ** -2
    return remembered, np.append(0, _poisson_proof.snapped(spaced)), left


def _solve(
    remembered: int, edges: Floats, left: Floats, choices: _Places | None = None
) -> Rule:
    """Score backwards, choosing each threshold's place in ``edges`` unless given."""
    # Imported here because it would slow the import of the library.
    from scipy.sparse import csr_array

    count = math.comb(len(edges) - 1 + remembered, remembered)
    work = count * len(edges) * (40 + len(edges) // 8)
    with progress_bar((len(left) - 1) * work) as bar:
        states, after = _states(remembered, len(edges))
        tops = np.append(edges[1:], math.inf)
        # areas[z, c] is the integral of phi over the cell c. The last has no top.
        areas = np.tile([*map(area_after_handover, edges, tops)], (len(states), 1))
        w = np.full(len(states), _poisson_proof.SIMPLE_COST)
        thresholds = np.empty((len(left) - 1, len(states)))
        own = np.arange(len(edges))
        under = _under(edges)
        for k in reversed(range(len(thresholds))):
            span = left[k] - left[k + 1]
            passes, stops, keeping = _poisson_proof.one_period(
                edges, left[k], left[k + 1]
            )
            in_cell = poisson_chances(np.diff(edges) * span)[:, 1:].sum(axis=1)
            lowest = passes * np.append(in_cell, 1)  # the chance that it is in a cell
            # The period's points lie in the cell of the lowest, and in higher ones.
            going_on = lowest * (w[after] + span * _above(areas)[after, own])
            going_on += passes * span * areas[after, own]
            kept = stops[:, None] * under

            if choices is None:
                past = partial(_past_costs, states, edges, 1 - left[k])
                going = going_on + lowest * past(areas, after)
                costs = keeping + past(kept, own[None]) + going + _above(going)
                chosen = 1 + np.argmin(costs[:, 1:], axis=1)
            else:
                chosen = choices[k]

            z, c = np.nonzero(own >= chosen[:, None])
            w = keeping[chosen] + np.bincount(z, going_on[z, c])
            moves = csr_array((lowest[c], (z, after[z, c])), shape=[len(states)] * 2)
            areas = kept[chosen] + moves @ areas
            thresholds[k] = edges[chosen]
            bar.update(work)
    return Rule(edges, left, states, thresholds, _poisson_proof.proved(w[-1]))


def _states(remembered: int, size: int) -> tuple[_Places, _Places]:
    """All the states, and what each becomes when a period's lowest cell joins it."""
    listed = list(combinations_with_replacement(range(size), remembered))
    states = np.array(listed, dtype=np.intp).reshape(len(listed), remembered)
    digits = size ** np.arange(remembered)[::-1]
    numbers, after = states @ digits, np.empty((len(states), size), dtype=np.intp)
    for cell in range(size):
        joined = np.sort(np.column_stack([states, np.full(len(states), cell)]))
        after[:, cell] = np.searchsorted(numbers, joined[:, :-1] @ digits)
    return states, after


def _under(edges: Floats) -> Floats:
    """For each edge h and each cell, the integral of (1 - s/h)+ over the cell."""
    under, h = np.zeros((len(edges), len(edges))), edges[1:, None]
    middles = (edges[:-1] + edges[1:]) / 2
    under[1:, :-1] = np.diff(edges) * np.maximum(h - middles, 0) / h
    return under


def _above(by_cell: Floats) -> Floats:
    """For each cell, the sum over the higher cells."""
    sums = np.zeros_like(by_cell)
    sums[:, :-1] = np.cumsum(by_cell[:, :0:-1], axis=1)[:, ::-1]
    return sums


def _past_costs(
    states: _Places, edges: Floats, time: float, areas: Floats, rows: _Places
) -> Floats:
    """A guess at what each state's passed points cost, by these rows of ``areas``.

    It only guides the choice of thresholds, so it need not be right.
    """
    # The threshold passes the height s when the time left is about 1.9 / s.
    middles = np.append((edges[:-1] + edges[1:]) / 2, math.inf)
    forgotten = areas * np.clip(1 - 1.9 / middles, 0, time)
    highest = states.max(axis=1, initial=0, keepdims=True)
    costs: Floats = (_above(forgotten) + forgotten / 2)[rows, highest]
    for cell in states.T[:, :, None]:
        costs += areas[rows, cell] / np.diff(edges, append=math.inf)[cell]
    return costs
