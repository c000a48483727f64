"""Time first calls in a fresh interpreter, imports included."""

import os
import platform
import statistics
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

RUNS = 5
ON_A_GRID = "import robbins_lib; robbins_lib.value(5)"
PROGRAMS = {
    "v(4), exact": "import robbins_lib; robbins_lib.exact_value(4)",
    "v(4), quadrature": "from robbins_lib import quadrature; quadrature.value(4)",
    "squared rank": "import robbins_lib as r; r.exact_value(4, loss=[1, 4, 9, 16])",
    "v(5), twenty digits": "from robbins_lib import five_draws as f; f.first_draw()",
    "v(5), cached kernels": ON_A_GRID,
    "memoryless": "import robbins_lib; robbins_lib.memoryless_thresholds(10_000)",
}


def seconds(program: str, **variables: str) -> float:
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-c", program], check=True, env=os.environ | variables
    )
    return time.perf_counter() - start


if __name__ == "__main__":
    print("Python", platform.python_version(), platform.machine(), end=", ")
    print(os.cpu_count(), "cores")
    for name, program in PROGRAMS.items():
        median = statistics.median(seconds(program) for _ in range(RUNS))
        print(f"{name}: {median:.1f} s (median of {RUNS})")
    with TemporaryDirectory() as empty:
        print(f"v(5), compiling: {seconds(ON_A_GRID, NUMBA_CACHE_DIR=empty):.1f} s")
