import numpy as np
import pytest
from scipy.stats import rankdata

from robbins_lib import optimal_rule, simulate, tally, value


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
    ranks = rankdata(np.random.default_rng(3).random((games, n)), axis=1)[:, 0]
    sampled = simulate(keep_first, n, games, seed=3)
    assert sampled.value == pytest.approx(ranks.mean())
    assert sampled.error == pytest.approx(ranks.std(ddof=1) / np.sqrt(games))
    assert sampled != simulate(keep_first, n, games, seed=4)


def test_a_rule_sees_only_the_past_and_must_keep_the_last_draw():
    asked = []

    def never(n, history, x):
        asked.append((n, history, x))
        return np.False_

    assert tally(never, 3, 2, seed=0).stops == (0, 0, 2)
    a, b, _ = np.random.default_rng(0).random(3)
    assert asked[:2] == [(3, (), a), (3, (a,), b)]
    assert len(asked) == 4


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
