"""The grid solver: its answers, its stated errors, and its refusals."""

import math
import re
from itertools import combinations_with_replacement

import numba
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from robbins_lib import numerical, quadrature, threshold, value
from robbins_lib._jit import filling, multisets
from robbins_lib.numerical import _floats

LONG = np.random.default_rng(1).random(100)
HISTORIES = {
    "none": [],
    "one": [0.2],
    "ends": [0, 5e-324, 1 - 1e-16, 1],
    "close": [0.3, 0.3 + 1e-13, 0.3 + 1e-11, 0.3 + 1e-7],
    "few": LONG[:6] / 2,
    "tied": [0.27] * 60 + [0.61] * 40,
    "long": LONG,
    "low": LONG / 7,
}
each_history = pytest.mark.parametrize("history", HISTORIES.values(), ids=HISTORIES)
draws = st.floats(0, 1) | st.sampled_from([0, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 1])


def assert_agree(one, other):
    assert abs(one.value - other.value) <= one.error + other.error


@pytest.mark.parametrize("size", [1, 2, 4])
def test_the_numbering_visits_every_sorted_tuple_once(size):
    terms = multisets.number_terms(5, size)
    ordered = sorted(
        combinations_with_replacement(range(6), size), key=lambda t: t[::-1]
    )
    points, row = np.zeros(size, np.int64), np.empty(6, np.int64)
    for number, expected in enumerate(ordered):
        assert (
            tuple(points) == tuple(multisets.numbered(number, size, terms)) == expected
        )
        multisets.gather(row, np.arange(len(ordered)), points[1:], terms)
        assert row[points[0]] == number
        multisets.advance(points)


@given(st.lists(draws, max_size=8), st.integers(1, 3))
def test_the_last_three_draws_agree_with_quadrature(history, m):
    n = len(history) + m
    assert_agree(numerical.value(n, history), quadrature.value(n, history))
    assert_agree(numerical.threshold(n, history), quadrature.threshold(n, history))


@pytest.mark.parametrize("history", [LONG[:30], [0.27] * 12 + [0.61] * 8])
def test_a_long_history_agrees_with_quadrature(history):
    n = len(history) + 3
    assert_agree(numerical.value(n, history), quadrature.value(n, history))
    assert_agree(numerical.threshold(n, history), quadrature.threshold(n, history))


def test_the_error_covers_the_exact_value_on_every_grid():
    for cells in [*range(12, 300), 3000, 30_000]:
        assert_agree(numerical.on_grid(4, cells=cells), value(4))


@pytest.mark.parametrize("tol", [1, 1e-3, 1e-6, 1e-9, 2e-13])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_tolerance_is_met_in_the_exact_cases(n, tol):
    found = numerical.value(n, tol=tol)
    assert abs(found.value - value(n).value) <= found.error <= tol
    assert abs(numerical.threshold(n, tol=max(tol, 1e-12)).value - threshold(n)) <= max(
        tol, 1e-12
    )


@each_history
@pytest.mark.parametrize(
    ("m", "tight"), [(4, 1e-10), (5, 1e-7), (6, 3e-5), (7, 4e-4), (8, 2e-3)]
)
def test_the_error_covers_a_tighter_run(history, m, tight):
    n = len(history) + m
    best = value(n, history, tol=tight)
    for factor in (6, 40, 1000):
        rough = value(n, history, tol=factor * tight)
        assert abs(rough.value - best.value) <= rough.error <= factor * tight


@pytest.mark.parametrize("m", [9, 10])
@pytest.mark.parametrize("history", [[], [0.15, 0.4], LONG], ids=len)
def test_the_error_covers_a_tighter_run_with_many_draws(history, m):
    n = len(history) + m
    best = value(n, history, tol=5e-3 if len(history) > 2 else 1e-3)
    rough = value(n, history, tol=1)
    assert best.error < rough.error
    assert abs(rough.value - best.value) <= rough.error


@each_history
def test_keeping_is_cheaper_just_below_the_threshold_and_dearer_above(history):
    history = history[:99]
    n, tol = len(history) + 6, 1e-5
    turn = threshold(n, history, tol=tol)
    for x, sign in [(turn - tol, -1), (turn + tol, 1)]:
        if 0 <= x <= 1:
            keep = 1 + sum(past < x for past in history) + 5 * x
            assert np.sign(keep - value(n, [*history, x], tol=1e-7).value) == sign


@settings(max_examples=20)
@given(st.lists(draws, max_size=4), st.integers(4, 7))
def test_a_past_0_adds_a_rank_and_a_past_1_nothing(history, m):
    n = len(history) + m
    plain = value(n, history, tol=1e-3).value
    assert value(n + 2, [1, *history, 0], tol=1e-3).value == pytest.approx(
        plain + 1, abs=2e-3
    )


@given(
    st.lists(draws, max_size=6) | st.sampled_from([*HISTORIES.values()]).map(list),
    st.sampled_from([(4, 500), (5, 150), (6, 50), (7, 25)]),
    st.integers(0, 1),
)
def test_trimming_the_grid_does_not_change_the_answer(history, size, kind):
    (m, d), past = size, np.sort(np.array(history, float))
    law = numerical._laws(history, m)[kind if len(history) < 10 else 1]
    trimmed = numerical._trimmed(law.grid(d), history, m)
    assume(len(trimmed) < len(law.grid(d)))
    assert _floats.best_cost(past, m, trimmed) == pytest.approx(
        _floats.best_cost(past, m, law.grid(d)), abs=1e-14, rel=0
    )


def test_the_answer_depends_on_neither_threads_nor_jobs(monkeypatch):
    usual = numerical.on_grid(7, [0.3], cells=20)
    monkeypatch.setattr(filling, "_NANOSECONDS_A_JOB", 5000)
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 3)
    assert numerical.on_grid(7, [0.3], cells=20) == usual


@pytest.mark.parametrize("call", [numerical.value, numerical.threshold])
@pytest.mark.parametrize("m", range(1, 11))
@each_history
def test_a_refusal_comes_first_and_names_a_tolerance_that_fits(
    call, m, history, monkeypatch
):
    grids = []

    def note(_, m, grid):
        grids.append(8 * math.comb(len(grid) + max(m - 3, 0), max(m - 3, 0)))
        return len(history) / 2 + 1.3

    monkeypatch.setattr(_floats, "best_cost", note)
    monkeypatch.setattr(numerical, "_turn", numerical._turn.__wrapped__)
    with pytest.raises(ValueError, match=r"^tol .* within reach") as refusal:
        call(len(history) + m, history, tol=1e-16)
    assert not grids
    least = float(re.search(r"at least (\S+),", str(refusal.value))[1])
    assert call(len(history) + m, history, tol=least).error <= least
    assert max(grids, default=0) < 3e9
