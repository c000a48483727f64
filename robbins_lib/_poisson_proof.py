"""What both Poisson rules are scored with: a grid, one period, and the hand-over.

Every rounded operation of a score adds, multiplies or divides numbers that are not
negative. So no error is magnified, and ``proved`` can allow for all of them at once.
Heights and times are multiples of 2^-24, which makes their differences exact.
"""

import math
from fractions import Fraction

import numpy as np

from ._base.checks import Floats, whole_number

#: With this much time left, a rule hands over to the simple threshold 2/u.
HANDOVER = 1 / 16
#: The cost of that threshold, leaving out the points passed before it.
SIMPLE_COST = 7 / 3
#: The thresholds of both rules lie between these heights.
LOWEST, HIGHEST = 1.65, 2 / HANDOVER
# For a mean up to 50, later terms change no tail from 100 or less by one rounding.
_TERMS = 200


def snapped(numbers: Floats) -> Floats:
    return np.round(numbers * 2**24) / 2**24


def times_left(periods: int) -> Floats:
    """At the start of each period, and then at the hand-over."""
    periods = whole_number("periods", periods, 1, 2000)
    return snapped(np.linspace(1, math.sqrt(HANDOVER), periods + 1) ** 2)


def poisson_chances(means: Floats) -> Floats:
    """For each mean, the chances of 0, 1, 2, ... points. ``exp`` has no error bound."""
    terms = np.ones((len(means), _TERMS))
    terms[:, 1:] = np.cumprod(means[:, None] / np.arange(1, _TERMS), axis=1)
    terms /= terms.sum(axis=1, keepdims=True)
    return terms


def one_period(h: Floats, start: float, end: float) -> tuple[Floats, Floats, Floats]:
    """For each threshold, the chances of passing and of stopping, and the cost of a
    stop times its chance. The cost leaves out the points already passed."""
    chances, points = poisson_chances(h * (start - end)), np.arange(1, _TERMS)
    # The first of so many points comes, on average, with this much time left.
    left = end + (start - end) * points / (points + 1)
    stops = chances[:, 1:].sum(axis=1)
    return chances[:, 0], stops, stops + h / 2 * (chances[:, 1:] @ left)


def area_after_handover(low: float, high: float = math.inf) -> float:
    """The integral, over these heights, of the chance that the simple threshold keeps
    a higher point. It is worked out in fractions, and rounded once."""

    def above(height: float) -> Fraction:
        if height == math.inf:
            return Fraction(0)
        y = Fraction(height) * Fraction(HANDOVER)
        return 4 / (3 * y) if y >= 2 else 2 - y + y**2 / 6

    return float((above(low) - above(high)) / Fraction(HANDOVER))


def proved(score: float) -> Fraction:
    """An upper bound on the true value of a score with at most 10^8 roundings."""
    return Fraction(math.ceil(Fraction(score) * (10**8 + 2)), 10**8)
