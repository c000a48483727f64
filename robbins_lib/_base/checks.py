"""Checks on what callers pass in. Every message starts with the argument's name."""

import math
import numbers
import operator
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, SupportsFloat

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from .estimate import Estimate
from .limits import LONGEST_GAME, LONGEST_HISTORY, MOST_TO_COME, rounded_up
from .tables import by_values, one_row

History = Iterable[SupportsFloat]
Floats = NDArray[np.float64]

# An expected rank in closed form is at most 5, where floats are closer than this.
_FINEST_TOLERANCE = 1e-15
_OTHER_UNITS = "; for other units, give value, threshold or odds a distribution="


def brief(given: Any, as_text: Callable[[Any], str] = str) -> str:
    """Short enough for a message."""
    try:
        text = as_text(given)
    except ValueError:
        return "one with more digits than Python prints"
    return text if len(text) <= 70 else f"{text[:45]}...{text[-20:]}"


def described(given: Any) -> str:
    """With its type, since sympy's False and Python's, say, print alike."""
    return f"{type(given).__name__} {brief(given, reprlib.repr)}"


def unwrapped(given: Any) -> Any:
    """The entry of an array with no axes, such as ``np.where`` makes of one number."""
    return given[()] if isinstance(given, np.ndarray) and given.ndim == 0 else given


def whole_number(name: str, given: Any, least: int, most: int | None = None) -> int:
    # Trying int first is much quicker, and a rule may call this at every draw.
    if type(given) is not int:
        given = unwrapped(given)
        if isinstance(given, bool) or not isinstance(given, numbers.Integral):
            raise TypeError(f"{name} must be a whole number, not {described(given)}")
    number = operator.index(given)
    if number < least or (most is not None and number > most):
        allowed = f"at least {least}" if most is None else f"from {least} to {most}"
        raise ValueError(f"{name} must be {allowed}, not {brief(number)}")
    return number


def checked_length(n: Any) -> int:
    """The number of draws, for work that grows no faster than they do."""
    return whole_number("n", n, 1, LONGEST_GAME)


def unit_number(name: str, given: Any, as_typed: bool = False) -> Fraction:
    """A number in [0, 1]. Rationals stay exact. Anything else is read as a float, or
    if ``as_typed`` as the decimal that the float prints as."""
    number = real(name, given)
    if isinstance(given, numbers.Rational):
        exact = Fraction(int(given.numerator), int(given.denominator))
        if 0 <= exact <= 1:
            return exact
    elif 0 <= number <= 1:
        return Fraction(repr(number) if as_typed else number)
    hint = _OTHER_UNITS if name == "history values" and math.isfinite(number) else ""
    raise ValueError(f"{name} must lie in [0, 1], not {brief(given)}{hint}")


def _floats(name: str, given: Any) -> Floats:
    # Left to itself, numpy would read text and booleans as numbers.
    array = np.asarray(given, None if hasattr(given, "dtype") else object)
    if array.dtype.kind not in "iuf":
        array = np.reshape([real(name, entry) for entry in array.flat], array.shape)
    return array.astype(float, copy=False)


def checked_array(name: str, given: Any, top: float = 1) -> Floats:
    """An array of floats from 0 to ``top``."""
    array = _floats(name, by_values(given))
    if not (inside := (array >= 0) & (array <= top)).all():
        raise ValueError(f"{name} must lie in [0, {top:g}], not {array[~inside][0]}")
    return array


def checked_row(name: str, given: Any, any_order: bool = False) -> Iterable[Any]:
    """The entries of a sequence, or of a table's only row or column."""
    given = unwrapped(one_row(name, given))
    if isinstance(given, Set | sp.Set) and not any_order:
        raise TypeError(f"{name} must be a sequence, not a set, which has no order")
    if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
        raise TypeError(f"{name} must be a sequence of numbers, not {described(given)}")
    return given


def row_of_floats(name: str, given: Any) -> Floats:
    """Those entries as floats, whatever their range."""
    return _floats(name, one_row(name, given, ValueError))


def checked_history(
    given: Any, most: int | None = None, as_typed: bool = False
) -> tuple[Fraction, ...]:
    """The values passed over, in increasing order: their order never matters."""
    row = checked_row("history", given, any_order=True)
    values = list(row if most is None else islice(row, most + 1))
    if most is not None and len(values) > most:
        raise ValueError(
            f"history is too long: with n = {most + 1}, "
            f"at most {most} of the draws can be passed over"
        )
    return tuple(sorted(unit_number("history values", s, as_typed) for s in values))


def checked_position(n: Any, history: Any) -> tuple[int, tuple[Fraction, ...]]:
    """A game and a history from which the best rule can be computed."""
    n = whole_number("n", n, 1)
    if n > LONGEST_HISTORY + MOST_TO_COME:
        raise ValueError(
            f"n must be at most {LONGEST_HISTORY + MOST_TO_COME}, with at most "
            f"{LONGEST_HISTORY} passed and {MOST_TO_COME} to come, not {brief(n)}"
        )
    passed = checked_history(history, n - 1)
    if len(passed) > LONGEST_HISTORY:
        raise ValueError(
            f"history can hold at most {LONGEST_HISTORY} values, not {len(passed)}"
        )
    if (m := n - len(passed)) > MOST_TO_COME:
        raise ValueError(
            f"n must leave at most {MOST_TO_COME} draws to come, not {m}; "
            "for longer games, bracket(n, seed=1) samples bounds on v(n), and "
            "memoryless_value(n) gives an upper bound"
        )
    return n, passed


def checked_turn(n: Any, history: Any, x: Any) -> tuple[int, Sequence[float], float]:
    """What a rule is asked, in floats."""
    n = checked_length(n)
    # A reader's rule may call ours at every draw, and fractions would be slow.
    if not (
        isinstance(history, (tuple, list))
        and len(history) < n
        and all(type(draw) is float and 0 <= draw <= 1 for draw in (*history, x))
    ):
        history = [float(past) for past in checked_history(history, n - 1)]
        x = float(unit_number("x", x))
    return n, history, x


def tolerance(given: Any, least: float, name: str = "tol") -> float:
    if not least <= real(name, given) < math.inf:
        raise ValueError(
            f"{name} must be finite and at least {least:g}, the least within reach "
            f"here, not {brief(given)}"
        )
    return float(given)


def within(tol: Any, found: Estimate) -> Estimate:
    """An answer whose error no tolerance can change, if it meets any that is given."""
    if tol is not None:
        tolerance(tol, max(_FINEST_TOLERANCE, rounded_up(found.error)))
    return found


def real(name: str, given: Any) -> float:
    """Any real number as a float, which is infinite if the number is too large."""
    if type(given := unwrapped(given)) is float:
        return given
    if isinstance(given, sp.Expr):
        is_real = given.is_number and given.is_extended_real
    else:
        is_real = isinstance(given, numbers.Real | Decimal)
    if not is_real or isinstance(given, bool):
        raise TypeError(f"{name} must be real, not {described(given)}")
    try:
        return float(given)
    except OverflowError:
        return math.inf if given > 0 else -math.inf
