"""The recursion on a grid, for up to 10 draws to come after up to 100 values.

The last three draws are solved in closed form. Each earlier integral is a sum over the
cells of a grid, corrected for curvature. The error is an empirical law, not a proof.

With a ``loss``, the same sums run up to the last draw, within
:ref:`the limits for losses <other-losses>`. The error then comes from three grids, and
``tol`` is only checked against it.
"""

# _floats and _last_draws are the kernels for the rank. For a loss, _position lays out
# the grid, _payoffs is the kernel, _losses states the errors, and _plan plays the rule.

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from .._base.checks import (
    Floats,
    History,
    checked_position,
    tolerance,
    whole_number,
    within,
)
from .._base.estimate import Estimate
from .._base.limits import MOST_ENTRIES, most_cells, rounded_up
from .._base.loss import Loss
from ..game import last_draw_cost, stop_cost, stop_line
from . import _losses

__all__ = ["on_grid", "threshold", "value"]

_FEWEST_CELLS, _MOST_CELLS = 12, 30_000
_DEFAULT_TOLERANCE = 1e-10
_QUICK_ENTRIES, _ENTRIES_WORTH_TRIMMING = 30_000_000, 1_000_000
# Past values closer than this share a grid point.
_SAME_POINT = 1e-12


@dataclass(frozen=True)
class _Law:
    """A kind of grid, whose error with d cells to the unit is constant / d^power."""

    constant: float
    power: int
    edges: tuple[float, ...]
    """The points that every grid of this kind goes through."""

    @property
    def spare(self) -> int:
        """The most cells by which its edges can lengthen a grid."""
        return len(self.edges) - 2

    def error(self, d: int) -> float:
        return float(self.constant / d**self.power) if d >= _FEWEST_CELLS else math.inf

    def needed(self, error: float) -> int:
        d = math.ceil((self.constant / error) ** (1 / self.power))
        return max(_FEWEST_CELLS, int(d + (self.error(d) > error)))

    def grid(self, d: int) -> Floats:
        gaps = (
            np.linspace(left, right, math.ceil((right - left) * d), endpoint=False)
            for left, right in pairwise(self.edges)
        )
        return np.concatenate([*gaps, [1.0]])


def _laws(passed: Sequence[float], m: int) -> tuple[_Law, _Law]:
    """A grid through the past values, where the cost has creases, and an even grid.

    ``benchmarks/error_law.py`` measures how much room the constants leave.
    """
    edges = [0.0]
    for past in sorted(passed):
        if edges[-1] + _SAME_POINT < past < 1 - _SAME_POINT:
            edges.append(past)
    fitted = _Law(m**3 / 200 * min(len(edges), 10), 3, (*edges, 1.0))
    return fitted, _Law(m / 5, 2, (0.0, 1.0))


def _rounding(length: int) -> float:
    return 1e-13 * (1 + length)


def _reach(passed: Sequence[float], m: int, entries: int) -> float:
    """The least error that tables of this size allow, to one digit."""
    cells = most_cells(m, entries, _MOST_CELLS)
    grid = min(law.error(cells - law.spare) for law in _laws(passed, m)) if m > 3 else 0
    return rounded_up(grid + _rounding(len(passed)))


def _quick_entries(passed: Sequence[float]) -> int:
    return _QUICK_ENTRIES // (1 + len(passed) // 10)


def _solve(passed: Sequence[float], m: int, law: _Law, d: int) -> Estimate:
    error = _rounding(len(passed)) + (law.error(d) if m > 3 else 0)
    if m == 1:
        return Estimate(float(last_draw_cost(passed)), error, "numerical")
    from ._floats import best_cost

    grid = law.grid(d)
    if m > 3 and math.comb(len(grid) + m - 4, m - 3) > _ENTRIES_WORTH_TRIMMING:
        grid = _trimmed(grid, passed, m)
    cost = best_cost(np.sort(np.array(passed, float)), m, grid)
    return Estimate(cost, error, "numerical")


