"""Rules that keep draw k if it is at most a number a_k fixed in advance.

``thresholds`` are the n numbers a_k. They never fall, and only the last is 1. Each
function takes time proportional to n.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ._base.checks import Floats, checked_length, row_of_floats
from ._base.loss import Loss
from ._memoryless_loss import best_for

__all__ = ["expected_rank", "gradient"]

# On every draw, keeping at the threshold and passing must agree to this fraction.
_SETTLED = 1e-11
_MOST_EVALUATIONS = 200


def memoryless_value(n: int, *, loss: Loss | None = None) -> float:
    """V(n), the best expected rank of a memoryless rule, to within about 1e-10.

    With a ``loss``, it is the expected loss of ``memoryless_thresholds``, to within
    about 1e-9 of the loss's range.

    >>> round(memoryless_value(4), 6)
    1.506511
    """
    if loss is not None:
        return best_for(n, loss)[0]
    return expected_rank(memoryless_thresholds(n))


def memoryless_thresholds(n: int, *, loss: Loss | None = None) -> tuple[float, ...]:
    """The n thresholds that attain V(n), each to about nine significant digits.

    n is at most 100,000. If the search does not converge, ``RuntimeError`` is raised.

    With a ``loss``, n is at most 100, or 1,000 if the loss is level from rank 4 on.
    The thresholds then have about six digits. No change to any one of them does
    better, but we have not proved that no other set does.

    >>> [round(a, 4) for a in memoryless_thresholds(3)]
    [0.3603, 0.5285, 1.0]
    """
    if loss is not None:
        return best_for(n, loss)[1]
    return _optimise(checked_length(n))


def expected_rank(thresholds: ArrayLike) -> float:
    """The expected rank of the draw that these thresholds keep.

    >>> expected_rank([0.5, 1])
    1.25
    """
    return _costs(_checked(thresholds))[0]


def gradient(thresholds: ArrayLike) -> Floats:
    """The derivatives of the expected rank in all the thresholds but the last.

    >>> gradient([0.25, 1])
    array([-0.5])
    """
    _, keep, go_on = _costs(_checked(thresholds))
    return keep - go_on


@lru_cache(maxsize=32)
def _optimise(n: int) -> tuple[float, ...]:
    if n == 1:
        return (1.0,)
    # Imported here because it would double the time to import the library.
    from scipy.optimize import root

    guess = 2 / (np.arange(n - 1, 0, -1) + 3)

    # The gradient itself carries the chance of reaching a draw, about 1/n^2 at the
    # end, so it looks converged while the last thresholds are still wrong.
    def imbalance(factors: Floats) -> Floats:
        _, keep, go_on = _costs(np.append(guess * factors, 1))
        return keep / go_on - 1

    def largest(imbalances: Floats) -> float:
        return float(np.abs(imbalances).max())

    limits = {"fatol": _SETTLED / 10, "ftol": 0, "maxfev": _MOST_EVALUATIONS}
    factors = root(
        imbalance, np.ones(n - 1), method="df-sane", options=limits | {"fnorm": largest}
    ).x
    best, miss = np.append(guess * factors, 1), largest(imbalance(factors))
    if not (miss <= _SETTLED and _rise_to_one(best)):
        raise RuntimeError(
            f"the thresholds for n = {n} did not converge to a rising sequence: "
            f"keeping and passing still differ by a fraction {miss:.1e}"
        )
    return tuple(best.tolist())


def _costs(a: Floats) -> tuple[float, Floats, Floats]:
    """The expected rank; then, for a draw equal to its threshold, what keeping it
    and passing it cost, each times the chance of reaching that draw."""
    to_come = np.arange(len(a) - 1, -1, -1)
    reach = np.append(1, np.cumprod(1 - a[:-1]))
    # A passed draw is uniform above its threshold, with this density.
    density = np.append(1 / (1 - a[:-1]), 0)
    # Multiplying out (a_k - a_j)^2 turns each double sum into three running sums.
    past0, past1, past2 = (_sum_before(density * a**p) for p in range(3))
    next0, next1, next2 = (_sum_after(reach * a**p) for p in range(3))

    paid = reach * (a + (to_come * a**2 + a**2 * past0 - 2 * a * past1 + past2) / 2)
    keep = 1 + to_come * a + a * past0 - past1
    # Later payments count this draw as an average passed one. Put its own value in.
    as_average = density * (next2 - 2 * a * next1 + a**2 * next0) / 2
    later = _sum_after(paid) - as_average + (next1 - a * next0)
    return float(paid.sum()), (reach * keep)[:-1], (density * later)[:-1]


def _sum_before(terms: Floats) -> Floats:
    return np.append(0, np.cumsum(terms[:-1]))


def _sum_after(terms: Floats) -> Floats:
    return np.append(sums_from_the_end(terms[1:]), 0)


def sums_from_the_end(terms: Floats) -> Floats:
    """Each term plus all the later ones."""
    return np.cumsum(terms[::-1], axis=0)[::-1]


def _rise_to_one(a: Floats) -> bool:
    rising = (np.diff(a, prepend=0) >= 0).all()
    return bool(rising and a[-1] == 1 and (a[:-1] < 1).all())


def _checked(thresholds: ArrayLike) -> Floats:
    a = row_of_floats("thresholds", thresholds)
    if a.ndim != 1 or not a.size or not _rise_to_one(a):
        raise ValueError(
            "thresholds must be a sequence that starts at 0 or more, never falls, "
            "and reaches 1 at its last entry only"
        )
    return a
