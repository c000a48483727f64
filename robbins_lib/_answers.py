"""Values and thresholds: in closed form where there is one, and numerical elsewhere."""

import math
from typing import cast

import sympy as sp

from . import numerical
from ._base.checks import History, tolerance
from ._base.estimate import Estimate
from ._base.limits import rounded_up
from ._base.loss import Loss, Losses, checked_game
from .exact import _closed_forms as forms

# An expected rank in closed form is at most 5, where floats are closer than this.
_FINEST_TOLERANCE = 1e-15
# A threshold's formula is evaluated in floats, which loses a few bits.
_FINEST_FOR_THRESHOLDS = 1e-14
# A bare float shows no error, so a rougher one must be asked for.
_ROUGHEST_FOR_A_LOSS = 1e-6


def value(
    n: int, history: History = (), *, tol: float | None = None, loss: Loss | None = None
) -> Estimate:
    """The best expected rank in a game of n draws, once ``history`` is passed over.

    At most 10 draws may remain, after at most 100 values. ``tol`` is the largest error
    that you accept; by default it is one that takes seconds or less. A ``tol`` out of
    reach is refused at once, and the message names the least that is possible.

    With a ``loss``, it is the best expected loss. Then at most 4 draws may remain,
    after at most 10 values, and ``tol`` is only checked against the answer's error.

    >>> value(4)
    1.49329759337123 (exact, rounded)
    >>> value(6, [0.5], tol=1e-6)
    1.653259 ± 0.000001 (numerical)
    >>> value(3, loss=lambda rank: rank**2)
    2.3089293519721 (exact, rounded)
    """
    n, passed, losses = checked_game(n, history, loss)
    if forms.has_closed_form(n, len(passed), losses):
        formula = forms.exact_cost(n, passed, losses)
        if not formula.has(sp.Integral):
            number = forms.rounded(formula)
            error = math.ulp(number) if number else 0.0
            return _within(tol, Estimate(number, error, "exact"))
    return estimated("value", n, passed, tol, losses)


def threshold(
    n: int, history: History = (), *, tol: float | None = None, loss: Loss | None = None
) -> float:
    """Keep the draw that follows ``history`` if it is at most this number.

    The limits, ``tol`` and ``loss`` are as for ``value``. ``numerical.threshold`` also
    gives the error, and with a loss ``quadrature.threshold`` does.

    >>> threshold(4, [0.75, 0.5])
    0.5
    >>> threshold(3, [0.2], loss=[0, 1, 1])
    0.2
    """
    n, passed, losses = checked_game(n, history, loss)
    if not forms.has_closed_form(n, len(passed), losses):
        if tol is None and losses is not None:
            tol = _ROUGHEST_FOR_A_LOSS
        return estimated("threshold", n, passed, tol, losses).value
    if tol is not None:
        tolerance(tol, _FINEST_FOR_THRESHOLDS)
    if losses is not None:
        return float(forms.precise_threshold(losses, len(passed) + 1)(*passed))
    return float(forms.compiled_threshold(n, len(passed) + 1)(*map(float, passed)))


def estimated(
    what: str, n: int, passed: History, tol: float | None, losses: Losses | None
) -> Estimate:
    """The numerical "value" or "threshold". The grids know no loss but the rank."""
    if losses is None:
        return cast(Estimate, getattr(numerical, what)(n, passed, tol=tol))
    from . import quadrature

    return _within(tol, getattr(quadrature, what)(n, passed, loss=losses))


def _within(tol: float | None, found: Estimate) -> Estimate:
    if tol is not None:
        tolerance(tol, max(_FINEST_TOLERANCE, rounded_up(found.error)))
    return found
