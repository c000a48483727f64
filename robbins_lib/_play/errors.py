"""The error of an average over games, with an allowance for what none of them showed.

An outcome with the chance 6 / games is missed by every game about once in 400 runs,
which is as often as a normal average misses by three errors. So the allowance is a
third of what outcomes of that chance could add. Chapter 10 explains it, and
benchmarks/sampled_errors.py counts the misses.
"""

import math

import numpy as np

from .._base.checks import Floats
from .._base.estimate import Estimate
from . import rules

_UNSEEN_GAMES, _ERRORS = 6, 3
# These rules end worse than rank r with a chance under 6 / r^2. That law is measured,
# not proved: tests/play/test_errors.py holds each rule to it.
_TAIL = 6
_THIN_TAILED = (
    rules.optimal_rule,
    rules.improved_rule,
    rules.memoryless_rule,
    rules.smallest_value_rule,
    rules.ranks_only_rule,
)


def has_thin_tail(rule: rules.StoppingRule) -> bool:
    """Of any other rule we know only what its games show."""
    return any(rule is known for known in _THIN_TAILED)


def unseen(steps: Floats, games: int, thin_tail: bool = False) -> float:
    """The allowance, if ending worse than rank r costs ``steps[r - 1]`` more."""
    chances = np.full(len(steps), min(1, _UNSEEN_GAMES / games))
    if thin_tail:
        chances = np.minimum(chances, _TAIL / np.arange(1.0, len(steps) + 1) ** 2)
    return float(chances @ steps) / _ERRORS


def average(mean: float, variance: float, games: int, allowance: float) -> Estimate:
    """Given the mean squared distance of the games from their mean."""
    scatter = math.sqrt(variance / (games - 1))
    return Estimate(float(mean), math.hypot(scatter, allowance), "sampled")
