"""Reading a loss: what each rank costs, in a game that is not scored by the rank."""

import numbers
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import islice
from typing import Any, SupportsFloat

import numpy as np

from . import checks
from .limits import (
    LONGEST_GAME_WITH_A_LOSS,
    LONGEST_HISTORY_WITH_A_LOSS,
    MOST_TO_COME_BY_QUADRATURE,
)

Loss = Iterable[SupportsFloat] | Callable[[int], SupportsFloat]
Losses = tuple[Fraction | int, ...]
"""A checked loss. Entry i is the loss of a draw that i others beat."""

_LARGEST_LOSS = 10**140  # A sum of many squares must fit in a float.


def checked_loss(given: Loss | None, n: int) -> Losses:
    """The losses of the ranks 1 to n. With none given, those are the ranks."""
    if given is None:
        return tuple(range(1, n + 1))
    if callable(given):
        given = map(given, range(1, n + 1))
    entries = list(islice(checks.checked_row("loss", given), n + 1))
    if len(entries) != n:
        count = len(entries) if len(entries) < n else "more"
        raise ValueError(f"loss must have {n} numbers, one for each rank, not {count}")
    losses = tuple(_entry(rank, entry) for rank, entry in enumerate(entries, 1))
    if falls := [r for r in range(1, n) if losses[r] < losses[r - 1]]:
        raise ValueError(f"loss must never fall, but it does after rank {falls[0]}")
    return losses


def _entry(rank: int, given: Any) -> Fraction:
    name, given = f"loss of rank {rank}", checks.unwrapped(given)
    # True and False are what a loss such as `lambda rank: rank > 1` gives.
    if not isinstance(given, bool | np.bool_):
        checks.real(name, given)
    is_exact = isinstance(given, numbers.Rational)
    if not abs(given if is_exact else float(given)) <= float(_LARGEST_LOSS):
        raise ValueError(
            f"{name} must be finite, and at most {_LARGEST_LOSS:g} in size"
        )
    if is_exact:
        return Fraction(int(given.numerator), int(given.denominator))
    return Fraction(repr(float(given)))  # So 0.1 is a tenth.


def checked_game(
    n: Any, history: Any, loss: Loss | None
) -> tuple[int, tuple[Fraction, ...], Losses | None]:
    """A game, a history and any loss, from which the best rule can be computed."""
    if loss is None:
        return (*checks.checked_position(n, history), None)
    n = checks.whole_number("n", n, 1)
    passed: tuple[Fraction, ...] = ()
    if n <= LONGEST_GAME_WITH_A_LOSS:
        # A threshold can jump, say where two past values add up to 1. So 0.1 and 0.9
        # are read as they were typed, and their rounding does not choose the side.
        passed = checks.checked_history(history, n - 1, as_typed=True)
    m = n - len(passed)
    if len(passed) > LONGEST_HISTORY_WITH_A_LOSS or m > MOST_TO_COME_BY_QUADRATURE:
        raise ValueError(
            f"n must leave at most {MOST_TO_COME_BY_QUADRATURE} draws to come, "
            f"after at most {LONGEST_HISTORY_WITH_A_LOSS} values, "
            f"when there is a loss; here n is {checks.brief(n)}"
        )
    return n, passed, checked_loss(loss, n)
