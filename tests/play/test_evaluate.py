"""Precise scores: unbiased, with honest errors, and far smaller than real ranks'."""

import random

import numpy as np
import pytest
from scipy.stats import sem

from robbins_lib import (
    compare,
    deal,
    duality,
    evaluate,
    memoryless,
    memoryless_rule,
    memoryless_thresholds,
    memoryless_value,
    optimal_rule,
    ranks_only_rule,
    ranks_only_value,
    simulate,
    value,
)
from robbins_lib.game import stop_cost

pytestmark = pytest.mark.slow


def mindful(n, history, x):
    usual = memoryless_thresholds(n)[len(history)]
    return x <= usual * (1.05 if x < min(history, default=1) else 0.9)


def simple(n, history, x):
    return x < 2 / (n - len(history) + 1)


def simple_value(n):
    return memoryless.expected_rank([2 / (m + 1) for m in range(n, 0, -1)])


def test_the_score_is_the_cost_of_keeping_less_the_martingale_on_simulates_games():
    draws, scores = deal(14, 10_000, seed=5), []
    for game, steps in zip(draws.tolist(), duality.play(draws).steps, strict=True):
        k = next(k for k, x in enumerate(game) if simple(14, game[:k], x))
        scores.append(stop_cost(game[:k], game[k], 14 - k) - steps[: k + 1].sum())
    found = evaluate(simple, 14, 10_000, seed=5)
    assert found.value == pytest.approx(np.mean(scores), abs=1e-12)
    assert found.error == pytest.approx(np.hypot(sem(scores), 2 * 13 / 10_000))


@pytest.mark.parametrize(
    ("rule", "n", "games"),
    [
        (memoryless_rule, 10, 20_000),
        (memoryless_rule, 1000, 10_000),
        (mindful, 10, 10**5),
    ],
)
def test_a_good_rule_has_a_tenth_of_the_error(rule, n, games):
    precise, plain = (call(rule, n, games, seed=1) for call in (evaluate, simulate))
    assert precise.error <= plain.error / 10
    assert abs(precise - plain) < 4 * plain.error


@pytest.mark.parametrize("n", [1, 2, 7])
@pytest.mark.parametrize("chance", [0, 0.3, 1])
def test_a_rule_that_ignores_the_draws_gets_the_middle_rank(n, chance):
    coin = random.Random(1)
    found = evaluate(lambda *_: coin.random() < chance, n, 20_000, seed=2)
    assert abs(found - (n + 1) / 2) <= 4 * found.error


@pytest.mark.very_slow
@pytest.mark.parametrize(
    ("rule", "n", "known"),
    [
        (optimal_rule, 3, value),
        (optimal_rule, 4, value),
        (memoryless_rule, 10, memoryless_value),
        (memoryless_rule, 50, memoryless_value),
        (ranks_only_rule, 10, ranks_only_value),
        (simple, 5, simple_value),
    ],
)
def test_the_fewest_games_cover_the_truth_over_many_seeds(rule, n, known):
    runs = [evaluate(rule, n, 10_000, seed=seed) for seed in range(200)]
    misses = np.array([(run - float(known(n))) / run.error for run in runs])
    assert abs(misses.mean()) < 0.3
    assert 0.4 < misses.std() < 1.2
    assert np.sum(abs(misses) > 3) <= 3


def test_compare_changes_only_the_two_ranks():
    rules = {"first": memoryless_rule, "second": simple}
    plain, precise = (compare(rules, 6, 10_000, seed=3, precise=p) for p in (0, 1))
    for name, rule in rules.items():
        assert precise[name].rank == evaluate(rule, 6, 10_000, seed=3)
        assert plain[name].best == precise[name].best
        assert plain[name].value == precise[name].value
    gap = precise["second"].behind
    assert abs(gap - simple_value(6) + memoryless_value(6)) < 4 * gap.error
    assert precise["first"].behind.error == 0 < gap.error < plain["second"].behind.error


@pytest.mark.parametrize(
    ("name", "bad"), [("games", 9_999), ("rule", 1), ("n", 0), ("seed", -1)]
)
def test_bad_arguments(name, bad):
    arguments = {"rule": simple, "n": 4, "games": 10_000, "seed": 0} | {name: bad}
    with pytest.raises((TypeError, ValueError), match=rf"^{name} must"):
        evaluate(**arguments)


def test_a_loss_with_equal_steps_keeps_the_precise_score():
    plain = evaluate(memoryless_rule, 6, 10_000, seed=1)
    found = evaluate(memoryless_rule, 6, 10_000, seed=1, loss=lambda rank: 3 * rank - 7)
    assert (found.value, found.error) == pytest.approx((3 * plain - 7, 3 * plain.error))


@pytest.mark.parametrize(
    "loss", [[0, 1, 1, 1], [1, 4, 9, 16], [0.1] * 4, [0, 0, 1, 1e99]]
)
@pytest.mark.parametrize("precise", [False, True])
def test_any_other_loss_is_scored_by_real_games(loss, precise):
    rules = {"best": optimal_rule, "first": lambda *_: True}
    scores = compare(rules, 4, 10_000, seed=1, precise=precise, loss=loss)
    played = [simulate(rule, 4, 10_000, seed=1, loss=loss) for rule in rules.values()]
    plain = compare(rules, 4, 10_000, seed=1)
    for name, real in zip(rules, played, strict=True):
        score = scores[name]
        assert (score.rank.value, score.rank.error) == pytest.approx((real, real.error))
        assert score.behind.value == pytest.approx(real - played[0])
        assert (score.best, score.value) == (plain[name].best, plain[name].value)
    assert evaluate(optimal_rule, 4, 10_000, seed=1, loss=loss) == scores["best"].rank
