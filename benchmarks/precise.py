"""How much ``evaluate`` gains on ``simulate``."""

import time

from rules import one_line_rule

import robbins_lib as lib

GAMES, FEWEST_GAMES = 100_000, 10_000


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
