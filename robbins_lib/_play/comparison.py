"""Several rules on the same games, scored by real ranks or with the luck removed."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from .. import duality
from .._base.checks import Floats, checked_length, described, whole_number
from .._base.estimate import Estimate
from .._base.limits import MOST_GAMES
from .._base.loss import Loss, checked_loss
from ..game import stop_line
from .arrays import Counts, Player, batches, kept_draws, player
from .errors import average, has_thin_tail, unseen
from .rules import StoppingRule, improved_rule

# Precise scores are so skewed that fewer games would understate their error.
_FEWEST_PRECISE = 10_000
_HEADINGS = {
    "rank": "average rank",
    "behind": "behind the first",
    "best": "share with rank 1",
    "value": "value kept",
}


@dataclass(frozen=True)
class Score:
    """One rule's averages, each a sampled ``Estimate``."""

    rank: Estimate
    """The rank of the kept draw, or its loss if one was given."""
    behind: Estimate
    """That rank less the first rule's in the same game. The luck that both share
    cancels, so this error is smaller than the two ranks' errors suggest."""
    best: Estimate
    """The share of games that end with rank 1."""
    value: Estimate
    """The value of the kept draw."""
    is_loss: bool = field(default=False, repr=False, compare=False)
    """Whether ``rank`` and ``behind`` are losses."""


def headings(scores: Iterable[Score]) -> dict[str, str]:
    """For a table of these scores, a heading for each average."""
    is_loss = any(score.is_loss for score in scores)
    return _HEADINGS | ({"rank": "average loss"} if is_loss else {})


def evaluate(
    rule: StoppingRule, n: int, games: int, *, seed: int, loss: Loss | None = None
) -> Estimate:
    """The expected rank of a rule, from the games that ``simulate`` plays, but with
    most of their luck removed. The better the rule, the smaller the error.

    It takes at least 10,000 games. A rule of your own might make a costly mistake that
    no game shows, so its error is at least 2 (n - 1) / ``games``.

    With a ``loss``, it is the expected loss. We know the luck only for a loss with
    equal steps, so any other gets the real losses' average, as in ``simulate``.

    >>> def mine(n, history, x):
    ...     return x < 2 / (n - len(history) + 1)
    ...
    >>> evaluate(mine, 10, 50_000, seed=1)
    1.875 ± 0.002 (sampled, one standard error)
    """
    player(rule, checked_length(n))  # So that a refusal names this call's arguments.
    name = getattr(rule, "__name__", "rule")
    scores = compare({name: rule}, n, games, seed=seed, precise=True, loss=loss)
    return scores[name].rank


def compare(
    rules: Mapping[str, StoppingRule],
    n: int,
    games: int,
    *,
    seed: int,
    precise: bool = False,
    loss: Loss | None = None,
) -> dict[str, Score]:
    """Score named rules on the games that ``simulate`` plays with this seed.

    With ``precise``, each ``rank`` and ``behind`` comes from ``evaluate``'s scores.
    With a ``loss``, those two are averages of the loss.

    >>> from robbins_lib import memoryless_rule, optimal_rule
    >>> rules = {"best": optimal_rule, "forgetful": memoryless_rule}
    >>> compare(rules, 4, 1_000_000, seed=1)["forgetful"].behind
    0.0136 ± 0.0005 (sampled, one standard error)
    """
    _check_named(rules)
    n = checked_length(n)
    games = whole_number("games", games, _FEWEST_PRECISE if precise else 2, MOST_GAMES)
    losses = checked_loss(loss, n)
    # Each loss is scored on the rank's scale, from 1 to n. One with equal steps is then
    # the rank itself, whose luck is known.
    unit = Fraction(losses[-1] - losses[0], max(n - 1, 1))
    costs = np.array([1 + (each - losses[0]) / (unit or 1) for each in losses], float)
    precise = precise and bool((np.diff(costs) == 1).all())
    means, variances = _moments(rules, costs, games, seed, precise)
    allowances = _allowances_for_unseen(rules, costs, games, precise)
    scores = {}
    for row, name in enumerate(rules):
        rank, behind, best, value = _averages(
            means[row], variances[row], allowances[row], games
        )
        rank, behind = (
            _rescaled(rank, losses[0] - unit, unit),
            _rescaled(behind, 0, unit),
        )
        scores[name] = Score(rank, behind, best, value, is_loss=loss is not None)
    return scores


