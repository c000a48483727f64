"""One draw of a band's token game, from below: the recursion (16.3),

    Gamma_k(X) = least over h of  share(h) + Pi(X, h)
                                  + the integral from h to 1 of mean Gamma_{k+1}(X') dx.

The names and numbers are those of the chapter "Bounding every rule". A quadratic on a
cell is held as its three Bernstein coefficients. "Accounting for the rounding" counts
every operation in this file, so count again after changing one.

Each innermost loop runs over states, so that the compiler can do several at a time.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Floats
from .._jit.compiled import inlined, kernel

_BLOCK = 256  # So many states' running sums fit into the fastest cache.
# The rows of those sums, as a pass upwards through the nodes reaches y_j:
BEST = 0  # the least G so far, less the integral from y_1 to 1
AREA = 1  # the integral from y_1 to y_j
NET = 2  # Pi at y_j, less that integral
XI, MU, SIGMA = 3, 4, 5  # xi_j, mu_j and sigma_{j-1}
GAIN = 6  # Gamma_{k+1}(X + j) - Gamma_{k+1}(X)
ZETA = 7  # zeta, for the side of the band that is being tried
G0, G1, G2 = 8, 9, 10  # G's coefficients on one cell, less the integral from y_1 to 1
LARGEST = 11  # the largest size of an entry, over the blocks so far
_ROWS = 12


class Game(NamedTuple):
    """A band's game. Its states X are numbered, those with fewer tokens first."""

    plus: NDArray[np.uint32]
    """``plus[j, X]`` is X with one more token on node j, unless X is full."""
    held: NDArray[np.uint8]
    """``held[j, X]`` is the number of tokens on node j."""
    weights: Floats
    is_lowest: bool
    edges: Floats
    """0, 1 and the nodes of all the bands, which bound the cells."""
    first: int
    """The place of this band's first node among the edges."""


@kernel
def step(
    start: int,
    stop: int,
    game: Game,
    with_room: int,
    share: Floats,
    later: Floats,
    margin: float,
    table: Floats,
) -> float:
    """Fill ``table[start:stop]`` with Gamma_k, less the margin, and return the
    largest size of these entries.

    The first ``with_room`` states are not full. ``share[cell]`` is the band's share of
    draw k. ``later`` is Gamma_{k+1}.
    """
    edges, first, last = game.edges, game.first, game.first + len(game.weights) - 1
    under = share[:first], edges[first] - edges[: first + 1]
    over = share[last:], edges[last:] - edges[last]
    # One array for all the sums, or the compiler must check that they do not overlap.
    sums = np.empty((_ROWS, _BLOCK))
    sums[LARGEST] = 0
    for block in range(start, stop, _BLOCK):
        same, entries = later[block : min(block + _BLOCK, stop)], table[block:]
        _start(sums, game, block, same, with_room, later)
        _outside(sums, under, len(same))
        for j in range(1, len(game.weights)):
            _look_up(sums, game.plus[j, block:], same, with_room - block, later)
            width = edges[first + j] - edges[first + j - 1]
            held = game.held[j, block : block + len(same)]
            _inside(sums, share[first + j - 1], width, game.weights[j], held, same)
        for i in range(len(same)):
            sums[ZETA, i] = sums[SIGMA, i] + sums[MU, i] - same[i]
        _outside(sums, over, len(same))
        for i in range(len(same)):
            integral = sums[AREA, i] + (1 - edges[last]) * same[i]
            entries[i] = sums[BEST, i] + integral - margin
            sums[LARGEST, i] = max(sums[LARGEST, i], abs(entries[i])) + 0.0
    return float(sums[LARGEST].max())


@inlined
def _start(
    sums: Floats, game: Game, block: int, same: Floats, with_room: int, later: Floats
) -> None:
    """Set the sums for the first node, and zeta for the thresholds under it."""
    for i in range(len(same)):
        sums[GAIN, i] = sums[AREA, i] = sums[NET, i] = sums[SIGMA, i] = 0
        sums[BEST, i] = np.inf
    _look_up(sums, game.plus[0, block:], same, with_room - block, later)
    weight, held = game.weights[0], game.held[0, block:]
    for i in range(len(same)):
        sums[XI, i] = same[i] + 1 / weight * sums[GAIN, i]
        sums[MU, i] = weight * held[i]
        sums[ZETA, i] = sums[XI, i] if game.is_lowest else same[i]


