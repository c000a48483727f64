"""Backward induction in exact arithmetic, one function for each draw.

Each step is derived from the rules of the game on first use, then cached.
"""

from .._algebra import rising_root as rising_root
from ._columns import Segment as Segment
from ._first_draw import FirstDraw as FirstDraw
from ._first_draw import first_draw as first_draw
from ._last_choice import Case as Case
from ._last_choice import last_choice as last_choice
from ._last_choice import parabolas as parabolas
from ._second_draw import SecondDraw as SecondDraw
from ._second_draw import Strip as Strip
from ._second_draw import second_draw as second_draw
from ._second_draw import strips as strips
from ._symbols import MOST_DRAWS as MOST_DRAWS
from ._symbols import h as h
from ._symbols import ordered_symbols as ordered_symbols
from ._symbols import x1 as x1
from ._symbols import x2 as x2
from ._third_of_five import Patch as Patch
from ._third_of_five import Tile as Tile
from ._third_of_five import third_of_five as third_of_five

__all__ = [name for name in dir() if not name.startswith("_")]
