"""Any loss past four draws: the grids against formulas, quadrature and real games."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import binom

from robbins_lib import (
    deal,
    numerical,
    optimal_rule_for,
    quadrature,
    simulate,
    tally,
    threshold,
    value,
)
from robbins_lib.game import stop_loss

from .test_losses import random_loss

slow, very_slow = pytest.mark.slow, pytest.mark.very_slow


def best(count):
    return lambda rank: rank > count


def published_threshold(m):
    """Gilbert and Mosteller's equation, times the chance that no later draw beats h."""
    j = np.arange(1, m)
    return brentq(
        lambda h: (binom.pmf(j, m - 1, h) / j).sum() - (1 - h) ** (m - 1),
        1e-9,
        0.6,
        xtol=1e-15,
    )


def chance_of_missing(thresholds):
    """Under rising thresholds for a draw that is the best so far, by their formula."""
    n, d = len(thresholds), 1 - np.array(thresholds)
    wins = (1 - d[0] ** n) / n
    for r in range(1, n):
        wins += (d[:r] ** r / r - d[:r] ** n / n).sum() / (n - r) - d[r] ** n / n
    return 1 - wins


@slow
@pytest.mark.parametrize(
    "lengths",
    [[*range(5, 41), 1000], pytest.param(range(41, 1000), marks=very_slow)],
    ids=["short", "long"],
)
def test_not_the_best_agrees_with_gilbert_and_mosteller_for_every_n(lengths):
    backwards = [1.0, *map(published_threshold, range(2, max(lengths) + 1))]
    for n in lengths:
        turn, cost = numerical.threshold(n, loss=best(1)), value(n, loss=best(1))
        assert abs(turn - backwards[n - 1]) < turn.error < 1e-4 * turn
        assert abs(cost - chance_of_missing(backwards[:n][::-1])) < cost.error < 1e-5


@pytest.mark.parametrize("smallest", [1e-300, 1e-30, 1e-3, 0.02, 1])
def test_only_the_smallest_past_value_moves_that_threshold(smallest):
    found = threshold(150, [*np.linspace(smallest, 1, 100)], loss=best(1))
    assert found == pytest.approx(
        min(smallest, published_threshold(50)), rel=1e-5, abs=0
    )


def test_when_nothing_matters_every_draw_is_kept():
    for history, loss in [([0, 0, 0.5], best(2)), ([0.5], lambda rank: 1)]:
        assert threshold(20, history, loss=loss) == 1
        assert value(20, history, loss=loss).value == 1
        assert optimal_rule_for(loss)(20, history, 0.99)


@slow
@pytest.mark.parametrize(
    ("n", "count", "cost", "turn"),
    [
        (10, 2, "0.16015", "0.11295"),
        (100, 2, "0.19562", "0.01092"),
        (1000, 2, "0.1991", None),
        (10, 3, "0.0616", None),
        (100, 3, "0.094", None),
    ],
)
def test_the_best_two_and_three_agree_with_a_separate_program(n, count, cost, turn):
    """It used the trapezoid rule on a whole cube, with running sums along each axis."""
    found = value(n, loss=best(count)), numerical.threshold(n, loss=best(count))
    for ours, theirs in zip(found, (cost, turn), strict=True):
        assert ours.error < 1e-4
        assert theirs is None or f"{ours:.{len(theirs) - 2}f}" == theirs


@slow
def test_a_past_value_of_0_or_1_leaves_a_game_that_we_know():
    after = value(52, [0, 1], loss=best(3))
    assert abs(after - value(50, loss=best(2))) < after.error < 1e-4


