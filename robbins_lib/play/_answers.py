"""Values and thresholds: in closed form where there is one, and numerical elsewhere."""

import math

from ..base._checks import History, checked_position, tolerance
from ..base._estimate import Estimate
from ..more_draws import numerical
from ..small_games._closed_forms import compiled_threshold, exact_cost, has_closed_form

# A closed form is at most 5, where neighbouring floats are less than this apart.
_FINEST_TOLERANCE = 1e-15
# A threshold's formula is evaluated in floats, which loses a few bits.
_FINEST_FOR_THRESHOLDS = 1e-14


def value(n: int, history: History = (), *, tol: float | None = None) -> Estimate:
    """The best expected rank in a game of n draws, once ``history`` is passed over.

    At most 10 draws may remain, after at most 100 values. ``tol`` is the largest error
    that you accept; by default it is one that takes seconds or less. A ``tol`` out of
    reach is refused at once, and the message names the least that is possible.

    >>> value(4)
    1.49329759337123 (exact, rounded)
    >>> value(6, [0.5], tol=1e-6)
    1.653259 ± 0.000001 (numerical)
    """
    n, passed = checked_position(n, history)
    if not has_closed_form(n, len(passed)):
        return numerical.value(n, passed, tol=tol)
    if tol is not None:
        tolerance(tol, _FINEST_TOLERANCE)
    rounded = float(exact_cost(n, passed).evalf(30))
    return Estimate(rounded, math.ulp(rounded), "exact")


def threshold(n: int, history: History = (), *, tol: float | None = None) -> float:
    """Keep the draw that follows ``history`` if it is at most this number.

    The limits and ``tol`` are as for ``value``. ``numerical.threshold`` also gives the
    error.

    >>> threshold(4, [0.75, 0.5])
    0.5
    """
    n, passed = checked_position(n, history)
    if not has_closed_form(n, len(passed)):
        return numerical.threshold(n, passed, tol=tol).value
    if tol is not None:
        tolerance(tol, _FINEST_FOR_THRESHOLDS)
    return float(compiled_threshold(n, len(passed) + 1)(*map(float, passed)))
