"""Running the long computations, and storing each with how it was made."""

import datetime
import json
import os
import platform
import re
import time
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .._base.output import Parser
from . import FOLDER
from ._runs import RUNS, SMALL, computed, exact_inputs


def _processor() -> str:
    about = Path("/proc/cpuinfo")
    lines = about.read_text().splitlines() if about.exists() else []
    models = (line.split(":")[1].strip() for line in lines if "model name" in line)
    return next(models, platform.processor())


def write_record(name: str, folder: Path) -> Any:
    call, parameters = RUNS[name]
    small = parameters | SMALL[call]
    small_run = {"parameters": small, "result": computed(call, small)[1]}
    batches, seed = folder / f"{name}.sqlite", parameters.get("seed")
    resumed, start = batches.exists(), time.perf_counter()
    saving = {} if seed is None else {"checkpoint": batches}
    found, result = computed(call, parameters | saving)
    record = {
        "call": f"robbins_lib.{call}",
        "parameters": parameters,
        "seed": seed,
        "result": result,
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
        "small_run": small_run,
        "inputs": exact_inputs(call, parameters),
    }
    # An interruption must not leave half of a record in the place of a whole one.
    draft = folder / f"{name}.draft"
    draft.write_bytes(_as_json(record).encode())
    draft.replace(folder / f"{name}.json")
    batches.unlink(missing_ok=True)
    return found


def _as_json(record: dict[str, Any]) -> str:
    """JSON with a line for each field, and one for each row of numbers."""
    text = json.dumps(record, indent=2, default=str)
    return re.sub(r"\[[-+.,\de\s]*\]", lambda row: str(json.loads(row[0])), text) + "\n"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = Parser(
        prog="python -m robbins_lib.records", description="Recompute the records."
    )
    add, known = parser.add_argument, ", ".join(RUNS)
    add("names", metavar="NAME", nargs="*", help=f"by default, all of {known}")
    add("--into", type=Path, default=FOLDER, help="by default, the library's folder")
    given = parser.parse_args(arguments)
    if unknown := [name for name in given.names if name not in RUNS]:
        parser.error(f"no record is called {unknown[0]}: choose from {known}")
    if not (given.into.is_dir() and os.access(given.into, os.W_OK)):
        parser.error(f"--into must be a folder that you can write to, not {given.into}")
    try:
        for name in given.names or RUNS:
            parser.say(f"{name}: {write_record(name, given.into)}\n")
    except KeyboardInterrupt:
        parser.exit(130, f"{parser.prog}: interrupted during {name}\n")
    except OSError as problem:
        parser.exit(1, f"{parser.prog}: cannot write {name}: {problem}\n")
