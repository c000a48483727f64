"""How much ``evaluate`` gains on ``simulate``, and whether its errors hold."""

import time

import numpy as np
from rules import one_line_rule

import robbins_lib as lib

GAMES, FEWEST_GAMES, SEEDS = 100_000, 10_000, 2000


def mindful(n: int, history: tuple[float, ...], x: float) -> bool:
    usual = lib.memoryless_thresholds(n)[len(history)]
    return x <= usual * (1.05 if all(x < past for past in history) else 0.9)


if __name__ == "__main__":
    lib.evaluate(mindful, 2, FEWEST_GAMES, seed=0)  # To load the kernel.
    for n in (10, 100):
        for rule in (lib.memoryless_rule, mindful, one_line_rule, lib.secretary_rule):
            start = time.perf_counter()
            error = lib.evaluate(rule, n, GAMES, seed=1).error
            seconds = time.perf_counter() - start
            gain = lib.simulate(rule, n, GAMES, seed=1).error / error
            print(
                f"{rule.__name__}, {n}: {error:.1g}, {gain:.0f} times, {seconds:.1f} s"
            )

    print(f"Of {SEEDS} runs, those that miss by three standard errors:")
    for best, n, known in [
        (lib.optimal_rule, 4, float(lib.value(4))),
        (lib.memoryless_rule, 10, lib.memoryless_value(10)),
        (lib.memoryless_rule, 100, lib.memoryless_value(100)),
    ]:
        runs = [lib.evaluate(best, n, FEWEST_GAMES, seed=s) for s in range(SEEDS)]
        misses = np.sum([abs(run - known) > 3 * run.error for run in runs])
        print(f"{best.__name__}, {n}: {misses}", flush=True)
