"""Typeset output for the chapters, the same on the site and in JupyterLab.

Sums are printed as a person writes them: a positive term first, and over a common
denominator where that is shorter. Long formulas are broken to fit a phone. A
``number``, such as ``"3.2"``, is set beside a formula for the text to point at.
"""

from ._formulas import cases, equations, long_sum, solved, steps, worked
from ._printer import tex
from ._tables import estimate, inline, scores, table, text

__all__ = [
    "cases",
    "equations",
    "estimate",
    "inline",
    "long_sum",
    "scores",
    "solved",
    "steps",
    "table",
    "tex",
    "text",
    "worked",
]
