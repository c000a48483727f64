"""One draw after a symbolic history, with two or three draws to come.

As the draw runs from 0 to 1 it passes through a column of segments, each with one
formula for keeping and one for going on. Histories close together have the same
column, so one rational history can pick the formulas for all of them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import sympy as sp

from ...base.game import last_draw_cost, stop_line
from .._algebra import rising_root
from ._last_choice import Case, last_choice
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
    """The draw x, which is the first of m to come after a sorted history."""

    history: tuple[sp.Symbol, ...]
    x: sp.Symbol
    m: int

    @cached_property
    def cases(self) -> list[list[Case]]:
        """For each gap that x can fall in, the cases of the choice after passing it."""
        if self.m == 2:
            cost = last_draw_cost([*self.history, self.x])
            only = Case("last draw", sp.S.One, cost, sp.S.Zero)
            return [[only]] * (len(self.history) + 1)
        return [self._cases_in(gap) for gap in range(len(self.history) + 1)]

    def _cases_in(self, gap: int) -> list[Case]:
        values = [*self.history[:gap], self.x, *self.history[gap:]]
        names = dict(zip(ordered_symbols(len(values)), values, strict=True))
        return [
            Case(c.name, *(f.xreplace(names) for f in (c.threshold, c.cost, c.margin)))
            for c in last_choice(len(values))
        ]

    @cached_property
    def borders(self) -> list[sp.Expr]:
        """Every x at which a formula might change, in terms of the history."""
        margins = [c.margin for cases in self.cases for c in cases if c.margin != 0]
        lines = (rising_root(margin, self.x) for margin in margins)
        return list(dict.fromkeys([sp.S.Zero, sp.S.One, *self.history, *lines]))

    def column(self, at: Point) -> tuple[Segment, ...]:
        """The segments from the bottom up, at a history where no two borders meet."""
        height = {border: border.xreplace(at) for border in self.borders}
        crossed = [border for border in height if 0 <= height[border] <= 1]
        segments: list[Segment] = []
        for bottom, top in pairwise(sorted(crossed, key=height.__getitem__)):
            point = {**at, self.x: (height[bottom] + height[top]) / 2}
            gap = sum(bool(at[past] < point[self.x]) for past in self.history)
            case = next(c for c in self.cases[gap] if c.margin.xreplace(point) >= 0)
            kind = case.name, stop_line(gap, self.x, self.m)
            if segments and (segments[-1].region, segments[-1].keep) == kind:
                bottom = segments.pop().bottom
            segments.append(Segment(bottom, top, *kind, case.cost))
        return tuple(segments)

    def gap(self, segment: Segment) -> int:
        """How many past values lie below a segment."""
        return int(segment.keep - stop_line(0, self.x, self.m))

    def regrets(self, column: Sequence[Segment]) -> list[sp.Expr]:
        """What keeping costs over passing, at both ends of each segment. They rise."""
        return [
            _height(segment.keep - segment.go_on, self.x, end)
            for segment in column
            for end in (segment.bottom, segment.top)
        ]

    def play(self, column: Sequence[Segment], rise: int) -> tuple[sp.Expr, sp.Expr]:
        """The threshold and the best cost, if regret number ``rise`` is the first
        that is positive. At a segment's bottom, that means that the threshold sticks.
        """
        index, crosses = divmod(rise, 2)
        turn = column[index]
        regret = sp.expand(turn.keep - turn.go_on)
        threshold = rising_root(regret, self.x) if crosses else turn.bottom
        stretches = [
            *((s.keep, s.bottom, s.top) for s in column[:index]),
            (turn.keep, turn.bottom, threshold),
            (turn.go_on, threshold, turn.top),
            *((s.go_on, s.bottom, s.top) for s in column[index + 1 :]),
        ]
        return threshold, sp.Add(*(_area(self.x, *stretch) for stretch in stretches))


@cache
def _height(polynomial: sp.Expr, x: sp.Symbol, at: sp.Expr) -> sp.Expr:
    return sp.expand(polynomial.xreplace({x: at}))


@cache
def _area(x: sp.Symbol, polynomial: sp.Expr, bottom: sp.Expr, top: sp.Expr) -> sp.Expr:
    primitive = sp.Poly(polynomial, x).integrate().as_expr()
    return _height(primitive, x, top) - _height(primitive, x, bottom)
