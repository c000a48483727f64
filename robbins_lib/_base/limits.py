"""How large a run can be."""

import math
from bisect import bisect_right
from decimal import ROUND_CEILING, Context
from functools import cache

# For work that grows no faster than the draws do.
LONGEST_GAME = 100_000
# For the best rule: the draws still to come, and the values already passed.
MOST_TO_COME = 10
LONGEST_HISTORY = 100
MOST_TO_COME_BY_QUADRATURE = 4
# The same with a loss. Those that are level after 1, 2 or 3 ranks reach further.
MOST_TO_COME_WITH_A_LOSS = 8
LONGEST_HISTORY_WITH_A_LOSS = 10
LONGEST_GAME_WITH_A_LOSS = 1000
MOST_TO_COME_IF_LEVEL = {0: 1000, 1: 1000, 2: 1000, 3: 100}
MOST_TO_COME_FOR_ODDS = 7

MOST_GAMES = 10**18  # They are counted in 64 bits.
# Games are dealt this many draws at a time, so memory does not grow with their number.
DRAWS_IN_MEMORY = 2**17
# A grid solver holds two tables at a time, and an entry has 8 bytes: under 3 GB.
MOST_ENTRIES = 360_000_000
MOST_BYTES_IN_A_PROOF = 5 * 10**9


@cache
def most_cells(m: int, entries: int, ceiling: int) -> int:
    """The most cells, up to a ceiling, whose last two tables fit into ``entries``."""
    size = max(m - 3, 0)  # That of the longest history in a table.
    grids = range(1, ceiling + 1)
    return bisect_right(grids, entries, key=lambda d: math.comb(d + size + 1, size))


def rounded_up(number: float) -> float:
    """To one significant digit, so that a limit in a message can be asked for."""
    return float(Context(1, ROUND_CEILING).create_decimal(repr(number)))