def _trimmed(grid: Floats, passed: Sequence[float], m: int) -> Floats:
    """Leave out the low points that are never passed, and so about half of a table.

    Higher values in the past make passing x dearer, and keeping it no dearer. So an x
    that is kept after ``passed``, however many draws are to come, is kept later too.
    """

    def may_pass(x: float, to_come: int) -> bool:
        rough = _within([*passed, x], to_come - 1, 1)
        return bool(stop_cost(passed, x, to_come) > rough.value - 2 * rough.error)

    first = bisect_left(
        grid, True, key=lambda x: any(may_pass(x, k) for k in range(m, 3, -1))
    )
    # A threshold may lie in the cell below, whose curvature needs one more point.
    return np.delete(grid, range(1, first - 2))


def _within(passed: Sequence[float], m: int, tol: float) -> Estimate:
    """Solve on the smallest grid that meets a tolerance within reach."""
    laws = _laws(passed, m)
    if m <= 3:
        return _solve(passed, m, laws[1], 1)
    room = tol - _rounding(len(passed))
    law = min(laws, key=lambda law: law.needed(room) + law.spare)
    return _solve(passed, m, law, law.needed(room))


def _position(n: int, history: History) -> tuple[list[float], int]:
    n, passed = checked_position(n, history)
    return [float(past) for past in passed], n - len(passed)


def value(
    n: int, history: History = (), *, tol: float | None = None, loss: Loss | None = None
) -> Estimate:
    """The best expected rank after ``history``, with an error of at most ``tol``.

    >>> value(4, tol=1e-6)
    1.493298 ± 0.000001 (numerical)
    """
    if loss is not None:
        return within(tol, _losses.solve(_losses.checked(n, history, loss)).value)
    passed, m = _position(n, history)
    if tol is None:
        tol = max(_DEFAULT_TOLERANCE, _reach(passed, m, _quick_entries(passed)))
    return _within(passed, m, tolerance(tol, _reach(passed, m, MOST_ENTRIES)))


def on_grid(n: int, history: History = (), *, cells: int) -> Estimate:
    """The same on a grid of at least 12 equal cells, whatever the history.

    >>> on_grid(6, cells=40)
    1.63208 ± 0.00002 (numerical)
    """
    passed, m = _position(n, history)
    most = most_cells(m, MOST_ENTRIES, _MOST_CELLS)
    cells = whole_number("cells", cells, _FEWEST_CELLS, most)
    return _solve(passed, m, next(w for w in _laws(passed, m) if not w.spare), cells)


def threshold(
    n: int, history: History = (), *, tol: float | None = None, loss: Loss | None = None
) -> Estimate:
    """The next threshold, with an error of at most ``tol``.

    >>> threshold(5, tol=1e-6)
    0.229486 ± 0.000001 (numerical)
    >>> threshold(100, loss=lambda rank: rank > 2)
    0.0109237 ± 5e-07 (numerical)
    """
    if loss is not None:
        return within(tol, _losses.solve(_losses.checked(n, history, loss)).threshold)
    passed, m = _position(n, history)
    # The search may pass any draw: one far from the past values asks most of the grid.
    widest = max(pairwise([0.0, *passed, 1.0]), key=lambda gap: gap[1] - gap[0])
    worst = [*passed, sum(widest) / 2]
    if tol is None:
        quick = _reach(worst, m - 1, _quick_entries(passed) // 8)
        tol = max(_DEFAULT_TOLERANCE, quick)
    tol = tolerance(tol, _reach(worst, m - 1, MOST_ENTRIES))
    if m == 1:
        return Estimate(1.0, 0.0, "numerical")
    return Estimate(_turn(tuple(passed), m, tol), tol, "numerical")


# A rule asks for the same first threshold in every game.
@lru_cache(maxsize=256)
def _turn(passed: tuple[float, ...], m: int, tol: float) -> float:
    from scipy.optimize import brentq

    @cache
    def go_on(x: float) -> float:
        return _within([*passed, x], m - 1, tol).value

    def regret(x: float, below: int) -> float:
        return float(stop_line(below, x, m)) - go_on(x)

    # The regret has a slope of at least 2. So an error in going on moves its zero by at
    # most half as much, which leaves half of the tolerance for the search.
    edges = [0.0, *passed, 1.0]
    below = bisect_left(
        range(len(passed)), True, key=lambda gap: regret(edges[gap + 1], gap) > 0
    )
    left, right = edges[below], edges[below + 1]
    if regret(left, below) >= 0:
        return left
    if regret(right, below) <= 0:
        return right
    return float(brentq(regret, left, right, args=(below,), xtol=min(tol, 1e-3) / 2))
