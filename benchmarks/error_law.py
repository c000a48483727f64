"""How much of its stated error the numerical solver uses, after awkward histories.

Each coarse answer is set against one with under a quarter of its error. The histories
have another seed than those that the law's constants were chosen from.
"""

import numpy as np
from numpy.typing import NDArray

from robbins_lib import numerical

# For each number of draws to come: histories of each length, and a tight tolerance.
TRIALS = {
    4: (40, 3e-11),
    5: (12, 2e-8),
    6: (6, 3e-6),
    7: (4, 1e-4),
    8: (2, 5e-4),
    9: (2, 1.2e-3),
    10: (1, 2.5e-3),
}
LENGTHS = (0, 1, 2, 4, 8, 30, 100)


def awkward(generator: np.random.Generator, length: int) -> NDArray[np.float64]:
    draws, scale = generator.random(length), generator.random()
    kinds = [
        draws,
        draws * scale,
        1 - draws * scale,
        (np.arange(length) + scale) / max(length, 1),
        np.resize(draws[:3], length),
        0.9 * scale + 0.1 * draws,
    ]
    return kinds[generator.integers(len(kinds))]


if __name__ == "__main__":
    generator = np.random.default_rng(2026)
    print("draws to come, answers, largest distance / stated error")
    for m, (count, tight) in TRIALS.items():
        shares = []
        for length in LENGTHS:
            for _ in range(count if length else 1):
                history = awkward(generator, length)
                tol = tight / (1 if length > 4 else 3)
                best = numerical.value(m + length, history, tol=tol)
                for factor in (5, 8, 13, 30, 100, 1000):
                    rough = numerical.value(m + length, history, tol=factor * tol)
                    if rough.error >= 4.5 * best.error:
                        shares.append(abs(rough.value - best.value) / rough.error)
        print(f"{m:2}{len(shares):6}{max(shares):7.2f}", flush=True)
