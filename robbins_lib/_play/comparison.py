"""Several rules on the same games, scored by real ranks or with the luck removed."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, fields

import numpy as np

from .. import duality
from .._base.checks import Floats, checked_length, described, whole_number
from .._base.estimate import Estimate
from .._base.limits import MOST_GAMES
from ..game import stop_line
from .arrays import Counts, Player, batches, kept_draws, player
from .errors import average, has_thin_tail, unseen
from .rules import StoppingRule, improved_rule

# Precise scores are so skewed that fewer games would understate their error.
_FEWEST_PRECISE = 10_000


@dataclass(frozen=True)
class Score:
    """One rule's averages, each a sampled ``Estimate``."""

    rank: Estimate
    """The rank of the kept draw."""
    behind: Estimate
    """That rank less the first rule's in the same game. The luck that both share
    cancels, so this error is smaller than the two ranks' errors suggest."""
    best: Estimate
    """The share of games that end with rank 1."""
    value: Estimate
    """The value of the kept draw."""


def evaluate(rule: StoppingRule, n: int, games: int, *, seed: int) -> Estimate:
    """The expected rank of a rule, from the games that ``simulate`` plays, but with
    most of their luck removed. The better the rule, the smaller the error.

    It takes at least 10,000 games. A rule of your own might make a costly mistake that
    no game shows, so its error is at least 2 (n - 1) / ``games``.

    >>> def mine(n, history, x):
    ...     return x < 2 / (n - len(history) + 1)
    ...
    >>> evaluate(mine, 10, 50_000, seed=1)
    1.875 ± 0.002 (sampled, one standard error)
    """
    player(rule, checked_length(n))  # So that a refusal names this call's arguments.
    name = getattr(rule, "__name__", "rule")
    return compare({name: rule}, n, games, seed=seed, precise=True)[name].rank


def compare(
    rules: Mapping[str, StoppingRule],
    n: int,
    games: int,
    *,
    seed: int,
    precise: bool = False,
) -> dict[str, Score]:
    """Score named rules on the games that ``simulate`` plays with this seed.

    With ``precise``, each ``rank`` and ``behind`` comes from ``evaluate``'s scores.

    >>> from robbins_lib import memoryless_rule, optimal_rule
    >>> rules = {"best": optimal_rule, "forgetful": memoryless_rule}
    >>> compare(rules, 4, 1_000_000, seed=1)["forgetful"].behind
    0.0136 ± 0.0005 (sampled, one standard error)
    """
    _check_named(rules)
    n = checked_length(n)
    games = whole_number("games", games, _FEWEST_PRECISE if precise else 2, MOST_GAMES)
    means, variances = _moments(rules, n, games, seed, precise)
    allowances = _allowances_for_unseen(rules, n, games, precise)
    return {
        name: _score(means[row], variances[row], allowances[row], games)
        for row, name in enumerate(rules)
    }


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
    rules: Mapping[str, StoppingRule], n: int, games: int, seed: int, precise: bool
) -> tuple[Floats, Floats]:
    """Means and variances: a row for each rule, and a column for each field."""
    players = {}
    for name, rule in rules.items():
        with _naming(name):
            players[name] = player(rule, n)
    played = list(rules.values())
    if precise:  # Finding the luck takes as long as playing this rule.
        played.append(improved_rule)

    sums = np.zeros((len(rules), len(fields(Score))))
    squares = np.zeros_like(sums)
    with closing(batches(n, games, seed, played)) as dealt:
        for draws in dealt:
            for row, outcomes in enumerate(_outcomes(players, draws, precise)):
                sums[row] += outcomes.sum(axis=1)
                squares[row] += (outcomes**2).sum(axis=1)
    means = sums / games
    return means, np.maximum(squares / games - means**2, 0)


def _outcomes(
    players: Mapping[str, Player], draws: Floats, precise: bool
) -> Iterator[Floats]:
    """For each player, a row for each field of ``Score`` and a column for each game."""
    luck = duality.play(draws).steps.cumsum(axis=1) if precise else None
    first_players_ranks = None
    for name, play in players.items():
        with _naming(name):
            stops = play(draws)
        kept, beaten = kept_draws(draws, stops)
        ranks = beaten + 1 if luck is None else _less_the_luck(draws, stops, luck)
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
    rules: Mapping[str, StoppingRule], n: int, games: int, precise: bool
) -> Floats:
    """For what no game has shown: a row for each rule, and a column for each field."""
    rank_steps = np.ones(n - 1)
    value_steps = np.full(n, 1 / n)
    for_one_rank = unseen(rank_steps[:1], games)
    table = np.zeros((len(rules), len(fields(Score))))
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


def _score(means: Floats, variances: Floats, allowances: Floats, games: int) -> Score:
    averages = [
        average(mean, variance, games, allowance)
        for mean, variance, allowance in zip(means, variances, allowances, strict=True)
    ]
    return Score(*averages)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as problem:
        problem.add_note(f"raised by the rule {name!r}")
        raise
