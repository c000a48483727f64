"""Values, thresholds and odds: in closed form where there is one, else numerical."""

import math
from dataclasses import replace
from functools import partial
from typing import cast

import sympy as sp

from . import numerical
from ._base.checks import History, tolerance, within
from ._base.estimate import Estimate
from ._base.limits import MOST_TO_COME_BY_QUADRATURE, rounded_up
from ._base.loss import Loss, Losses, Passed, checked_for_odds, checked_game
from ._base.odds import Odds
from ._base.units import Best, Distribution, Units
from .exact import _closed_forms as forms
from .exact._odds import exact_odds
from .numerical._losses import chances_on_grids

# A threshold's formula is evaluated in floats, which loses a few bits.
_FINEST_FOR_THRESHOLDS = 1e-14
# A bare float shows no error, so with a loss a rougher one must be asked for.
_ROUGHEST_BY_QUADRATURE, _ROUGHEST_ON_A_GRID = 1e-6, 1e-2


def value(
    n: int,
    history: History = (),
    *,
    tol: float | None = None,
    loss: Loss | None = None,
    distribution: Distribution | None = None,
    best: Best = "smallest",
) -> Estimate:
    """The best expected rank in a game of n draws, once ``history`` is passed over.

    At most 10 draws may remain, after at most 100 values. ``tol`` is the largest error
    that you accept; by default it is one that takes seconds or less. A ``tol`` out of
    reach is refused at once, and the message names the least that is possible.

    With a ``loss``, it is the best expected loss. Then ``tol`` is only checked against
    the answer's error, and :ref:`the limits <other-losses>` depend on the loss.

    With a ``distribution`` of scipy.stats, the history is in its units. If a large
    value is good, as an offer is, pass ``best="largest"``.

    >>> value(4)
    1.49329759337123 (exact, rounded)
    >>> value(6, [0.5], tol=1e-6)
    1.653259 ± 0.000001 (numerical)
    >>> value(10, loss=lambda rank: rank > 1)  # the chance of missing the best
    0.391301 ± 0.000004 (numerical)
    """
    history, doubt = _uniform(history, distribution, best)
    n, passed, losses = checked_game(n, history, loss)
    span = float(losses[-1] - losses[0]) if losses else n - 1
    # Lemma 7b.1 bounds what a doubt in the history can change.
    doubt *= (n - len(passed)) * span
    if forms.has_closed_form(n, len(passed), losses):
        formula = forms.exact_cost(n, passed, losses)
        if not formula.has(sp.Integral):
            return within(tol, _widened(_rounded(formula), doubt))
    if tol is not None and doubt:
        tol = tolerance(tol, rounded_up(2 * doubt)) - doubt
    return _widened(estimated("value", n, passed, tol, losses), doubt)


def threshold(
    n: int,
    history: History = (),
    *,
    tol: float | None = None,
    loss: Loss | None = None,
    distribution: Distribution | None = None,
    best: Best = "smallest",
) -> float:
    """Keep the draw that follows ``history`` if it is at most this number, or with
    ``best="largest"`` if it is at least this number.

    The limits and the other arguments are as for ``value``. With a ``distribution`` the
    answer is in its units, but ``tol`` is still that of uniform draws.
    ``numerical.threshold`` also gives the error.

    >>> threshold(4, [0.75, 0.5])
    0.5
    >>> threshold(3, [0.2], loss=[0, 1, 1])
    0.2
    >>> from scipy.stats import norm
    >>> offers = norm(300_000, 20_000)
    >>> round(threshold(4, distribution=offers, best="largest"))
    311953
    """
    solve = partial(_uniform_threshold, n, tol=tol, loss=loss)
    if _is_uniform(distribution, best):
        return solve(history)
    return Units(history, distribution, best).threshold(solve)


def _uniform_threshold(
    n: int, history: History, tol: float | None, loss: Loss | None
) -> float:
    n, passed, losses = checked_game(n, history, loss)
    if not forms.has_closed_form(n, len(passed), losses):
        if tol is None and losses is not None:
            is_short = n - len(passed) <= MOST_TO_COME_BY_QUADRATURE
            tol = _ROUGHEST_BY_QUADRATURE if is_short else _ROUGHEST_ON_A_GRID
        return estimated("threshold", n, passed, tol, losses).value
    if tol is not None:
        tolerance(tol, _FINEST_FOR_THRESHOLDS)
    if losses is not None:
        return float(forms.precise_threshold(losses, len(passed) + 1)(*passed))
    return float(forms.compiled_threshold(n, len(passed) + 1)(*map(float, passed)))


def odds(
    n: int,
    history: History = (),
    *,
    loss: Loss | None = None,
    distribution: Distribution | None = None,
    best: Best = "smallest",
) -> Odds:
    """The chance of each final rank, and of keeping each draw, under the best rule.

    At most 7 draws may remain, after at most 10 values. The other arguments are as for
    ``value``. The chances are exact when n is at most 4, and numerical beyond.

    >>> odds(3)
    k  chance of rank k  of keeping draw k
    1  0.6778941427      0.3486121811
    2  0.2526596295      0.3559014402
    3  0.0694462278      0.2954863786
    (exact, rounded)
    >>> odds(6).ranks[0]
    0.5899 ± 0.0003 (numerical)
    """
    history, doubt = _uniform(history, distribution, best)
    n, passed, losses = checked_for_odds(n, history, loss)
    chances = _exact_chances(passed, losses) or chances_on_grids(passed, losses)
    chances = [_widened(chance, n * doubt) for chance in chances]
    return Odds(tuple(chances[:n]), tuple(chances[n:]))


def _exact_chances(passed: Passed, losses: Losses) -> list[Estimate] | None:
    if not forms.has_closed_form(len(losses), len(passed), losses):
        return None
    formulas = exact_odds(losses, passed)
    if any(formula.has(sp.Integral) for formula in formulas):
        return None
    return [_rounded(formula) for formula in formulas]


def estimated(
    what: str, n: int, passed: Passed, tol: float | None, losses: Losses | None
) -> Estimate:
    """The numerical "value" or "threshold". With a loss, quadrature is the sharper
    where it reaches."""
    if losses is None or n - len(passed) > MOST_TO_COME_BY_QUADRATURE:
        return cast(Estimate, getattr(numerical, what)(n, passed, tol=tol, loss=losses))
    from . import quadrature

    return within(tol, getattr(quadrature, what)(n, passed, loss=losses))


def _is_uniform(distribution: Distribution | None, best: Best) -> bool:
    return distribution is None and isinstance(best, str) and best == "smallest"


def _uniform(
    history: History, distribution: Distribution | None, best: Best
) -> tuple[History, float]:
    """The history as uniform draws, and how far off they may be."""
    if _is_uniform(distribution, best):
        return history, 0
    units = Units(history, distribution, best)
    return units.history, units.doubt()


def _rounded(formula: sp.Expr) -> Estimate:
    number = forms.rounded(formula)
    return Estimate(number, 0.0 if formula == 0 else math.ulp(number), "exact")


def _widened(found: Estimate, doubt: float) -> Estimate:
    if not (doubt and found.error):
        return found
    return replace(found, error=found.error + doubt, grade="numerical")
