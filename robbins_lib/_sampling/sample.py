"""A summary of many games' scores, put together from batches."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._base.checks import Floats
from .._base.estimate import Estimate


@dataclass(frozen=True)
class Sample:
    """The scores of many games: their mean, and enough to judge its error."""

    games: int
    mean: float
    deviation: float
    """The standard deviation of one game's score."""
    skewness: float
    least: float
    greatest: float

    @property
    def estimate(self) -> Estimate:
        """The mean, with its standard error."""
        error = math.sqrt(self.deviation**2 / (self.games - 1))
        return Estimate(self.mean, error, "sampled")


def summary(scores: Floats) -> list[float]:
    """The count, mean, summed squares and cubes about it, least and greatest."""
    apart = scores - scores.mean()
    moments = len(scores), scores.mean(), np.sum(apart**2), np.sum(apart**3)
    return [float(number) for number in (*moments, scores.min(), scores.max())]


def pooled(summaries: Sequence[Sequence[float]]) -> Sample:
    counts, means, squares, cubes, least, greatest = np.transpose(summaries)
    games = int(counts.sum())
    mean = math.fsum(counts * means) / games
    apart = means - mean
    variance = math.fsum(squares + counts * apart**2) / games
    third = math.fsum(cubes + 3 * squares * apart + counts * apart**3) / games
    skewness = third / variance**1.5 if variance else 0.0
    ends = float(least.min()), float(greatest.max())
    return Sample(games, mean, math.sqrt(variance), skewness, *ends)
