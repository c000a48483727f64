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
    MOST_TO_COME_FOR_ODDS,
    MOST_TO_COME_IF_LEVEL,
    MOST_TO_COME_WITH_A_LOSS,
)

Loss = Iterable[SupportsFloat] | Callable[[int], SupportsFloat]
Losses = tuple[Fraction | int, ...]
"""A checked loss. Entry i is the loss of a draw that i others beat."""
Passed = tuple[Fraction, ...]
"""A checked history, in rising order."""

_LARGEST_LOSS = 10**140  # A sum of many squares must fit in a float.
_WITHIN_REACH = (
    f"Any loss allows {MOST_TO_COME_WITH_A_LOSS} draws to come, after at most "
    f"{LONGEST_HISTORY_WITH_A_LOSS} values. After any history, a loss that is level "
    f"from rank 3 on allows {MOST_TO_COME_IF_LEVEL[2]:,} draws, and one that is level "
    f"from rank 4 on allows {MOST_TO_COME_IF_LEVEL[3]} to come"
)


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


def depth(losses: Losses) -> int:
    """K, such that the loss is level from rank K + 1 on. Only the K smallest past
    values then matter."""
    return losses.index(losses[-1])


def most_to_come(losses: Losses) -> int:
    return MOST_TO_COME_IF_LEVEL.get(depth(losses), MOST_TO_COME_WITH_A_LOSS)


def shortened(passed: Passed, losses: Losses) -> tuple[Passed, Losses]:
    """The same position, in a game without the past values that do not matter."""
    smallest = passed[: depth(losses)]
    return smallest, losses[: len(losses) - len(passed) + len(smallest)]


def checked_game(
    n: Any, history: Any, loss: Loss | None
) -> tuple[int, Passed, Losses | None]:
    """A game, a history and any loss, from which the best rule can be computed."""
    if loss is None:
        return (*checks.checked_position(n, history), None)
    if (n := checks.whole_number("n", n, 1)) > LONGEST_GAME_WITH_A_LOSS:
        raise ValueError(
            f"n must be at most {LONGEST_GAME_WITH_A_LOSS:,} when there is a loss, "
            f"not {checks.brief(n)}. {_WITHIN_REACH}"
        )
    # A threshold can jump, say where two past values add up to 1. So 0.1 and 0.9
    # are read as they were typed, and their rounding does not choose the side.
    passed = checks.checked_history(history, n - 1, as_typed=True)
    losses = checked_loss(loss, n)
    if (m := n - len(passed)) > most_to_come(losses):
        raise ValueError(
            f"n must leave at most {most_to_come(losses)} draws to come for this loss, "
            f"not {m}. {_WITHIN_REACH}"
        )
    if min(len(passed), depth(losses)) > LONGEST_HISTORY_WITH_A_LOSS:
        raise ValueError(
            f"history can hold at most {LONGEST_HISTORY_WITH_A_LOSS} values for this "
            f"loss, not {len(passed)}. {_WITHIN_REACH}"
        )
    return n, passed, losses


def checked_for_odds(
    n: Any, history: Any, loss: Loss | None
) -> tuple[int, Passed, Losses]:
    """The odds of the ranks depend on every past value, whatever the loss."""
    n = checks.whole_number("n", n, 1)
    passed: Passed = ()
    if n <= MOST_TO_COME_FOR_ODDS + LONGEST_HISTORY_WITH_A_LOSS:
        passed = checks.checked_history(history, n - 1, as_typed=True)
    m = n - len(passed)
    if m > MOST_TO_COME_FOR_ODDS or len(passed) > LONGEST_HISTORY_WITH_A_LOSS:
        raise ValueError(
            f"n must leave at most {MOST_TO_COME_FOR_ODDS} draws to come, after at "
            f"most {LONGEST_HISTORY_WITH_A_LOSS} values, for the odds; here n is "
            f"{checks.brief(n)}. In a longer game, tally samples a rule's odds"
        )
    return n, passed, checked_loss(loss, n)
