"""Sampled bounds: how often they hold, and how they are put together."""

import numpy as np
import pytest
from scipy import stats

from robbins_lib import bracket, limit_bracket, records, value
from robbins_lib._sampling import batches
from robbins_lib._sampling.sample import pooled, summary


@pytest.mark.very_slow
def test_brackets_cover_the_known_values_over_many_seeds():
    known = {n: value(n) if n <= 4 else records.value(n) for n in range(3, 9)}
    found = {n: [bracket(n, seed=s, games=10_000) for s in range(80)] for n in known}
    misses = sum(known[n] not in each for n in known for each in found[n])
    assert misses <= stats.binom.isf(0.01, 6 * 80, 0.001)

    # Wide brackets would pass that, so the stated errors must match the scatter too.
    for side in ("below", "above"):
        means = [[getattr(b, side).estimate for b in each] for each in found.values()]
        ratios = [
            np.var([m.value for m in row], ddof=1) / np.mean([m.error**2 for m in row])
            for row in means
        ]
        assert np.mean(ratios) == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("n", [1, 2])
def test_a_game_that_is_solved_by_the_rule_has_no_width(n):
    found = bracket(n, seed=0, games=10_000)
    assert value(n) in found
    assert found.width < 1e-8


def test_the_margins_leave_room_for_skew():
    found = bracket(10, seed=3, games=10_000)
    for side, end in [(found.below, found.lower), (found.above, found.upper)]:
        z = abs(end - side.mean) / side.estimate.error
        # The first Edgeworth term for a studentised mean, taken the harmful way.
        skew = (2 * z**2 + 1) / 6 * abs(side.skewness) / side.games**0.5
        assert stats.norm.sf(z) + skew * stats.norm.pdf(z) < (1 - found.confidence) / 2
    assert found.lower < found.below.mean < found.above.mean < found.upper


def test_batches_pool_to_the_whole_sample():
    scores = np.random.default_rng(0).exponential(size=1000) + np.arange(1000) / 500
    whole = pooled([summary(part) for part in np.split(scores, [1, 300])])
    assert (whole.games, whole.least, whole.greatest) == (
        1000,
        min(scores),
        max(scores),
    )
    assert [whole.mean, whole.estimate.error, whole.skewness] == pytest.approx(
        [scores.mean(), stats.sem(scores), stats.skew(scores)]
    )


def test_every_batch_and_seed_has_its_own_games():
    means = {
        batch.work()[0][1]
        for seed in (0, 1)
        for batch in batches.finite_batches(3, seed, 30_000)
    }
    assert len(means) == 6
    assert bracket(3, seed=0, games=10_001).below.games == 10_001


def test_the_limit_is_bounded_below_by_a_finite_game():
    found = limit_bracket(seed=4, n=20, games=10_000, poisson_games=10_001)
    assert found.lower == bracket(20, seed=4, games=10_000).lower
    assert found.above.games == 10_001
    assert abs(found.above.mean - records.limit().above.mean) < 0.002


@pytest.mark.parametrize("call", [bracket, limit_bracket])
@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"n": 100_001}, "n must be from 1 to 100000"),
        ({"n": 10**18}, "n must be from 1 to 100000"),
        ({"n": 2.5}, "n must be a whole number"),
        ({"seed": None}, "seed must be a whole number"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"games": 9999}, "games must be from 10000"),
        ({"n": 100_000, "games": 10**7 + 1}, "games must be from 10000 to 10000000,"),
        ({"executor": 2}, "executor must be a concurrent.futures.Executor"),
        ({"checkpoint": 2}, "checkpoint must be the name of a file"),
    ],
)
def test_bad_input_is_refused_before_any_game(call, bad, message, monkeypatch):
    monkeypatch.delattr(batches, "_generator")
    with pytest.raises((TypeError, ValueError), match=f"^{message}"):
        call(**{"n": 5, "seed": 0} | bad)
