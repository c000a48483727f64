"""What ``from robbins_lib import ...`` offers, loaded when first asked for."""

from .base import game
from .base._bounds import Enclosure, at_least, at_most
from .base._estimate import Estimate
from .long_games import duality, improved, poisson
from .long_games._bracket import Bracket, bracket, limit_bracket
from .long_games._sample import Sample
from .more_draws import certified, numerical
from .more_draws.certified import enclose
from .play._answers import threshold, value
from .play._comparison import Score, compare, evaluate
from .play._export import as_dict
from .play._rules import *
from .play._simulation import Tally, deal, simulate, tally
from .proofs import counting, pace, remembering, tokens
from .proofs.pace import enclose_memoryless_limit
from .proofs.remembering import limit_upper_bound
from .proofs.tokens import lower_bound
from .simpler_rules import memoryless
from .simpler_rules._ranks_only import ranks_only_thresholds, ranks_only_value
from .simpler_rules.memoryless import memoryless_thresholds, memoryless_value
from .small_games import exact, piecewise
from .small_games._closed_forms import exact_threshold, exact_value
