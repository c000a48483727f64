"""Robbins' problem: keep one of n uniform draws, and minimise its expected rank.

>>> exact_value(2)
5/4
>>> threshold(3, [0.5])
0.5
"""

from ._answers import exact_threshold, exact_value, threshold, value
from ._estimate import Estimate
from ._rules import optimal_rule
from ._simulation import Tally, simulate, tally

__all__ = [
    "Estimate",
    "Tally",
    "exact_threshold",
    "exact_value",
    "optimal_rule",
    "simulate",
    "tally",
    "threshold",
    "value",
]
