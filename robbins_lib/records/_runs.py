"""What each record is a run of, and what is stored beside its result."""

from dataclasses import asdict
from fractions import Fraction
from pkgutil import resolve_name
from typing import Any

from .. import boxes, certified, remembering
from ..counting._plan import planned

_TOLERANCES = {5: 1e-12, 6: 1e-9, 7: 1e-7, 8: 2e-6, 9: 1e-5, 10: 4e-5}
_WIDTHS = {5: 1e-6, 6: 1e-4, 7: 2e-3}
_GAMES = {20: 10**7, 50: 10**7, 100: 10**7, 1000: 2 * 10**6, 10_000: 500_000}
_REMEMBERING_GRIDS = {2: (240, 200), 3: (120, 160)}
# The discounts and the Poisson rule were tuned on seeds 1000 and 1001, never this one.
_SEED = 2026

#: Each record's call, as a reader spells it after ``robbins_lib.``, and its arguments.
RUNS: dict[str, tuple[str, dict[str, Any]]] = {
    **{
        f"{kind}-{n}": (f"numerical.{kind}", {"n": n, "tol": tol})
        for kind in ("value", "threshold")
        for n, tol in _TOLERANCES.items()
    },
    **{
        f"enclosure-{n}": ("certified.enclose", {"n": n, "width": width})
        for n, width in _WIDTHS.items()
    },
    **{
        f"bracket-{n}": ("bracket", {"n": n, "games": games, "seed": _SEED})
        for n, games in _GAMES.items()
    },
    "limit": (
        "limit_bracket",
        {"n": 100_000, "games": 150_000, "poisson_games": 3 * 10**6, "seed": _SEED},
    ),
    **{
        f"remembering-{K}": (
            "limit_upper_bound",
            {"remembered": K, "cells": cells, "periods": periods},
        )
        for K, (cells, periods) in _REMEMBERING_GRIDS.items()
    },
    "limit-upper": (
        "counting.upper_bound",
        {"cells": 256, "periods": 500, "totals": 80},
    ),
    "limit-lower": ("lower_bound", {"n": 20_000, "fineness": 2.5}),
}

#: For each call, what to change in a record's arguments for a run of about a second.
SMALL: dict[str, dict[str, Any]] = {
    "numerical.value": {"tol": 1e-3},
    "numerical.threshold": {"tol": 1e-3},
    "certified.enclose": {"width": 0.05},
    "bracket": {"n": 20, "games": 10_000},
    "limit_bracket": {"n": 20, "games": 10_000, "poisson_games": 10_000},
    "limit_upper_bound": {"cells": 12, "periods": 10},
    "counting.upper_bound": {"cells": 12, "periods": 16, "totals": 8},
    "lower_bound": {"n": 30, "fineness": 0.5},
}


def computed(call: str, arguments: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """What the call returns, and the same as the fields of a record's result."""
    if call == "lower_bound":  # The same steps, but with more of them kept.
        solved = boxes.solve(boxes.suggested_plan(**arguments))
        return solved.bound, {
            "bound": solved.bound,
            "reference": solved.reference,
            "gains": [float(by_cell.sum()) for by_cell in solved.gains],
            "levels": [ends.tolist() for ends in solved.levels],
        }
    found = resolve_name(f"robbins_lib:{call}")(**arguments)
    return found, {"bound": found} if type(found) is Fraction else asdict(found)


def exact_inputs(call: str, arguments: dict[str, Any]) -> dict[str, Any] | None:
    """What a proof's arguments come to, after the library's own choices."""
    if call == "certified.enclose":
        return {"n": arguments["n"], "cells": certified.cells_needed(**arguments)}
    if call == "limit_upper_bound":
        remembered, edges, left = remembering.checked_grid(**arguments)
        return {"remembered": remembered, "edges": [*edges], "left": [*left]}
    if call == "counting.upper_bound":
        return asdict(planned(**arguments))
    if call == "lower_bound":
        return asdict(boxes.suggested_plan(**arguments))
    return None
