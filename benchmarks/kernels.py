"""The two proofs' kernels, side by side with those of the release 8f101e1."""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parent.parent
RELEASE, ROUNDS = "8f101e1", 5
CALLS = [
    "lower_bound(1000)",
    "lower_bound(1500, states=400_000)",
    "counting.upper_bound()",
    "counting.upper_bound(cells=80, periods=100, totals=40)",
]
# The first two calls load or compile the kernels.
PROGRAM = """
import time
from robbins_lib import counting, lower_bound
lower_bound(5), counting.upper_bound(cells=2, periods=2, totals=2)
start = time.perf_counter()
print(float({call}), time.perf_counter() - start)
"""


def timed(call: str, folder: Path) -> tuple[float, float]:
    """The bound and the seconds, in a fresh process with that folder's library."""
    command = [sys.executable, "-c", PROGRAM.format(call=call)]
    bound, seconds = map(float, subprocess.check_output(command, cwd=folder).split())
    return bound, seconds


if __name__ == "__main__":
    archive = subprocess.check_output(
        ["git", "archive", RELEASE, "robbins_lib"], cwd=ROOT
    )
    with tempfile.TemporaryDirectory() as old:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(old, filter="data")
        for call in CALLS:
            # In turns, so that a busy spell slows both.
            rounds = [
                (timed(call, Path(old)), timed(call, ROOT)) for _ in range(ROUNDS)
            ]
            ratios = sorted(then / now for (_, then), (_, now) in rounds)
            print(f"{call}: {median(ratios):.1f} times as fast", end=" ")
            print(f"({ratios[0]:.1f} to {ratios[-1]:.1f})")
            for name, runs in zip(
                (RELEASE, "now"), zip(*rounds, strict=True), strict=True
            ):
                seconds = median(seconds for _, seconds in runs)
                print(f"  {name}: {runs[0][0]} in {seconds:.2f} s", flush=True)