@inlined
def _look_up(sums: Floats, plus: Any, same: Floats, count: int, later: Floats) -> None:
    """What one more token adds to the later cost. A full state's gain stays 0."""
    for i in range(min(count, len(same))):
        sums[GAIN, i] = later[plus[i]] - same[i]


@inlined
def _inside(
    sums: Floats, share: Floats, width: float, weight: float, held: Any, same: Floats
) -> None:
    """Try the thresholds of one of the band's cells, by (16.7), and move up past it.

    The weight and the tokens held are those of the node at the cell's upper end.
    """
    (s0, s1, s2), chance, can_win = share, 1 / weight, False
    for i in range(len(same)):
        xi, mu = same[i] + chance * sums[GAIN, i], weight * held[i]
        sigma = sums[SIGMA, i] + sums[MU, i]
        p0 = width / 2 * (sums[XI, i] + xi)
        p1 = width / 2 * (xi + sums[SIGMA, i] - mu)
        p2 = width * sigma
        # p0 is also the integral over the whole cell, and p2 is what Pi gains in it.
        net = sums[NET, i] - p0
        g0, g1, g2 = sums[NET, i] + s0, net + p1 + s1, net + p2 + s2
        can_win |= min(g0, min(g1, g2)) < sums[BEST, i]
        sums[G0, i], sums[G1, i], sums[G2, i] = g0, g1, g2
        sums[XI, i], sums[MU, i], sums[SIGMA, i], sums[NET, i] = xi, mu, sigma, net + p2
        sums[AREA, i] += p0
    if can_win:  # A quadratic is nowhere under its least coefficient.
        for i in range(len(same)):
            _offer(sums, i, least(sums[G0, i], sums[G1, i], sums[G2, i]))


@inlined
def _outside(sums: Floats, cells: tuple[Floats, Floats], size: int) -> None:
    """Try the thresholds on one side of the band, by (16.8).

    ``cells`` has the share on that side's cells, and |h - y| at their edges.
    """
    share, distances = cells
    low = high = sums[ZETA, 0]
    for i in range(size):
        low, high = min(low, sums[ZETA, i]), max(high, sums[ZETA, i])
    # Each state's best cell lies between those for the least and the greatest zeta.
    one, other = _best_cell(share, distances, low), _best_cell(share, distances, high)
    for cell in range(min(one, other), min(max(one, other) + 1, len(share))):
        (s0, s1, s2), ends = share[cell], (distances[cell], distances[cell + 1])
        for i in range(size):
            _offer(sums, i, sums[NET, i] + _in_cell((s0, s1, s2), ends, sums[ZETA, i]))


@kernel
def _offer(sums: Floats, i: int, cost: float) -> None:
    # Adding 0 changes no value, and keeps the compiler from a slow, masked store.
    sums[BEST, i] = min(sums[BEST, i], cost) + 0.0


@kernel
def _best_cell(share: Floats, distances: Floats, zeta: float) -> int:
    best, lowest = 0, np.inf
    for cell in range(len(share)):
        three = share[cell, 0], share[cell, 1], share[cell, 2]
        cost = _in_cell(three, (distances[cell], distances[cell + 1]), zeta)
        if cost < lowest:
            best, lowest = cell, cost
    return best


@kernel
def _in_cell(
    share: tuple[float, ...], distances: tuple[float, ...], zeta: float
) -> float:
    """The least value of share(h) + |h - y| zeta on one cell."""
    (s0, s1, s2), (d0, d2) = share, distances
    return least(s0 + d0 * zeta, s1 + (d0 + d2) / 2 * zeta, s2 + d2 * zeta)


@kernel
def least(p0: float, p1: float, p2: float) -> float:
    """The least value on its cell of the quadratic with these coefficients: (16.6)."""
    p = min(p1, min(p0, p2))
    left, right = p0 - p, p2 - p
    return p + left * right / (left + right + 1e-100)
