"""Proved and sampled bounds, and how to print them so that they still hold."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext
from fractions import Fraction
from numbers import Rational
from typing import Any, Generic, SupportsFloat, TypeVar

import mpmath
import sympy as sp

from .checks import brief, real, unwrapped, whole_number
from .estimate import Estimate

_End = TypeVar("_End", Fraction, float)

_MOST_PLACES = 1000
_FORMAT_SPEC = re.compile(
    r"(?P<align>.?[<>^])?(?P<sign>[-+ ]?z?)(?P<width>[1-9]\d*)?(?P<commas>,)?"
    r"(?:\.(?P<precision>\d+))?(?P<style>[eEfFgG%])?"
)


class Interval(Generic[_End]):
    """What proved and sampled bounds have in common."""

    lower: _End
    upper: _End

    @property
    def width(self) -> _End:
        """``upper - lower``."""
        return self.upper - self.lower

    def __contains__(self, number: SupportsFloat) -> bool:
        if isinstance(number, Estimate):
            number = number.value
        is_finite = math.isfinite(real("number", number))
        if not (is_finite or isinstance(number, Rational)):
            return False
        below, above = _either_side("number", number)
        if below < self.lower <= above or below <= self.upper < above:
            raise ValueError("number must be simplified first: it is too near an end")
        return self.lower <= below and above <= self.upper

    def __format__(self, spec: str) -> str:
        if not (asked := _FORMAT_SPEC.fullmatch(spec.removesuffix("s"))):
            raise ValueError(f"format must be one such as 20 or .3f, not {spec!r}")
        align, sign, width, commas, precision, style = asked.groups(default="")
        if not (precision or style):
            return format(repr(self), spec)
        digits = f"{sign}{commas}.{precision or 6}{style}"
        lower = _formatted(self.lower, digits, ROUND_FLOOR)
        upper = _formatted(self.upper, digits, ROUND_CEILING)
        return format(f"[{lower}, {upper}]", f"{align or '>'}{width}")

    def decimals(self) -> tuple[Decimal, Decimal]:
        """Both ends, rounded outward to two digits of the width, or to whole units."""
        width = abs(Fraction(self.upper) - Fraction(self.lower)) or Fraction(1, 10)
        leading = Context(1, ROUND_FLOOR).divide(*width.as_integer_ratio())
        places = min(max(0, 1 - leading.adjusted()), _MOST_PLACES)
        return at_least(self.lower, places), at_most(self.upper, places)


@dataclass(frozen=True, repr=False)
class Enclosure(Interval[Fraction]):
    """Two fractions that a number is proved to lie between. They print rounded outward.

    >>> from robbins_lib import enclose
    >>> found = enclose(5, 1e-3)
    >>> found, 1.5707 in found, f"{found:.2f}"
    ([1.57016, 1.57113] (certified), True, '[1.57, 1.58]')
    """

    lower: Fraction
    upper: Fraction

    def __post_init__(self) -> None:
        lower, _ = _either_side("lower", self.lower)
        _, upper = _either_side("upper", self.upper)
        if lower > upper:
            raise ValueError(f"lower must be at most upper, not {brief(self.lower)}")
        object.__setattr__(self, "lower", lower)
        object.__setattr__(self, "upper", upper)

    def __repr__(self) -> str:
        return "[{:f}, {:f}] (certified)".format(*self.decimals())


def at_least(bound: SupportsFloat, places: int = 4) -> Decimal:
    """A lower bound, rounded down to so many places, so that it still holds.

    It takes any real number or closed form. From an exact or a numerical ``Estimate``
    it first subtracts the error. A sampled one is refused, since it bounds nothing.

    >>> print(at_least(Fraction(2, 3)))
    0.6666
    """
    places = whole_number("places", places, 0, _MOST_PLACES)
    below, _ = _either_side("bound", bound, places)
    return Decimal(f"{math.floor(below * 10**places)}e-{places}")


def at_most(bound: SupportsFloat, places: int = 4) -> Decimal:
    """An upper bound, rounded up to so many places. It takes what ``at_least`` does.

    >>> print(at_most(Fraction(7, 3), 2))
    2.34
    """
    places = whole_number("places", places, 0, _MOST_PLACES)
    _, above = _either_side("bound", bound, places)
    return Decimal(f"{math.ceil(above * 10**places)}e-{places}")


def _either_side(name: str, given: Any, places: int = 50) -> tuple[Fraction, Fraction]:
    """Two fractions with the number between them, and no float on the way. Those
    around a closed form are much closer together than a unit in the last place."""
    near, given = real(name, given), unwrapped(given)
    if isinstance(given, Rational):
        exact = Fraction(int(given.numerator), int(given.denominator))
        return exact, exact
    if not math.isfinite(near):
        raise ValueError(f"{name} must be finite, not {near}")
    if isinstance(given, Estimate):
        if given.grade == "sampled":
            raise ValueError(
                f"{name} must not be sampled: a standard error is no bound. "
                "bracket gives bounds with a stated confidence"
            )
        middle, error = Fraction(given.value), Fraction(given.error)
    elif isinstance(given, sp.Float | mpmath.mpf):
        middle, error = Fraction(*mpmath.libmp.to_rational(given._mpf_)), Fraction(0)
    elif isinstance(given, sp.Expr):
        digits = places + len(str(int(near))) + 20
        try:
            middle = Fraction(str(given.evalf(digits, maxn=digits + 1000, strict=True)))
        except sp.PrecisionExhausted:
            raise ValueError(
                f"{name} must be simplified first: sympy cannot tell a part from zero"
            ) from None
        error = abs(middle) / 10 ** (digits - 2)
    elif hasattr(given, "as_integer_ratio"):
        middle, error = Fraction(*given.as_integer_ratio()), Fraction(0)
    else:  # Such as mpmath's pi, which offers only a rounded float.
        middle, error = Fraction(near), Fraction(math.ulp(near))
    return middle - error, middle + error


def _formatted(end: Fraction | float, digits: str, rounding: str) -> str:
    """A ``Decimal`` is formatted as a float is, but with a choice of rounding."""
    exact = Fraction(end)
    with localcontext(Context(_MOST_PLACES, rounding)):
        return format(Decimal(exact.numerator) / exact.denominator, digits)
