"""Values in the caller's own units, as the uniform draws of the book.

The chance that another draw beats a value is uniform, and ranks as the value does.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any, Literal

import numpy as np

from . import checks
from .limits import LONGEST_GAME_WITH_A_LOSS

Best = Literal["smallest", "largest"]
Distribution = Any
"""A continuous distribution of scipy.stats, such as ``norm(300_000, 20_000)``."""

# We trust a distribution's smaller tail to this share of itself.
_TRUST = 1e-12
# Far enough from underflow for a solver to multiply by it.
_TINY = 1e-200
_EXAMPLE = "such as scipy.stats.norm(300_000, 20_000)"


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
        if distribution is not None:
            values = [_within(low, high, each) for each in values]
        chance = partial(_chance_of_being_beaten, under, over)
        pairs = [(each, chance(each)) for each in values]
        pairs.sort(key=lambda pair: float(pair[0]), reverse=best == "largest")
        self._values = [float(each) for each, _ in pairs]
        self.history: Sequence[Fraction] = [each for _, each in pairs]
        tails = sum(min(each, 1 - each) for each in self.history)
        self.doubt = 0.0 if distribution is None else _TRUST * float(tails)
        """How far the history's values may be off, in all."""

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
        floor = _TINY
        for each in inner:
            inner[each] = max(inner[each], Fraction(floor))
            floor = math.nextafter(inner[each], 1)
        ceiling = 1.0
        for each in reversed(inner):
            inner[each] = min(inner[each], Fraction(math.nextafter(ceiling, 0)))
            ceiling = float(inner[each])
        return {first: Fraction(0), **inner, last: Fraction(1)}


def _support(law: Distribution) -> tuple[float, float]:
    if not (hasattr(law, "support") and hasattr(law, "cdf")) or isinstance(law, type):
        raise TypeError(
            f"distribution must be a continuous one of scipy.stats, {_EXAMPLE}, "
            f"not {checks.described(law)}"
        )
    if _is_discrete(law):
        raise ValueError(
            "distribution must be continuous: a discrete one brings ties, and ties "
            "change the game"
        )
    if getattr(law, "shapes", None):
        raise TypeError(f"distribution must be given its parameters: {law.shapes}")
    ends = np.array(law.support(), float)
    if ends.shape != (2,) or not ends[0] <= ends[1]:
        raise ValueError("distribution must have one valid number for each parameter")
    return float(ends[0]), float(ends[1])


def _is_discrete(law: Distribution) -> bool:
    if hasattr(law, "iccdf"):  # These all have a pmf, and a discrete median has mass.
        return hasattr(law, "pmf") and bool(np.any(law.pmf(law.median()) > 0))
    return hasattr(getattr(law, "dist", law), "pmf")


def _within(low: float, high: float, given: Any) -> float:
    number = checks.real("history values", given)
    if not (math.isfinite(number) and low <= number <= high):
        raise ValueError(
            "history values must be finite, and lie in the distribution's support, "
            f"[{low:.15g}, {high:.15g}], not {checks.brief(given)}"
        )
    return number


def _chance_of_being_beaten(
    better: Callable[[Any], Any], worse: Callable[[Any], Any], value: Any
) -> Fraction:
    """From the smaller tail, since the larger is 1 in floats long before it is."""
    with np.errstate(all="ignore"):
        tails = [checks.unwrapped(tail(value)) for tail in (better, worse)]
    if not all(0 <= tail <= 1 for tail in tails):
        raise ValueError(f"distribution gives no chance from 0 to 1 at {value}")
    beaten, beating = (Fraction(*tail.as_integer_ratio()) for tail in tails)
    return beaten if beaten <= beating else 1 - beating
