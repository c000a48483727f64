"""What the paper prints, slips included, to compare against. No solver imports this.

The source is R. Dendievel and Y. Swan, "One step further: an explicit solution to
Robbins' problem when n = 4", in its preprint text, arXiv:1601.07949.
"""

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike
from sympy import Rational as _R
from sympy import acsch, asinh, cbrt, log, sqrt

from ._base.checks import row_of_floats

_x1, _x2, _h = sp.symbols("x1 x2 h")

#: Table 1: the best expected rank of a memoryless rule, by n.
TABLE_1 = {1: 1, 2: 1.25, 3: 1.4009, 4: 1.5065, 5: 1.5861, 20: 1.9890, 50: 2.1482}

#: The coefficients c0, c1 and c2 of the quadratic thresholds.
QUADRATIC_COEFFICIENTS = (1.77, 0.54, -0.27)

#: Two draws: the first threshold and the value.
TWO_H1, TWO_VALUE = _R(1, 2), _R(5, 4)

#: Three draws: the expected rank with threshold h at the second draw.
THREE_G = _R(3, 2) + _h**2 - _h + (1 - _x1) * (1 - _h) + sp.Max(_h - _x1, 0)
#: Three draws: h2 in the cases A1, A2 and A3.
THREE_H2 = ((1 - _x1) / 2, _x1, 1 - _x1 / 2)
#: Three draws: where those cases meet.
THREE_BREAKPOINTS = (_R(1, 3), _R(2, 3))
#: Three draws: the first threshold and the value.
THREE_H1, THREE_VALUE = (5 - sqrt(13)) / 4, _R(341, 144) - _R(13, 48) * sqrt(13)

#: Four draws: the expected rank with threshold h at the third draw.
FOUR_G = (
    _R(3, 2)
    + _h**2
    - _h
    + (2 - _x1 - _x2) * (1 - _h)
    + sp.Max(_h - _x1, 0)
    + sp.Max(_h - _x2, 0)
)
#: Four draws: h3 in each region.
FOUR_H3 = {
    "A1": sp.Min(_x1, _x2),
    "A2": sp.Max(_x1, _x2),
    "B1": (3 - (_x1 + _x2)) / 2,
    "B2": (2 - (_x1 + _x2)) / 2,
    "B3": (1 - (_x1 + _x2)) / 2,
}
#: Four draws: x2 on each of the six lines that bound the regions.
FOUR_BORDERS = (*((c - _x1) / 3 for c in (3, 2, 1)), *(c - 3 * _x1 for c in (3, 2, 1)))
#: Four draws: the six pieces of h2, from left to right.
FOUR_H2 = (
    (5 - _x1 - sqrt(_x1**2 + 6 * _x1 + 13)) / 4,
    sqrt(8 * _x1 + 54) - _x1 - 7,
    _x1,
    -(4 * _x1**2 - 6 * _x1 + 5) / (2 * (_x1 - 4)),
    sqrt(12 * _x1 + 42) - 6 - _x1,
    _R(3, 2) - (_x1 + sqrt(_x1**2 - 4 * _x1 + 16)) / 4,
)
#: Four draws: the five breakpoints of h2.
FOUR_BREAKPOINTS = (
    _R(3, 2) * sqrt(2) - 2,
    (sqrt(30) - 5) / 2,
    (7 - sqrt(19)) / 6,
    (11 - 3 * sqrt(11)) / 2,
    (7 - 3 * sqrt(3)) / 2,
)
_CUBE = _R(6, 1849) * sqrt(123199) - _R(87150, 79507)
#: Four draws: the first threshold.
FOUR_H1 = cbrt(_CUBE) - _R(846, 1849) / cbrt(_CUBE) + _R(53, 43)

#: The two constants in the closed form for v(4). The first is misprinted.
ALPHA_1, ALPHA_2 = (
    cbrt(5076 / (14525 + 43 * sqrt(123199))),
    cbrt(6 * (-14525 + 43 * sqrt(123199))),
)


def four_value_readings(alpha_1: sp.Expr = ALPHA_1) -> dict[str, sp.Expr]:
    """The printed v(4), for each term after which its open bracket could close."""
    t = 53 - alpha_1 + ALPHA_2
    before = (
        -_R(5553791, 8640)
        + 767 / (80 * sqrt(3))
        + 2609 * sqrt(11) / 216
        + 3281 * sqrt(19) / 216
        - 59 * t / 1548
        + 85 * t**2 / 44376
        - 53 * t**3 / 2862252
        + t**4 / 11449008
    )
    after = {
        "842": sp.Integer(842),
        "sqrt(3)": -532 * sqrt(3),
        "sqrt(13)": 31 * sqrt(13),
        "ArcCsch": 216 * acsch(2 * sqrt(3)),
        "ArcSinh": -216 * asinh((3 - sqrt(3)) / 4),
        "log(12)": -2025 * log(12) / 8,
        "log(252)": 2025 * log(252) / 8,
        "the 1/288 group": (
            2586985 - 779844 * sqrt(11) + 72900 * log(_R(3, 7) * (-1 + sqrt(11)))
        )
        / 288,
        "the last term": -_R(2025, 8) * log(17 + sqrt(19)),
    }
    terms = list(after.values())
    return {
        name: before + sp.Add(*terms[:count]) / 192 + sp.Add(*terms[count:])
        for count, name in enumerate(after, start=1)
    }


def memoryless_rank(thresholds: ArrayLike) -> float:
    """The introduction's formula for the expected rank under rising thresholds.

    >>> memoryless_rank([0.5, 1])
    1.25
    """
    a = row_of_floats("thresholds", thresholds)
    if a.ndim != 1 or not a.size or a[-1] != 1 or not all(np.diff(a, prepend=0) >= 0):
        raise ValueError("thresholds must rise from at least 0 and end at 1")
    n, total, reach = len(a), 1.0, 1.0
    for k, now in enumerate(a, start=1):
        past = a[: k - 1]
        total += reach * ((n - k) * now**2 + np.sum((now - past) ** 2 / (1 - past))) / 2
        if now == 1:
            break
        reach *= 1 - now
    return float(total)
