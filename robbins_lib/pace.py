"""Proved bounds on V, the limit of the memoryless values V(n).

A memoryless Poisson rule is told by its pace p(r): the time that it spends for each
unit of r, the root of the chance of still playing. Its threshold is 2 / (r p). Here a
pace is constant on each of some equal steps of r, listed from r = 0 up. The chapter
"The memoryless limit" proves the bounds.
"""

import math
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np
from mpmath.ctx_iv import MPIntervalContext
from mpmath.libmp import to_rational
from numpy.typing import ArrayLike

from ._base.bounds import Enclosure
from ._base.checks import Floats, row_of_floats, tolerance, whole_number
from ._base.progress import progress_bar

__all__ = ["best", "enclose"]

_FINEST_WIDTH = 1e-8
_MOST_STEPS = 100_000
_ROUNDS = 30
_NANOSECONDS_A_STEP = 500_000


def enclose_memoryless_limit(width: float) -> Enclosure:
    """Proved bounds on V, at most ``width`` apart. The finest width is 1e-8.

    >>> enclose_memoryless_limit(1e-5)
    [2.3265939, 2.3265995] (certified)
    """
    width = tolerance(width, _FINEST_WIDTH, "width")
    steps = math.ceil(math.sqrt(0.5 / width))
    while (found := enclose(best(steps))).width > width:
        steps *= 2
    return found


def best(steps: int) -> Floats:
    """The best pace at the middles of so many steps, in floats. Nothing is proved.

    >>> best(4).round(2)
    array([0.98, 0.95, 0.99, 1.08])
    """
    steps = whole_number("steps", steps, 1, _MOST_STEPS)
    r, p = (np.arange(steps) + 0.5) / steps, np.ones(steps)
    for _ in range(_ROUNDS):
        below = (np.cumsum(r**2 * p) - r**2 * p / 2) / steps
        steep = 1 / (r**2 * p)
        above = (np.cumsum(steep[::-1])[::-1] - steep / 2) / steps
        p = np.sqrt((1 + below / r**2) / (np.mean(1 / p) + r**2 * above))
        p /= p.mean()
    return p


def enclose(trial: ArrayLike) -> Enclosure:
    """The bounds on V that any trial pace gives. It is scaled to take the time 1.

    >>> enclose([1] * 100)
    [2.3234, 2.3334] (certified)
    """
    given = row_of_floats("trial", trial)
    positive = ((given > 0) & (given < math.inf)).all()
    if given.ndim != 1 or not 1 <= given.size <= _MOST_STEPS or not positive:
        raise ValueError(
            f"trial must be a sequence of 1 to {_MOST_STEPS:,} finite, positive numbers"
        )
    with progress_bar(given.size * _NANOSECONDS_A_STEP) as bar:
        return _enclosed(given, bar)


def _enclosed(given: Floats, bar: Any) -> Enclosure:
    iv = MPIntervalContext()  # Our own, whatever precision the reader has set.
    step, paces = iv.one / given.size, [iv.mpf(p) for p in given.tolist()]
    time = sum(paces) * step
    paces, r = [p / time for p in paces], [i * step for i in range(given.size + 1)]
    steps = list(zip(paces, r, r[1:], strict=False))
    # For each step: r^2 p integrated below it, and 1 / (r^2 p) integrated above it.
    E = accumulate((p * (b**3 - a**3) / 3 for p, a, b in steps), initial=iv.zero)
    above = [
        *accumulate((step / (p * a * b) for p, a, b in steps[:0:-1]), initial=iv.zero)
    ]
    mu = 2 * step * sum(1 / p for p in paces)

    cost, doubt = mu, iv.zero
    for (p, a, b), E_a, above_b in zip(steps, E, above[::-1], strict=False):
        within = iv.mpf([a.a, b.b])
        # On this step E(r) / p is offset + r^3 / 3. The first step's offset is 0.
        offset, J1 = E_a / p - a**3 / 3, 2 * within / 3
        cost += step * (a + b) / 3
        if a != 0:
            J1 += 2 * offset / within**2
            cost += 2 * offset * step / (a * b)
        J2 = 2 * within * (1 + within * (p * above_b - 1 / b))
        alpha, beta = 2 / p - J2, mu * p - J1
        if alpha.a > 0 and beta.a > 0:
            doubt += step * (iv.sqrt(alpha) - iv.sqrt(beta)) ** 2
        else:
            doubt += iv.inf
        bar.update(_NANOSECONDS_A_STEP)
    # A trial that is too poor proves only that a rank is at least 1.
    return Enclosure(_exactly(max((cost - doubt).a, iv.one)), _exactly(cost.b))


def _exactly(end: Any) -> Fraction:
    return Fraction(*map(int, to_rational(end._mpi_[0])))