def _check_named(rules: Mapping[str, StoppingRule]) -> None:
    if not isinstance(rules, Mapping):
        raise TypeError(
            f"rules must be a dict from names to rules, not {described(rules)}"
        )
    if not rules:
        raise ValueError("rules must hold at least one rule")
    for name, rule in rules.items():
        if not callable(rule):
            raise TypeError(f"rules must be functions, but {name!r} is not one")


def _moments(
    rules: Mapping[str, StoppingRule],
    costs: Floats,
    games: int,
    seed: int,
    precise: bool,
) -> tuple[Floats, Floats]:
    """Means and variances: a row for each rule, and a column for each field."""
    n, players = len(costs), {}
    for name, rule in rules.items():
        with _naming(name):
            players[name] = player(rule, n)
    played = list(rules.values())
    if precise:  # Finding the luck takes as long as playing this rule.
        played.append(improved_rule)

    sums = np.zeros((len(rules), len(_HEADINGS)))
    squares = np.zeros_like(sums)
    with closing(batches(n, games, seed, played)) as dealt:
        for draws in dealt:
            for row, outcomes in enumerate(_outcomes(players, draws, costs, precise)):
                sums[row] += outcomes.sum(axis=1)
                squares[row] += (outcomes**2).sum(axis=1)
    means = sums / games
    return means, np.maximum(squares / games - means**2, 0)


def _outcomes(
    players: Mapping[str, Player], draws: Floats, costs: Floats, precise: bool
) -> Iterator[Floats]:
    """For each player, a row for each field of ``Score`` and a column for each game."""
    luck = duality.play(draws).steps.cumsum(axis=1) if precise else None
    first_players_ranks = None
    for name, play in players.items():
        with _naming(name):
            stops = play(draws)
        kept, beaten = kept_draws(draws, stops)
        ranks = costs[beaten] if luck is None else _less_the_luck(draws, stops, luck)
        if first_players_ranks is None:
            first_players_ranks = ranks
        yield np.array([ranks, ranks - first_players_ranks, beaten == 0, kept])


def _less_the_luck(draws: Floats, stops: Counts, luck: Floats) -> Floats:
    """Z - M where each game stops: the cost of keeping, less the martingale."""
    games, n = draws.shape
    at_the_stop = np.arange(games), stops
    kept = draws[at_the_stop]
    is_passed = np.arange(n) < stops[:, None]
    below = (is_passed & (draws < kept[:, None])).sum(axis=1)
    return np.asarray(stop_line(below, kept, n - stops) - luck[at_the_stop])


def _allowances_for_unseen(
    rules: Mapping[str, StoppingRule], costs: Floats, games: int, precise: bool
) -> Floats:
    """For what no game has shown: a row for each rule, and a column for each field."""
    n = len(costs)
    rank_steps, value_steps = np.diff(costs), np.full(n, 1 / n)
    for_one_rank = unseen(np.ones(n - 1)[:1], games)
    table = np.zeros((len(rules), len(_HEADINGS)))
    rank, behind, best, value = table.T
    for row, rule in enumerate(rules.values()):
        thin_tail = has_thin_tail(rule)
        if precise and thin_tail:
            # A good rule gets its bad ranks by luck, which a precise score takes out.
            rank[row] = for_one_rank
        else:
            rank[row] = unseen(rank_steps, games, thin_tail)
        best[row] = for_one_rank
        value[row] = unseen(value_steps, games, thin_tail)
    # The first rule is never behind itself.
    behind[1:] = np.maximum(rank[1:], rank[0])
    return table


def _averages(
    means: Floats, variances: Floats, allowances: Floats, games: int
) -> list[Estimate]:
    return [
        average(mean, variance, games, allowance)
        for mean, variance, allowance in zip(means, variances, allowances, strict=True)
    ]


def _rescaled(found: Estimate, origin: Fraction | int, unit: Fraction) -> Estimate:
    mean, error = float(origin + unit * Fraction(found)), float(unit) * found.error
    return Estimate(mean, error and max(error, math.ulp(mean)), "sampled")


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as problem:
        problem.add_note(f"raised by the rule {name!r}")
        raise
