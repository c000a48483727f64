"""The tables of a whole game with a loss, kept so that its best rule can be played."""

from collections.abc import Sequence
from heapq import nsmallest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Floats
from .._base.loss import Losses, depth
from ..game import last_draw_loss
from ._position import FINEST, Position

# The regret rises with every value, so in a cell it is least and most at the corners
# where every value is rounded down, and up.
_CORNERS = np.array([0.0, 1.0])
# Rounding each value down after these shifts, and averaging, interpolates between the
# corners of its cell. Values keep their order, so no crease of the cost is crossed.
_SHIFTS = (np.arange(16) + 0.5) / 16
# As a share of the loss's range: more than the error of the tables.
_TOO_CLOSE = 2e-4


class Plan:
    """A *turn* is a stage, the smallest values passed before it, and the draw x. A
    missing past value is a 1. The methods take many turns at once, one to a row."""

    def __init__(self, losses: Losses) -> None:
        from .._jit.multisets import number_terms

        self.start = start = Position((), losses)
        self.grid = start.grid(start.cells, FINEST)
        self.keeps = start.payoffs(self.grid)[:, 0, :, ::2].copy()
        tables = [table[:, 1].copy() for table in start.tables(self.grid)][::-1]
        self.costs = np.concatenate(tables)
        self.offsets = np.cumsum([0, *map(len, tables[:-1])])
        self.terms = number_terms(len(self.grid) - 1, start.depth)
        self.margin = _TOO_CLOSE * float(losses[-1] - losses[0])
        self.is_constant = depth(losses) == 0

    def play(self, draws: Floats) -> NDArray[np.intp]:
        """For each row of draws, the index of the one that is kept."""
        games, n = draws.shape
        smallest, entering = [], draws[:, :-1]
        for _ in range(self.start.depth):
            before = np.hstack([np.ones((games, 1)), entering[:, :-1]])
            smallest.append(np.minimum.accumulate(before, axis=1))
            entering = np.maximum(entering, smallest[-1])
        # A draw above them all has the worst loss already.
        at = _, stage = np.nonzero(draws[:, :-1] <= smallest[-1])
        turns: Any = stage, np.transpose([each[at] for each in smallest]), draws[at]
        least, regrets = self._regrets(_CORNERS, *turns)
        close = (least <= 0) & (regrets > 0)
        regrets[close] = self._regrets(_SHIFTS, *(t[close] for t in turns)).mean(axis=0)
        keep = np.zeros((games, n), bool)
        keep[at] = regrets <= 0
        keep[:, -1] = True
        return np.asarray(keep.argmax(axis=1))

    def verdict(self, history: Sequence[float], x: float) -> bool | None:
        """Whether to keep x, or None if the tables are too coarse to tell."""
        if len(history) == self.start.m - 1 or self.is_constant:
            return True
        smallest = nsmallest(self.start.depth, [*history, *[1.0] * self.start.depth])
        if x > smallest[-1] > 0:
            return False
        turn = np.array([len(history)]), np.array([smallest]), np.array([x])
        [least], [most] = self._regrets(_CORNERS, *turn)
        return False if least > self.margin else True if most < -self.margin else None

    def _regrets(
        self, shifts: Floats, stage: NDArray[np.intp], smallest: Floats, x: Floats
    ) -> Floats:
        """For each shift, the regret of keeping x, with every value on the grid."""
        below = (smallest < x[:, None]).sum(axis=1)
        after = np.sort(np.column_stack([smallest, x]))[:, :-1]
        top, slots = len(self.grid) - 1, np.arange(self.start.depth)
        places = np.interp(np.column_stack([x, after]), self.grid, np.arange(top + 1))
        # The last draw has no table, and an early one holds fewer values.
        has_table = stage + 1 < len(self.offsets)
        later = np.where(has_table, stage + 1, 0)
        is_held = slots < later[:, None]
        regrets = []
        for shift in shifts:
            points = np.minimum(places + shift, top).astype(np.intp)
            draw, state = points[:, 0], points[:, 1:]
            number = (self.terms[slots, state] * is_held).sum(axis=1)
            go_on = np.where(
                has_table,
                self.costs[self.offsets[later] + number],
                last_draw_loss(self.start.by_rank[0], self.grid[state].T),
            )
            regrets.append(self.keeps[stage, below, draw] - go_on)
        return np.array(regrets)
