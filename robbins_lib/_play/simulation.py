"""Real games: draw n numbers, let a rule choose, and count the rank it gets."""

import math
from contextlib import closing
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from .._base.checks import Floats, checked_length, whole_number
from .._base.estimate import Estimate
from .._base.limits import MOST_GAMES
from .._base.loss import Loss, checked_loss
from .arrays import batches, kept_draws, player
from .errors import average, has_thin_tail, unseen
from .rules import StoppingRule

_MOST_DEALT = 10**8


@dataclass(frozen=True)
class Tally:
    """What happened in many games."""

    stops: tuple[int, ...]
    """``stops[k - 1]`` games ended at draw k."""
    ranks: tuple[int, ...]
    """``ranks[r - 1]`` games ended with rank r."""
    thin_tail: bool = field(default=False, repr=False, compare=False)
    """Whether the rule is known to end with a very bad rank only rarely, which makes
    the errors smaller."""

    @property
    def mean_rank(self) -> Estimate:
        """The average rank, with its standard error."""
        return self.mean_loss(None)

    def mean_loss(self, loss: Loss | None) -> Estimate:
        """The average of a loss of the rank, with its standard error."""
        losses, games = checked_loss(loss, len(self.ranks)), sum(self.ranks)
        counted = zip(self.ranks, losses, strict=True)
        mean = Fraction(sum(count * each for count, each in counted if count), games)
        # On a scale from 0 to 1, so that rounding hides neither a step nor its square.
        least, span = losses[0], losses[-1] - losses[0]
        scaled = np.array([(each - least) / (span or 1) for each in losses], float)
        centre = float((mean - least) / (span or 1))
        variance = float(np.average((scaled - centre) ** 2, weights=self.ranks))
        allowance = unseen(np.diff(scaled), games, self.thin_tail)
        error = float(span) * average(centre, variance, games, allowance).error
        if span or Fraction(repr(float(mean))) != mean:
            error = max(error, math.ulp(mean))
        return Estimate(float(mean), error, "sampled")


def simulate(
    rule: StoppingRule, n: int, games: int, *, seed: int, loss: Loss | None = None
) -> Estimate:
    """The average rank, or ``loss``, that a rule gets in ``games`` games of n draws.

    ``rule(n, history, x)`` returns True to keep x. It is not asked about the last
    draw, which is always kept. The draws do not depend on the rule, so with one
    ``seed`` rules can be compared on the same games. n is at most 100,000, and a
    standard error needs at least two games.

    >>> from robbins_lib import optimal_rule
    >>> simulate(optimal_rule, 4, 100_000, seed=1)
    1.496 ± 0.003 (sampled, one standard error)
    """
    # A bad loss is refused before any game is played.
    losses = None if loss is None else checked_loss(loss, checked_length(n))
    return tally(rule, n, games, seed=seed).mean_loss(losses)


def tally(rule: StoppingRule, n: int, games: int, *, seed: int) -> Tally:
    """Play the same games as ``simulate``, and count their stops and ranks.

    >>> from robbins_lib import optimal_rule
    >>> tally(optimal_rule, 3, 1000, seed=1)
    Tally(stops=(358, 371, 271), ranks=(673, 262, 65))
    """
    n, games = checked_length(n), whole_number("games", games, 2, MOST_GAMES)
    play = player(rule, n)
    stops, ranks = np.zeros((2, n), dtype=np.int64)
    with closing(batches(n, games, seed, [rule])) as dealt:
        for draws in dealt:
            positions = play(draws)
            stops += np.bincount(positions, minlength=n)
            ranks += np.bincount(kept_draws(draws, positions)[1], minlength=n)
    return Tally(tuple(stops.tolist()), tuple(ranks.tolist()), has_thin_tail(rule))


def deal(n: int, games: int, *, seed: int) -> Floats:
    """The draws of the games that ``simulate`` plays, as an array with one game to a
    row. There may be 10^8 draws in all.

    >>> deal(3, 2, seed=1).round(2)
    array([[0.06, 0.58, 0.34],
           [0.25, 0.13, 0.17]])
    """
    n = checked_length(n)
    games = whole_number("games", games, 1, _MOST_DEALT // n)
    return np.concatenate(list(batches(n, games, seed, [])))
