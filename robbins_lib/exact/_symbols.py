"""The symbols of the derivation, and its limits.

They carry no assumptions, so they equal a reader's own ``sympy.symbols("x1 x2")``.
"""

from fractions import Fraction
from math import lcm

import sympy as sp

from .._base.checks import whole_number
from .._base.loss import Loss, Losses, checked_loss

MOST_DRAWS = 4
_LARGEST_RATIO = 10**12

x1, x2, h = sp.symbols("x1 x2 h")


def is_short(losses: Losses) -> bool:
    """Whether they are fit for algebra, as rounded floats seldom are."""
    span = Fraction(losses[-1] - losses[0] or 1)
    shares = ((each - losses[0]) / span for each in losses)
    return lcm(*(share.denominator for share in shares)) <= _LARGEST_RATIO


def exact_losses(loss: Loss | None, n: int) -> Losses:
    losses = checked_loss(loss, n)
    if loss is not None and not is_short(losses):
        raise ValueError(
            "loss must have steps in the ratio of whole numbers that add up to at most "
            f"{_LARGEST_RATIO:.0e}, for a closed form: write Fraction(1, 3) for 1 / 3, "
            "or ask value or threshold for a number"
        )
    return losses


def history_symbols(count: int) -> tuple[sp.Symbol, ...]:
    return tuple(sp.Symbol(f"x{i}") for i in range(1, count + 1))


def ordered_symbols(count: int) -> tuple[sp.Symbol, ...]:
    """Symbols for the past values sorted from smallest to largest.

    >>> ordered_symbols(2)
    (x_(1), x_(2))
    """
    count = whole_number("count", count, 0, 10**6)
    return tuple(sp.Symbol(f"x_({i})") for i in range(1, count + 1))
