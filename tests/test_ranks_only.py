import math
from fractions import Fraction
from itertools import permutations, product

import pytest

from robbins_lib import ranks_only_thresholds, ranks_only_value
from robbins_lib._play.rules import secretary_thresholds
from robbins_lib.game import rank


def average_over_all_orders(thresholds, loss=range(1, 100)):
    n, total = len(thresholds), 0
    for order in permutations(range(1, n + 1)):
        total += next(
            loss[x - 1]
            for k, x in enumerate(order)
            if rank(x, order[:k]) <= thresholds[k]
        )
    return Fraction(total, math.factorial(n))


def test_the_start_of_oeis_a330250():
    scaled = [math.factorial(n) * ranks_only_value(n) for n in range(1, 7)]
    assert scaled == [1, 3, 10, 45, 246, 1596]


@pytest.mark.parametrize("n", range(1, 9))
def test_the_thresholds_earn_the_value(n):
    assert isinstance(ranks_only_value(n), Fraction)
    assert average_over_all_orders(ranks_only_thresholds(n)) == ranks_only_value(n)


def test_no_other_thresholds_do_better():
    every_choice = product(*(range(k + 1) for k in range(1, 5)), [5])
    assert min(map(average_over_all_orders, every_choice)) == ranks_only_value(5)


def test_values_rise_towards_the_product():
    values = [ranks_only_value(n) for n in [*range(1, 60), 1000, 10_000]]
    assert values == sorted(set(values))
    assert 0 < 3.8695192413979995 - values[-1] < 0.005


def test_a_million_draws_continue_the_exact_values():
    found = ranks_only_value(10**6)
    assert abs(found - 3.8694550145) < found.error < 1e-8
    assert len(ranks_only_thresholds(10**6)) == 10**6
    with pytest.raises(ValueError, match=r"^n must be from 1 to 1000000"):
        ranks_only_value(10**6 + 1)


@pytest.mark.parametrize("n", [*range(1, 12), 100, 1000, 20_000])
def test_not_the_best_is_the_classical_secretary_problem(n):
    def loss(rank):
        return rank > 1

    thresholds = ranks_only_thresholds(n, loss=loss)
    assert thresholds == secretary_thresholds(n)
    passes = thresholds.count(0)
    wins = passes / n * math.fsum(1 / k for k in range(passes, n)) if passes else 1 / n
    assert float(ranks_only_value(n, loss=loss)) == pytest.approx(1 - wins, abs=1e-11)


@pytest.mark.parametrize("loss", [[0, 0, 1, 1, 1], [1, 4, 9, 16, 25], [-1, 0, 0, 0, 7]])
def test_no_other_thresholds_do_better_for_a_loss(loss):
    every_choice = product(*(range(k + 1) for k in range(1, 5)), [5])
    least = min(average_over_all_orders(each, loss) for each in every_choice)
    assert ranks_only_value(5, loss=loss) == least
    assert average_over_all_orders(ranks_only_thresholds(5, loss=loss), loss) == least


@pytest.mark.parametrize("n", [1, 2, 30, 100, 300])
def test_the_rank_as_a_loss_is_the_rank(n):
    found = ranks_only_value(n, loss=range(1, n + 1))
    assert abs(Fraction(found) - ranks_only_value(n)) <= getattr(found, "error", 0)
    assert ranks_only_thresholds(n, loss=range(1, n + 1)) == ranks_only_thresholds(n)


def test_a_constant_loss_keeps_anything_and_a_long_game_needs_a_level_one():
    assert ranks_only_thresholds(3, loss=[2, 2, 2]) == (1, 2, 3)
    assert ranks_only_value(3, loss=[2, 2, 2]) == 2
    with pytest.raises(ValueError, match=r"^n must be at most 2,236 for any loss"):
        ranks_only_value(2237, loss=lambda rank: rank)
