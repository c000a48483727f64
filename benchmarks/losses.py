"""The time that a loss takes, and its growth at ten times the size.

Each call is timed once, in a process of its own, with the kernel already loaded.
"""

import time
from typing import Any

from solver import alone

import robbins_lib

# The call, the loss, and the lengths.
ROWS = [
    ("value", "best 1", (100, 1000)),
    ("value", "best 2", (100, 1000)),
    ("value", "best 3", (10, 100)),
    ("value", "squared", (7, 8)),
    ("odds", "rank", (4, 6, 7)),
    ("simulate", "best 2", (100, 1000)),
    ("memoryless_value", "best 2", (100, 1000)),
    ("memoryless_value", "squared", (10, 100)),
    ("ranks_only_value", "rank", (100_000, 1_000_000)),
    ("ranks_only_value", "best 1", (100_000, 1_000_000)),
]
LOSSES = {
    "rank": None,
    "squared": lambda rank: rank**2,
    "best 1": lambda rank: rank > 1,
    "best 2": lambda rank: rank > 2,
    "best 3": lambda rank: rank > 3,
}


def timed(call: str, name: str, n: int) -> tuple[float, str]:
    loss = LOSSES[name]
    robbins_lib.value(5, loss=[0, 1, 1, 1, 1])
    start = time.perf_counter()
    found: Any
    if call == "simulate" and loss is not None:
        rule = robbins_lib.optimal_rule_for(loss)
        found = robbins_lib.simulate(rule, n, 100_000, seed=1, loss=loss)
    else:
        found = getattr(robbins_lib, call)(n, loss=loss)
    seconds = time.perf_counter() - start
    found = getattr(found, "ranks", [found])[0]
    return seconds, str(found if isinstance(found, float) else float(found))


if __name__ == "__main__":
    for call, name, lengths in ROWS:
        for n in lengths:
            seconds, answer = alone(timed, call, name, n)
            print(f"{call:18}{name:9}{n:10,}{seconds:7.2f} s  {answer}", flush=True)
