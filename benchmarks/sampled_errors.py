"""How often a sampled average misses the truth by three of its errors."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import robbins_lib as lib

GAMES = 10_000


def spoilt(n: int, history: tuple[float, ...], x: float) -> bool:
    blunder = not history and x > 0.9999
    return blunder or x <= lib.memoryless_thresholds(n)[len(history)]


def spoilt_rank(n: int) -> float:
    """Such a first draw is all but sure to be the worst, and so to beat no other."""
    keeping = 1 + (n - 1) * 0.99995
    passing = lib.improved.memoryless_cost(n, [0.99995])
    return lib.memoryless_value(n) + (keeping - passing) / 10_000


def squared_rank(n: int) -> float:
    """Of the memoryless rule. Given the kept draw, its rank is a sum of coins."""
    a = np.array(lib.memoryless_thresholds(n))
    edges = np.union1d([0, *a], np.geomspace(1e-7, 1, 20_000))
    x, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    total, reach, mean, variance = 0.0, 1.0, np.ones_like(x), np.zeros_like(x)
    for to_come, bar in zip(range(n - 1, -1, -1), a, strict=True):
        square = (mean + to_come * x) ** 2 + variance + to_come * x * (1 - x)
        total += reach * float(square @ (widths * (x < bar)))
        beats = np.maximum(x - bar, 0) / (1 - bar or 1)
        mean, variance = mean + beats, variance + beats * (1 - beats)
        reach *= 1 - bar
    return total


def square(rank: int) -> int:
    return rank * rank


def with_seed(call: Callable[..., lib.Estimate], seed: int) -> lib.Estimate:
    return call(GAMES, seed=seed)


if __name__ == "__main__":
    V, W = lib.memoryless_value, lib.ranks_only_value
    squared = partial(lib.simulate, loss=square)
    cases: list[tuple[Callable[..., lib.Estimate], Callable[..., bool], int, float]] = [
        (lib.simulate, lib.optimal_rule, 4, lib.value(4)),
        (lib.simulate, lib.memoryless_rule, 1000, V(1000)),
        (lib.simulate, lib.ranks_only_rule, 1000, float(W(1000))),
        (squared, lib.memoryless_rule, 1000, squared_rank(1000)),
        (lib.simulate, spoilt, 100, spoilt_rank(100)),
        (lib.evaluate, spoilt, 100, spoilt_rank(100)),
        (lib.evaluate, lib.optimal_rule, 4, lib.value(4)),
        (lib.evaluate, lib.memoryless_rule, 100, V(100)),
        (lib.evaluate, lib.memoryless_rule, 1000, V(1000)),
        (lib.evaluate, lib.ranks_only_rule, 100, float(W(100))),
    ]
    with ProcessPoolExecutor() as pool:
        for call, rule, n, truth in cases:
            seeds = range(300 if (call, n) == (lib.evaluate, 1000) else 1000)
            runs = list(pool.map(partial(with_seed, partial(call, rule, n)), seeds))
            misses = sum(abs(run - truth) > 3 * run.error for run in runs)
            print(
                f"{getattr(call, '__name__', 'squared')}, {rule.__name__}, n = {n}: "
                f"truth {truth:.4f}, {misses} of {len(runs)} miss, "
                f"median error {np.median([run.error for run in runs]):.2g}, "
                f"real scatter {np.std(runs):.2g}",
                flush=True,
            )
