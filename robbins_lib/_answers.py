"""Values and thresholds, read off the exact derivation."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any

import sympy as sp

from ._checks import History, checked_history, tolerance, whole_number
from ._estimate import Estimate
from .exact import MOST_DRAWS, first_draw, last_choice, ordered_symbols, second_draw
from .exact._symbols import history_symbols
from .game import last_draw_cost

# Every value is at most 4, where neighbouring floats are less than this apart.
_FINEST_TOLERANCE = 1e-15


def exact_value(n: int) -> sp.Expr:
    """v(n), the best expected rank with n draws, in closed form. n is at most 4.

    >>> exact_value(3)
    341/144 - 13*sqrt(13)/48
    """
    return exact_cost(checked_n(n), ())


def exact_threshold(n: int, k: int) -> sp.Expr:
    """The threshold for draw k of n, in the symbols ``x1``, ``x2``, ...

    It holds for every history in [0, 1], even one that best play never reaches.

    >>> exact_threshold(3, 2)
    Piecewise((1/2 - x1/2, x1 <= 1/3), (x1, x1 <= 2/3), (1 - x1/2, True))
    """
    n = checked_n(n)
    k = whole_number("k", k, 1, n)
    if k == n:
        return sp.S.One
    if k == 1:
        return first_draw(n).threshold
    if k == 2:
        return second_draw(n).threshold.as_expr()
    history = history_symbols(k - 1)
    # The i-th smallest value is the least of the maxima of all subsets of size i.
    order = {
        symbol: sp.Min(*(sp.Max(*subset) for subset in combinations(history, size)))
        for size, symbol in enumerate(ordered_symbols(k - 1), start=1)
    }
    return sp.Piecewise(
        *(
            (c.threshold.subs(order), c.margin.subs(order) >= 0)
            for c in last_choice(k - 1)
        )
    )


def value(n: int, history: History = (), *, tol: float | None = None) -> Estimate:
    """The best expected rank in a game of n draws, once ``history`` is passed over.

    The answer is a closed form rounded to a float, so it meets any ``tol`` (the
    largest error that you accept) down to 1e-15. A smaller one is refused.

    >>> value(4)
    1.49329759337123 (exact, rounded)
    >>> float(value(3, [0.5]))
    1.5
    """
    n = checked_n(n)
    passed = checked_history(history, n - 1)
    if tol is not None:
        tolerance(tol, _FINEST_TOLERANCE)
    rounded = float(exact_cost(n, passed).evalf(30))
    return Estimate(rounded, math.ulp(rounded), "exact")


def threshold(n: int, history: History = ()) -> float:
    """Keep the draw that follows ``history`` if it is at most this number.

    >>> threshold(4, [0.75, 0.5])
    0.5
    """
    n = checked_n(n)
    passed = checked_history(history, n - 1)
    return float(compiled_threshold(n, len(passed) + 1)(*map(float, passed)))


def checked_n(n: int) -> int:
    return whole_number("n", n, 1, MOST_DRAWS)


def exact_cost(n: int, passed: Sequence[Fraction]) -> sp.Expr:
    """The best expected rank after a checked history."""
    history = [sp.Rational(past) for past in passed]
    if len(history) == n - 1:
        return sp.sympify(last_draw_cost(history))
    if len(history) == n - 2:
        point = dict(zip(ordered_symbols(n - 2), history, strict=True))
        case = next(c for c in last_choice(n - 2) if c.margin.xreplace(point) >= 0)
        return case.cost.xreplace(point)
    if history:
        return second_draw(n).cost(*history)
    return first_draw(n).value


@cache
def compiled_threshold(n: int, k: int) -> Callable[..., Any]:
    """The threshold for draw k, as a function of k - 1 floats or arrays."""
    formula = exact_threshold(n, k)
    if formula.is_number:
        constant = float(formula.evalf(30))
        return lambda *_: constant
    compiled: Callable[..., Any] = sp.lambdify(history_symbols(k - 1), formula, "numpy")
    return compiled
