from itertools import product

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import minimize
from scipy.stats import sem

from robbins_lib import (
    deal,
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


@pytest.mark.parametrize("n", [1, 2, 3, 10, 40])
def test_the_rank_as_a_loss_gives_the_ranks_answers(n):
    loss = [3 * rank - 5 for rank in range(1, n + 1)]
    assert memoryless_value(n, loss=loss) == pytest.approx(3 * memoryless_value(n) - 5)
    assert memoryless_thresholds(n, loss=loss) == pytest.approx(
        memoryless_thresholds(n)
    )


def loss_of_three(a, b, q):
    """Straight from the rules: integrate over the kept value, with the others below it
    or above. A passed draw lies above its threshold."""

    def density(y):
        def passed(turn):
            return [1 - max(y, turn), max(y - turn, 0)]

        free = [1 - y, y]
        ways = [
            (y <= a, free, free),
            (y <= b, passed(a), free),
            (1, passed(a), passed(b)),
        ]
        return sum(kept * np.convolve(one, other) @ q for kept, one, other in ways)

    return quad(density, 0, 1, points=[a, b])[0]


@pytest.mark.parametrize("loss", [[0, 1, 1], [0, 0, 1], [1, 4, 9], [0, 1, 1000]])
def test_no_thresholds_do_better_for_a_loss(loss):
    a, b, last = memoryless_thresholds(3, loss=loss)
    least = memoryless_value(3, loss=loss)
    assert (loss_of_three(a, b, loss), last) == pytest.approx((least, 1))
    nearby = product([a - 1e-3, a, a + 1e-3], [b - 1e-3, b, b + 1e-3])
    for other in [*nearby, *product(np.linspace(0.05, 0.95, 7), repeat=2)]:
        assert loss_of_three(*other, loss) >= least - 1e-9 * loss[-1]


@pytest.mark.slow
@pytest.mark.parametrize(("n", "count"), [(12, 6), (1000, 1)])
def test_real_games_earn_the_value_of_a_loss(n, count):
    def loss(rank):
        return rank > count

    draws = deal(n, 10**7 // n, seed=1)
    stops = (draws <= memoryless_thresholds(n, loss=loss)).argmax(axis=1)
    misses = loss((draws <= np.take_along_axis(draws, stops[:, None], 1)).sum(axis=1))
    assert abs(misses.mean() - memoryless_value(n, loss=loss)) < 4 * sem(misses)


def test_a_constant_loss_keeps_anything_and_a_long_game_needs_a_level_one():
    assert memoryless_thresholds(3, loss=[2, 2, 2]) == (1, 1, 1)
    with pytest.raises(ValueError, match=r"^n must be at most 100 .* allows 1,000"):
        memoryless_value(101, loss=lambda rank: rank > 4)
