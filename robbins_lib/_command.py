"""The ``robbins`` command."""

import argparse
import re
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import NoReturn

import sympy as sp

from .base._checks import checked_position, tolerance
from .base._limits import MOST_TO_COME
from .more_draws import numerical
from .small_games._closed_forms import exact_cost, exact_threshold, has_closed_form
from .small_games.exact._symbols import history_symbols

# Exact arithmetic on something like 1e-999999999 would never finish.
_MOST_CHARACTERS = 40
_LONG_EXPONENT = re.compile(r"[eE][-+]?[\d_]{3}")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")


def _options() -> _Parser:
    options = _Parser(prog="robbins", add_help=False)
    options.add_argument(
        "--tol", type=float, help="the largest error to accept in a numerical answer"
    )
    return options


def _parser() -> _Parser:
    parser = _Parser(
        prog="robbins",
        parents=[_options()],
        description="Print the best expected rank in Robbins' problem, "
        "and the threshold for the next draw.",
        epilog="example: robbins 4 1/3 0.75",
    )
    parser.add_argument(
        "n", metavar="N", help=f"the number of draws; at most {MOST_TO_COME} may remain"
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
        return int(text)
    except ValueError:
        raise ValueError(f"n must be a whole number, not {text!r}") from None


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


def _answer(n: int, passed: Sequence[Fraction], tol: float | None) -> str:
    k = len(passed) + 1
    cost, keep = "best expected rank", f"keep draw {k} if it is at most"
    if has_closed_form(n, len(passed)):
        tolerance(0 if tol is None else tol, 0)
        point = dict(zip(history_symbols(k - 1), map(sp.Rational, passed), strict=True))
        turn = exact_threshold(n, k).xreplace(point)
        return _report(cost, exact_cost(n, passed)) + _report(keep, turn)
    return (
        f"{cost}: {numerical.value(n, passed, tol=tol)}\n"
        f"{keep}: {numerical.threshold(n, passed, tol=tol)}\n"
    )


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Bad input prints one line and exits with status 2."""
    options, words = _options().parse_known_args(arguments)
    parser = _parser()
    # Without the "--", argparse takes a value such as -1/3 for an unknown option.
    given = parser.parse_args(
        words if {"-h", "--help", "--"} & {*words} else ["--", *words]
    )
    try:
        n, passed = checked_position(_read_n(given.n), map(_read_value, given.history))
        answer = _answer(n, passed, options.tol)
    except ValueError as problem:
        parser.error(str(problem))
    except KeyboardInterrupt:
        parser.exit(130, f"{parser.prog}: interrupted\n")
    # One write, so that a reader of the first line alone breaks no pipe.
    sys.stdout.write(answer)
    return 0
