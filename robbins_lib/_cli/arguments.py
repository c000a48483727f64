"""Reading the command line. The solvers load only once it is known to need them."""

import argparse
import json
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, takewhile
from typing import Any

from .. import __version__
from .._base.limits import MOST_TO_COME
from .._base.output import Parser

# Exact arithmetic on something like 1e-999999999 would never finish.
_MOST_CHARACTERS = 40
_LONG_EXPONENT = re.compile(r"[eE][-+]?[\d_]{3}")
_OPTION = re.compile(r"-[^\d.]")
_DEFAULT_SEED = 1


def _options() -> Parser:
    options = Parser(prog="robbins", add_help=False)
    add = options.add_argument
    add("--tol", type=float, help="the largest error to accept in a numerical answer")
    add(
        "--seed",
        type=int,
        help=f"the seed for sampled bounds; by default {_DEFAULT_SEED}",
    )
    add("--loss", help="what each of the N ranks costs, like 0,1,1,1; it must not fall")
    add("--odds", action="store_true", help="add the chance of each rank and each draw")
    add("--json", action="store_true", help="print the answer as JSON")
    add("--version", action="version", version=f"robbins {__version__}")
    return options


def _parser() -> Parser:
    parser = Parser(
        prog="robbins",
        parents=[_options()],
        description="Print the best expected rank in Robbins' problem, "
        "and the threshold for the next draw. "
        f"For more than {MOST_TO_COME} draws, print sampled bounds on the rank.",
        epilog="examples: robbins 4 1/3 0.75; robbins 100; robbins limit",
    )
    about = "the number of draws, or the word limit"
    about += f"; after a history, at most {MOST_TO_COME} may remain"
    parser.add_argument("n", metavar="N", help=about)
    about = "the values passed over so far, each like 0.25 or 1/3"
    parser.add_argument("history", metavar="HISTORY", nargs="*", default=[], help=about)
    return parser


def _read_n(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ValueError(
            f"n must be a whole number or the word limit, not {text!r}"
        ) from None


def _read_value(text: str) -> Fraction:
    if re.fullmatch(r"\d*,\d+", text):
        meant = text.replace(",", ".")
        raise ValueError(f"history takes a decimal point: type {meant}, not {text}")
    if "," in text:
        raise ValueError(
            f"history values are separated by spaces, not commas: {text!r}"
        )
    if not 0 <= (number := _read_number("history", text)) <= 1:
        raise ValueError(
            f"history values must lie in [0, 1], not {text.strip()}; "
            "for other units, call the library's value or threshold with distribution="
        )
    return number


def _read_number(name: str, text: str) -> Fraction:
    if len(text) > _MOST_CHARACTERS or _LONG_EXPONENT.search(text):
        raise ValueError(
            f"{name} values can have at most {_MOST_CHARACTERS} characters, "
            "and two digits in an exponent"
        )
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise ValueError(
            f"{name} values must be numbers like 0.25 or 1/3, not {text!r}"
        ) from None


def _read_loss(text: str, n: int) -> list[Fraction]:
    loss = [_read_number("loss", entry.strip()) for entry in text.split(",")]
    if len(loss) == 1 < n:
        raise ValueError(f"loss must have {n} numbers, with commas between them")
    return loss


def _with_loss_joined(arguments: Sequence[str]) -> list[str]:
    """A shell splits ``--loss 0, 1, 1`` at its spaces."""
    words: list[str] = []
    in_loss = False
    for before, word in pairwise(["", *arguments]):
        at_comma = before.endswith(",") or word.startswith(",")
        if in_loss and at_comma and not _OPTION.match(word):
            words[-1] += word
        else:
            words.append(word)
            in_loss = before == "--loss" or word.startswith("--loss=")
    return words


def _read(arguments: Sequence[str]) -> argparse.Namespace:
    # argparse would take a loss such as -1,0,0 for an option, but not after a space.
    arguments = [
        f" {word}" if before == "--loss" and not _OPTION.match(word) else word
        for before, word in pairwise(["", *_with_loss_joined(arguments)])
    ]
    options, words = _options().parse_known_args(arguments)
    parser = _parser()
    if {"-h", "--help"} & {*words}:
        parser.parse_args(["--help"])
    for word in takewhile(lambda word: word != "--", words):
        if _OPTION.match(word):
            parser.error(
                f"unknown option {word.partition('=')[0]}: "
                "the options are --tol, --seed, --loss, --odds, --json, "
                "--version and --help"
            )
    # Without the "--", argparse takes a value such as -1/3 for an option.
    return parser.parse_args(["--", *(w for w in words if w != "--")], options)


def _answer(given: argparse.Namespace) -> tuple[str, dict[str, Any]]:
    if given.n == "limit":
        if given.history or given.odds or {given.tol, given.seed, given.loss} != {None}:
            raise ValueError("limit takes no history or option, apart from --json")
        from .reports import on_the_limit

        return on_the_limit()
    n = _read_n(given.n)
    # Before the history, into which a loss with no commas would spill.
    loss = None if given.loss is None else _read_loss(given.loss, n)
    history = [_read_value(text) for text in given.history]
    from .reports import on_a_long_game, on_a_position

    if n > MOST_TO_COME and not history and loss is None and not given.odds:
        if given.tol is not None:
            raise ValueError(
                f"--tol needs at most {MOST_TO_COME} draws to come, not {n}: "
                "leave it out for sampled bounds"
            )
        return on_a_long_game(n, _DEFAULT_SEED if given.seed is None else given.seed)
    if given.seed is not None:
        raise ValueError(
            f"--seed is for sampled bounds: N over {MOST_TO_COME}, "
            "with no history, loss or odds"
        )
    return on_a_position(n, history, given.tol, loss, given.odds)


def run(arguments: Sequence[str]) -> int:
    """Print the answer. Bad input prints one line and exits with status 2."""
    try:
        text, data = _answer(given := _read(arguments))
    except ValueError as problem:
        _parser().error(str(problem))
    _parser().say(json.dumps(data) + "\n" if given.json else text)
    return 0
