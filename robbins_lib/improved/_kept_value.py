"""What it costs to finish a game with a memoryless rule: w_k + the sum of phi_k(s).

Here k counts the steps already passed. A step is one draw, or one period of the
Poisson game.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import Floats
from ..memoryless import sums_from_the_end


class KeptValue(NamedTuple):
    """The law of the value that a memoryless rule keeps.

    Each step adds a constant density below its threshold. So phi_k is piecewise
    linear, and three sums over the later steps give it and its integral.
    """

    thresholds: Floats
    reach: Floats
    """The chance of passing the first k steps, for k from 0 to all of them."""
    sums: Floats
    """``sums[k, p]`` adds up density * threshold**p over the steps after the kth."""

    @classmethod
    def of(cls, thresholds: Floats, stop_chances: Floats) -> "KeptValue":
        reach = np.append(1, np.cumprod(1 - stop_chances))
        density = reach[:-1] * stop_chances / thresholds
        terms = density[:, None] * thresholds[:, None] ** np.arange(3)
        return cls(
            thresholds, reach, np.vstack([sums_from_the_end(terms), np.zeros(3)])
        )

    def exceeds(self, k: int, values: ArrayLike) -> Floats:
        """phi_k: the chance that the value kept after step k is above each value."""
        s, (zeroth, first, _) = self._sums_above(k, values)
        return np.asarray((first - s * zeroth) / self.reach[k])

    def area_above(self, k: ArrayLike, values: ArrayLike) -> Floats:
        """The integral of phi_k from each value upwards."""
        s, (zeroth, first, second) = self._sums_above(k, values)
        area = (second - 2 * s * first + s**2 * zeroth) / 2
        return np.asarray(area / self.reach[np.asarray(k)])

    def fresh_costs(self, step_costs: Floats) -> Floats:
        """w_k, given what each step adds to the expected rank once it is reached."""
        return sums_from_the_end(self.reach[:-1] * step_costs) / self.reach[:-1]

    def _sums_above(self, k: ArrayLike, values: ArrayLike) -> tuple[Floats, Floats]:
        s = np.asarray(values, dtype=float)
        rows = np.maximum(k, np.searchsorted(self.thresholds, s))
        return s, np.moveaxis(self.sums[rows], -1, 0)
