"""The proved bounds on V and v, against their time and memory."""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pkgutil import resolve_name
from typing import Any

RUNS: list[tuple[str, dict[str, Any]]] = [
    *(("enclose_memoryless_limit", {"width": width}) for width in (1e-6, 1e-8)),
    *(("limit_upper_bound", {"remembered": K}) for K in range(4)),
    ("counting.upper_bound", {"cells": 32, "periods": 40, "totals": 20}),
    ("counting.upper_bound", {}),
    ("counting.upper_bound", {"cells": 96, "periods": 120, "totals": 48}),
    *(("lower_bound", {"n": n}) for n in (100, 1000, 3000, 10_000, 100_000)),
    *(("lower_bound", {"n": 1000, "fineness": f}) for f in (0.5, 2)),
]


def measured(name: str, arguments: dict[str, Any]) -> str:
    call = resolve_name(f"robbins_lib:{name}")
    start = time.perf_counter()
    result = call(**arguments)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    bound = float(getattr(result, "upper", result))
    side = "at least" if name == "lower_bound" else "at most"
    return f"{name} {arguments}: {side} {bound}, {seconds:.1f} s, {megabytes:.0f} MB"


if __name__ == "__main__":
    for run in RUNS:
        # A process of its own, so that the peak is this run's.
        with ProcessPoolExecutor(1) as pool:
            print(pool.submit(measured, *run).result(), flush=True)
