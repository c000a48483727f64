"""Results as plain data."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp

from ._base.bounds import Enclosure
from ._base.checks import described
from ._base.estimate import Estimate, supported_digits
from ._base.odds import Odds
from ._play.comparison import Score, headings
from ._play.simulation import Tally
from ._sampling.brackets import Bracket
from ._sampling.sample import Sample
from .exact import _closed_forms as forms


def as_dict(result: object, *, rounded: bool = False) -> dict[Any, Any]:
    """A result as numbers and text, with its error and grade, for JSON or a table.

    If ``rounded``, each value, error and bound is text, with only the digits that are
    supported. No later format can then round a bound inward, or an error to zero.

    >>> from robbins_lib import records, value
    >>> as_dict(value(2))
    {'value': 1.25, 'error': 2.220446049250313e-16, 'grade': 'exact'}
    >>> as_dict(records.limit_enclosure(), rounded=True)
    {'lower': '2.294', 'upper': '2.308', 'grade': 'certified'}
    """
    match result:
        case Mapping():
            return {key: as_dict(each, rounded=rounded) for key, each in result.items()}
        case Estimate():
            value, error = _value_and_error(result, rounded)
            return {"value": value, "error": error, "grade": result.grade}
        case Score():
            row: dict[str, object] = {}
            for name in headings([result]):
                mean = getattr(result, name)
                row[name], row[f"{name}_error"] = _value_and_error(mean, rounded)
            return row | {"grade": "sampled"}
        case Odds():
            return {
                name: [as_dict(chance, rounded=rounded) for chance in chances]
                for name, chances in vars(result).items()
            }
        case Tally(stops, ranks):
            counts = {"stops": [*stops], "ranks": [*ranks]}
            return as_dict(result.mean_rank, rounded=rounded) | counts
        case Sample():
            row = as_dict(result.estimate, rounded=rounded)
            return row | asdict(result) | {"mean": row["value"]}
        case Bracket():
            confidence = str(result.confidence) if rounded else result.confidence
            grade = {"confidence": confidence, "grade": "sampled"}
            return _ends(result, rounded) | grade
        case Enclosure():
            return _ends(result, rounded) | {"grade": "certified"}
        case float() | int() | Fraction() | Decimal() | sp.Float():
            return {"value": str(result) if rounded else float(result)}
        case sp.Expr(is_number=True):
            near = Estimate(value := forms.rounded(result), math.ulp(value), "exact")
            return as_dict(near, rounded=rounded) | {"formula": str(result)}
        case sp.Expr():
            return {"formula": str(result), "grade": "exact"}
    raise TypeError(f"result must be one of the library's, not {described(result)}")


def _value_and_error(found: Estimate, rounded: bool) -> tuple[object, object]:
    return supported_digits(found) if rounded else (float(found), float(found.error))


def _ends(bounds: Bracket | Enclosure, rounded: bool) -> dict[str, object]:
    if rounded:
        lower, upper = bounds.decimals()
        return {"lower": f"{lower:f}", "upper": f"{upper:f}"}
    return {"lower": _towards(-1, bounds.lower), "upper": _towards(1, bounds.upper)}


def _towards(side: int, end: Fraction | float) -> float:
    near = float(end)
    return near if near == end else math.nextafter(near, side * math.inf)
