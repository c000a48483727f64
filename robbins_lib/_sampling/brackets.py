"""Sampled bounds on v(n) and on its limit v."""

from concurrent.futures import Executor
from dataclasses import dataclass

from .._base.bounds import Interval
from .._base.checks import checked_length, whole_number
from .batches import finite_batches, poisson_batches
from .checkpoint import File
from .parallel import run
from .sample import Sample, pooled

_CONFIDENCE = 0.999
# A normal mean would need 3.29 standard errors a side. The rest allows for the
# scores' skew: benchmarks/confidence.py measures the misses at _FEWEST_GAMES.
_ERRORS_A_SIDE = 3.5
_ROUNDING = 1e-9
_FEWEST_GAMES = 10_000
_MOST_SAMPLED_GAMES = 10**9
_MOST_SAMPLED_DRAWS = 10**12


@dataclass(frozen=True, repr=False)
class Bracket(Interval[float]):
    """Two sampled bounds. They print rounded outward, and support ``in``."""

    lower: float
    upper: float
    confidence: float
    """The least share of seeds for which both hold, by the central limit theorem."""
    below: Sample
    """The scores behind ``lower``."""
    above: Sample
    """The scores behind ``upper``."""

    def __repr__(self) -> str:
        lower, upper = self.decimals()
        return f"[{lower:f}, {upper:f}] (sampled, {self.confidence:.1%} confidence)"


def bracket(
    n: int,
    *,
    seed: int,
    games: int | None = None,
    executor: Executor | None = None,
    checkpoint: File | None = None,
) -> Bracket:
    """Bounds on v(n) at 99.9% confidence: the improved rule above, and duality below.

    n is at most 100,000. By default there are 100,000 games, or for n over 1,000
    as many as hold 10^8 draws, but never fewer than 10,000.

    An ``executor`` shares out the work, and a ``checkpoint`` file lets the same call
    take up an interrupted run: see the book's "Technical notes".

    >>> bracket(10, seed=1)
    [1.7907, 1.7924] (sampled, 99.9% confidence)
    """
    n, seed = checked_length(n), whole_number("seed", seed, 0)
    games = _checked_games(n, games)
    parameters = {"call": "bracket", "n": n, "seed": seed, "games": games}
    found = run(finite_batches(n, seed, games), parameters, executor, checkpoint)
    return _between(*map(pooled, zip(*found, strict=True)))


def limit_bracket(
    *,
    seed: int,
    n: int = 10_000,
    games: int | None = None,
    poisson_games: int = 50_000,
    executor: Executor | None = None,
    checkpoint: File | None = None,
) -> Bracket:
    """Bounds on v, the limit of v(n), at 99.9% confidence.

    The lower one is that of ``bracket(n, seed=seed, games=games)``. The upper one is
    the expected rank of a rule in the Poisson game.

    >>> limit_bracket(seed=1, n=100, games=10_000, poisson_games=10_000)
    [2.19, 2.31] (sampled, 99.9% confidence)
    """
    n, seed = checked_length(n), whole_number("seed", seed, 0)
    games = _checked_games(n, games)
    count = whole_number(
        "poisson_games", poisson_games, _FEWEST_GAMES, _MOST_SAMPLED_GAMES
    )
    parameters = {"call": "limit_bracket", "n": n, "seed": seed, "games": games}
    finite = finite_batches(n, seed, games)
    endless = poisson_batches(seed, count)
    parameters["poisson_games"] = count
    found = run(finite + endless, parameters, executor, checkpoint)
    below = pooled([lower for lower, _ in found[: len(finite)]])
    return _between(below, pooled(found[len(finite) :]))


def _between(below: Sample, above: Sample) -> Bracket:
    lower = below.mean - _ERRORS_A_SIDE * below.estimate.error - _ROUNDING
    upper = above.mean + _ERRORS_A_SIDE * above.estimate.error + _ROUNDING
    return Bracket(lower, upper, _CONFIDENCE, below, above)


def _checked_games(n: int, games: int | None) -> int:
    if games is None:
        return max(_FEWEST_GAMES, min(100_000, 10**8 // n))
    most = min(_MOST_SAMPLED_GAMES, _MOST_SAMPLED_DRAWS // n)
    return whole_number("games", games, _FEWEST_GAMES, most)
