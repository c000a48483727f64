"""The last real choice: the draw before the last, after any history."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import sympy as sp

from .._algebra import area, height, rising_root
from .._base.checks import whole_number
from .._base.loss import Loss, Losses
from ..game import last_draw_loss, stop_loss
from ._symbols import exact_losses, h, ordered_symbols

_MOST_PASSED = 10


@dataclass(frozen=True)
class Case:
    """One place for the threshold, written in ``ordered_symbols``.

    In case ``Bj`` it is the vertex of the j-th parabola of G. In case ``Aj`` it
    sticks to the j-th smallest past value, or to 1 if there are fewer.
    """

    name: str
    threshold: sp.Expr
    cost: sp.Expr
    """The best expected rank: G at the threshold."""
    margin: sp.Expr
    """The case that applies is the first whose margin is positive, or else the last.
    Unless the loss is level somewhere, one whose margin is zero does as well."""


def last_choice(passed: int, *, loss: Loss | None = None) -> tuple[Case, ...]:
    """The cases with two draws to come after ``passed`` values (at most 10).

    >>> [(case.name, case.threshold) for case in last_choice(1)]
    [('B1', 1 - x_(1)/2), ('A1', x_(1)), ('B2', 1/2 - x_(1)/2)]
    """
    n = whole_number("passed", passed, 0, _MOST_PASSED) + 2
    return cases_for(exact_losses(loss, n))


def parabolas(passed: int) -> tuple[sp.Expr, ...]:
    """G(h), the expected rank if the threshold is h, in each gap of the history.

    >>> parabolas(0)
    (h**2 - h + 3/2,)
    """
    n = whole_number("passed", passed, 0, _MOST_PASSED) + 2
    return parabolas_for(exact_losses(None, n))


@cache
def parabolas_for(losses: Losses) -> tuple[sp.Expr, ...]:
    history = ordered_symbols(len(losses) - 2)
    gaps = pairwise([sp.S.Zero, *history, sp.S.One])
    # G is the cost of never keeping, plus the regret of each draw that we keep.
    never_keeping = regret_of_lower_gaps = sp.S.Zero
    regrets_up_to_h = []
    for below, (left, right) in enumerate(gaps):
        go_on = last_draw_loss(losses, [*history[:below], h, *history[below:]])
        never_keeping += area(go_on, h, left, right)
        regret = stop_loss(losses, below, h, 2) - go_on
        regrets_up_to_h.append(regret_of_lower_gaps + area(regret, h, left, h))
        regret_of_lower_gaps += area(regret, h, left, right)
    return tuple(never_keeping + added for added in regrets_up_to_h)


@cache
def cases_for(losses: Losses) -> tuple[Case, ...]:
    edges = [sp.S.Zero, *ordered_symbols(len(losses) - 2), sp.S.One]
    cases = []
    for below, parabola in enumerate(parabolas_for(losses)):
        left, right = edges[below : below + 2]
        regret = parabola.diff(h)
        margin = regret / _unit_of_margins(losses)
        if below:
            cost = height(parabola, h, left)
            cases.append(Case(f"A{below}", left, cost, height(margin, h, left)))
        if regret.has(h):
            vertex = rising_root(regret, h)
            cost = height(parabola, h, vertex)
            cases.append(Case(f"B{below + 1}", vertex, cost, height(margin, h, right)))
        elif right == 1:  # Where the loss is level, G is straight and has no vertex.
            cost = height(parabola, h, right)
            cases.append(Case(f"A{below + 1}", right, cost, height(margin, h, right)))
    # The last case applies whenever no other does, so it has no margin to meet.
    return (*cases[:-1], replace(cases[-1], margin=sp.S.Zero))


def _unit_of_margins(losses: Losses) -> sp.Expr:
    """In this unit a regret is a length, when the loss is the rank."""
    if losses[0] == losses[-1]:  # Every regret is zero.
        return sp.S.One
    return 2 * sp.Rational(losses[-1] - losses[0]) / (len(losses) - 1)
