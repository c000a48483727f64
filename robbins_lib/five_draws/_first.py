"""The first draw, by Gauss's rule on every smooth piece."""

from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from functools import cache, partial
from itertools import pairwise
from typing import Any, SupportsFloat

import mpmath
import sympy as sp
from sympy.integrals.quadrature import gauss_legendre

from .._base.checks import unit_number, whole_number
from ..game import stop_line
from ._lines import line, strip_edges

_DIGITS, _GAUSS_POINTS, _MOST_GAUSS_POINTS = 30, 8, 20
_PRECISE = Context(_DIGITS + 2)  # Decimals are several times as fast as mpmath.


@cache
def _gauss(nodes: int) -> list[tuple[Decimal, Decimal]]:
    pairs = zip(*gauss_legendre(nodes, _DIGITS), strict=True)
    return [((1 + Decimal(str(x))) / 2, Decimal(str(w)) / 2) for x, w in pairs]


def _integral(function: Callable[[Any], Any], left: Any, right: Any, nodes: int) -> Any:
    left, width = Decimal(left), Decimal(right) - Decimal(left)
    return width * sum(w * function(left + width * x) for x, w in _gauss(nodes))


def _passing(first: Decimal, nodes: int) -> Any:
    found = line(float(first))
    turn = first if found.stuck else Decimal(found.edges[0])
    cost = turn * stop_line(0, turn / 2, 4) + max(turn - first, 0)
    ends = pairwise([turn, *found.edges[1:]])
    for formula, (bottom, top) in zip(found.formulas, ends, strict=True):
        cost += _integral(partial(formula.precise_cost, first), bottom, top, nodes)
    return cost


def cost_of_passing(first: SupportsFloat, nodes: int = _GAUSS_POINTS) -> sp.Float:
    """The best expected rank once the first of five draws has been passed over.

    >>> cost_of_passing(1).evalf(20)  # A past value of 1 beats nothing: this is v(4).
    1.4932975933712254496
    """
    exact = unit_number("first", first)
    nodes = whole_number("nodes", nodes, 1, _MOST_GAUSS_POINTS)
    with localcontext(_PRECISE):
        point = Decimal(exact.numerator) / exact.denominator
        return sp.Float(str(_passing(point, nodes)), _DIGITS)


def first_draw(nodes: int = _GAUSS_POINTS) -> tuple[sp.Float, sp.Float]:
    """h1 and v(5), using ``nodes`` Gauss points in each direction of each piece.

    Both carry 30 digits. Eight points get 20 of them right; compare two numbers of
    points to see how many.
    """
    return _solve(whole_number("nodes", nodes, 1, _MOST_GAUSS_POINTS))


@cache
def _solve(nodes: int) -> tuple[sp.Float, sp.Float]:
    def regret(x: Any) -> Any:
        return stop_line(0, x, 5) - mpmath.mpf(str(passing(Decimal(str(x)))))

    with localcontext(_PRECISE), mpmath.workdps(_DIGITS):
        passing = partial(_passing, nodes=nodes)
        turn = Decimal(str(mpmath.findroot(regret, (0, 1), "anderson", tol=1e-48)))
        edges = [turn, *(edge for edge in strip_edges() if edge > turn)]
        value = turn * stop_line(0, turn / 2, 5)
        value += sum(_integral(passing, *ends, nodes) for ends in pairwise(edges))
        return sp.Float(str(turn), _DIGITS), sp.Float(str(value), _DIGITS)
