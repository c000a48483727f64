"""Running the long computations, and storing each with how it was made."""

import argparse
import datetime
import json
import os
import platform
import time
from collections.abc import Sequence
from dataclasses import asdict
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from ..base._output import say
from . import _FOLDER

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
    "limit-lower": ("lower_bound", {"n": 3000, "states": 7 * 10**6}),
}


def _processor() -> str:
    about = Path("/proc/cpuinfo")
    lines = about.read_text().splitlines() if about.exists() else []
    models = (line.split(":")[1].strip() for line in lines if "model name" in line)
    return next(models, platform.processor())


def write(name: str, folder: Path) -> Any:
    call, parameters = RUNS[name]
    solver = resolve_name(f"robbins_lib:{call}")
    batches, seed = folder / f"{name}.sqlite", parameters.get("seed")
    resumed, start = batches.exists(), time.perf_counter()
    result = solver(**parameters, **({} if seed is None else {"checkpoint": batches}))
    record = {
        "call": f"robbins_lib.{call}",
        "parameters": parameters,
        "seed": seed,
        "result": {"bound": result} if type(result) is Fraction else asdict(result),
        "seconds": None if resumed else round(time.perf_counter() - start, 1),
        "date": datetime.date.today().isoformat(),
        "versions": {
            "python": platform.python_version(),
            **{used: version(used) for used in ("robbins-lib", "numba", "numpy")},
        },
        "hardware": {
            "processor": _processor(),
            "machine": platform.machine(),
            "cores": os.cpu_count(),
        },
    }
    # An interruption must not leave half of a record in the place of a whole one.
    draft = folder / f"{name}.draft"
    draft.write_bytes(f"{json.dumps(record, indent=2, default=str)}\n".encode())
    draft.replace(folder / f"{name}.json")
    batches.unlink(missing_ok=True)
    return result


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m robbins_lib.records", description="Recompute the records."
    )
    parser.add_argument(
        "names", metavar="NAME", nargs="*", help=f"by default, all of {', '.join(RUNS)}"
    )
    parser.add_argument(
        "--into",
        type=Path,
        default=_FOLDER,
        help="by default, the library's own folder",
    )
    given = parser.parse_args(arguments)
    if unknown := [name for name in given.names if name not in RUNS]:
        parser.error(f"no record is called {unknown[0]}: choose from {', '.join(RUNS)}")
    if not (given.into.is_dir() and os.access(given.into, os.W_OK)):
        parser.error(f"--into must be a folder that you can write to, not {given.into}")
    try:
        for name in given.names or RUNS:
            say(f"{name}: {write(name, given.into)}\n")
    except KeyboardInterrupt:
        parser.exit(130, f"{parser.prog}: interrupted during {name}\n")
