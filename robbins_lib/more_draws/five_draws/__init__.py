"""The first two of five draws, where closed forms give out.

The cost of passing both is exact. These calls follow the second threshold through its
formulas, and integrate them with 30 digits, one smooth piece at a time.
"""

from ._first import cost_of_passing as cost_of_passing
from ._first import first_draw as first_draw
from ._lines import strip_edges as strip_edges
from ._second import Arc as Arc
from ._second import passed_segments as passed_segments
from ._second import second_threshold as second_threshold

__all__ = [name for name in dir() if not name.startswith("_")]
