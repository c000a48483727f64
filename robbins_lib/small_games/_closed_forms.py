"""Values and thresholds, read off the exact derivation."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any

import sympy as sp

from ..base._checks import whole_number
from ..base.game import last_draw_cost
from .exact import (
    MOST_DRAWS,
    Case,
    Patch,
    first_draw,
    last_choice,
    ordered_symbols,
    second_draw,
)
from .exact._symbols import history_symbols
from .exact._third_of_five import choices

LONGEST_RULE = 5
"""The longest game whose rule is explicit."""


def has_closed_form(n: int, passed: int) -> bool:
    return n <= MOST_DRAWS or (n == LONGEST_RULE and passed >= 2)


def exact_value(n: int) -> sp.Expr:
    """v(n), the best expected rank with n draws, in closed form. n is at most 4.

    >>> exact_value(3)
    341/144 - 13*sqrt(13)/48
    """
    return exact_cost(whole_number("n", n, 1, MOST_DRAWS), ())


def exact_threshold(n: int, k: int) -> sp.Expr:
    """The threshold for draw k of n, in the symbols ``x1``, ``x2``, ...

    n is at most 5, and with five draws k is at least 3. The formula holds for every
    history in [0, 1], even one that best play never reaches.

    >>> exact_threshold(3, 2)
    Piecewise((1/2 - x1/2, x1 <= 1/3), (x1, x1 <= 2/3), (1 - x1/2, True))
    """
    n = whole_number("n", n, 1, LONGEST_RULE)
    k = whole_number("k", k, 1, n)
    if not has_closed_form(n, k - 1):
        raise ValueError(
            f"k must be at least 3 when n = 5, not {k}: "
            "robbins_lib.five_draws gives h1, and the equations of h2"
        )
    if k == n:
        return sp.S.One
    if k == 1:
        return first_draw(n).threshold
    if k == 2:
        return second_draw(n).threshold.as_expr()
    return _in_any_order(n, k - 1, "threshold")


def cost_formula(n: int, passed: int) -> sp.Expr:
    """The best expected rank after ``x1``, ``x2``, ..., where it has a closed form."""
    if passed == 0:
        return exact_value(n)
    if passed == n - 1:
        return last_draw_cost(history_symbols(passed))
    if passed == 1:
        return second_draw(n).cost.as_expr()
    return _in_any_order(n, passed, "cost")


def _choices(n: int, passed: int) -> Iterable[tuple[Case | Patch, Sequence[sp.Expr]]]:
    """Of these, the first with no negative margin applies."""
    if passed == n - 2:
        return [(case, [case.margin]) for case in last_choice(passed)]
    return choices()


@cache
def _in_any_order(n: int, passed: int, part: str) -> sp.Expr:
    history = history_symbols(passed)
    # The i-th smallest value is the least of the maxima of all subsets of size i.
    order = {
        symbol: sp.Min(*(sp.Max(*subset) for subset in combinations(history, size)))
        for size, symbol in enumerate(ordered_symbols(passed), start=1)
    }
    return sp.Piecewise(
        *(
            (
                getattr(choice, part).xreplace(order),
                sp.And(*(margin.xreplace(order) >= 0 for margin in margins)),
            )
            for choice, margins in _choices(n, passed)
        )
    )


def exact_cost(n: int, passed: Sequence[Fraction]) -> sp.Expr:
    """The best expected rank after a checked history."""
    history = [sp.Rational(past) for past in passed]
    if len(history) == n - 1:
        return sp.sympify(last_draw_cost(history))
    if len(history) >= min(n - 2, 2):
        point = dict(zip(ordered_symbols(len(history)), history, strict=True))
        holds = cache(lambda margin: margin.xreplace(point) >= 0)
        options = _choices(n, len(history))
        choice = next(each for each, margins in options if all(map(holds, margins)))
        return choice.cost.xreplace(point)
    if history:
        return second_draw(n).cost(*history)
    return first_draw(n).value


@cache
def compiled_threshold(n: int, k: int) -> Callable[..., Any]:
    """The threshold for draw k, as a function of k - 1 floats or arrays."""
    return _compiled(exact_threshold(n, k), n, k - 1)


@cache
def compiled_cost(n: int, passed: int) -> Callable[..., Any]:
    return _compiled(cost_formula(n, passed), n, passed)


def _compiled(formula: sp.Expr, n: int, passed: int) -> Callable[..., Any]:
    if formula.is_number:
        constant = float(formula.evalf(30))
        return lambda *_: constant
    # Sharing subexpressions pays only in the long formulas of five draws.
    compiled: Callable[..., Any] = sp.lambdify(
        history_symbols(passed), formula, "numpy", cse=n > MOST_DRAWS
    )
    return compiled
