"""Robbins' problem: keep one of n uniform draws, and minimise its expected rank.

>>> from robbins_lib import exact_value, threshold
>>> exact_value(2)
5/4
>>> threshold(3, [0.5])
0.5
"""

# Nothing slow may be imported here, not even typing: the command must be ready for
# Ctrl-C before numpy and sympy load.
from . import _front_door

__version__ = "2.0.0"

# fmt: off
__all__ = [  # noqa: RUF022
    "exact_threshold", "exact_value", "threshold", "value", "Estimate",
    "simulate", "evaluate", "tally", "Tally", "compare", "Score", "deal",
    "optimal_rule", "optimal_rule_for", "improved_rule", "memoryless_rule",
    "ranks_only_rule", "secretary_rule", "smallest_value_rule",
    "memoryless_thresholds", "memoryless_value",
    "ranks_only_thresholds", "ranks_only_value",
    "bracket", "limit_bracket", "Bracket", "Sample",
    "enclose", "Enclosure", "at_least", "at_most", "as_dict",
    "enclose_memoryless_limit", "limit_upper_bound", "lower_bound",
]
_MODULES = [
    "certified", "counting", "duality", "exact", "game", "improved", "memoryless",
    "numerical", "pace", "piecewise", "poisson", "remembering", "tokens",
]
# fmt: on

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._public import *
    from .more_draws import five_draws
    from .small_games import quadrature
else:

    def __getattr__(name: str) -> object:
        if name not in __all__ + _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import _public

        return globals().setdefault(name, getattr(_public, name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, *_MODULES})
