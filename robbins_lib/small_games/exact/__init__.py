"""Backward induction in exact arithmetic, one function for each draw.

Each step is derived from the rules of the game on first use, then cached.
"""

from .._algebra import rising_root
from ._columns import Segment
from ._first_draw import FirstDraw, first_draw
from ._last_choice import Case, last_choice, parabolas
from ._second_draw import SecondDraw, Strip, second_draw, strips
from ._symbols import MOST_DRAWS, h, ordered_symbols, x1, x2
from ._third_of_five import Patch, Tile, third_of_five

__all__ = ["MOST_DRAWS", "Case", "FirstDraw", "Patch", "SecondDraw", "Segment"]
__all__ += ["Strip", "Tile", "first_draw", "h", "last_choice", "ordered_symbols"]
__all__ += ["parabolas", "rising_root", "second_draw", "strips", "third_of_five"]
__all__ += ["x1", "x2"]
