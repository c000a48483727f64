import numpy as np
import pytest
from scipy.stats import rankdata, sem

from robbins_lib import deal, evaluate, optimal_rule, simulate, tally, value


def keep_first(n, history, x):
    return True


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_best_rule_earns_its_value(n):
    sampled = simulate(optimal_rule, n, 1_000_000, seed=n)
    assert abs(sampled.value - value(n).value) <= 4 * sampled.error


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_vectorised_rule_plays_like_the_plain_one(n):
    plain = tally(lambda *position: optimal_rule(*position), n, 1000, seed=0)
    assert tally(optimal_rule, n, 1000, seed=0) == plain


def test_ranks_and_standard_error_across_batches():
    n, games = 1000, 700
    ranks = rankdata(deal(n, games, seed=3), axis=1)[:, 0]
    sampled = simulate(keep_first, n, games, seed=3)
    assert sampled.value == pytest.approx(ranks.mean())
    assert sampled.error == pytest.approx(np.hypot(sem(ranks), 2 * (n - 1) / games))
    assert sampled != simulate(keep_first, n, games, seed=4)


def test_a_rule_sees_only_the_past_and_must_keep_the_last_draw():
    asked = []

    def never(n, history, x):
        asked.append((n, history, x))
        return np.False_

    assert tally(never, 3, 2, seed=0).stops == (0, 0, 2)
    [(a, b, _)] = deal(3, 1, seed=0)
    assert asked[:2] == [(3, (), a), (3, (a,), b)]
    assert len(asked) == 4


@pytest.mark.parametrize(
    "score", [simulate, pytest.param(evaluate, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize(
    "coins_for",
    [
        np.random.default_rng,
        np.random.RandomState,
        lambda seed: np.random.default_rng([seed, 0]),
        lambda seed: np.random.default_rng(seed).spawn(1)[0],
        lambda seed: np.random.Generator(np.random.PCG64(seed).jumped()),
    ],
)
def test_coins_with_the_games_seed_show_a_rule_nothing(coins_for, score):
    coins, tosses = coins_for(1), np.empty(4)

    def at_random(n, history, x):
        if not history:
            tosses[:] = coins.random(n)
        return len(history) == tosses.argmin()

    found = score(at_random, 4, 10_000, seed=1)
    assert abs(found - 2.5) < 4 * found.error


def test_a_rule_with_no_answer_gets_a_hint():
    def no_else(n, history, x):
        if x < 0.3:
            return True

    with pytest.raises(TypeError, match="return False"):
        simulate(no_else, 4, 100, seed=1)


def test_more_draws_than_fit_in_memory_are_not_dealt():
    with pytest.raises(ValueError, match=r"^games must be from 1 to 1000,"):
        deal(100_000, 10**6, seed=1)


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        ("rule", "optimal"),
        ("rule", lambda n, history, x: None),
        ("rule", lambda n, history, x: 0.5),
        ("n", 0),
        ("n", 6),
        ("n", 10**9),
        ("games", 1),
        ("games", 1e6),
        ("seed", None),
        ("seed", -1),
    ],
)
def test_bad_arguments(name, bad):
    arguments = {"rule": optimal_rule, "n": 4, "games": 10, "seed": 0} | {name: bad}
    with pytest.raises((TypeError, ValueError), match=rf"^{name} "):
        simulate(**arguments)
