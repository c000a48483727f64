"""One draw after a symbolic history, with two or three draws to come.

As the draw runs from 0 to 1 it passes through a column of segments, each with one
formula for keeping and one for going on. Histories close together have the same
column, so one rational history can pick the formulas for all of them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import sympy as sp

from .._algebra import area, height, rising_root
from .._base.loss import Losses
from ..game import last_draw_loss, stop_loss
from ._last_choice import Case, cases_for
from ._symbols import ordered_symbols

Point = Mapping[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Segment:
    """A stretch of a draw, from ``bottom`` to ``top``, with a formula for each cost."""

    bottom: sp.Expr
    top: sp.Expr
    region: str
    keep: sp.Expr
    go_on: sp.Expr


@dataclass(frozen=True)
class Draw:
    """The draw x after a sorted history, in a game with one loss for each rank."""

    history: tuple[sp.Symbol, ...]
    x: sp.Symbol
    losses: Losses

    @cached_property
    def keeps(self) -> list[sp.Expr]:
        """For each gap that x can fall in, the cost of keeping it."""
        m = len(self.losses) - len(self.history)
        gaps = range(len(self.history) + 1)
        return [sp.expand(stop_loss(self.losses, gap, self.x, m)) for gap in gaps]

    @cached_property
    def cases(self) -> list[list[Case]]:
        """For each gap, the cases of the choice after passing x."""
        return [self._cases_in(gap) for gap in range(len(self.history) + 1)]

    def _cases_in(self, gap: int) -> list[Case]:
        values = [*self.history[:gap], self.x, *self.history[gap:]]
        if len(values) == len(self.losses) - 1:
            cost = sp.expand(last_draw_loss(self.losses, values))
            return [Case("last draw", sp.S.One, cost, sp.S.Zero)]
        names = dict(zip(ordered_symbols(len(values)), values, strict=True))
        return [
            Case(c.name, *(f.xreplace(names) for f in (c.threshold, c.cost, c.margin)))
            for c in cases_for(self.losses)
        ]

    @cached_property
    def margins(self) -> list[sp.Expr]:
        """Where one of these changes sign, one case may give way to the next."""
        return [case.margin for cases in self.cases for case in cases]

    @cached_property
    def borders(self) -> list[sp.Expr]:
        """Every x at which a formula might change, in terms of the history."""
        sloping = (margin for margin in self.margins if margin.has(self.x))
        lines = (rising_root(margin, self.x) for margin in sloping)
        return list(dict.fromkeys([sp.S.Zero, sp.S.One, *self.history, *lines]))

    def column(self, at: Point) -> tuple[Segment, ...]:
        """The segments from the bottom up, at a history where no two borders meet."""
        level = {border: border.xreplace(at) for border in self.borders}
        crossed = [border for border in level if 0 <= level[border] <= 1]
        segments: list[Segment] = []
        last_kind = None
        for bottom, top in pairwise(sorted(crossed, key=level.__getitem__)):
            point = {**at, self.x: (level[bottom] + level[top]) / 2}
            gap = sum(bool(at[past] < point[self.x]) for past in self.history)
            *others, last = self.cases[gap]
            case = next((c for c in others if c.margin.xreplace(point) > 0), last)
            if (case.name, gap) == last_kind:
                bottom = segments.pop().bottom
            last_kind = case.name, gap
            segments.append(Segment(bottom, top, case.name, self.keeps[gap], case.cost))
        return tuple(segments)

    def regrets(self, column: Sequence[Segment]) -> list[sp.Expr]:
        """What keeping costs over passing, at both ends of each segment. They rise."""
        return [
            height(segment.keep - segment.go_on, self.x, end)
            for segment in column
            for end in (segment.bottom, segment.top)
        ]

    def play(
        self, column: Sequence[Segment], index: int, *, crosses: bool
    ) -> tuple[sp.Expr, sp.Expr]:
        """The threshold and the best cost, if the regret turns positive in the segment
        at ``index``. It crosses zero there, or else the threshold sticks to the bottom.
        """
        if index == len(column):  # It never does, so every draw is kept.
            kept = (area(s.keep, self.x, s.bottom, s.top) for s in column)
            return sp.S.One, sp.Add(*kept)
        turn = column[index]
        regret = sp.expand(turn.keep - turn.go_on)
        threshold = rising_root(regret, self.x) if crosses else turn.bottom
        stretches = [
            *((s.keep, s.bottom, s.top) for s in column[:index]),
            (turn.keep, turn.bottom, threshold),
            (turn.go_on, threshold, turn.top),
            *((s.go_on, s.bottom, s.top) for s in column[index + 1 :]),
        ]
        areas = (area(cost, self.x, bottom, top) for cost, bottom, top in stretches)
        return threshold, sp.Add(*areas)
