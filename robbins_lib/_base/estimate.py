"""A number with how well it is known, which prints no digit past its error."""

import re
from dataclasses import astuple, dataclass
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any, Literal, Self

Grade = Literal["exact", "numerical", "sampled"]

# With more zeros than this, before the point or after it, a number takes an exponent.
_MOST_ZEROS = 6
# Enough for any two floats, whatever the caller has done to Python's own context.
_DECIMALS = Context(prec=700)


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(float):
    """A float, with its error and its grade. It prints no digit past its error.

    Arithmetic on it gives a plain float, with no error, and so does ``json.dumps``.
    Two estimates are equal only if all three fields are.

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
    grade: Grade
    """How the number is known."""

    def __new__(
        cls, value: float, error: float | None = None, grade: Grade | None = None
    ) -> Any:
        # statistics.mean calls its data's type on its result, which has no error.
        return float(value) if error is None else super().__new__(cls, value)

    def __reduce__(self) -> tuple[type[Self], tuple[float, float, Grade]]:
        return type(self), (self.value, self.error, self.grade)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Estimate):
            return astuple(self) == astuple(other)
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        if isinstance(other, Estimate):
            return astuple(self) != astuple(other)
        return super().__ne__(other)

    __hash__ = float.__hash__

    def __format__(self, spec: str) -> str:
        only_aligns = re.fullmatch(r"(.?[<>^])?([1-9]\d*)?s?", spec)
        return format(repr(self) if only_aligns else self.value, spec)

    def __repr__(self) -> str:
        if self.grade == "exact":
            return f"{self.value:.15g} (exact, rounded)"
        note = "sampled, one standard error" if self.grade == "sampled" else self.grade
        return f"{with_error(self)} ({note})"


def with_error(estimate: Estimate) -> str:
    return " ± ".join(supported_digits(estimate))


def supported_digits(estimate: Estimate) -> tuple[str, str]:
    """The value and its error, to the error's first digit, which is rounded up."""
    if estimate.error == 0:
        return repr(float(estimate)).removesuffix(".0"), "0"
    # To ten digits, or the float nearest to 0.002 would be rounded up to 0.003.
    error = Decimal(f"{estimate.error:.9e}")
    shown = Context(1, ROUND_CEILING).plus(error)
    # A solver's error is just under the tolerance asked for, and should print as that.
    last = (error if estimate.grade == "sampled" else shown).adjusted()
    value = _DECIMALS.quantize(Decimal.from_float(estimate), Decimal(f"1e{last}"))
    places = max(0, -last)
    is_extreme = last > _MOST_ZEROS or value.adjusted() < -_MOST_ZEROS
    return (
        (f"{value:ze}" if value else "0") if is_extreme else f"{value:z.{places}f}",
        f"{float(shown):.0e}" if abs(last) > _MOST_ZEROS else f"{shown:.{places}f}",
    )
