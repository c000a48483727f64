"""The recursion in floats, for many histories at once: each is a sorted row.

``losses[i]`` is the loss of a draw that i others beat, and m draws are to come.
"""

from math import ceil

import numpy as np
from numpy.polynomial.legendre import legvander

from .._base.checks import Floats
from .._base.loss import Losses
from ..game import last_draw_loss, stop_loss

# A kink could hide beyond a Gauss rule's last node, so these reach the ends. At a past
# value the formulas on both sides of a kink may agree, so two more lie just inside.
_SAMPLE_POINTS = np.array([*(1 - np.cos(np.linspace(0, np.pi, 7))) / 2, 1e-4, 1 - 1e-4])
# From the values there to a Legendre series of degree 6. Its first term is their mean,
# and its last three are all small only if a cubic fits them.
_SERIES = np.linalg.pinv(legvander(2 * _SAMPLE_POINTS - 1, 6)).T
_TOLERANCE = 1e-11
_PARTS = 3
_MOST_VALUES = 20_000


def measured_from(below: int, losses: Losses) -> Floats:
    """The losses minus one of them, so that its equals are zero, with no rounding."""
    return np.array([each - losses[below] for each in losses], float)


def best_costs(histories: Floats, m: int, losses: Floats) -> Floats:
    """The best expected loss after each history."""
    if (batches := min(ceil(histories.size / _MOST_VALUES), len(histories))) > 1:
        parts = np.array_split(histories, batches)
        return np.concatenate([best_costs(part, m, losses) for part in parts])
    if m == 1:
        return np.full(len(histories), last_draw_loss(losses, histories.T))
    ends = np.ones((len(histories), 1))
    edges = np.hstack([0 * ends, histories, ends])
    return _last_choice(edges, losses) if m == 2 else _integral(edges, m, losses)


def passing(histories: Floats, x: Floats, m: int, losses: Floats) -> Floats:
    """The cost of passing x, the first of the m draws."""
    return best_costs(np.sort(np.column_stack([histories, x])), m - 1, losses)


def _last_choice(edges: Floats, losses: Floats) -> Floats:
    """Between two past values both costs are straight lines, so their ends will do."""
    widths = np.diff(edges)
    below = np.arange(widths.shape[1])
    keep = [stop_loss(losses, below, end, 2) for end in (edges[:, :-1], edges[:, 1:])]
    # A draw passed at an edge makes each gap above that edge one rank worse.
    go_on = np.zeros_like(edges)
    go_on[:, 1:] += np.cumsum(widths * losses[:-1], axis=1)
    go_on[:, -2::-1] += np.cumsum((widths * losses[1:])[:, ::-1], axis=1)
    low, high = keep[0] - go_on[:, :-1], keep[1] - go_on[:, 1:]
    crosses = (low < 0) & (high > 0)
    # We keep the lowest share of each gap, up to where the regret crosses zero.
    share = np.divide(low, low - high, out=1.0 * (high <= 0), where=crosses)
    # Two trapezia: under one line for that share, and under the other for the rest.
    kept = share * ((2 - share) * keep[0] + share * keep[1])
    passed = (1 - share) * ((1 - share) * go_on[:, :-1] + (1 + share) * go_on[:, 1:])
    return np.asarray((widths * (kept + passed)).sum(axis=1) / 2)


def _integral(edges: Floats, m: int, losses: Floats) -> Floats:
    """Integrate the cheaper cost over each gap, and cut up any rough stretch."""
    row, below = np.nonzero(np.diff(edges))
    left, width = edges[row, below], np.diff(edges)[row, below]
    total, size = np.zeros(len(edges)), None
    while row.size:
        x = left[:, None] + width[:, None] * _SAMPLE_POINTS
        go_on = passing(
            edges[row.repeat(len(_SAMPLE_POINTS)), 1:-1], x.ravel(), m, losses
        )
        keep = stop_loss(losses, below[:, None], x, m)
        areas = width[:, None] * np.minimum(keep, go_on.reshape(x.shape))
        if size is None:
            size = np.bincount(row, abs(areas).max(axis=1))
        series = areas @ _SERIES
        rough = abs(series[:, -3:]).max(axis=1) > _TOLERANCE * size[row]
        total += np.bincount(row[~rough], series[~rough, 0], len(edges))
        width = width / _PARTS
        left = (left[:, None] + width[:, None] * np.arange(_PARTS))[rough].ravel()
        row, below, width = (each[rough].repeat(_PARTS) for each in (row, below, width))
    return total
