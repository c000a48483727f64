"""Real games: draw n numbers, let a rule choose, and count the rank it gets."""

from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ..base._checks import checked_length, whole_number
from ..base._estimate import Estimate, sampled_mean
from ..base._limits import MOST_GAMES
from ..base._loss import Loss, checked_loss
from ._arrays import deal, kept_draws, player
from ._rules import Rule


@dataclass(frozen=True)
class Tally:
    """What happened in many games."""

    stops: tuple[int, ...]
    """``stops[k - 1]`` games ended at draw k."""
    ranks: tuple[int, ...]
    """``ranks[r - 1]`` games ended with rank r."""

    @property
    def mean_rank(self) -> Estimate:
        """The average rank, with its standard error."""
        return self.mean_loss(None)

    def mean_loss(self, loss: Loss | None) -> Estimate:
        """The average of a loss of the rank, with its standard error."""
        losses = np.array(checked_loss(loss, len(self.ranks)), float)
        mean = float(np.average(losses, weights=self.ranks))
        spread = float(np.average((losses - mean) ** 2, weights=self.ranks))
        return sampled_mean(mean, spread, sum(self.ranks))


def simulate(
    rule: Rule, n: int, games: int, *, seed: int, loss: Loss | None = None
) -> Estimate:
    """The average rank, or ``loss``, that a rule gets in ``games`` games of n draws.

    ``rule(n, history, x)`` returns True to keep x. It is not asked about the last
    draw, which is always kept. The draws depend on ``seed`` and n alone, so rules
    can be compared on the same games. n is at most 100,000, and a standard error
    needs at least two games.

    >>> from robbins_lib import optimal_rule
    >>> simulate(optimal_rule, 4, 100_000, seed=1)
    1.496 ± 0.003 (sampled, one standard error)
    """
    # A bad loss is refused before any game is played.
    losses = None if loss is None else checked_loss(loss, checked_length(n))
    return tally(rule, n, games, seed=seed).mean_loss(losses)


def tally(rule: Rule, n: int, games: int, *, seed: int) -> Tally:
    """Play the same games as ``simulate``, and count their stops and ranks.

    >>> from robbins_lib import optimal_rule
    >>> tally(optimal_rule, 3, 1000, seed=1)
    Tally(stops=(366, 340, 294), ranks=(676, 258, 66))
    """
    n, games = checked_length(n), whole_number("games", games, 2, MOST_GAMES)
    play = player(rule, n)
    stops, ranks = np.zeros((2, n), dtype=np.int64)
    with closing(deal(n, games, seed, [rule])) as batches:
        for draws in batches:
            positions = play(draws)
            stops += np.bincount(positions, minlength=n)
            ranks += np.bincount(kept_draws(draws, positions)[1], minlength=n)
    return Tally(tuple(stops.tolist()), tuple(ranks.tolist()))
