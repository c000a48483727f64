"""Values and thresholds, read off the exact derivation."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import isqrt
from typing import Any

import sympy as sp

from .._base.checks import whole_number
from .._base.loss import Loss, Losses
from ..game import last_draw_cost, last_draw_loss
from . import MOST_DRAWS, Case, Patch, first_draw, ordered_symbols, second_draw, x1
from ._last_choice import cases_for
from ._symbols import exact_losses, history_symbols, is_short
from ._third_of_five import choices

LONGEST_RULE = 5
"""The longest game whose rule is explicit."""
_BIG = Fraction(10**100)  # Square roots of fractions are taken to a hundred places.


def has_closed_form(n: int, passed: int, losses: Losses | None = None) -> bool:
    if losses is not None:
        return n <= MOST_DRAWS and is_short(losses)
    return n <= MOST_DRAWS or (n == LONGEST_RULE and passed >= 2)


def exact_value(n: int, *, loss: Loss | None = None) -> sp.Expr:
    """v(n), the best expected rank with n draws, in closed form. n is at most 4.
    With a ``loss``, it is the best expected loss.

    >>> exact_value(3)
    341/144 - 13*sqrt(13)/48
    >>> exact_value(3, loss=[0, 1, 1])
    307/600 - 2*sqrt(6)/25
    """
    n = whole_number("n", n, 1, MOST_DRAWS)
    if (found := exact_cost(n, (), loss)).has(sp.Integral):
        raise ValueError("loss leads to an integral that sympy cannot do: ask value")
    return found


def exact_threshold(n: int, k: int, *, loss: Loss | None = None) -> sp.Expr:
    """The threshold for draw k of n, in the symbols ``x1``, ``x2``, ...

    n is at most 5, and with five draws k is at least 3. With a ``loss``, n is at most
    4. The formula holds for every history in [0, 1], even one that best play never
    reaches.

    >>> exact_threshold(3, 2)
    Piecewise((1/2 - x1/2, x1 <= 1/3), (x1, x1 <= 2/3), (1 - x1/2, True))
    """
    n = whole_number("n", n, 1, LONGEST_RULE if loss is None else MOST_DRAWS)
    k = whole_number("k", k, 1, n)
    if not has_closed_form(n, k - 1):
        raise ValueError(
            f"k must be at least 3 when n = 5, not {k}: "
            "robbins_lib.five_draws gives h1, and the equations of h2"
        )
    losses = exact_losses(loss, n)
    if k == n:
        return sp.S.One
    if k == 1:
        return first_draw(n, loss=losses).threshold
    if k > 2:
        return _in_any_order(losses, k - 1, "threshold")
    h2 = second_draw(n, loss=losses).threshold.as_expr()
    if losses[0] < losses[1] == losses[-1]:  # After a 0, every draw costs the same.
        return sp.Piecewise((1, sp.Eq(x1, 0)), *((p.expr, p.cond) for p in h2.args))
    return h2


def cost_formula(n: int, passed: int) -> sp.Expr:
    """The best expected rank after ``x1``, ``x2``, ..., where it has a closed form."""
    if passed == 0:
        return exact_value(n)
    if passed == n - 1:
        return last_draw_cost(history_symbols(passed))
    if passed == 1:
        return second_draw(n).cost.as_expr()
    return _in_any_order(exact_losses(None, n), passed, "cost")


def _choices(
    losses: Losses, passed: int
) -> Iterable[tuple[Case | Patch, Sequence[sp.Expr]]]:
    """Of these, the first with no negative margin gives the cost."""
    if passed == len(losses) - 2:
        *others, last = cases_for(losses)
        return [*((case, [case.margin]) for case in others), (last, [])]
    return choices()


@cache
def _in_any_order(losses: Losses, passed: int, part: str) -> sp.Expr:
    history = history_symbols(passed)
    # The i-th smallest value is the least of the maxima of all subsets of size i.
    order = {
        symbol: sp.Min(*(sp.Max(*subset) for subset in combinations(history, size)))
        for size, symbol in enumerate(ordered_symbols(passed), start=1)
    }
    # Where the loss is level, a zero margin is a stretch with no regret, which we keep.
    holds = sp.Ge if len(set(losses)) == len(losses) else sp.Gt
    branches = []
    for choice, margins in _choices(losses, passed):
        applies = sp.And(*(holds(margin.xreplace(order), 0) for margin in margins))
        branches.append((getattr(choice, part).xreplace(order), applies))
    return sp.Piecewise(*branches)


def exact_cost(
    n: int, history: Sequence[Fraction], loss: Loss | None = None
) -> sp.Expr:
    """The best cost after a checked history."""
    history = [sp.Rational(past) for past in history]
    losses = exact_losses(loss, n)
    if len(history) == n - 1:
        return sp.sympify(last_draw_loss(losses, history))
    if len(history) >= min(n - 2, 2):
        point = dict(zip(ordered_symbols(len(history)), history, strict=True))
        holds = cache(lambda margin: margin.xreplace(point) >= 0)
        options = _choices(losses, len(history))
        choice = next(each for each, margins in options if all(map(holds, margins)))
        return choice.cost.xreplace(point)
    if history:
        return second_draw(n, loss=losses).cost(*history)
    return first_draw(n, loss=losses).value


def rounded(number: sp.Expr) -> float:
    # The terms of a closed form can cancel in their first hundreds of digits.
    return float(number.evalf(30, maxn=1000))


@cache
def compiled_threshold(n: int, k: int) -> Any:
    """The threshold for draw k, as a function of k - 1 floats or arrays."""
    return _compiled(exact_threshold(n, k), n, k - 1)


@cache
def compiled_cost(n: int, passed: int) -> Any:
    return _compiled(cost_formula(n, passed), n, passed)


@cache
def precise_threshold(losses: Losses, k: int) -> Any:
    """It takes fractions: in floats, a loss's formula can lose every digit."""
    formula = exact_threshold(len(losses), k, loss=losses)
    names = {"mpf": Fraction, "sqrt": lambda x: isqrt(int(x * _BIG**2)) / _BIG}
    return _compiled(formula, len(losses), k - 1, [names, "mpmath"])


def _compiled(formula: sp.Expr, n: int, passed: int, using: Any = "numpy") -> Any:
    if formula.is_number:
        constant = rounded(formula)
        return lambda *_: constant
    # Sharing subexpressions pays only in the long formulas of five draws.
    return sp.lambdify(history_symbols(passed), formula, using, cse=n > MOST_DRAWS)
