"""What the command prints: its text, and the same as data."""

from typing import Any

import sympy as sp

from .. import records
from .._answers import estimated, odds
from .._base.bounds import at_least, at_most
from .._base.checks import History, tolerance
from .._base.loss import Loss, checked_game
from .._export import as_dict
from .._sampling.brackets import bracket
from ..exact import _closed_forms as forms
from ..exact._symbols import history_symbols

_COST = "best expected rank"
_Answer = tuple[str, dict[str, Any]]


def _report(label: str, found: Any) -> str:
    if not isinstance(found, sp.Expr):
        return f"{label}: {found}\n"
    return f"{label}: {forms.rounded(found):.12g}\n  exactly: {found}\n"


def on_a_position(
    n: int, history: History, tol: float | None, loss: Loss | None, with_odds: bool
) -> _Answer:
    # First, since the odds have the narrowest limits.
    chances = {"odds": odds(n, history, loss=loss)} if with_odds else {}
    n, passed, losses = checked_game(n, history, loss)
    k, label = len(passed) + 1, _COST if loss is None else "best expected loss"
    if forms.has_closed_form(n, len(passed), losses):
        tolerance(0 if tol is None else tol, 0)
        point = dict(zip(history_symbols(k - 1), map(sp.Rational, passed), strict=True))
        turn = forms.exact_threshold(n, k, loss=losses).xreplace(point)
        cost = forms.exact_cost(n, passed, losses)
    else:
        cost = estimated("value", n, passed, tol, losses)
        turn = estimated("threshold", n, passed, tol, losses)
    text = _report(label, cost) + _report(f"keep draw {k} if it is at most", turn)
    text += "".join(f"\n{table}\n" for table in chances.values())
    results = {"value": cost, "threshold": turn} | chances
    return text, {"n": n, "draw": k} | as_dict(results)


def on_a_long_game(n: int, seed: int) -> _Answer:
    found = bracket(n, seed=seed)
    text = f"{_COST}: {found}\n  from {found.below.games:,} games, with seed {seed}\n"
    data = {"n": n, "games": found.below.games, "seed": seed, "value": as_dict(found)}
    return text, data


def on_the_limit() -> _Answer:
    record, proved = records.read("limit"), records.limit_enclosure()
    data = as_dict({"value": records.limit(), "proved": proved})
    return (
        f"{_COST} in the limit: {records.limit()}\n"
        f"  recorded on {record['date']}, with seed {record['seed']}\n"
        f"proved bounds: {at_least(proved.lower)} to {at_most(proved.upper)} "
        "(certified)\n"
    ), data | {"date": record["date"], "seed": record["seed"]}
