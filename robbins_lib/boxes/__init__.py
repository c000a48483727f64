"""Proved lower bounds on v(n), from many small games that each see one number.

The chapter "Bounding every rule" proves that any plan and any tolls give one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from .._base.checks import Floats, brief, described, real
from .._base.progress import progress_bar
from ._plan import Plan, Stage, nanoseconds
from ._suggested import suggested_plan

__all__ = ["Plan", "Solution", "Stage", "solve", "suggested_plan"]


@dataclass(frozen=True, eq=False)
class Solution:
    """What ``solve`` returns."""

    bound: Fraction
    """A proved lower bound on v(n), to nine places. It may be under 1."""
    reference: float
    """The cost of the reference rule, rounded down."""
    gains: Sequence[Floats] = field(repr=False)
    """By stage, upper bounds on its games' values: a column of two for each cell."""
    levels: Sequence[Floats] = field(repr=False)
    """By stage, what fixed the tolls: see the technical notes."""


def lower_bound(n: int, *, fineness: float = 1) -> Fraction:
    """A proved lower bound on v(n), and so on the limit v.

    A greater ``fineness``, from 0.5 to 4, buys a better bound. The time grows about as
    n times its cube, and that product may be at most a million.

    >>> from robbins_lib import at_least
    >>> print(at_least(lower_bound(100), 2))
    2.18
    """
    return max(solve(suggested_plan(n, fineness)).bound, Fraction(1))


def solve(plan: Plan, *, markup: float = 1) -> Solution:
    """Solve all the games of a plan, and take their values from the reference's cost.

    Every toll is multiplied by ``markup``, from 0 to 10. The bound holds for any.
    """
    if not isinstance(plan, Plan):
        raise TypeError(f"plan must be a Plan, not {described(plan)}")
    if not 0 <= real("markup", markup) <= 10:
        raise ValueError(f"markup must be from 0 to 10, not {brief(markup)}")
    work = sum(nanoseconds(s.last, s.games * s.points) for s in plan.stages)
    with progress_bar(work) as bar:
        from ._solving import solved_games, values

        reference, solved, levels = solved_games(plan, float(markup), bar)
    gains = [values(games) for games in solved]
    total = Fraction(reference) - sum(Fraction(x) for each in gains for x in each.flat)
    bound = Fraction(math.floor(total * 10**9), 10**9)
    return Solution(bound, reference, gains, levels)
