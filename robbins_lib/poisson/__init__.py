"""A rule for the Poisson game. Its expected rank is at least every v(n), and so v.

Points fall at random on times 0 to 1 and heights 0 upwards, one to a unit of area.
Time is cut into periods, each a fixed share of the time left. In each period a rule
keeps the first point below a threshold.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import Floats, checked_array, described
from .._base.tables import one_row
from ..improved._kept_value import KeptValue

__all__ = ["TOP", "deal", "memoryless_value", "periods", "play"]

#: The improved rule takes no notice of higher points, and never keeps one.
TOP = 400.0
_PERIOD_SHARE = 0.002
# With less time left than this, the improved rule is the memoryless rule.
_IMPROVED_UNTIL = 0.01
# The periods never end, but those after this one add about as much as the time left.
_LAST_MOMENT = 1e-13


def periods() -> tuple[Floats, Floats]:
    """The time left at the start of each period, and the memoryless threshold in it.

    The thresholds are those of Assaf and Samuel-Cahn, taken at the period's middle.

    >>> left, thresholds = periods()
    >>> left[:3], thresholds[:3].round(3)
    (array([1.      , 0.998   , 0.996004]), array([1.772, 1.777, 1.782]))
    """
    count = int(np.log(_LAST_MOMENT) / np.log1p(-_PERIOD_SHARE))
    left = np.power(1 - _PERIOD_SHARE, np.arange(count), dtype=float)
    middle = left * (1 - _PERIOD_SHARE / 2)
    t = 1 - middle
    return left, (1.77 + 0.54 * t - 0.27 * t**2) / middle


def memoryless_value() -> float:
    """The expected rank of the memoryless rule, to within about 1e-10.

    >>> round(memoryless_value(), 5)
    2.32684
    """
    return float(_tables()[2][0])


def deal(generator: np.random.Generator) -> tuple[Floats, Floats]:
    """The times, in order, and the heights of one game's points below ``TOP``."""
    if not isinstance(generator, np.random.Generator):
        raise TypeError(
            f"generator must come from default_rng(seed), not {described(generator)}"
        )
    times, heights = generator.random((2, generator.poisson(TOP)))
    return np.sort(times), TOP * heights


def play(times: ArrayLike, heights: ArrayLike) -> tuple[float, int | None]:
    """A game's score, and the index of the point that the improved rule keeps.

    The score is the memoryless value minus the gains, and its mean is the improved
    rule's expected rank. The index is ``None`` if the rule is still playing when it
    hands over to the memoryless rule, with a hundredth of the time left.

    >>> play([0.1, 0.2], [50, 1])[1]
    1
    """
    when = checked_array("times", one_row("times", times, ValueError))
    high = checked_array("heights", one_row("heights", heights, ValueError), TOP)
    if when.ndim != 1 or when.shape != high.shape or (when[1:] < when[:-1]).any():
        raise ValueError("times must be in increasing order, one for each height")
    from . import _gains

    score, index = _gains.play(when.copy(), high.copy(), TOP, *_tables())
    return score, None if index < 0 else index


@cache
def _tables() -> tuple[Floats, KeptValue, Floats]:
    """The time left, phi_k and w_k, as far as the handover."""
    left, a = periods()
    span, k = _PERIOD_SHARE * left, np.arange(len(left))
    stops = -np.expm1(-a * span)
    kept = KeptValue.of(a, stops)
    keeping = stops + (a * (left - (1 - stops) * (left - span)) - stops) / 2
    fresh = kept.fresh_costs(keeping + (1 - stops) * span * kept.area_above(k + 1, a))
    # Points above TOP change no choice, so their mean cost can stand in for them.
    fresh += (1 - left) * kept.area_above(k, TOP)
    return left[left >= _IMPROVED_UNTIL], kept, fresh
