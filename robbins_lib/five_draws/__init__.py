"""The first two of five draws, where closed forms give out.

The cost of passing both is exact. These calls follow the second threshold through its
formulas, and integrate them with 30 digits, one smooth piece at a time.
"""

from ._first import cost_of_passing, first_draw
from ._lines import strip_edges
from ._second import Arc, passed_segments, second_threshold

__all__ = [
    "Arc",
    "cost_of_passing",
    "first_draw",
    "passed_segments",
    "second_threshold",
    "strip_edges",
]
