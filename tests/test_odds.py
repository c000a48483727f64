"""The odds: closed forms against grids, both against the best cost and real games."""

import json
from fractions import Fraction
from itertools import combinations_with_replacement

import numpy as np
import pytest
import sympy as sp

from robbins_lib import (
    as_dict,
    odds,
    optimal_rule,
    optimal_rule_for,
    quadrature,
    tally,
    threshold,
    value,
)
from robbins_lib._base.loss import checked_for_odds
from robbins_lib.exact._odds import exact_odds
from robbins_lib.numerical._losses import chances_on_grids

from .test_losses import random_loss

slow, very_slow = pytest.mark.slow, pytest.mark.very_slow


def test_two_draws_by_hand():
    # Keep x1 up to 1/2. Each choice is wrong on a triangle of area 1/8.
    found = odds(2)
    assert [*map(float, found.ranks + found.stops)] == [3 / 4, 1 / 4, 1 / 2, 1 / 2]
    assert [*map(float, odds(3, [0.25, 0.5]).ranks)] == [1 / 4, 1 / 4, 1 / 2]
    assert [*map(float, odds(1).stops)] == [1]


def test_the_closed_forms_add_up_exactly():
    chances = exact_odds((1, 2, 3), ())
    assert sp.expand(sum(chances[:3])) == sp.expand(sum(chances[3:])) == 1
    mean = chances[0] + 2 * chances[1] + 3 * chances[2]
    assert sp.expand(mean) == sp.Rational(341, 144) - 13 * sp.sqrt(13) / 48


@pytest.mark.parametrize(
    "loss",
    [
        [1, 2, 3],
        [0, 0, 1],
        [2, 2, 2, 2],
        [0, 1, 1, 1],
        pytest.param([1, 2, 3, 4], marks=slow),
        pytest.param([0, 1, 1, 2], marks=slow),
        pytest.param([0, 0, 0, 1], marks=slow),
        *(pytest.param(random_loss(4, seed), marks=very_slow) for seed in range(4)),
    ],
    ids=lambda loss: ",".join(map(str, loss)),
)
def test_the_closed_forms_agree_with_the_grids_and_the_best_cost(loss):
    n, quarters = len(loss), [Fraction(i, 4) for i in range(5)]
    for k in range(n):
        for history in combinations_with_replacement(quarters, k):
            found = odds(n, history, loss=loss)
            on_grids = chances_on_grids(*checked_for_odds(n, history, loss)[1:])
            for chance, other in zip(found.ranks + found.stops, on_grids, strict=True):
                assert chance.grade == "exact"
                assert abs(chance - other) <= other.error < 1e-2
            mean = np.dot(found.ranks, np.array(loss, float))
            assert mean == pytest.approx(float(value(n, history, loss=loss)), abs=1e-13)
            assert found.stops[k].value == pytest.approx(
                threshold(n, history, loss=loss)
            )


@slow
@pytest.mark.parametrize(("n", "history"), [(4, []), (6, [0.3, 0.6])])
def test_the_chance_of_a_rank_is_the_slope_of_the_best_cost(n, history):
    step, ranks = 1e-3, np.arange(1, n + 1)
    for rank, chance in enumerate(odds(n, history).ranks, 1):
        over, under = (
            quadrature.value(n, history, loss=ranks + side * (ranks == rank))
            for side in (step, -step)
        )
        assert abs((over - under) / (2 * step) - chance) < chance.error + 1e-5


@slow
@pytest.mark.parametrize(
    ("n", "loss"), [(4, None), (5, None), (6, [0, 0, 1, 1, 1, 1]), (7, range(1, 8))]
)
def test_real_games_have_those_odds(n, loss):
    games, found = 400_000, odds(n, loss=loss)
    rule = optimal_rule if loss is None else optimal_rule_for(loss)
    played = tally(rule, n, games, seed=n)
    for chance, count in zip(
        found.ranks + found.stops, played.ranks + played.stops, strict=True
    ):
        assert chance.error < 1e-3
        assert abs(count / games - chance) < chance.error + 4 * (chance / games) ** 0.5


@slow
def test_six_draws_have_the_mean_rank_v6():
    found = odds(6)
    assert all(each.grade == "numerical" and each.error < 5e-4 for each in found.ranks)
    assert np.dot(found.ranks, range(1, 7)) == pytest.approx(float(value(6)), abs=1e-5)
    assert sum(found.ranks) == pytest.approx(1) == sum(found.stops)


def test_a_loss_with_no_closed_form_gets_numerical_odds():
    assert odds(3, loss=np.sqrt).ranks[0].grade == "numerical"


@pytest.mark.parametrize(("n", "passed"), [(8, 0), (13, 11), (10**9, 0)])
def test_a_longer_game_is_refused_before_its_loss_is_read(n, passed):
    with pytest.raises(ValueError, match=r"^n .* 7 draws to come, after at most 10"):
        odds(n, [0.5] * passed, loss=lambda rank: 1 / 0)


def test_the_table_has_a_row_for_each_rank_and_hides_no_chance():
    *rows, grade = str(odds(2, [1e-20])).splitlines()[1:]
    cells = [[float(cell) for cell in row.split()] for row in rows]
    assert cells == [[1, 1e-20, 0], [2, 1, 1]]
    assert "exact" in grade
    data = json.loads(json.dumps(as_dict(odds(2))))
    assert [each["value"] for each in data["ranks"]] == [0.75, 0.25]


@slow
@pytest.mark.parametrize("history", [[0.1, 0.4, 0.9], [0.2, 0.5, 0.8], [0.3, 0.6, 0.7]])
def test_where_keeping_and_passing_tie_the_odds_follow_the_threshold(history):
    loss = [0, 1, 1, 1, 2]
    assert threshold(5, history, loss=loss) == pytest.approx(history[-1])
    stop = odds(5, history, loss=loss).stops[3]
    assert abs(stop - history[-1]) <= stop.error
