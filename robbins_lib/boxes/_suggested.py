"""The plan that ``lower_bound`` uses. Its numbers were tuned, and need no trust."""

import math
from typing import Any

import numpy as np

from .._base.checks import Floats, brief, checked_length, real
from ..memoryless import memoryless_thresholds
from ._plan import Plan, Stage

COARSEST, FINEST = 0.5, 4
MOST_WORK = 10**6  # For n times the cube of the fineness, which the time follows.


def suggested_plan(n: int, fineness: float = 1) -> Plan:
    """The plan of ``lower_bound``, with the same arguments."""
    n = checked_length(n)
    fineness, best = _checked(fineness, n), np.array(memoryless_thresholds(n))
    stages, before = [], 0
    while before < n - 1:
        # Few games last long, so the late stages may be coarser.
        lateness = n / (n - before)
        rise = 0.058 * lateness**0.06 / fineness**0.4
        last = int(np.searchsorted(best[:-1], best[before] * (1 + rise), "right"))
        own = best[before:last]
        # A little low, so that the best rule seldom passes under the threshold.
        [a] = _tidy([(0.97 + 0.02 * before / n) * own.mean()])
        # How far the best threshold strays from a: by the history, and within a stage.
        by_history = math.sqrt(0.17 * last * a + 0.09) / n
        scatter = math.hypot(by_history, 0.7 * (own[-1] - own[0]))
        edges = _edges(a, scatter, fineness / lateness**0.25)
        zones = _zones(a, scatter, fineness, edges)
        # A table spans about ten standard deviations of X. Those of the last stages
        # are wide, and need more points: a spacing over 1 can ruin the bound.
        span = 4.4 * math.sqrt(last * a)
        points = round((192 + 2 * span) * fineness)
        [spacing] = _tidy([span / points])
        stages.append(Stage(last, a, [*edges], [*zones], points, spacing))
        before = last
    return Plan(n, stages)


def _checked(given: Any, n: int) -> float:
    fineness = real("fineness", given)
    if not COARSEST <= fineness <= FINEST:
        raise ValueError(
            f"fineness must be from {COARSEST} to {FINEST}, not {brief(given)}"
        )
    if n * fineness**3 > MOST_WORK:
        most = math.floor(100 * (MOST_WORK / n) ** (1 / 3)) / 100
        raise ValueError(f"fineness must be at most {most} for n = {n}, not {fineness}")
    return fineness


def _edges(a: float, scatter: float, fineness: float) -> Floats:
    """Cells that widen with their distance from a, to 20 scatters under and 6 over."""
    distances = [0.0]
    while distances[-1] < 20:
        distances.append(distances[-1] + (0.034 + 0.062 * distances[-1]) / fineness)
    below = np.array(distances)
    above = below[1:][below[:-1] < 6]
    return _tidy(np.clip([0, *(a - scatter * below), *(a + scatter * above), 1], 0, 1))


def _zones(a: float, scatter: float, fineness: float, edges: Floats) -> Floats:
    """Zones that widen likewise, to 4 scatters. The lowest takes all the rest."""
    wanted = a - 4 * scatter * np.linspace(0, 1, round(8 * math.sqrt(fineness))) ** 1.25
    return np.union1d([0], edges[abs(edges - wanted[:, None]).argmin(axis=1)])


def _tidy(numbers: Any) -> Floats:
    """Sorted, and to five digits, so that a plan is short and alike on all machines."""
    return np.unique([float(f"{number:.5g}") for number in numbers])
