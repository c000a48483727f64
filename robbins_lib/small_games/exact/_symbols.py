"""The symbols of the derivation, and its limit.

They carry no assumptions, so they equal a reader's own ``sympy.symbols("x1 x2")``.
"""

import sympy as sp

from ...base._checks import whole_number

MOST_DRAWS = 4

x1, x2, h = sp.symbols("x1 x2 h")


def history_symbols(count: int) -> tuple[sp.Symbol, ...]:
    return tuple(sp.Symbol(f"x{i}") for i in range(1, count + 1))


def ordered_symbols(count: int) -> tuple[sp.Symbol, ...]:
    """Symbols for the past values sorted from smallest to largest.

    >>> ordered_symbols(2)
    (x_(1), x_(2))
    """
    count = whole_number("count", count, 0)
    return tuple(sp.Symbol(f"x_({i})") for i in range(1, count + 1))
