"""The improved rule and the two scores, against quadrature and real ranks."""

import numpy as np
import pytest
from scipy.integrate import quad

from robbins_lib import (
    bracket,
    compare,
    duality,
    improved,
    improved_rule,
    memoryless_rule,
    memoryless_thresholds,
    memoryless_value,
    quadrature,
)
from robbins_lib.game import stop_cost


def deal(games, n, seed=0):
    return np.random.default_rng(seed).random((games, n))


def long_games(games, n):
    """Games that stay just too high to keep for a while, so the past matters most."""
    draws = deal(games, n)
    a = np.array(memoryless_thresholds(n))[: 3 * n // 4]
    draws[:, : len(a)] = np.minimum(1.3 * a + draws[:, : len(a)] ** 2, 1 - a / n)
    return draws


def brute_steps(game, discounts):
    """Each cost of keeping, U, and the mean of U by the midpoint rule."""
    n, rows = len(game), []
    for k, discount in enumerate([*discounts, None]):
        # No cell has a jump inside it.
        edges = np.union1d(np.linspace(0, 1, 20_001), game[:k])
        x = np.append((edges[1:] + edges[:-1]) / 2, game[k])
        keep = 1 + np.searchsorted(np.sort(game[:k]), x) + (n - k - 1) * x
        u = keep
        if discount is not None:
            past = improved.memoryless_cost(n, [*game[:k], 1.0])
            u = np.minimum(keep, past + improved.exceeds(n, k + 1, x) - discount)
        rows.append((keep[-1], u[-1], u[:-1] @ np.diff(edges)))
    return np.transpose(rows)


@pytest.mark.parametrize("n", [1, 2, 4, 50, 10_000])
def test_the_additive_cost_starts_at_the_memoryless_value(n):
    assert improved.memoryless_cost(n) == pytest.approx(memoryless_value(n), abs=1e-10)


def test_the_additive_cost_is_the_average_of_real_ranks():
    n, history = 12, [0.05, 0.3, 0.22, 0.9, 0.4]
    rest = deal(400_000, n - len(history))
    first = (rest <= memoryless_thresholds(n)[len(history) :]).argmax(axis=1)
    kept = rest[np.arange(len(rest)), first, None]
    ranks = 1 + (rest < kept).sum(axis=1) + (history < kept).sum(axis=1)
    error = ranks.std() / len(ranks) ** 0.5
    assert abs(ranks.mean() - improved.memoryless_cost(n, history)) < 4 * error


@pytest.mark.parametrize("history", [[0.2, 0.7], [0.6, 0.8], [0.95, 0.9], [0.1] * 3])
def test_the_improved_rule_is_the_best_one_on_the_last_two_draws(history):
    best = quadrature.threshold(4, history).value
    assert improved.threshold(4, history) == pytest.approx(best, abs=1e-8)


@pytest.mark.parametrize(("n", "games"), [(1, 2), (2, 4), (3, 9), (8, 6), (70, 1)])
@pytest.mark.parametrize("dealer", [deal, long_games])
def test_steps_and_scores_agree_with_brute_quadrature(dealer, n, games):
    draws = dealer(games, n)
    for game, *found in zip(draws, *duality.play(draws), strict=True):
        lower, upper, stop, steps = found
        keep, u, mean = brute_steps(game, duality.discounts(n))
        assert steps == pytest.approx(u - mean, abs=1e-7)
        assert lower == pytest.approx(min(keep - np.cumsum(u - mean)), abs=1e-6)

        _, _, cheaper = brute_steps(game, np.zeros(n - 1))
        gains = [
            improved.memoryless_cost(n, game[:k]) - cheaper[k] for k in range(stop + 1)
        ]
        assert min(gains) > -1e-7
        assert upper == pytest.approx(memoryless_value(n) - sum(gains), abs=1e-6)


def test_the_mean_stays_exact_to_the_end_of_the_longest_game():
    n = 100_000
    [game] = deal(1, n)
    for k in (n // 2, n - 30, n - 2):
        # A step is U less a mean that does not depend on the draw, and U(1) is known.
        ended = np.concatenate([game[:k], [1], game[k + 1 :]])
        step = duality.play([ended]).steps[0, k]
        edges = np.union1d(np.linspace(0, 1, 200_001) ** 3, game[:k])
        x = (edges[1:] + edges[:-1]) / 2
        keep = 1 + np.searchsorted(np.sort(game[:k]), x) + (n - k - 1) * x
        past = improved.memoryless_cost(n, ended[: k + 1].tolist())
        past -= duality.discounts(n)[k]
        mean = np.minimum(keep, past + improved.exceeds(n, k + 1, x)) @ np.diff(edges)
        assert step == pytest.approx(past - mean, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("dealer", [deal, long_games])
def test_no_skipped_count_hides_a_lower_score(dealer):
    n, draws = 12, dealer(100_000, 12)
    before = np.tri(n, k=-1, dtype=bool)
    beaten = ((draws[:, None, :] < draws[:, :, None]) & before).sum(axis=2)
    keep = 1 + beaten + np.arange(n - 1, -1, -1) * draws
    games = duality.play(draws)
    assert np.allclose(games.lower, (keep - games.steps.cumsum(axis=1)).min(axis=1))


def test_each_step_has_mean_zero_whatever_came_before():
    steps = duality.play(deal(100_000, 20)).steps
    after_luck = steps[:, 1:] * (steps[:, :-1] < 0)
    for terms in (steps, after_luck):
        assert np.all(abs(terms.mean(axis=0)) < 4 * terms.std(axis=0) / 100_000**0.5)


def test_a_step_does_not_depend_on_later_draws():
    draws, others = deal(200, 30), deal(200, 30, seed=1)
    others[:, :20] = draws[:, :20]
    ours, theirs = (duality.play(d).steps[:, :20] for d in (draws, others))
    assert np.allclose(ours, theirs, rtol=0, atol=1e-12)


def test_the_upper_score_has_the_mean_that_quadrature_gives_the_rule():
    h = improved.threshold(3)
    keeping = quad(lambda x: stop_cost([], x, 3), 0, h)[0]
    passing = quad(lambda x: quadrature.value(3, [x]).value, h, 1, points=[2 / 3])[0]
    found = bracket(3, seed=0, games=300_000).above.estimate
    assert abs(found.value - keeping - passing) < 4 * found.error < 1e-4


@pytest.mark.parametrize(("n", "games"), [(6, 600_000), (40, 400_000)])
@pytest.mark.very_slow
def test_real_ranks_agree_with_the_upper_score(n, games):
    rules = {"memoryless": memoryless_rule, "improved": improved_rule}
    real = compare(rules, n, games, seed=1)["improved"].behind
    smooth = bracket(n, seed=0, games=50_000).above.estimate
    error = np.hypot(real.error, smooth.error)
    assert abs(memoryless_value(n) + real.value - smooth.value) < 4 * error < 0.008


def test_ties_and_ends_are_played_through():
    games = duality.play([[0] * 5, [1] * 5, [0.5] * 5, [1, 0, 1, 0, 1]])
    assert np.isfinite(games.steps).all()
    assert games.stops[[0, 1, 3]].tolist() == [0, 4, 1]


@pytest.mark.parametrize(
    "draws", [[0.5], [[0.5, 2]], [[np.nan]], [["0.5"]], [[1j]], [[1], []]]
)
def test_bad_draws(draws):
    with pytest.raises((TypeError, ValueError), match=r"^draws "):
        duality.play(draws)
