"""The built-in rules, one draw at a time and many games at once."""

import math
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import rankdata, sem

from robbins_lib import (
    compare,
    deal,
    improved_rule,
    memoryless_rule,
    memoryless_thresholds,
    memoryless_value,
    optimal_rule,
    ranks_only_rule,
    ranks_only_thresholds,
    ranks_only_value,
    secretary_rule,
    simulate,
    smallest_value_rule,
    tally,
)

RULES = [memoryless_rule, ranks_only_rule, secretary_rule, smallest_value_rule]


def first(n, history, x):
    return True


def last(n, history, x):
    return False


def agrees(sampled, expected):
    return abs(sampled.value - expected) <= 4 * sampled.error


def chance_of_the_best(n, passes):
    return passes / n * sum(1 / j for j in range(passes, n)) if passes else 1 / n


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("n", [1, 2, 3, 4, 10, 64, 65, 300])
def test_vectorised_play_is_the_plain_play(rule, n):
    plain = tally(lambda *turn: rule(*turn), n, 400, seed=n)
    assert tally(rule, n, 400, seed=n) == plain


@pytest.mark.parametrize(("n", "games"), [(1, 9), (2, 99), (4, 2000), (65, 200)])
def test_the_improved_rule_plays_the_same_both_ways(n, games):
    plain = tally(lambda *turn: improved_rule(*turn), n, games, seed=n)
    assert tally(improved_rule, n, games, seed=n) == plain


def test_the_optimal_rule_plays_five_draws_the_same_both_ways():
    plain = tally(lambda *turn: optimal_rule(*turn), 5, 1500, seed=5)
    assert tally(optimal_rule, 5, 1500, seed=5) == plain


@pytest.mark.parametrize("n", [4, 30, 200])
def test_each_rule_earns_what_it_is_best_at(n):
    scores = compare({rule: rule for rule in RULES}, n, 200_000, seed=n)
    assert agrees(scores[memoryless_rule].rank, memoryless_value(n))
    assert agrees(scores[ranks_only_rule].rank, ranks_only_value(n))
    best = max(chance_of_the_best(n, passes) for passes in range(n))
    assert agrees(scores[secretary_rule].best, best)
    assert min(scores, key=lambda rule: scores[rule].value.value) is smallest_value_rule


@pytest.mark.parametrize("n", range(3, 60))
def test_the_secretary_rule_passes_the_best_number(n):
    passes = next(k for k in range(n) if secretary_rule(n, [1] * k, 0))
    assert passes == max(range(n), key=lambda k: chance_of_the_best(n, k))
    assert abs(passes - n / math.e) < 1


def test_smallest_value_thresholds_are_the_values_of_shorter_games():
    grid, worth = (np.arange(10**5) + 0.5) / 10**5, 0.5
    for n in range(2, 20):
        assert smallest_value_rule(n, [], worth - 1e-8)
        assert not smallest_value_rule(n, [], worth + 1e-8)
        worth = np.minimum(grid, worth).mean()


@pytest.mark.parametrize("n", [3, 1000])
def test_scores_against_the_games_themselves(n):
    games = 500_000 // n
    draws = deal(n, games, seed=3)
    ranks = rankdata(draws, axis=1)
    score = compare({"last": last, "first": first}, n, games, seed=3)["first"]
    for estimate, outcomes, worst in [
        (score.rank, ranks[:, 0], n - 1),
        (score.behind, ranks[:, 0] - ranks[:, -1], n - 1),
        (score.best, ranks[:, 0] == 1, 1),
        (score.value, draws[:, 0], 1),
    ]:
        assert estimate.value == pytest.approx(outcomes.mean())
        error = np.hypot(sem(outcomes), 2 * worst / games)
        assert estimate.error == pytest.approx(error)
    assert score.rank.value == pytest.approx(simulate(first, n, games, seed=3).value)


@pytest.mark.parametrize("rule", [*RULES, optimal_rule])
@pytest.mark.parametrize("play", [simulate, compare])
def test_memory_does_not_grow_with_the_games(play, rule):
    def peak(games):
        tracemalloc.start()
        play(rule if play is simulate else {"": rule}, 4, games, seed=0)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(100_000) * 1.1 > peak(2_000_000)


@pytest.mark.parametrize("rule", RULES)
def test_rules_take_any_history_and_keep_the_last_draw(rule):
    assert rule(3, np.array([0.1, 0.2]), 1) is True
    assert rule(3, [Fraction(9, 10)], np.float64(0.1)) is True
    assert rule(3, (0.1,), 0.9) is False


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    ("name", "turn"),
    [
        ("n", (0, (), 0.5)),
        ("history", (2, (0.5, 0.5), 0.5)),
        ("history", (4, (1.5,), 0.5)),
        ("history", (4, [math.nan], 0.5)),
        ("history", (4, 0.5, 0.5)),
        ("x", (4, (), -0.5)),
        ("x", (4, (), "0.5")),
    ],
)
def test_bad_turns(rule, name, turn):
    with pytest.raises((TypeError, ValueError), match=rf"^{name} "):
        rule(*turn)


@pytest.mark.parametrize(
    "call",
    [memoryless_value, memoryless_thresholds, ranks_only_value, ranks_only_thresholds],
)
@pytest.mark.parametrize("n", [0, 1_000_001, 4.0, True, "4", [4]])
def test_bad_lengths(call, n):
    call(1), call(4)
    with pytest.raises((TypeError, ValueError), match=r"^n "):
        call(n)


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        ("rules", [first]),
        ("rules", {}),
        ("rules", {"mine": 0.5}),
        ("n", 0),
        ("games", 1),
        ("seed", None),
    ],
)
def test_bad_comparisons(name, bad):
    arguments = {"rules": {"": first}, "n": 4, "games": 10, "seed": 0} | {name: bad}
    with pytest.raises((TypeError, ValueError), match=rf"^{name} "):
        compare(**arguments)


@pytest.mark.parametrize("broken", [optimal_rule, lambda n, history, x: None])
def test_a_rule_that_fails_is_named(broken):
    with pytest.raises((TypeError, ValueError), match="the rule 'mine'"):
        compare({"first": first, "mine": broken}, 200, 10, seed=0)
