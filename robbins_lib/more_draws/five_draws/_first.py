"""The first draw, by Gauss's rule on every smooth piece."""

from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise
from typing import Any, SupportsFloat

import mpmath
import sympy as sp
from sympy.integrals.quadrature import gauss_legendre

from .._checks import unit_number, whole_number
from ..game import stop_line
from ._lines import line, strip_edges

_DIGITS, _NODES, _MOST_NODES = 30, 8, 20


@cache
def _gauss(nodes: int) -> list[tuple[Any, Any]]:
    points, weights = gauss_legendre(nodes, _DIGITS)
    pairs = zip(points, weights, strict=True)
    return [((1 + mpmath.mpf(x)) / 2, mpmath.mpf(w) / 2) for x, w in pairs]


def _integral(function: Callable[[Any], Any], left: Any, right: Any, nodes: int) -> Any:
    width = mpmath.mpf(right) - left
    return width * mpmath.fdot(
        (function(left + width * x), w) for x, w in _gauss(nodes)
    )


def _passing(first: Any, nodes: int) -> Any:
    found = line(float(first))
    turn = first if found.stuck else mpmath.mpf(found.edges[0])
    cost = turn * stop_line(0, turn / 2, 4) + max(turn - first, 0)
    ends = pairwise([turn, *found.edges[1:]])
    for formula, (bottom, top) in zip(found.formulas, ends, strict=True):
        cost += _integral(partial(formula.precise_cost, first), bottom, top, nodes)
    return cost


def cost_of_passing(first: SupportsFloat, nodes: int = _NODES) -> sp.Float:
    """The best expected rank once the first of five draws has been passed over.

    >>> cost_of_passing(1).evalf(20)  # A past value of 1 beats nothing: this is v(4).
    1.4932975933712254496
    """
    exact, nodes = unit_number("first", first), _checked(nodes)
    with mpmath.workdps(_DIGITS):
        point = mpmath.mpf(exact.numerator) / exact.denominator
        return sp.Float(_passing(point, nodes), _DIGITS)


def first_draw(nodes: int = _NODES) -> tuple[sp.Float, sp.Float]:
    """h1 and v(5), using ``nodes`` Gauss points in each direction of each piece.

    Both carry 30 digits. Eight points get 20 of them right; compare two numbers of
    points to see how many.
    """
    return _solve(_checked(nodes))


def _checked(nodes: int) -> int:
    return whole_number("nodes", nodes, 1, _MOST_NODES)


@cache
def _solve(nodes: int) -> tuple[sp.Float, sp.Float]:
    with mpmath.workdps(_DIGITS):
        passing = partial(_passing, nodes=nodes)
        turn = mpmath.findroot(
            lambda x: stop_line(0, x, 5) - passing(x), (0, 1), "anderson", tol=1e-48
        )
        edges = [turn, *(edge for edge in strip_edges() if edge > turn)]
        value = turn * stop_line(0, turn / 2, 5)
        value += sum(_integral(passing, *ends, nodes) for ends in pairwise(edges))
        return sp.Float(turn, _DIGITS), sp.Float(value, _DIGITS)
