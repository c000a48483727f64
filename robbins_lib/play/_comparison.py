"""Several rules on the same games."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from ..base._checks import checked_length, described, whole_number
from ..base._estimate import Estimate, sampled_mean
from ._arrays import deal, kept_draws, player
from ._rules import Rule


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


def compare(
    rules: Mapping[str, Rule], n: int, games: int, *, seed: int
) -> dict[str, Score]:
    """Score named rules on the games that ``simulate`` plays with this seed.

    >>> from robbins_lib import memoryless_rule, optimal_rule
    >>> rules = {"best": optimal_rule, "forgetful": memoryless_rule}
    >>> compare(rules, 4, 1_000_000, seed=1)["forgetful"].behind
    0.0133 ± 0.0005 (sampled, one standard error)
    """
    if not isinstance(rules, Mapping):
        raise TypeError(
            f"rules must be a dict from names to rules, not {described(rules)}"
        )
    if not rules:
        raise ValueError("rules must hold at least one rule")
    if strays := [name for name, rule in rules.items() if not callable(rule)]:
        raise TypeError(f"rules must be functions, but {strays[0]!r} is not one")
    n, games = checked_length(n), whole_number("games", games, 2)
    players = {}
    for name, rule in rules.items():
        with _naming(name):
            players[name] = player(rule, n)
    sums, squares = np.zeros((2, len(rules), 4))
    with closing(deal(n, games, seed)) as batches:
        for draws in batches:
            for row, (name, play) in enumerate(players.items()):
                with _naming(name):
                    kept, beaten = kept_draws(draws, play(draws))
                if row == 0:
                    yardstick = beaten
                outcomes = np.array([beaten + 1, beaten - yardstick, beaten == 0, kept])
                sums[row] += outcomes.sum(axis=1)
                squares[row] += (outcomes**2).sum(axis=1)
    means = sums / games
    variances = np.maximum(squares / games - means**2, 0)
    return {
        name: Score(*map(sampled_mean, mean, variance, repeat(games)))
        for name, mean, variance in zip(rules, means, variances, strict=True)
    }


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as problem:
        problem.add_note(f"raised by the rule {name!r}")
        raise
