"""Robbins' problem: keep one of n uniform draws, and minimise its expected rank.

>>> exact_value(2)
5/4
>>> threshold(3, [0.5])
0.5
"""

from typing import TYPE_CHECKING

from . import _front_door
from .base import game
from .base._estimate import Enclosure, Estimate
from .long_games import duality, improved, poisson
from .long_games._bracket import Bracket, bracket, limit_bracket
from .long_games._sample import Sample
from .more_draws import certified, numerical
from .more_draws.certified import enclose
from .play._answers import threshold, value
from .play._comparison import Score, compare
from .play._rules import (
    improved_rule,
    memoryless_rule,
    optimal_rule,
    ranks_only_rule,
    secretary_rule,
    smallest_value_rule,
)
from .play._simulation import Tally, simulate, tally
from .simpler_rules import memoryless
from .simpler_rules._ranks_only import ranks_only_thresholds, ranks_only_value
from .simpler_rules.memoryless import memoryless_thresholds, memoryless_value
from .small_games import exact, piecewise
from .small_games._closed_forms import exact_threshold, exact_value

if TYPE_CHECKING:  # These two load scipy, so they wait until they are asked for.
    from .more_draws import five_draws
    from .small_games import quadrature

__all__ = [
    "Bracket",
    "Enclosure",
    "Estimate",
    "Sample",
    "Score",
    "Tally",
    "bracket",
    "compare",
    "enclose",
    "exact_threshold",
    "exact_value",
    "improved_rule",
    "limit_bracket",
    "memoryless_rule",
    "memoryless_thresholds",
    "memoryless_value",
    "optimal_rule",
    "ranks_only_rule",
    "ranks_only_thresholds",
    "ranks_only_value",
    "secretary_rule",
    "simulate",
    "smallest_value_rule",
    "tally",
    "threshold",
    "value",
]
