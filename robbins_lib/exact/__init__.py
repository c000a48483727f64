"""Backward induction in exact arithmetic, one function for each draw.

Each step is derived from the rules of the game on first use, then cached. It takes a
``loss``, what each rank costs. In Robbins' problem those are 1 to n, the default.
"""

# In these files ``losses`` is the checked loss: a tuple of length n, in which entry i
# is the cost of a draw that i others beat. Read them in this order:
#
#   _symbols        the symbols of the derivation
#   _last_choice    the last draw but one, for any n
#   _columns        one draw after a symbolic history
#   _second_draw    the second draw, for every first one
#   _first_draw     the first draw, and v(n)
#
# That is the whole derivation. _third_of_five and _polygons go one step into five
# draws, for chapter 11. _closed_forms reads a given history's answer off either, and
# _odds finds the chance of each rank.

from .._algebra import rising_root
from ._columns import Segment
from ._first_draw import FirstDraw, first_draw
from ._last_choice import Case, last_choice, parabolas
from ._second_draw import SecondDraw, Strip, second_draw, strips
from ._symbols import MOST_DRAWS, h, ordered_symbols, x1, x2
from ._third_of_five import Patch, Tile, third_of_five

__all__ = [
    "MOST_DRAWS",
    "Case",
    "FirstDraw",
    "Patch",
    "SecondDraw",
    "Segment",
    "Strip",
    "Tile",
    "first_draw",
    "h",
    "last_choice",
    "ordered_symbols",
    "parabolas",
    "rising_root",
    "second_draw",
    "strips",
    "third_of_five",
    "x1",
    "x2",
]
