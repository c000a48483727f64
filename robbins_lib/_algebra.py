"""Exact signs, roots and integrals, for the kinds of number that the game produces.

Nothing here evaluates a float.
"""

from collections.abc import Iterable
from functools import cache

import sympy as sp


def tidy(number: sp.Expr) -> sp.Expr:
    """Multiply a number out, with nested square roots undone where they can be."""
    denested = sp.expand(number).replace(
        lambda part: part.is_Pow and part.exp.is_Rational and part.exp.q == 2,
        lambda root: sp.sqrtdenest(sp.sqrt(root.base)) ** root.exp.p,
    )
    return sp.expand(sp.radsimp(denested))


def sign(number: sp.Expr) -> int:
    """The sign of a + b sqrt(c) with a, b and c rational, found by squaring.

    >>> sign(sp.sqrt(2) - sp.Rational(99, 70))
    -1
    """
    rational, surd = sp.expand(number).as_coeff_Add()
    if not (rational.is_Rational and (surd**2).is_Rational):
        raise ValueError(f"number must have the form a + b*sqrt(c), not {number}")
    return int(sp.sign(rational * abs(rational) + surd * abs(surd)))


def roots_between(
    polynomials: Iterable[sp.Expr], x: sp.Symbol, left: sp.Expr, right: sp.Expr
) -> list[sp.Expr]:
    """The distinct roots strictly between two rationals, in increasing order."""
    product = sp.prod(sp.Poly(p, x) for p in polynomials if sp.expand(p).has(x))
    roots = [sp.expand(root) for root in sp.Poly(product, x).sqf_part().real_roots()]
    return [root for root in roots if sign(root - left) > 0 > sign(root - right)]


def rational_between(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    """A rational strictly between two numbers of [0, 1], by bisection."""
    low, high = sp.S.Zero, sp.S.One
    while True:
        middle = (low + high) / 2
        if sign(middle - left) <= 0:
            low = middle
        elif sign(middle - right) >= 0:
            high = middle
        else:
            return middle


def rising_root(polynomial: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """The root at which a polynomial in x passes from negative to positive.

    It may be a rising line, a parabola, or a rising cubic with one real root.

    >>> x = sp.Symbol("x")
    >>> rising_root(2 - x**2, x)
    -sqrt(2)
    """
    match sp.Poly(polynomial, x).all_coeffs():
        case [b, c] if not b.is_negative:
            return sp.expand(-c / b) if b.is_number else sp.factor(-c / b)
        case [a, b, c] if not sp.expand(b**2 - 4 * a * c).is_negative:
            # The slope at a root is plus or minus the discriminant's square root.
            content, radicand = sp.expand(b**2 - 4 * a * c).as_content_primitive()
            outside, inside = sp.sqrt(content).as_coeff_Mul()
            slope = outside * sp.sqrt(sp.expand(inside**2 * radicand))
            return sp.expand((slope - b) / (2 * a))
        case [a, _, _, _] if a > 0 and sp.discriminant(polynomial, x) < 0:
            return _cardano(polynomial, x)
    raise ValueError(f"polynomial has no rising root that this can write: {polynomial}")


def _cardano(cubic: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """The only real root, written with real cube roots."""
    _, b, c, d = sp.Poly(cubic, x).monic().all_coeffs()
    p, q = c - b**2 / 3, 2 * b**3 / 27 - b * c / 3 + d
    spread = sp.sqrt(q**2 / 4 + p**3 / 27)
    shift, scale = (-b / 3).as_numer_denom()
    cubes = [sp.expand(scale**3 * (side - q / 2)) for side in (spread, -spread)]
    return (shift + sum(sign(z) * sp.cbrt(sign(z) * z) for z in cubes)) / scale


def has_square_root(formula: sp.Expr) -> bool:
    return any(not power.exp.is_Integer for power in formula.atoms(sp.Pow))


def collected(formula: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Write a function of x as partial fractions plus powers of its square roots.

    Equal functions then look alike, and each term can be integrated alone.
    """
    rational, surds = sp.expand(formula), sp.S.Zero
    for root in rational.find(lambda part: part.is_Pow and part.exp == sp.S.Half):
        if root.has(x):
            factor = rational.coeff(root)
            rational = sp.expand(rational - factor * root)
            quotient, remainder = sp.div(factor, root.base, x)
            surds += quotient * root**3 + remainder * root
    return sp.apart(rational, x) + surds


@cache
def height(polynomial: sp.Expr, x: sp.Symbol, at: sp.Expr) -> sp.Expr:
    """The value of a polynomial in x, at one place."""
    return sp.expand(polynomial.xreplace({x: at}))


@cache
def area(polynomial: sp.Expr, x: sp.Symbol, bottom: sp.Expr, top: sp.Expr) -> sp.Expr:
    """The integral of a polynomial in x."""
    primitive = sp.Poly(polynomial, x).integrate().as_expr()
    return height(primitive, x, top) - height(primitive, x, bottom)


@cache
def _primitive(term: sp.Expr, x: sp.Symbol) -> sp.Expr:
    # These two methods would only spend most of a second failing on a square root.
    return sp.integrate(term, x, heurisch=False, meijerg=False)


def integrate(formula: sp.Expr, x: sp.Symbol, left: sp.Expr, right: sp.Expr) -> sp.Expr:
    """The integral of a function that has no pole between left and right. It is left
    as an ``Integral`` if sympy finds no closed form."""
    terms = sp.Add.make_args(collected(formula, x))
    parts = (term.as_independent(x, as_Add=False) for term in terms)
    primitive = sp.Add(*(factor * _primitive(rest, x) for factor, rest in parts))
    if primitive.has(sp.Integral):
        return sp.Integral(formula, (x, left, right))
    # A constant factor inside a logarithm cancels between the two ends.
    primitive = primitive.replace(
        sp.log, lambda inner: sp.log(sp.Abs(inner.primitive()[1]))
    )
    return tidy(primitive.subs(x, right)) - tidy(primitive.subs(x, left))
