"""Time v(4) in a fresh interpreter, imports included, against plain quadrature."""

import os
import platform
import statistics
import subprocess
import sys
import time

RUNS = 5
PROGRAMS = {
    "exact derivation": "import robbins_lib; robbins_lib.exact_value(4)",
    "quadrature (baseline)": "from robbins_lib import quadrature; quadrature.value(4)",
}


def seconds(program: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", program], check=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    print("Python", platform.python_version(), platform.machine(), end=", ")
    print(os.cpu_count(), "cores")
    for name, program in PROGRAMS.items():
        median = statistics.median(seconds(program) for _ in range(RUNS))
        print(f"{name}: {median:.1f} s (median of {RUNS})")
