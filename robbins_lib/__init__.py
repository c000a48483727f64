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

__version__ = "0.1.0"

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
    "enclose_memoryless_limit",
    "exact_threshold",
    "exact_value",
    "improved_rule",
    "limit_bracket",
    "limit_upper_bound",
    "lower_bound",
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

_MODULES = [
    *("certified", "counting", "duality", "exact", "game", "improved"),
    *("memoryless", "numerical", "pace", "piecewise", "poisson", "remembering"),
    "tokens",
]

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
