"""Run the checkers of ``verify``, and set what they prove beside the book's claims.

The library writes the certificates. Each checker then runs in a process of its own.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from dataclasses import asdict
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from robbins_lib import (
    at_least,
    at_most,
    boxes,
    enclose_memoryless_limit,
    pace,
    records,
    value,
)
from robbins_lib.counting._plan import planned

ROOT = Path(__file__).resolve().parent.parent
QUICK_BOUNDS = "2.26", "2.312"
_CELLS, _STEPS = 8000, 7072
_ROW = "{:<17}{:<37}{:<35}{:>7}  {}"


class Check(NamedTuple):
    checker: str
    given: int | dict[str, Any]
    """A number of cells, or a certificate."""
    claim: str
    """As a checker would print it."""


def checks(level: str) -> list[Check]:
    """The full level claims every place that the book prints."""
    v4, half = Decimal(f"{value(4):.6f}"), Decimal("5e-7")
    V = enclose_memoryless_limit(1e-8).decimals()
    if level == "quick":
        games = searched(boxes.suggested_plan(1000, fineness=0.5))
        rule = asdict(planned(cells=48, periods=60, totals=24))
        lower, upper = QUICK_BOUNDS
    else:
        below, rule = records.read("limit-lower"), records.read("limit-upper")["inputs"]
        games = with_levels(below["inputs"], below["result"]["levels"])
        v = records.limit_enclosure()
        lower, upper = str(at_least(v.lower)), str(at_most(v.upper))
    trial = {"pace": pace.best(_STEPS).tolist()}
    return [
        Check("four_draws", _CELLS, f"{v4 - half} <= v(4) <= {v4 + half}"),
        Check("memoryless_limit", trial, f"{V[0]} <= V <= {V[1]}"),
        Check("from_above", rule, f"v <= {upper}"),
        Check("from_below", games, f"{lower} <= v"),
    ]


def with_levels(plan: dict[str, Any], levels: list[Any]) -> dict[str, Any]:
    """The certificate for ``from_below``."""
    pairs = zip(plan["stages"], levels, strict=True)
    return plan | {"stages": [stage | {"levels": ends} for stage, ends in pairs]}


def searched(plan: boxes.Plan) -> dict[str, Any]:
    """A plan's certificate, with the levels that the library chooses."""
    levels = [ends.tolist() for ends in boxes.solve(plan).levels]
    return with_levels(asdict(plan), levels)


def implies(proved: str, claim: str) -> bool:
    """Whether a line such as ``1.5 <= v(4) <= 1.6`` implies another."""
    ours, theirs = proved.split(" <= "), claim.split(" <= ")
    [name] = [i for i, part in enumerate(theirs) if part[0].isalpha()]
    if len(ours) != len(theirs) or ours[name] != theirs[name]:
        return False
    return all(Decimal(ours[i]) >= Decimal(theirs[i]) for i in range(name)) and all(
        Decimal(ours[i]) <= Decimal(theirs[i]) for i in range(name + 1, len(ours))
    )


def proved_by(check: Check, folder: Path) -> str:
    """The line that the checker prints, or "nothing" if it fails."""
    argument = str(check.given)
    if isinstance(check.given, dict):
        file = folder / f"{check.checker}.json"
        file.write_text(json.dumps(check.given), encoding="utf-8")
        argument = str(file)
    program = ROOT / "verify" / f"{check.checker}.py"
    print(f"\npython {program} {argument}", flush=True)
    command = [sys.executable, str(program), argument]
    run = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    print(run.stdout, end="", flush=True)
    return run.stdout.strip() if run.returncode == 0 else "nothing"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("level", nargs="?", choices=["full", "quick"], default="full")
    parser.add_argument("--into", type=Path, default=ROOT / "_build" / "certificates")
    given = parser.parse_args(arguments)
    print("Making the certificates with the library.", flush=True)
    heading = "the book claims" if given.level == "full" else "this level must prove"
    rows, failed = [_ROW.format("checker", "proved", heading, "seconds", "")], False
    try:
        given.into.mkdir(parents=True, exist_ok=True)
        for check in checks(given.level):
            start, proved = time.monotonic(), proved_by(check, given.into)
            seconds, holds = time.monotonic() - start, implies(proved, check.claim)
            verdict, failed = "holds" if holds else "NOT PROVED", failed or not holds
            row = check.checker, proved, check.claim, math.ceil(seconds), verdict
            rows.append(_ROW.format(*row))
    except KeyboardInterrupt:
        parser.exit(130, "\ninterrupted\n")
    except OSError as problem:
        parser.exit(1, f"the certificates could not be written: {problem}\n")
    print("", *rows, sep="\n")
    if given.level == "quick":
        print(f"The book claims that v lies in {records.limit_enclosure()}.")
        print("The full level proves that.")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
