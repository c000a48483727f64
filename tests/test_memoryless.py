from itertools import product

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from robbins_lib import (
    memoryless,
    memoryless_thresholds,
    memoryless_value,
    printed,
    ranks_only_value,
    value,
)

rising = st.lists(st.floats(0, 0.95), max_size=12).map(lambda a: [*sorted(a), 1])


def precise_rank(a):
    """The paper's formula in mpmath, with running sums in 1 - a, not in a."""
    total, reach, passed, room, density = 1, 1, 0, 0, 0
    for threshold in a:
        above = 1 - threshold
        past = room - 2 * passed * above + above**2 * density
        total += reach * ((len(a) - passed - 1) * threshold**2 + past) / 2
        if above:
            reach, passed = reach * above, passed + 1
            room, density = room + above, density + 1 / above
    return total


@given(rising)
def test_expected_rank_is_the_papers_formula(a):
    assert memoryless.expected_rank(a) == pytest.approx(printed.memoryless_rank(a))


@given(rising)
def test_gradient_is_the_slope_of_that_formula(a):
    with mpmath.workdps(50):
        a, step = [*map(mpmath.mpf, a)], mpmath.mpf("1e-20")
        moved = ([*a[:k], a[k] + step, *a[k + 1 :]] for k in range(len(a) - 1))
        slopes = [float((precise_rank(b) - precise_rank(a)) / step) for b in moved]
    assert memoryless.gradient(a).tolist() == pytest.approx(slopes, abs=1e-10)


@pytest.mark.parametrize("n", printed.TABLE_1)
def test_table_1(n):
    assert round(memoryless_value(n), 4) == printed.TABLE_1[n]


@pytest.mark.parametrize("seed", range(5))
def test_a_general_minimiser_finds_the_same_from_anywhere(seed):
    def cost(a):
        return printed.memoryless_rank([*sorted(a), 1])

    start = np.random.default_rng(seed).random(5)
    found = minimize(cost, start, bounds=[(0, 0.999)] * 5, tol=1e-13)
    assert found.fun == pytest.approx(memoryless_value(6), abs=1e-10)
    assert [*sorted(found.x), 1] == pytest.approx(memoryless_thresholds(6), abs=1e-5)


@pytest.mark.slow
def test_ten_thousand_thresholds_converge_to_the_last():
    with mpmath.workdps(50):
        a = [*map(mpmath.mpf, memoryless_thresholds(10_000))]
        here = precise_rank(a)
        for k, factor in product([0, 5000, 9996, 9997, 9998], [1 - 1e-9, 1 + 1e-9]):
            assert precise_rank([*a[:k], a[k] * factor, *a[k + 1 :]]) > here
    assert memoryless_value(10_000) == pytest.approx(float(here), abs=1e-10, rel=0)


def test_values_rise_between_the_best_rule_and_ranks_only():
    values = [memoryless_value(n) for n in [*range(1, 200), 10_000, 100_000]]
    assert values == sorted(set(values))
    assert values[-1] < 2.3268
    for n in (3, 4):
        assert float(value(n)) < memoryless_value(n) < ranks_only_value(n)


def test_failure_to_converge_raises(monkeypatch):
    memoryless._optimise.cache_clear()
    monkeypatch.setattr(memoryless, "_MOST_EVALUATIONS", 3)
    for call in (memoryless_value, memoryless_thresholds):
        with pytest.raises(RuntimeError, match="n = 50 did not converge"):
            call(50)


@pytest.mark.parametrize("call", [memoryless.expected_rank, memoryless.gradient])
@pytest.mark.parametrize(
    "bad",
    [
        [],
        [0.5],
        [0.6, 0.5, 1],
        [-0.1, 1],
        [1, 1],
        [np.nan, 1],
        [[[1]]],
        1,
        "a",
        [1j, 1],
    ],
)
def test_bad_thresholds(call, bad):
    with pytest.raises((TypeError, ValueError), match=r"^thresholds "):
        call(bad)
