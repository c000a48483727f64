"""What the command prints."""

import math
from collections.abc import Callable
from fractions import Fraction

import sympy as sp

from .. import records
from ..base._checks import History, tolerance
from ..base._loss import Loss, checked_game
from ..long_games._bracket import bracket
from ..play._answers import estimated
from ..small_games import _closed_forms as forms
from ..small_games.exact._symbols import history_symbols

_COST = "best expected rank"


def _report(label: str, number: sp.Expr) -> str:
    return f"{label}: {forms.rounded(number):.12g}\n  exactly: {number}\n"


def solved(n: int, history: History, tol: float | None, loss: Loss | None) -> str:
    n, passed, losses = checked_game(n, history, loss)
    k, cost = len(passed) + 1, _COST if loss is None else "best expected loss"
    keep = f"keep draw {k} if it is at most"
    if forms.has_closed_form(n, len(passed), losses):
        tolerance(0 if tol is None else tol, 0)
        point = dict(zip(history_symbols(k - 1), map(sp.Rational, passed), strict=True))
        turn = forms.exact_threshold(n, k, loss=losses).xreplace(point)
        return _report(cost, forms.exact_cost(n, passed, losses)) + _report(keep, turn)
    return (
        f"{cost}: {estimated('value', n, passed, tol, losses)}\n"
        f"{keep}: {estimated('threshold', n, passed, tol, losses)}\n"
    )


def sampled(n: int, seed: int) -> str:
    found = bracket(n, seed=seed)
    return f"{_COST}: {found}\n  from {found.below.games:,} games, with seed {seed}\n"


def _places(end: Fraction, outward: Callable[[Fraction], int]) -> str:
    return f"{outward(end * 10**4) / 10**4:.4f}"


def limit() -> str:
    record, proved = records.read("limit"), records.limit_enclosure()
    return (
        f"{_COST} in the limit: {records.limit()}\n"
        f"  recorded on {record['date']}, with seed {record['seed']}\n"
        f"proved bounds: {_places(proved.lower, math.floor)} to "
        f"{_places(proved.upper, math.ceil)} (certified)\n"
    )
