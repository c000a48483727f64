"""What the counting rule knows, and the chances with which its counts change."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..base._checks import Floats
from ._periods import HIGHEST, LOWEST, snapped

_MOST_IN_A_CELL = 3


@dataclass(frozen=True)
class Bins:
    """The states of the rule while its threshold is at one edge."""

    edges: Floats
    """The threshold, and the tops of its cell, of the band, and of the next band."""
    totals: Floats
    """The values that the rough total of the heights under the threshold can take."""
    shape: tuple[int, ...]
    """The number of totals, and then one more than the largest count of each bin."""
    next_top: float
    """The top of the cell above the threshold's own."""

    @cached_property
    def split(self) -> tuple[Floats, Floats]:
        """For each count of the second bin, the chances of (so many in its lowest
        cell, so many above that); and the mean surplus in that cell."""
        _, low, high, _ = self.edges
        top, size = self.next_top, self.shape[2]
        inside, outside = (
            np.cumprod([1, *[part / (high - low)] * size])
            for part in (top - low, high - top)
        )
        chances, surplus = np.zeros((size, self.shape[1], size)), np.zeros(size)
        for count in range(size):
            for found in range(count + 1):
                rest, held = count - found, min(found, self.shape[1] - 1)
                chance = math.comb(count, found) * inside[found] * outside[rest]
                chances[count, held, rest] += chance
                surplus[count] += chance * (found - held)
        return chances, surplus


def all_bins(cells: int, totals: int) -> list[Bins]:
    """One for each threshold, upwards. Bands double, and a band has equal cells."""
    tops = 2.0 ** np.arange(1, math.log2(HIGHEST) + 1)
    edges = snapped(np.outer(tops / 2, 1 + np.arange(1, cells + 1) / cells).ravel())
    edges, found = edges[edges >= LOWEST], []
    for h, above, next_top in zip(edges, edges[1:], edges[2:], strict=False):
        top = tops[tops > above][0]
        # A fuller bin is rare, and its surplus is paid for.
        sizes = [int(mean + 3.2 * math.sqrt(mean) + 3) for mean in (top / 2, top)]
        found.append(
            Bins(
                np.array([h, above, top, 2 * top]),
                np.linspace(0, top**2 / 2 + 3 * top, totals),
                (totals, _MOST_IN_A_CELL + 1, *sizes),
                next_top,
            )
        )
    return found


def higher_totals(bins: Bins, higher: Bins) -> NDArray[np.intp]:
    """For each total and count of the cell, the total after a raise, by its place."""
    totals = bins.totals[:, None] + np.arange(bins.shape[1]) * bins.edges[:2].mean()
    halfway = (higher.totals[:-1] + higher.totals[1:]) / 2
    return np.asarray(np.searchsorted(halfway, totals))


def arrivals(chances: Floats, size: int) -> tuple[Floats, Floats]:
    """For each count under ``size``, the chances of each new count when so many
    points arrive; and the mean surplus, which the bin cannot hold."""
    at_least = np.cumsum(chances[::-1])[::-1]
    counts = np.arange(size)
    moves = np.triu(chances[counts - counts[:, None]])
    moves[:, -1] = at_least[size - 1 - counts]
    return moves, np.cumsum(at_least[::-1])[::-1][size - counts]
