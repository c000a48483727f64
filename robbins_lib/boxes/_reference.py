"""What it costs to follow the reference rule, by (13.2)."""

from typing import NamedTuple

import numpy as np

from .._base.checks import Floats
from ._plan import Plan


class Reference(NamedTuple):
    knots: Floats
    """Rising values from 0 to 1, between which every phi_k is linear."""
    phi: dict[int, Floats]
    """phi_k at the knots, for k = 0 and the last draw of each stage."""
    w: Floats
    """w_k, for k from 0 to n."""


def reference_costs(plan: Plan) -> Reference:
    n, ends = plan.n, set(plan.ends)
    thresholds = [stage.threshold for stage in plan.stages]
    a = np.append(np.repeat(thresholds, np.diff(plan.ends)), 1)  # a[k] is a_{k+1}
    # A short game has too few thresholds to cut its integrals finely.
    knots = np.union1d(thresholds, np.linspace(0, 1, 33))
    phi, stored, w = np.zeros(len(knots)), {}, np.zeros(n + 1)
    for k in range(n - 1, -1, -1):
        trapezoids = np.diff(knots) * (phi[:-1] + phi[1:]) / 2
        passing = (1 - a[k]) * w[k + 1] + trapezoids[knots[:-1] >= a[k]].sum()
        w[k] = a[k] + (n - k - 1) * a[k] * a[k] / 2 + passing
        phi = np.maximum(a[k] - knots, 0) + (1 - a[k]) * phi
        if k in ends:
            stored[k] = phi
    return Reference(knots, stored, w)


def blend_weights(threshold: float, draws: int) -> Floats:
    """By draw of a stage, the weights of its two ends' phi in that draw's: (16.3).

    They are ratios of sums of powers, so that no rounded number is subtracted.
    """
    powers = np.cumprod(np.append(1, np.full(draws - 1, 1 - threshold)))
    early = np.append(np.cumsum(powers[:-1])[::-1], 0)
    late = np.cumsum(powers[::-1])
    return np.asarray(np.column_stack([early, late]) / powers.sum())
