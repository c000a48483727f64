"""Several rules on the same games, scored by real ranks or with the luck removed."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass

import numpy as np

from ..base._checks import Floats, checked_length, described, whole_number
from ..base._estimate import Estimate
from ..base._limits import MOST_GAMES
from ..base.game import stop_line
from ..long_games import duality
from ._arrays import Counts, batches, kept_draws, player
from ._errors import average, has_thin_tail, unseen
from ._rules import Rule, improved_rule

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


def evaluate(rule: Rule, n: int, games: int, *, seed: int) -> Estimate:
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
    rules: Mapping[str, Rule], n: int, games: int, *, seed: int, precise: bool = False
) -> dict[str, Score]:
    """Score named rules on the games that ``simulate`` plays with this seed.

    With ``precise``, each ``rank`` and ``behind`` comes from ``evaluate``'s scores.

    >>> from robbins_lib import memoryless_rule, optimal_rule
    >>> rules = {"best": optimal_rule, "forgetful": memoryless_rule}
    >>> compare(rules, 4, 1_000_000, seed=1)["forgetful"].behind
    0.0136 ± 0.0005 (sampled, one standard error)
    """
    if not isinstance(rules, Mapping):
        raise TypeError(
            f"rules must be a dict from names to rules, not {described(rules)}"
        )
    if not rules:
        raise ValueError("rules must hold at least one rule")
    if strays := [name for name, rule in rules.items() if not callable(rule)]:
        raise TypeError(f"rules must be functions, but {strays[0]!r} is not one")
    n, fewest = checked_length(n), _FEWEST_PRECISE if precise else 2
    games = whole_number("games", games, fewest, MOST_GAMES)
    players = {}
    for name, rule in rules.items():
        with _naming(name):
            players[name] = player(rule, n)
    sums, squares = np.zeros((2, len(rules), 4))
    work = [*rules.values(), *[improved_rule] * bool(precise)]
    with closing(batches(n, games, seed, work)) as dealt:
        for draws in dealt:
            luck = duality.play(draws).steps.cumsum(axis=1) if precise else None
            for row, (name, play) in enumerate(players.items()):
                with _naming(name):
                    kept, beaten = kept_draws(draws, stops := play(draws))
                ranks = beaten + 1 if luck is None else _less(luck, draws, stops)
                if row == 0:
                    yardstick = ranks
                outcomes = np.array([ranks, ranks - yardstick, beaten == 0, kept])
                sums[row] += outcomes.sum(axis=1)
                squares[row] += (outcomes**2).sum(axis=1)
    means = sums / games
    variances = np.maximum(squares / games - means**2, 0)
    allowances = _allowances(list(rules.values()), n, games, precise)
    scores = {}
    for row, name in enumerate(rules):
        fields = zip(means[row], variances[row], allowances[row], strict=True)
        scores[name] = Score(*(average(m, v, games, extra) for m, v, extra in fields))
    return scores


def _allowances(rules: list[Rule], n: int, games: int, precise: bool) -> Floats:
    """For what no game has shown: a row for each rule, in the order of ``Score``."""
    rank_steps, value_steps = np.ones(n - 1), np.full(n, 1 / n)
    one_rank = unseen(rank_steps[:1], games)
    rows: list[list[float]] = []
    for thin_tail in map(has_thin_tail, rules):
        # A good rule gets its bad ranks by luck, which a precise score takes out.
        is_tamed = precise and thin_tail
        rank = one_rank if is_tamed else unseen(rank_steps, games, thin_tail)
        behind = max(rank, rows[0][0]) if rows else 0
        rows.append([rank, behind, one_rank, unseen(value_steps, games, thin_tail)])
    return np.array(rows)


def _less(luck: Floats, draws: Floats, stops: Counts) -> Floats:
    """Z - M where each game stops: the cost of keeping, less the martingale."""
    at, n = (np.arange(len(draws)), stops), draws.shape[1]
    below = (draws < draws[at][:, None]) & (np.arange(n) < stops[:, None])
    return np.asarray(stop_line(below.sum(axis=1), draws[at], n - stops) - luck[at])


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as problem:
        problem.add_note(f"raised by the rule {name!r}")
        raise
