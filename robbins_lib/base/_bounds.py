"""Printing a bound, or a pair of them, rounded the safe way."""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, Generic, SupportsFloat, TypeVar

from ._checks import real, whole_number

_End = TypeVar("_End", Fraction, float)


def at_least(bound: Fraction | float, places: int = 4) -> Decimal:
    """A lower bound, rounded down to so many places, so that it still holds.

    >>> print(at_least(Fraction(2, 3)))
    0.6666
    """
    return _rounded(bound, places, math.floor)


def at_most(bound: Fraction | float, places: int = 4) -> Decimal:
    """An upper bound, rounded up to so many places, so that it still holds.

    >>> print(at_most(Fraction(7, 3), 2))
    2.34
    """
    return _rounded(bound, places, math.ceil)


def _rounded(bound: Any, places: int, way: Callable[[Fraction], int]) -> Decimal:
    places, near = whole_number("places", places, 0, 1000), real("bound", bound)
    if not isinstance(bound, Rational | Decimal) and not math.isfinite(bound := near):
        raise ValueError(f"bound must be finite, not {near}")
    return Decimal(f"{way(Fraction(bound) * 10**places)}e{-places}")


class Interval(Generic[_End]):
    """What proved and sampled bounds have in common."""

    lower: _End
    upper: _End

    @property
    def width(self) -> _End:
        """``upper - lower``."""
        return self.upper - self.lower

    def __contains__(self, number: SupportsFloat) -> bool:
        if isinstance(number, Rational):
            exact = Fraction(int(number.numerator), int(number.denominator))
            return self.lower <= exact <= self.upper
        return self.lower <= float(number) <= self.upper

    def __format__(self, spec: str) -> str:
        if not (digits := re.fullmatch(r"\.(\d+)f", spec)):
            return format(repr(self), spec)
        kept = int(digits[1])
        return f"[{at_least(self.lower, kept):f}, {at_most(self.upper, kept):f}]"

    def decimals(self) -> tuple[Decimal, Decimal]:
        """Both ends, rounded outward to two digits of the width, or to whole units."""
        width = abs(Fraction(self.upper) - Fraction(self.lower))
        places = 0 if width > 10 else 1 - math.floor(math.log10(width or 0.1))
        return at_least(self.lower, places), at_most(self.upper, places)
