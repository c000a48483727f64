"""The last real choice: the draw before the last, after any history."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from ...base._checks import whole_number
from ...base.game import last_draw_cost, stop_line
from .._algebra import rising_root
from ._symbols import h, ordered_symbols

_MOST_PASSED = 10


@dataclass(frozen=True)
class Case:
    """One place for the threshold, written in ``ordered_symbols``.

    In case ``Bj`` it is the vertex of the j-th parabola of G. In case ``Aj`` it
    sticks to the j-th smallest past value.
    """

    name: str
    threshold: sp.Expr
    cost: sp.Expr
    """The best expected rank: G at the threshold."""
    margin: sp.Expr
    """The case that applies is the first whose margin is not negative."""


def last_choice(passed: int) -> tuple[Case, ...]:
    """The cases with two draws to come after ``passed`` values (at most 10).

    >>> [(case.name, case.threshold) for case in last_choice(1)]
    [('B1', 1 - x_(1)/2), ('A1', x_(1)), ('B2', 1/2 - x_(1)/2)]
    """
    return _cases(whole_number("passed", passed, 0, _MOST_PASSED))


def parabolas(passed: int) -> tuple[sp.Expr, ...]:
    """G(h), the expected rank if the threshold is h, in each gap of the history.

    >>> parabolas(0)
    (h**2 - h + 3/2,)
    """
    return _parabolas(whole_number("passed", passed, 0, _MOST_PASSED))


@cache
def _parabolas(passed: int) -> tuple[sp.Expr, ...]:
    history = ordered_symbols(passed)
    u = sp.Dummy("u")
    kept = sp.integrate(stop_line(0, u, 2), (u, 0, h))
    lowest = kept + sp.integrate(last_draw_cost([*history, u]), (u, h, 1))
    # A past value below h beats every draw that we keep between it and h.
    return tuple(
        sp.expand(lowest + sum(h - past for past in history[:below]))
        for below in range(passed + 1)
    )


@cache
def _cases(passed: int) -> tuple[Case, ...]:
    history = ordered_symbols(passed)
    cases = []
    for below, parabola in enumerate(_parabolas(passed)):
        vertex = rising_root(parabola.diff(h), h)
        room = history[below] - vertex if below < passed else sp.S.Zero
        places = [(f"B{below + 1}", vertex, room)]
        if below:
            corner = history[below - 1]
            places.insert(0, (f"A{below}", corner, corner - vertex))
        cases += [
            Case(name, place, sp.expand(parabola.subs(h, place)), margin)
            for name, place, margin in places
        ]
    return tuple(cases)
