import math
from fractions import Fraction
from itertools import permutations, product

import pytest

from robbins_lib import ranks_only_thresholds, ranks_only_value
from robbins_lib.game import rank


def average_over_all_orders(thresholds):
    n, total = len(thresholds), 0
    for order in permutations(range(1, n + 1)):
        total += next(
            x for k, x in enumerate(order) if rank(x, order[:k]) <= thresholds[k]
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
