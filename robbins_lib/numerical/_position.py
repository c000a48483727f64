"""A position with a loss, laid out on a grid for the kernel of ``_payoffs``."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from .._base.checks import Floats
from .._base.limits import MOST_TO_COME_WITH_A_LOSS
from .._base.loss import Losses, Passed, depth

FINEST = 3
"""The parts into which the finest grid cuts each cell."""
_FEWEST_CELLS, _MORE_CELLS = 4, range(5, 49)
# In visits to a cell, each of which takes some nanoseconds.
_WORK = 300_000_000
# A narrower gap between past values is one cell, or its curvature could overflow.
_NARROWEST = 1e-100


@dataclass(frozen=True)
class Position:
    """With ``odds``, the loss is followed by a payoff for each rank, and then by one
    for each draw to come."""

    passed: Passed
    losses: Losses
    odds: bool = False

    @property
    def m(self) -> int:
        return len(self.losses) - len(self.passed)

    @cached_property
    def depth(self) -> int:
        """How many of the smallest past values a state must hold."""
        return len(self.losses) - 1 if self.odds else max(1, depth(self.losses))

    @cached_property
    def sizes(self) -> list[int]:
        return [min(stage, self.depth) for stage in range(self.m - 1)]

    @cached_property
    def origin(self) -> Fraction | int:
        """A likely loss. Costs are measured from it, so that the smallest chance of a
        better rank is not lost in rounding."""
        return self.losses[sum(past * self.m < 1 for past in self.passed)]

    @cached_property
    def gain(self) -> float:
        """The most by which the draws to come may be expected to beat the origin."""
        steps = np.diff(np.minimum(self.by_rank[0], 0))
        pairs = zip(self.passed, steps, strict=False)
        return float(self.m * sum(float(past) * step for past, step in pairs))

    @cached_property
    def by_rank(self) -> Floats:
        """A row for each payoff of the rank. Its last entry holds for worse ranks."""
        loss = [float(each - self.origin) for each in self.losses[: self.depth + 1]]
        return np.vstack([loss, np.eye(len(loss))] if self.odds else [loss])

    @cached_property
    def cells(self) -> int:
        """The most for ``grid``, if its finest is to take a second or two."""
        payoffs = 1 + self.odds * (len(self.losses) + self.m)

        def work(cells: int) -> int:
            d = len(self.grid(cells, FINEST))
            return payoffs * d * sum(math.comb(d + size, size) for size in self.sizes)

        return _FEWEST_CELLS + bisect_right(_MORE_CELLS, _WORK, key=work)

    def grid(self, cells: int, parts: int) -> Floats:
        """About so many cells through the past values, each then cut into parts.

        In a long game the draws that count are near 1/m, so the grid is even in
        x / (1 + m x/4). Nothing changes above the last past value that matters.
        """
        edges = np.array([0.0, *map(float, self.passed), 1.0][: self.depth + 1])
        crowding = self.m / 4 if self.m > MOST_TO_COME_WITH_A_LOSS else 0
        places = edges / (1 + crowding * edges)
        points = [*edges, 1.0]
        for left, right in pairwise(places):
            if right - left > _NARROWEST:
                count = parts * math.ceil((right - left) / places[-1] * cells)
                inner = np.linspace(left, right, count + 1)[1:-1]
                points.extend(inner / (1 - crowding * inner))
        return np.unique(points)

    def payoffs(self, grid: Floats) -> Floats:
        """Of keeping a draw, by its stage, the payoff, the number of past values that
        beat it, and its place on the grid or in the middle of a cell."""
        x = np.interp(np.arange(2 * len(grid) - 1) / 2, np.arange(len(grid)), grid)
        table = np.empty((self.m, *self.by_rank.shape, len(x)))
        table[:] = self.by_rank[:, :, None]
        # Each further unseen draw beats x with the chance x.
        for stage in reversed(range(self.m - 1)):
            steps = np.diff(table[stage + 1], axis=1)
            table[stage, :, :-1] = table[stage + 1, :, :-1] + x * steps
        if self.odds:
            stops = np.eye(self.m)[:, :, None, None] + np.zeros_like(table[:, :1])
            table = np.hstack([table, stops])
        # A state and the history together may hold more values than matter.
        beaten = np.arange(len(self.passed) + self.sizes[-1] + 2)
        return np.take(table, beaten, axis=2, mode="clip")

    def tables(self, grid: Floats) -> Iterator[Floats]:
        """From the last stage with a choice, back to the first."""
        from .._jit.filling import filled_tables
        from .._jit.multisets import number_terms
        from ._payoffs import fill

        cells, payoffs = len(grid) - 1, self.payoffs(grid)
        on_points = np.searchsorted(grid, [float(past) for past in self.passed])
        history = np.bincount(on_points, minlength=len(grid))
        terms, count = number_terms(cells, self.sizes[-1]), payoffs.shape[1]
        efforts = [6 * cells * count] * len(self.sizes)
        entry = np.dtype((float, 1 + count))
        shared = np.array(self.sizes), terms, grid, history, payoffs, self.gain
        return filled_tables(cells, self.sizes, efforts, entry, fill, *shared)
