"""The second threshold, as arcs of algebraic curves."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise
from typing import SupportsFloat

import sympy as sp

from .._base.checks import unit_number
from ..exact import Segment, h, x1, x2
from ._lines import Passing, line, nearest_curve, strip_edges


@dataclass(frozen=True)
class Arc:
    """A piece of h2: for x1 from ``left`` to ``right`` it solves ``equation = 0``."""

    left: sp.Expr
    right: sp.Expr
    region: str | None
    """The region of h3 that it runs through, or ``None`` if it sticks to x1."""
    equation: sp.Expr
    """The regret of keeping x2, or x2 - x1 if the threshold sticks."""
    wall: sp.Expr
    """The arc ends where this polynomial in x1 and x2 is zero."""


def _formula(first: float) -> Passing | None:
    found = line(first)
    return None if found.stuck else found.formulas[0]


@cache
def second_threshold() -> tuple[Arc, ...]:
    """The arcs from left to right. Their equations and ends are exact, and floats
    have found which follows which.

    >>> [arc.region for arc in second_threshold()][:3]
    ['S2', 'S2', None]
    """
    runs = groupby(pairwise(strip_edges()), lambda ends: _formula(sum(ends) / 2))
    pieces = [(formula, list(run)[-1][1]) for formula, run in runs]
    arcs: list[Arc] = []
    for (formula, end), (following, _) in pairwise([*pieces, (None, 1.0)]):
        near = end, line(end).edges[0]
        wall, right = x1 - 1, sp.S.One
        if end < 1:
            wall, crossing = nearest_curve(*near), formula or following
            assert crossing is not None
            meetings = sp.Poly(sp.resultant(crossing.regret, wall, x2), x1).real_roots()
            right = min(meetings, key=lambda root: abs(root.evalf() - end))
        left = arcs[-1].right if arcs else sp.S.Zero
        region = formula.region if formula else None
        arcs.append(
            Arc(left, right, region, formula.regret if formula else x2 - x1, wall)
        )
    return tuple(arcs)


def passed_segments(first: SupportsFloat) -> tuple[Segment, ...]:
    """The second draws to pass after first draws close to ``first``, in formulas.

    The lowest ``bottom`` is ``x1`` if the threshold sticks, and otherwise ``h``.

    >>> [segment.region for segment in passed_segments(0.23)]
    ['S2', 'S2', 'C6', 'C6', 'C5', 'C5', 'C5']
    """
    at = float(unit_number("first", first))
    found = line(at)

    def border(height: float) -> sp.Expr:
        branches = sp.solve(nearest_curve(at, height), x2)
        return min(branches, key=lambda branch: abs(branch.subs(x1, at) - height))

    ends = [x1 if found.stuck else h, *map(border, found.edges[1:-1]), sp.S.One]
    return tuple(
        Segment(bottom, top, formula.region, formula.keep, formula.go_on)
        for formula, (bottom, top) in zip(found.formulas, pairwise(ends), strict=True)
    )
