"""The result types: a number with how well it is known, and proved bounds on one."""

import math
import re
from dataclasses import astuple, dataclass
from fractions import Fraction
from typing import Literal

from ._as_float import AsFloat
from ._bounds import Interval
from ._checks import brief


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(AsFloat):
    """A float, its error, and its grade. It prints no digit past its error.

    It compares, rounds and calculates as its float does, and the result is a plain
    number, with no error. Two estimates are equal only if all three fields are.

    >>> from robbins_lib import value
    >>> found = value(6, tol=1e-5)
    >>> found
    1.63208 ± 0.00001 (numerical)
    >>> found < 1.7, round(2 * found, 2), found.grade
    (True, 3.26, 'numerical')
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
        only_aligns = re.fullmatch(r"(.?[<>^])?([1-9]\d*)?", spec)
        return format(repr(self) if only_aligns else self.value, spec)

    def __repr__(self) -> str:
        if self.grade == "exact":
            return f"{self.value:.15g} (exact, rounded)"
        note = "sampled, one standard error" if self.grade == "sampled" else self.grade
        return f"{with_error(self)} ({note})"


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
        if not self.lower <= self.upper:
            raise ValueError(f"lower must be at most upper, not {brief(self.lower)}")

    def __repr__(self) -> str:
        return "[{:f}, {:f}] (certified)".format(*self.decimals())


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