@pytest.mark.parametrize("seed", range(12))
def test_the_grids_agree_with_quadrature(seed):
    history = np.random.default_rng(seed).random(seed % 4)
    n = len(history) + 4 - seed // 6
    loss = random_loss(n, seed) if seed % 3 else best(1 + seed // 3 % 3)
    for call in ("value", "threshold"):
        found = getattr(numerical, call)(n, history, loss=loss)
        other = getattr(quadrature, call)(n, history, loss=loss)
        assert abs(found - other) < found.error + other.error < 1e-3


@slow
@pytest.mark.parametrize(("n", "history"), [(7, []), (8, []), (10, [0.1, 0.1, 0.7])])
def test_the_rank_as_a_loss_agrees_with_the_ranks_own_kernel(n, history):
    for call in (numerical.value, numerical.threshold):
        found, rank = call(n, history, loss=range(1, n + 1)), call(n, history, tol=2e-5)
        assert abs(found - rank) < found.error + rank.error < 2e-3


def test_past_values_that_do_not_matter_leave_quadrature_in_reach():
    history = np.linspace(0.2, 1, 997)
    found = value(1000, history, loss=best(2))
    assert found == value(5, history[:2], loss=best(2))
    assert found.error < 1e-8


def test_a_tolerance_is_checked_against_the_error():
    assert value(10, loss=best(1), tol=1e-4) == value(10, loss=best(1))
    for call in (value, threshold):
        with pytest.raises(ValueError, match=r"^tol must be .* at least \de-06"):
            call(10, loss=best(1), tol=1e-9)


@slow
@pytest.mark.parametrize(
    ("n", "loss", "games"),
    [
        (5, best(2), 300_000),
        (12, best(1), 300_000),
        (30, lambda rank: min(rank, 4), 100_000),
        pytest.param(7, lambda rank: rank**2, 10**6, marks=very_slow),
        pytest.param(7, best(6), 10**6, marks=very_slow),
        pytest.param(100, best(3), 300_000, marks=very_slow),
        pytest.param(1000, best(2), 100_000, marks=very_slow),
    ],
)
def test_real_games_earn_the_value(n, loss, games):
    played = simulate(optimal_rule_for(loss), n, games, seed=n, loss=loss)
    assert abs(played - value(n, loss=loss)) < 4 * played.error


@slow
def test_a_batch_stops_where_gilbert_and_mosteller_do():
    n, draws = 200, deal(200, 5000, seed=1)
    turns = [*map(published_threshold, range(n, 1, -1)), 1]
    keeps = (draws == np.minimum.accumulate(draws, axis=1)) & (draws <= turns)
    keeps[:, -1] = True
    theirs = np.bincount(keeps.argmax(axis=1), minlength=n)
    ours = tally(optimal_rule_for(best(1)), n, 5000, seed=1).stops
    # A draw within a hair of its threshold may go either way.
    assert abs(ours - theirs).sum() <= 6


@slow
@pytest.mark.parametrize(
    ("n", "loss"), [(6, lambda rank: rank**2), (12, best(2)), (9, best(3))]
)
def test_the_rule_keeps_up_to_the_threshold_and_a_batch_plays_alike(n, loss):
    rule, generator = optimal_rule_for(loss), np.random.default_rng(n)
    for passed in (0, 2, n - 4, n - 2):
        history = generator.random(passed)
        turn = threshold(n, history, loss=loss)
        for factor in (0.5, 0.99, 1, 1 + 1e-9, 1.01, 1.5):
            assert rule(n, history, min(1, turn * factor)) == (factor <= 1)
    one_by_one = tally(lambda *turn: rule(*turn), n, 60, seed=1)
    assert tally(rule, n, 60, seed=1) == one_by_one


def test_the_rule_decides_the_end_of_a_game_too_long_to_solve_whole():
    loss, history = (
        [rank**2 for rank in range(12)],
        [Fraction(k, 11) for k in range(10)],
    )
    rule, turn = optimal_rule_for(loss), threshold(12, history, loss=loss)
    assert rule(12, history, turn)
    assert not rule(12, history, turn + 1e-6)


def test_a_tiny_chance_of_gain_is_not_rounded_away():
    # Passing wins only if a later draw is under 1e-30. A beaten draw never wins.
    assert stop_loss([0, *[1] * 20], 1, 0.5, 20) == 1
    assert not optimal_rule_for(best(1))(21, [1e-30], 0.5)
    assert optimal_rule_for(best(1))(21, [1e-30], 1e-31)
