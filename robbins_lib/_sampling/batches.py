"""Cutting a sampled run into batches, each with a random stream of its own.

Everything here fixes which games a seed gives, and so what a checkpoint holds.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from .. import duality, poisson
from .._base.limits import DRAWS_IN_MEMORY
from .parallel import Batch
from .sample import summary

# A batch takes about a second at most.
_BATCH_GAMES, _BATCH_DRAWS = 10_000, 2**23
_NANOSECONDS_A_DRAW, _NANOSECONDS_A_POISSON_GAME = 100, 100_000


def finite_batches(n: int, seed: int, games: int) -> list[Batch]:
    """Each gives a summary of its lower scores, and one of its upper scores."""
    size = min(_BATCH_GAMES, _BATCH_DRAWS // n)
    work = partial(_finite_scores, n, seed)
    return _batches_of(work, _sizes(games, size), n * _NANOSECONDS_A_DRAW)


def poisson_batches(seed: int, games: int) -> list[Batch]:
    """Each gives a summary of its scores."""
    work = partial(_poisson_scores, seed)
    return _batches_of(work, _sizes(games, _BATCH_GAMES), _NANOSECONDS_A_POISSON_GAME)


def _batches_of(
    work: Callable[[int, int], object], sizes: list[int], nanoseconds: int
) -> list[Batch]:
    return [
        Batch(partial(work, number, games), games * nanoseconds)
        for number, games in enumerate(sizes)
    ]


def _sizes(total: int, size: int) -> list[int]:
    return [min(size, total - start) for start in range(0, total, size)]


def _generator(seed: int, n: int, batch: int) -> np.random.Generator:
    """An independent stream for each n and batch. The Poisson game has n = 0."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(n, batch)))


def _finite_scores(n: int, seed: int, batch: int, games: int) -> list[list[float]]:
    generator = _generator(seed, n, batch)
    scores = [
        duality.play(generator.random((rows, n)))[:2]
        for rows in _sizes(games, DRAWS_IN_MEMORY // n)
    ]
    return [summary(side) for side in np.hstack(scores)]


def _poisson_scores(seed: int, batch: int, games: int) -> list[float]:
    generator = _generator(seed, 0, batch)
    scores = [poisson.play(*poisson.deal(generator))[0] for _ in range(games)]
    return summary(np.array(scores))
