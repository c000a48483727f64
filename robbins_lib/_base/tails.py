"""A distribution's tails, and how far scipy's figures for them may be off."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

Tail = Callable[[float], Any]

TINY = 1e-200
"""The least tail that we use: far enough from underflow for a solver to multiply by."""
# No tail is trusted to less than this share of itself.
_TRUST = 1e-12


def chance_of_being_beaten(better: Tail, worse: Tail, value: float) -> Fraction:
    """For a value inside the support. It comes from the smaller tail, since the larger
    is 1 in floats long before it is."""
    with np.errstate(all="ignore"):
        tails = [float(tail(value)) for tail in (better, worse)]
    if not all(0 <= tail <= 1 for tail in tails):
        raise ValueError(f"distribution gives no chance from 0 to 1 at {value}")
    # Round offers can make keeping and passing cost the same, and noise in the last
    # bits must not choose between the two.
    beaten, beating = (Fraction(f"{max(tail, TINY):.14g}") for tail in tails)
    return beaten if beaten <= beating else 1 - beating


def tail_error(law: Any, value: float, end: float, tail: float) -> float:
    """How far ``tail`` may be from the chance between the value and that end of the
    support. scipy finds some tails by subtracting from 1, so we ask the density too."""
    from scipy.integrate import quad

    if value == end:
        return 0.0
    with np.errstate(all="ignore"):
        density = law.pdf(value)
        reach = tail / density if tail > TINY else abs(value - law.median())
        # In these units, most of the tail lies within a few of the value.
        unit = math.copysign(reach if 0 < reach < math.inf else 1, end - value)

        def integrand(t: float) -> float:
            """With t from 0 to 1, whether or not the end is at infinity."""
            shrink = 1 - t + t * unit / (end - value)
            return float(law.pdf(value + unit * t / shrink) * abs(unit) / shrink**2)

        area, *_ = quad(integrand, 0, 1, epsabs=0, epsrel=_TRUST, full_output=True)
    gap = abs(area - tail) if math.isfinite(area) else tail
    return float(2 * gap + _TRUST * tail)
