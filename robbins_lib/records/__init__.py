"""Results that take too long for a notebook, each stored as a small JSON file.

``python -m robbins_lib.records`` writes them, for chapters 12 to 16. No solver reads
them.
"""

import json
from fractions import Fraction
from pathlib import Path
from typing import Any

from .._base.bounds import Enclosure
from .._base.checks import brief, whole_number
from .._base.estimate import Estimate
from .._sampling.brackets import Bracket
from .._sampling.sample import Sample

__all__ = [
    "bracket",
    "enclosure",
    "limit",
    "limit_enclosure",
    "names",
    "read",
    "threshold",
    "value",
]

FOLDER = Path(__file__).parent


def names() -> list[str]:
    """Every stored record."""
    return sorted(path.stem for path in FOLDER.glob("*.json"))


def read(name: str) -> dict[str, Any]:
    """A whole record: its parameters, result, exact inputs, small run and origin.

    >>> read("enclosure-5")["parameters"]
    {'n': 5, 'width': 1e-06}
    """
    if name not in names():
        raise ValueError(f"name must be one of {', '.join(names())}, not {brief(name)}")
    return dict(json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8")))


def value(n: int) -> Estimate:
    """The recorded v(n), for n from 5 to 10.

    >>> value(8)
    1.724372 ± 0.000002 (numerical)
    """
    return Estimate(**_result("value", n))


def threshold(n: int) -> Estimate:
    """The recorded first threshold, for n from 5 to 10."""
    return Estimate(**_result("threshold", n))


def enclosure(n: int) -> Enclosure:
    """The recorded bounds on v(n), for n from 5 to 7."""
    result = _result("enclosure", n)
    return Enclosure(Fraction(result["lower"]), Fraction(result["upper"]))


def bracket(n: int) -> Bracket:
    """The recorded bounds on v(n), for n = 20, 50, 100, 1,000 and 10,000."""
    return _sampled(_result("bracket", n))


def limit() -> Bracket:
    """The recorded bounds on v, the limit of v(n)."""
    return _sampled(read("limit")["result"])


def limit_enclosure() -> Enclosure:
    """The best proved bounds on v that the records give.

    The lower end comes from many small games, and the upper from a counting rule.

    >>> limit_enclosure()
    [2.294, 2.308] (certified)
    """
    ends = (read(f"limit-{end}")["result"]["bound"] for end in ("lower", "upper"))
    return Enclosure(*map(Fraction, ends))


def _result(kind: str, n: int) -> Any:
    stored = sorted(int(x.split("-")[1]) for x in names() if x.startswith(f"{kind}-"))
    if whole_number("n", n, 1) not in stored:
        raise ValueError(f"n must be one of the recorded {stored}, not {brief(n)}")
    return read(f"{kind}-{int(n)}")["result"]


def _sampled(result: Any) -> Bracket:
    sides = {side: Sample(**result[side]) for side in ("below", "above")}
    return Bracket(**result | sides)
