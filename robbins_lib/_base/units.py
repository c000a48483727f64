"""Values in the caller's own units, as the uniform draws of the book.

The chance that another draw beats a value is uniform, and ranks as the value does.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, Literal

import numpy as np

from . import checks
from .limits import LONGEST_GAME_WITH_A_LOSS, LONGEST_HISTORY
from .tails import TINY, chance_of_being_beaten, tail_error

Best = Literal["smallest", "largest"]
Distribution = Any
"""A continuous distribution of scipy.stats, such as ``norm(300_000, 20_000)``."""

_EXAMPLE = "such as scipy.stats.norm(300_000, 20_000)"
_INVALID = "distribution must have one valid number for each parameter"


class _Uniform:
    """On [0, 1], with no rounding."""

    def support(self) -> tuple[int, int]:
        return 0, 1

    def cdf(self, x: Any) -> Fraction:
        return checks.unit_number("history values", x, as_typed=True)

    def sf(self, x: Any) -> Fraction:
        return 1 - self.cdf(x)

    def ppf(self, chance: float) -> float:
        return chance

    def isf(self, chance: float) -> float:
        return 1 - chance


class Units:
    """A checked distribution, and a history in its units."""

    def __init__(
        self, history: checks.History, distribution: Distribution | None, best: Best
    ) -> None:
        if not (isinstance(best, str) and best in ("smallest", "largest")):
            raise ValueError(
                f'best must be "smallest" or "largest", not {checks.described(best)}'
            )
        law: Any = _Uniform() if distribution is None else distribution
        low, high = _support(law)
        # scipy has two kinds of distribution, which name these methods differently.
        newer = hasattr(law, "iccdf")
        under, over = law.cdf, law.ccdf if newer else law.sf
        if best == "smallest":
            self._ends, self._quantile = (low, high), law.icdf if newer else law.ppf
        else:
            self._ends, self._quantile = (high, low), law.iccdf if newer else law.isf
            under, over = over, under

        row = checks.checked_row("history", history, any_order=True)
        values = list(islice(row, LONGEST_GAME_WITH_A_LOSS))
        if distribution is None:
            pairs = [(each, under(each)) for each in values]
        else:
            if not math.isfinite(self._quantile(0.25)):
                raise ValueError(_INVALID)
            at_ends = dict(zip(self._ends, map(Fraction, (0, 1)), strict=True))
            pairs = [
                (x, at_ends.get(x, chance_of_being_beaten(under, over, x)))
                for x in (_within(low, high, each) for each in values)
            ]
        pairs.sort(key=lambda pair: float(pair[0]), reverse=best == "largest")
        self._distribution = distribution
        self._values = [float(each) for each, _ in pairs]
        self.history: Sequence[Fraction] = [each for _, each in pairs]

    def doubt(self) -> float:
        """How far the history's values may be off, in all."""
        if self._distribution is None:
            return 0.0
        pairs = zip(self._values, self.history, strict=True)
        # No game depends on more of the best values than this.
        return sum(
            tail_error(
                self._distribution,
                value,
                self._ends[2 * chance > 1],
                float(min(chance, 1 - chance)),
            )
            for value, chance in islice(pairs, LONGEST_HISTORY)
        )

    def threshold(self, solve: Callable[[checks.History], float]) -> float:
        """The threshold that ``solve`` finds for uniform draws, in these units."""
        apart = self._kept_apart()
        turn = solve([apart[each] for each in self._values])
        # A threshold often sticks to a past value, and is then that very value.
        stuck = (each for each, place in apart.items() if float(place) == turn)
        return float(next(stuck, self._quantile(turn)))

    def _kept_apart(self) -> dict[float, Fraction]:
        """The history and the support's ends, moved only where floats would confuse
        two values, as happens in the far tails."""
        first, last = self._ends
        inner = dict(zip(self._values, self.history, strict=True))
        inner = {each: inner[each] for each in inner if each not in self._ends}
        floor = TINY
        for each in inner:
            inner[each] = max(inner[each], Fraction(floor))
            floor = math.nextafter(inner[each], 1)
        ceiling = 1.0
        for each in reversed(inner):
            inner[each] = min(inner[each], Fraction(math.nextafter(ceiling, 0)))
            ceiling = float(inner[each])
        return {first: Fraction(0), **inner, last: Fraction(1)}


def _support(law: Distribution) -> tuple[float, float]:
    if not (hasattr(law, "support") and hasattr(law, "cdf")):
        raise TypeError(
            f"distribution must be a continuous one of scipy.stats, {_EXAMPLE}, "
            f"not {checks.described(law)}"
        )
    if _is_discrete(law):
        raise ValueError(
            "distribution must be continuous: a discrete one brings ties, and ties "
            "change the game"
        )
    if isinstance(law, type) or getattr(law, "shapes", None):
        raise TypeError(f"distribution must be given its parameters, {_EXAMPLE}")
    try:
        ends = np.array(law.support(), float)
    except TypeError as error:
        raise TypeError(_INVALID) from error
    if ends.shape != (2,) or not ends[0] <= ends[1]:
        raise ValueError(_INVALID)
    return float(ends[0]), float(ends[1])


def _is_discrete(law: Distribution) -> bool:
    """By its class. The newer kind's is not public, and they all have a pmf."""
    classes = {each.__name__ for each in type(getattr(law, "dist", law)).__mro__}
    return bool(classes & {"rv_discrete", "DiscreteDistribution"})


def _within(low: float, high: float, given: Any) -> float:
    number = checks.real("history values", given)
    inside = min(max(number, low), high)
    # An end of the support is a rounded sum, such as 0.1 + 0.7.
    if not (math.isfinite(number) and math.isclose(number, inside, rel_tol=1e-14)):
        raise ValueError(
            "history values must be finite, and lie in the distribution's support, "
            f"[{low:.15g}, {high:.15g}], not {checks.brief(given)}"
        )
    return inside
