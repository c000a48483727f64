"""The ``robbins`` command."""

import argparse
import re
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import NoReturn

import sympy as sp

from ._answers import checked_n, exact_cost, exact_threshold
from ._checks import checked_history
from .exact import MOST_DRAWS
from .exact._symbols import history_symbols

# Exact arithmetic on something like 1e-999999999 would never finish.
_MOST_CHARACTERS = 40
_LONG_EXPONENT = re.compile(r"[eE][-+]?[\d_]{3}")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")


def _parser() -> _Parser:
    parser = _Parser(
        prog="robbins",
        description="Print the best expected rank in Robbins' problem, "
        "and the threshold for the next draw.",
        epilog="example: robbins 4 1/3 0.75",
    )
    parser.add_argument(
        "n", metavar="N", help=f"the number of draws, 1 to {MOST_DRAWS}"
    )
    parser.add_argument(
        "history",
        metavar="HISTORY",
        nargs="*",
        default=[],
        help="the values passed over so far, each like 0.25 or 1/3",
    )
    return parser


def _read_n(text: str) -> int:
    try:
        n = int(text)
    except ValueError:
        raise ValueError(f"n must be a whole number, not {text!r}") from None
    return checked_n(n)


def _read_value(text: str) -> Fraction:
    if re.fullmatch(r"\d*,\d+", text):
        meant = text.replace(",", ".")
        raise ValueError(f"history takes a decimal point: type {meant}, not {text}")
    if "," in text:
        raise ValueError(
            f"history values are separated by spaces, not commas: {text!r}"
        )
    if len(text) > _MOST_CHARACTERS or _LONG_EXPONENT.search(text):
        raise ValueError(
            f"history values can have at most {_MOST_CHARACTERS} characters, "
            "and two digits in an exponent"
        )
    try:
        number = Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise ValueError(
            f"history values must be numbers like 0.25 or 1/3, not {text!r}"
        ) from None
    if not 0 <= number <= 1:
        raise ValueError(f"history values must lie in [0, 1], not {text.strip()}")
    return number


def _report(label: str, number: sp.Expr) -> str:
    return f"{label}: {float(number.evalf(30)):.12g}\n  exactly: {number}\n"


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Bad input prints one line and exits with status 2."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser = _parser()
    # Without the "--", argparse takes a value such as -1/3 for an unknown option.
    given = parser.parse_args(
        words if {"-h", "--help", "--"} & {*words} else ["--", *words]
    )
    try:
        n = _read_n(given.n)
        passed = checked_history(map(_read_value, given.history), n - 1)
    except ValueError as problem:
        parser.error(str(problem))
    k = len(passed) + 1
    point = dict(zip(history_symbols(k - 1), passed, strict=True))
    # One write, so that a reader of the first line alone breaks no pipe.
    sys.stdout.write(
        _report("best expected rank", exact_cost(n, passed))
        + _report(f"keep draw {k} if it is at most", exact_threshold(n, k).subs(point))
    )
    return 0
