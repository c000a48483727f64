"""What the command prints."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import sympy as sp

from .. import records
from ..base._checks import checked_position, tolerance
from ..long_games._bracket import bracket
from ..more_draws import numerical
from ..small_games._closed_forms import exact_cost, exact_threshold, has_closed_form
from ..small_games.exact._symbols import history_symbols

_COST = "best expected rank"


def _report(label: str, number: sp.Expr) -> str:
    return f"{label}: {float(number.evalf(30)):.12g}\n  exactly: {number}\n"


def solved(n: int, history: Sequence[Fraction], tol: float | None) -> str:
    n, passed = checked_position(n, history)
    k = len(passed) + 1
    keep = f"keep draw {k} if it is at most"
    if has_closed_form(n, len(passed)):
        tolerance(0 if tol is None else tol, 0)
        point = dict(zip(history_symbols(k - 1), map(sp.Rational, passed), strict=True))
        turn = exact_threshold(n, k).xreplace(point)
        return _report(_COST, exact_cost(n, passed)) + _report(keep, turn)
    return (
        f"{_COST}: {numerical.value(n, passed, tol=tol)}\n"
        f"{keep}: {numerical.threshold(n, passed, tol=tol)}\n"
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
