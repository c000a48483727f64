"""Results as plain data."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction
from typing import Any

import sympy as sp

from ..base._checks import described
from ..base._estimate import Enclosure, Estimate
from ..long_games._bracket import Bracket
from ..long_games._sample import Sample
from ..small_games._closed_forms import rounded
from ._comparison import Score
from ._simulation import Tally


def as_dict(result: object) -> dict[Any, Any]:
    """A result as numbers and text, with its error and grade, for JSON or a table.

    >>> from robbins_lib import value
    >>> as_dict(value(2))
    {'value': 1.25, 'error': 2.220446049250313e-16, 'grade': 'exact'}
    """
    match result:
        case Mapping():
            return {name: as_dict(each) for name, each in result.items()}
        case Estimate(value, error, grade):
            return {"value": float(value), "error": float(error), "grade": grade}
        case Score():
            row: dict[str, object] = {}
            for name, mean in vars(result).items():
                row |= {name: mean.value, f"{name}_error": mean.error}
            return row | {"grade": "sampled"}
        case Tally(stops, ranks):
            return as_dict(result.mean_rank) | {"stops": [*stops], "ranks": [*ranks]}
        case Sample():
            return as_dict(result.estimate) | asdict(result)
        case Bracket(lower, upper, confidence):
            ends = {"lower": lower, "upper": upper}
            return ends | {"confidence": confidence, "grade": "sampled"}
        case Enclosure(lower, upper):
            ends = {"lower": _towards(-1, lower), "upper": _towards(1, upper)}
            return ends | {"grade": "certified"}
        case float() | int() | Fraction() | sp.Float():
            return {"value": float(result)}
        case sp.Expr(is_number=True):
            near = Estimate(value := rounded(result), math.ulp(value), "exact")
            return as_dict(near) | {"formula": str(result)}
        case sp.Expr():
            return {"formula": str(result), "grade": "exact"}
    raise TypeError(f"result must be one of the library's, not {described(result)}")


def _towards(side: int, end: Fraction | float) -> float:
    near = float(end)
    return near if near == end else math.nextafter(near, side * math.inf)
