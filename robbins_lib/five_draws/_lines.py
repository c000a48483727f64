"""Which formulas a vertical line of the (x1, x2) square meets, found in floats.

The cost is continuous, so a border misplaced by e moves an integral by about e^2.
That is why floats can cut the square up for an answer with twenty digits.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import sympy as sp

from ..exact import ordered_symbols, x1, x2
from ..exact._third_of_five import choices
from ..game import stop_line

_POWERS = [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (0, 2)]
_PROBES, _FINEST = 500, 1e-12


@dataclass(frozen=True)
class Passing:
    """The cost of passing x1 and x2, in one patch on one side of the diagonal."""

    region: str
    above: bool
    go_on: sp.Expr

    @property
    def keep(self) -> sp.Expr:
        return stop_line(int(self.above), x2, 4)

    @property
    def regret(self) -> sp.Expr:
        return self.keep - self.go_on

    @cached_property
    def float_regret(self) -> Callable[..., float]:
        compiled: Callable[..., float] = sp.lambdify((x2, x1), self.regret, "math")
        return compiled

    @cached_property
    def precise_cost(self) -> Any:
        # A decimal's fractional powers are slow, and its square root is not.
        roots = [power for power in self.go_on.atoms(sp.Pow) if power.exp.q == 2]
        named = {r: sp.Function("root")(r.base) ** r.exp.p for r in roots}
        in_decimals = [{"mpf": Decimal, "root": lambda x: Decimal(x).sqrt()}, "mpmath"]
        return sp.lambdify((x1, x2), self.go_on.xreplace(named), in_decimals, cse=True)


@dataclass(frozen=True)
class Line:
    """The second draws to pass after one first draw: from the threshold up to 1."""

    stuck: bool
    formulas: tuple[Passing, ...]
    edges: tuple[float, ...]
    """The threshold, and then the top of each formula's stretch."""


class _Side:
    """The patches above or below the diagonal, with their margins in arrays."""

    def __init__(self, above: bool) -> None:
        order = (x1, x2) if above else (x2, x1)
        names = dict(zip(ordered_symbols(2), order, strict=True))
        patches, margins = zip(*choices(), strict=True)
        distinct = list(dict.fromkeys(m for some in margins for m in some))
        self.above = above
        self.curves = [sp.Poly(m.xreplace(names), x1, x2) for m in distinct]
        self.needs = np.array([[m in some for m in distinct] for some in margins])
        self.coefficients = np.array(
            [[curve.coeff_monomial(p) for p in _POWERS] for curve in self.curves], float
        )
        shared = {
            p.cost: Passing(p.region, above, p.cost.xreplace(names)) for p in patches
        }
        self.formulas = [shared[patch.cost] for patch in patches]

    def stretches(self, first: float) -> Iterator[tuple[Passing, float, float]]:
        table = self.coefficients
        c = table[:, 0] + first * (table[:, 1] + first * table[:, 2])
        b, a = table[:, 3] + first * table[:, 4], table[:, 5]
        with np.errstate(all="ignore"):  # A curve may miss the line, or meet it once.
            q = -(b + np.copysign(np.sqrt(b**2 - 4 * a * c), b)) / 2
            roots = np.concatenate([q / a, c / q])
        low, high = (first, 1.0) if self.above else (0.0, first)
        cuts = np.unique([low, high, *roots[(low < roots) & (roots < high)]])
        wide = np.diff(cuts) > _FINEST / 100
        bottoms = cuts[:-1][wide]
        middles = (bottoms + cuts[1:][wide])[:, None] / 2
        fails = (c + middles * (b + middles * a) < 0) @ self.needs.T
        found = [self.formulas[index] for index in fails.argmin(axis=1)]
        spans = zip(found, pairwise([*bottoms.tolist(), high]), strict=True)
        for formula, run in groupby(spans, lambda span: span[0]):
            ends = [end for _, both in run for end in both]
            yield formula, ends[0], ends[-1]


@cache
def _sides() -> tuple[_Side, _Side]:
    return _Side(above=False), _Side(above=True)


def line(first: float) -> Line:
    from scipy.optimize import brentq

    stretches = [each for side in _sides() for each in side.stretches(first)]
    while stretches[0][0].float_regret(stretches[0][2], first) <= 0:
        del stretches[0]
    formulas, (turn, *_), tops = zip(*stretches, strict=True)
    regret = formulas[0].float_regret
    stuck = turn == first and regret(turn, first) >= 0
    if regret(turn, first) < 0:
        turn = brentq(regret, turn, tops[0], args=(first,), xtol=1e-15)
    return Line(stuck, formulas, (turn, *tops))


def nearest_curve(first: float, second: float) -> sp.Expr:
    """The border, with whole coefficients, that passes closest to a point."""
    curves = [sp.Poly(x2 - x1, x1, x2), *_sides()[second > first].curves]
    nearest = min(curves, key=lambda curve: abs(curve(first, second)))
    return nearest.monic().clear_denoms()[1].as_expr()


@cache
def strip_edges() -> tuple[float, ...]:
    """0, 1, and the x1 between them at which the cost of passing x1 changes formula.

    They are found by bisection, between 500 probes.
    """

    @cache
    def kind(first: float) -> object:
        found = line(first)
        return found.stuck, found.formulas

    def changes(left: float, right: float) -> list[float]:
        if kind(left) == kind(right):
            return []
        middle = (left + right) / 2
        if right - left < _FINEST:
            return [middle]
        return changes(left, middle) + changes(middle, right)

    # Uneven ends keep the probes off the simple fractions where borders meet.
    probes = np.linspace(1e-6 * np.e, 1 - 1e-6, _PROBES).tolist()
    found = [edge for ends in pairwise(probes) for edge in changes(*ends)]
    # Rounding can show one change as several in quick succession.
    return (0.0, *(b for a, b in pairwise([0.0, *found]) if b - a > 1e-7), 1.0)
