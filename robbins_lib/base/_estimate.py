"""The result types: a number with how well it is known, and proved bounds on one."""

import math
from dataclasses import astuple, dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Generic, Literal, SupportsFloat, TypeVar

from ._as_float import AsFloat

_End = TypeVar("_End", Fraction, float)


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(AsFloat):
    """A float, its error, and its grade. It prints no digit past its error.

    It compares, rounds and calculates as its float does, and the result is a plain
    number, with no error. Two estimates are equal only if all three fields are.

    >>> guess = Estimate(1.493871, 0.00062, "sampled")
    >>> guess
    1.4939 ± 0.0007 (sampled, one standard error)
    >>> float(guess), guess.error
    (1.493871, 0.00062)
    >>> guess < 1.5, round(2 * guess, 2)
    (True, 2.99)
    """

    value: float
    """The number itself, which ``float()`` also returns."""
    error: float
    """A bound on rounding if exact, an estimate if numerical, and one standard
    error if sampled."""
    grade: Literal["exact", "numerical", "sampled"]
    """How the number is known."""

    def __float__(self) -> float:
        return float(self.value)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Estimate):
            return astuple(self) == astuple(other)
        return self.value == other

    def __ne__(self, other: object) -> bool:
        # Python's default would fail on an array of answers.
        return not self == other if isinstance(other, Estimate) else self.value != other

    def __hash__(self) -> int:
        return hash(self.value)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else repr(self)

    def __repr__(self) -> str:
        if self.grade == "exact":
            return f"{self.value:.15g} (exact, rounded)"
        note = "sampled, one standard error" if self.grade == "sampled" else self.grade
        return f"{with_error(self)} ({note})"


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

    def decimals(self) -> tuple[Decimal, Decimal]:
        """Both ends, rounded outward to two digits of the width."""
        lower, upper = Fraction(self.lower), Fraction(self.upper)
        places = 1 - math.floor(math.log10(abs(upper - lower) or 0.1))
        ends = math.floor(lower * 10**places), math.ceil(upper * 10**places)
        return Decimal(f"{ends[0]}e{-places}"), Decimal(f"{ends[1]}e{-places}")


@dataclass(frozen=True, repr=False)
class Enclosure(Interval[Fraction]):
    """Two fractions that a number is proved to lie between. They print rounded outward.

    >>> found = Enclosure(Fraction(1, 3), Fraction(3, 8))
    >>> found, 0.35 in found
    ([0.333, 0.375] (certified), True)
    """

    lower: Fraction
    upper: Fraction

    def __repr__(self) -> str:
        return "[{}, {}] (certified)".format(*self.decimals())


def with_error(estimate: Estimate) -> str:
    """The value ± its error, to the error's first digit, which is rounded up."""
    if estimate.error == 0:
        return f"{estimate.value:g} ± 0"
    places = max(0, -math.floor(math.log10(estimate.error)))
    # A solver's error is just under the tolerance asked for, and should print as that.
    rounds_up_to_ten = estimate.error * 10**places > 9 + 1e-9
    if places and rounds_up_to_ten and estimate.grade == "numerical":
        places -= 1
    error = math.ceil(round(estimate.error * 10**places, 9)) / 10**places
    shown = f"{error:.{places}f}" if places <= 6 else f"{error:.0e}"
    return f"{estimate.value:.{places}f} ± {shown}"


def sampled_mean(mean: float, variance: float, games: int) -> Estimate:
    """An average, given the mean squared distance of the games from it."""
    return Estimate(float(mean), math.sqrt(variance / (games - 1)), "sampled")
