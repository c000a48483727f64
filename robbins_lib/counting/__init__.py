"""A proved upper bound on v, from a Poisson rule that counts the points it has passed.

The rule's threshold never falls. The rule knows how many passed points lie in each of
three bins above the threshold, and roughly the total of the heights under it. The
chapter "Remembering a little" defines the rule, and derives its score.
"""

import math
from fractions import Fraction
from itertools import accumulate

from .._base.checks import whole_number
from .._base.progress import progress_bar
from .._poisson_proof import proved
from ._bins import all_bins
from ._plan import Plan, planned

__all__ = ["upper_bound"]

_MOST_STATES = 170_000_000
_NANOSECONDS_A_STATE = 8


def upper_bound(*, cells: int = 48, periods: int = 60, totals: int = 24) -> Fraction:
    """A proved upper bound on v: the expected rank of a counting rule, or a bit more.

    Each band has ``cells`` cells, there are ``periods`` periods, and the rough total
    takes ``totals`` values. More of all three usually gives a better rule. Work that
    needs more than 5 GB is refused.

    >>> from robbins_lib import at_most
    >>> print(at_most(upper_bound(cells=16, periods=20, totals=8), 3))
    2.321
    """
    cells = whole_number("cells", cells, 2, 1000)
    totals = whole_number("totals", totals, 1, 1000)
    plan = planned(cells, periods, totals)
    if (states := max(_states(plan))) > _MOST_STATES:
        raise ValueError(
            f"cells times totals is too large: {cells} and {totals} need {states:,} "
            f"states at once, and the most is {_MOST_STATES:,}"
        )
    return _bound(plan)


def _bound(plan: Plan) -> Fraction:
    with progress_bar(sum(_states(plan)) * _NANOSECONDS_A_STATE) as bar:
        from ._backwards import score

        def done(numbers: int) -> None:
            bar.update(numbers // 3 * _NANOSECONDS_A_STATE)

        return proved(score(plan, all_bins(plan), done))


def _states(plan: Plan) -> list[int]:
    """For each period, from the lowest threshold that it can start with."""
    # A state has three numbers.
    under = [0, *accumulate(math.prod(bins.shape) // 3 for bins in all_bins(plan))]
    ends = zip([0, *plan.lowest], plan.highest, strict=False)
    return [under[high + 1] - under[low] for low, high in ends]
