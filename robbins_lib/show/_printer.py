"""Formulas as a person writes them."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from math import lcm
from numbers import Rational, Real
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

from .._base.bounds import Interval
from .._base.checks import described, unwrapped
from .._base.estimate import Estimate
from ._width import width

_WIDEST_NUMERATOR = 60


def _coefficient(term: sp.Expr) -> Any:
    return term.as_coeff_Mul()[0]


def _degree(term: sp.Expr) -> int | None:
    """That of a monomial. Roots, logarithms and the like have none."""
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(term)]
    powers = [(base, power) for base, power in powers if not (base**power).is_Number]
    if all(base.is_Symbol and power.is_Integer and power > 0 for base, power in powers):
        return int(sum(power for _, power in powers))
    return None


def _ordered(terms: Sequence[sp.Expr], constant_first: bool) -> list[sp.Expr]:
    """By falling powers, or by rising ones, or else with a positive term in front."""
    degrees = {term: degree for term in terms if (degree := _degree(term)) is not None}
    others = [term for term in terms if term not in degrees]
    others.sort(key=lambda term: sorted(str(f.func) for f in term.atoms(sp.Function)))
    falling = sorted(degrees, key=lambda term: -degrees[term]) + others
    rising = sorted(degrees, key=lambda term: degrees[term]) + others
    is_line = constant_first and max(degrees.values(), default=0) == 1
    for order in [rising, falling] if is_line else [falling, rising]:
        if _coefficient(order[0]) > 0:
            return order
    first = next((term for term in falling if _coefficient(term) > 0), falling[0])
    return [first, *(term for term in falling if term != first)]


def _signs(factor: sp.Expr) -> set[int]:
    """Those of the terms of a sum, if it is raised to an odd power."""
    base, power = factor.as_base_exp()
    terms = base.args if base.is_Add and power.is_odd else ()
    return {int(sp.sign(_coefficient(term))) for term in terms}


def _negated(factor: sp.Expr) -> sp.Expr:
    base, power = factor.as_base_exp()
    return (-base) ** power


def _digits(numbers: Iterable[int]) -> int:
    return sum(len(str(abs(number))) for number in numbers if abs(number) != 1)


def _common_denominator(terms: Sequence[sp.Expr]) -> int | None:
    """One that takes no more digits than the separate fractions."""
    fractions = [_coefficient(term) for term in terms]
    if not all(c.is_Rational for c in fractions) or sum(c.q > 1 for c in fractions) < 2:
        return None
    if any(sp.denom(t).free_symbols or t.has(sp.Function, sp.Integral) for t in terms):
        return None
    common = lcm(*(c.q for c in fractions))
    together = _digits([common, *(c * common for c in fractions)])
    apart = _digits(number for c in fractions for number in (c.p, c.q))
    return common if together <= apart + 1 else None


def with_signs(terms: Iterable[str]) -> list[str]:
    """The terms of a sum, each but the first with its sign."""
    first, *others = terms
    return [first, *(term if term[0] in "+-" else f"+ {term}" for term in others)]


def _positive_first(terms: list[str]) -> list[str]:
    at = next((i for i, term in enumerate(terms) if term[0] != "-"), 0)
    return with_signs([terms[at].removeprefix("+ "), *terms[:at], *terms[at + 1 :]])


class _Printer(LatexPrinter):  # type: ignore[misc]
    def __init__(self, names: dict[sp.Symbol, str] | None = None) -> None:
        settings = {"inv_trig_style": "power", "fold_frac_powers": True}
        super().__init__({**settings, "symbol_names": names or {}})
        # A cost reads 1 + 2x, but a root reads sqrt(8x + 54).
        self.constant_first = True

    def terms(self, expression: Any) -> list[str]:
        if isinstance(expression, sp.Poly):
            return self._powers(expression)
        if isinstance(expression, sp.Subs):
            values = zip(expression.variables, expression.point, strict=True)
            names = {symbol: bracketed(value) for symbol, value in values}
            return _Printer(names).terms(expression.expr)
        if not isinstance(expression, sp.Add):
            return [self._print(expression)]
        terms = _ordered(expression.as_ordered_terms(), self.constant_first)
        polynomial = [term for term in terms if _degree(term) is not None]
        for group in [terms, polynomial] if len(terms) <= 4 else [polynomial]:
            if fraction := self._one_fraction(group):
                rest = [self._signed(term) for term in terms if term not in group]
                return _positive_first([fraction, *rest])
        return with_signs(map(self._signed, terms))

    def _signed(self, term: sp.Expr) -> str:
        negative = _coefficient(term) < 0
        return f"- {self._print(-term)}" if negative else str(self._print(term))

    def _one_fraction(self, terms: Sequence[sp.Expr]) -> str | None:
        if not (common := _common_denominator(terms)):
            return None
        sign = 1 if any(_coefficient(term) > 0 for term in terms) else -1
        over = self._print(sp.Add(*(sign * common * term for term in terms)))
        if width(over) > _WIDEST_NUMERATOR:
            return None
        return ("" if sign > 0 else "- ") + rf"\frac{{{over}}}{{{common}}}"

    def _powers(self, polynomial: sp.Poly) -> list[str]:
        """A polynomial in one unknown, with each coefficient before its power."""
        if len(polynomial.gens) > 1:
            return self.terms(polynomial.as_expr())
        groups = []
        for (degree,), factor in polynomial.terms():
            power, parts = polynomial.gen**degree, self.terms(factor)
            if not (degree and factor.is_Add):
                groups.append(self.terms(factor * power))
            elif len(parts) == 1:
                groups.append([f"{parts[0]} {self._print(power)}"])
            elif parts[0][0] == "-":
                groups.append([f"- {bracketed(-factor)} {self._print(power)}"])
            else:
                groups.append([f"{bracketed(factor)} {self._print(power)}"])
        if groups[0][0][0] == "-" and groups[-1][0][0] != "-":
            groups.reverse()
        return _positive_first([term for group in groups for term in group])

    def _print_Add(self, expression: sp.Expr, order: Any = None) -> str:
        return " ".join(self.terms(expression))

    _print_Poly = _print_Subs = _print_Add

    def _print_Pow(self, expression: sp.Pow) -> str:
        before, self.constant_first = self.constant_first, False
        printed = str(super()._print_Pow(expression))
        self.constant_first = before
        return printed

    def _print_Mul(self, expression: sp.Mul) -> str:
        """Minus signs move into a difference, best of all in the denominator."""
        coefficient, rest = expression.as_coeff_mul()
        factors = sorted(rest, key=lambda factor: factor.is_Add)
        for i, factor in reversed(list(enumerate(factors))):
            if _signs(factor) == {-1}:
                coefficient, factors[i] = -coefficient, _negated(factor)
        for i, factor in enumerate(factors):
            if coefficient < 0 and _signs(factor) == {-1, 1}:
                coefficient, factors[i] = -coefficient, _negated(factor)
        if set(factors) != set(rest):
            return str(self._print(sp.Mul(coefficient, *factors)))
        return str(super()._print_Mul(expression))

    def _print_Integral(self, integral: sp.Integral) -> str:
        if len(integral.limits) > 1:
            return str(super()._print_Integral(integral))
        [(variable, *ends)] = integral.limits
        terms = self.terms(integral.function)
        inside = " ".join(terms)
        if len(terms) > 1 or inside[0] == "-":
            inside = rf"\left({inside}\right)"
        return rf"\int{limits(ends)} {inside}\, d{self._print(variable)}"


def bracketed(value: sp.Expr) -> str:
    return rf"\left({tex(value)}\right)"


def _with_slash(value: sp.Expr) -> str:
    over, under = value.as_numer_denom()
    if under == 1:
        return tex(value)
    return "/".join(tex(x) if x.is_Atom else f"({tex(x)})" for x in (over, under))


def limits(ends: Sequence[sp.Expr]) -> str:
    """The ends of an integral. A stacked fraction would be too small there."""
    marks = zip("_^", ends, strict=False)
    return "".join(f"{mark}{{{_with_slash(end)}}}" for mark, end in marks)


def terms(expression: Any) -> list[str]:
    """The places where a line may break. A list is a sum, and a string is TeX."""
    if isinstance(expression, str):
        return [expression]
    if isinstance(expression, list) and expression:
        return with_signs(term for part in expression for term in terms(part))
    if isinstance(expression, Decimal):  # It may be a bound, so every digit counts.
        return [f"{expression:f}"]
    if isinstance(expression, Estimate | Interval):
        number, _, grade = repr(expression).replace("±", r"\pm").partition(" (")
        number = re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", number)
        return [number + rf"\ \text{{({grade}}}".replace("%", r"}\%\text{")]
    return _Printer().terms(_in_sympy(unwrapped(expression)))


def _in_sympy(given: Any) -> Any:
    if isinstance(given, sp.Basic | sp.MatrixBase):
        return given
    if isinstance(given, tuple):
        return sp.Tuple(*map(_in_sympy, given))
    # An estimate in a tuple would lose its error.
    if isinstance(given, Real) and not isinstance(given, bool | Estimate):
        if isinstance(given, Rational):
            return sp.Rational(int(given.numerator), int(given.denominator))
        return sp.sympify(given)
    raise TypeError(
        "expression must be a number, a formula, an estimate or a pair of bounds, "
        f"not {described(given)}. For the result of compare, use show.scores"
    )


def tex(expression: Any) -> str:
    r"""The TeX of a number, a sympy expression, an ``Estimate``, an ``Enclosure`` or a
    ``Bracket``. A ``Poly`` is printed by powers of its unknown, and a ``Subs`` with its
    values put in but not yet worked out.

    >>> x = sp.Symbol("x")
    >>> print(tex(-x / 4 - sp.sqrt(x + 13) / 4 + sp.Rational(5, 4)))
    \frac{5 - x - \sqrt{x + 13}}{4}
    """
    return " ".join(terms(expression))
