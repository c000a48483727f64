"""Every choice that makes a counting rule, but for when it raises.

"The rule in full", in the chapter "Remembering a little", says the same in words.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .._poisson_proof import HIGHEST, LOWEST, poisson_chances, snapped, times_left

#: The bands end at these heights. The last is only ever a third bin.
TOPS = 2, 4, 8, 16, 32, 64
# The threshold times the time left stays between these, as far as the edges allow.
_WINDOW = Fraction(7, 5), Fraction(14, 5)
CELL_CAP = 3  # The kernels are written for this cap.
# The chance that a bin ever gets more new points than it counts, were all periods like
# the worst. Few games reach that one, so the rule loses far less than this.
_RARE = 0.01


@dataclass(frozen=True)
class Plan:
    """As plain data, this is the certificate that ``verify/from_above.py`` reads."""

    edges: list[float]
    """From the lowest threshold to 32. All but the last two are thresholds."""
    left: list[float]
    """The time left at the start of each period, and then at the hand-over."""
    lowest: list[int]
    highest: list[int]
    """The ends of each period's window, as places in ``edges``."""
    cell_cap: int
    band_caps: list[int]
    """The most points counted in the first bin, and in a bin of each band."""
    most_new: int
    """The most new points that one bin counts in one period."""
    totals: int
    """How many values the rough total can take."""


def planned(cells: int, periods: int, totals: int) -> Plan:
    bottoms = np.array([top / 2 for top in TOPS if top <= HIGHEST])
    grid = snapped(np.outer(bottoms, 1 + np.arange(1, cells + 1) / cells).ravel())
    edges, left = grid[grid >= LOWEST].tolist(), times_left(periods)
    lowest, highest = (
        [bisect_left(edges, end / Fraction(u), hi=len(edges) - 3) for u in left[:-1]]
        for end in _WINDOW
    )
    # A fuller bin is rare: its count is 3.2 standard deviations over its mean.
    caps = [int(top / 2 + 3.2 * math.sqrt(top / 2)) + 2 for top in TOPS]
    # The thickest bin is the third, and it is as thick as the second one's top.
    thickest = [TOPS[band_above(edges[i + 1])] for i in highest]
    [chances] = poisson_chances(np.max(thickest * -np.diff(left), keepdims=True))
    most_new = CELL_CAP
    while chances[most_new + 1 :].sum() >= _RARE / max(periods, 50):
        most_new += 1
    return Plan(edges, left.tolist(), lowest, highest, CELL_CAP, caps, most_new, totals)


def band_above(height: float) -> int:
    """The place in ``TOPS`` of the band that holds the heights just above this one."""
    return sum(top <= height for top in TOPS)
