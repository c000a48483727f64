"""The one loop of the shares' forecast that numpy cannot do. No proof rests on it."""

import numpy as np

from .._base.checks import Floats
from .._jit.compiled import kernel
from ._token_step import least


@kernel
def turn_into_regrets(fees: Floats, heights: Floats) -> None:
    """Replace each threshold's fee by what it loses to the best one, in a game with
    one state. ``fees[draw, cell]`` and ``heights[cell]`` are Bernstein coefficients."""
    value = fees[-1, -1, 2]
    fees[-1] -= value
    for costs in fees[-2::-1]:
        costs += (1 - heights) * value
        value = np.inf
        for p0, p1, p2 in costs:
            value = min(value, least(p0, p1, p2))
        costs -= value
