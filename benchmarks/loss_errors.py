"""How much of their stated errors the answers for a loss use, in awkward games.

Each answer on a coarse grid is set against one on a grid three times as fine. The games
have another seed than those that the errors' constants were chosen from.
"""

from collections import defaultdict

import numpy as np
from error_law import awkward
from numpy.typing import NDArray

from robbins_lib._base.loss import checked_for_odds
from robbins_lib.numerical._losses import checked, solve
from robbins_lib.numerical._position import Position

GAMES = 1000


def awkward_loss(generator: np.random.Generator, n: int) -> NDArray[np.float64]:
    ranks = np.arange(1.0, n)
    kinds = [
        generator.integers(-10, 30, n - 1).clip(0),
        ranks == generator.integers(1, n),
        generator.uniform(0.2, 6) ** ranks,
        ranks ** generator.uniform(-2, 3),
        10 ** generator.uniform(-3, 3, n - 1) * (generator.random(n - 1) < 0.6),
    ]
    return np.cumsum([0.0, *kinds[generator.integers(len(kinds))]])


def any_loss(generator: np.random.Generator) -> Position:
    history = awkward(generator, generator.choice([0, 1, 2, 4, 10]))
    n = len(history) + 5
    return checked(n, history, awkward_loss(generator, n))


def long_game(generator: np.random.Generator) -> Position:
    most, length = int(generator.integers(1, 4)), int(generator.integers(5))
    history = awkward(generator, length) * 10 ** generator.uniform(-3, 0)
    n = len(history) + int(9 * {1: 100, 2: 20, 3: 3}[most] ** generator.random())
    steps = generator.random(n - 1) ** 3 * (np.arange(n - 1) < most)
    return checked(n, history, np.cumsum([0, *steps]))


def odds(generator: np.random.Generator) -> Position:
    history = awkward(generator, generator.choice([0, 1, 2, 4]))
    n = len(history) + generator.choice([2, 3, 4, 4, 4, 5])
    _, passed, losses = checked_for_odds(n, history, awkward_loss(generator, n))
    return Position(passed, losses, odds=True)


if __name__ == "__main__":
    generator = np.random.default_rng(2027)
    print("game, answer, count, misses, median and largest distance / stated error")
    for kind in (any_loss, long_game, odds):
        shares = defaultdict(list)
        for _ in range(GAMES):
            position, cells = kind(generator), int(generator.integers(4, 11))
            rough, fine = solve(position, cells), solve(position, 3 * cells)
            pairs = [
                ("value", rough.value, fine.value),
                ("threshold", rough.threshold, fine.threshold),
                *(
                    ("chance", *two)
                    for two in zip(rough.chances, fine.chances, strict=True)
                ),
            ]
            for name, ours, best in pairs:
                shares[name].append(abs(ours - best) / ours.error if ours.error else 0)
        for name, found in shares.items():
            count, misses = len(found), sum(share > 1 for share in found)
            figures = f"{count:6}{misses:4}{np.median(found):7.3f}{max(found):7.2f}"
            print(f"{kind.__name__:10}{name:10}{figures}", flush=True)
