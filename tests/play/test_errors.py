"""A sampled error covers the truth, even when no game shows a rare disaster."""

from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import robbins_lib as lib
from robbins_lib import Tally, compare, evaluate, memoryless, memoryless_rule, simulate
from robbins_lib._play import errors

slow, very_slow = pytest.mark.slow, pytest.mark.very_slow


def errors_away(runs, truth):
    return np.array([abs(run - truth) / run.error for run in runs])


@pytest.mark.parametrize("due", [0.3, 1, 2, 4, 6.1, 8, 12, 25, 100])
def test_one_rare_disaster_is_covered_however_often_it_is_due(due):
    """The worst case, worked out with no sampling: all else has rank 1."""
    games, counts = 10_000, np.arange(250)
    runs = [Tally((games, 0), (games - k, k)).mean_rank for k in counts.tolist()]
    misses = errors_away(runs, 1 + due / games) > 3
    assert binom.pmf(counts[misses], games, due / games).sum() < 0.007


def spoilt(n, history, x):
    blunder = not history and x > 0.9999
    return blunder or x <= lib.memoryless_thresholds(n)[len(history)]


@very_slow
def test_a_rule_with_a_rare_blunder():
    truth, rules = 2.2311, {"sound": memoryless_rule, "spoilt": spoilt}
    runs = [compare(rules, 100, 10_000, seed=s, precise=True) for s in range(20)]
    ranks, gaps = zip(
        *((r["spoilt"].rank, r["spoilt"].behind) for r in runs), strict=True
    )
    assert 0 in gaps, "some run must miss the blunder"
    assert errors_away(ranks, truth).max() < 3
    assert errors_away(gaps, truth - lib.memoryless_value(100)).max() < 3


@slow
def test_a_loss_whose_mean_comes_from_ranks_that_no_game_shows():
    runs = [
        simulate(memoryless_rule, 1000, 10_000, seed=seed, loss=lambda r: r * r)
        for seed in range(20)
    ]
    assert errors_away(runs, 18.20).max() < 3
    assert np.median([run.error for run in runs]) < 15


@slow
def test_a_mistake_too_slight_to_be_seen():
    found = evaluate(lambda n, history, x: x < 0.50001, 2, 10_000, seed=1)
    assert abs(found - memoryless.expected_rank([0.50001, 1])) < found.error < 3e-4


def test_a_share_that_no_game_shows_is_not_certain():
    def only_the_worst(n, history, x):
        return x > 0.7

    best = compare({"": only_the_worst}, 20, 100, seed=1)[""].best
    assert best == 0 < best.error


@very_slow
@pytest.mark.parametrize(("n", "games"), [(5, 10**5), (60, 400_000), (1000, 10**5)])
@pytest.mark.parametrize("rule", errors._THIN_TAILED)
def test_the_rules_that_get_a_smaller_allowance_earn_it(rule, n, games):
    n = min(n, 4) if rule is lib.optimal_rule else n
    counts = lib.tally(rule, n, games, seed=n).ranks
    worse = games - np.cumsum(counts)
    due = games * errors._TAIL / np.arange(1, n + 1) ** 2
    assert (worse <= due + 3 * np.sqrt(due)).all()


def test_they_keep_most_of_their_precision_in_a_long_game():
    ours = lib.tally(memoryless_rule, 2000, 2000, seed=1)
    unknown = Tally(ours.stops, ours.ranks)
    assert ours.mean_rank.error < unknown.mean_rank.error / 10


numbers = st.one_of(
    st.integers(0, 10**100),
    st.fractions(0, 100),
    st.floats(0, 1e100),
    st.decimals(0, 9),
)


@given(numbers, st.sampled_from([1, -1]))
def test_a_level_loss_is_its_own_average(cost, sign):
    found = simulate(lib.optimal_rule, 4, 1000, seed=1, loss=[sign * cost] * 4)
    assert found == float(sign * cost)
    assert found.error <= abs(found) * 3e-16


@given(numbers, st.lists(numbers, min_size=3, max_size=3))
def test_the_error_covers_the_rounding_of_any_loss(least, steps):
    loss = list(accumulate(map(Fraction, [least, *steps])))
    games = Tally((10**18, 0, 0, 0), (4 * 10**17, 3 * 10**17, 2 * 10**17, 10**17))
    mean = sum(k * each for k, each in zip((4, 3, 2, 1), loss, strict=True)) / 10
    found = games.mean_loss(loss)
    assert abs(Fraction(repr(found.value)) - mean) <= found.error


@pytest.mark.parametrize("scale", [1e-200, 1e100])
def test_the_error_scales_with_the_loss(scale):
    games = Tally((100, 0, 0), (70, 25, 5))
    scaled = games.mean_loss([scale, 2 * scale, 3 * scale])
    assert scaled.error / scale == pytest.approx(games.mean_rank.error)
