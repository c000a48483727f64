"""Laws of the game that must hold after every history."""

from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import fixed_quad

from robbins_lib import exact_threshold, optimal_rule, threshold, value
from robbins_lib.game import last_draw_cost, stop_cost

# Twelfths bring ties, both ends, and the corners of the regions.
twelfths = st.integers(0, 12).map(lambda i: Fraction(i, 12))
draws = st.floats(0, 1) | twelfths


@st.composite
def positions(draw, to_come=1, most=4):
    n = draw(st.integers(to_come, most))
    return n, draw(st.lists(draws, max_size=n - to_come))


@given(positions(), st.data())
def test_the_order_of_the_history_does_not_matter(position, data):
    n, history = position
    shuffled = data.draw(st.permutations(history))
    assert value(n, shuffled) == value(n, history)
    assert threshold(n, shuffled) == threshold(n, history)


@given(draws, draws)
def test_the_formula_for_h3_is_symmetric_and_holds_everywhere(a, b):
    h3, a, b = exact_threshold(4, 3), Fraction(a), Fraction(b)
    here = h3.subs({"x1": a, "x2": b})
    assert here == h3.subs({"x1": b, "x2": a})
    assert float(here) == pytest.approx(threshold(4, [a, b]), abs=1e-14)


def cost_with_threshold(n, history, turn):
    def cost(x):
        if x <= turn:
            return stop_cost(history, x, n - len(history))
        return value(n, [*history, x]).value

    edges = sorted({0.0, 1.0, float(turn), *map(float, history)})
    return sum(
        fixed_quad(lambda xs: [cost(x) for x in xs], left, right, n=24)[0]
        for left, right in pairwise(edges)
    )


@settings(max_examples=30)
@given(positions(to_come=2), draws)
def test_no_threshold_beats_the_derived_one(position, other):
    n, history = position
    best = cost_with_threshold(n, history, threshold(n, history))
    assert best == pytest.approx(value(n, history).value, abs=1e-5)
    assert cost_with_threshold(n, history, other) >= best - 1e-5


@given(positions(to_come=2), draws)
def test_the_rule_takes_the_cheaper_choice(position, x):
    n, history = position
    history, x = [float(past) for past in history], float(x)
    regret = stop_cost(history, x, n - len(history)) - value(n, [*history, x]).value
    assert regret <= 1e-12 if optimal_rule(n, history, x) else regret >= -1e-12


@given(positions(most=3))
def test_a_past_one_is_no_rival_and_a_past_zero_always_wins(position):
    n, history = position
    plain = value(n, history).value
    assert value(n + 1, [*history, 1]).value == pytest.approx(plain, abs=1e-14)
    assert value(n + 1, [*history, 0]).value == pytest.approx(plain + 1, abs=1e-14)


@given(positions(to_come=2), draws, draws)
def test_raising_a_past_value_helps_a_little(position, a, b):
    n, history = position
    low, high = sorted([a, b])
    gain = value(n, [*history, low]).value - value(n, [*history, high]).value
    assert -1e-14 <= gain <= (n - len(history) - 1) * (high - low) + 1e-14


@given(st.lists(twelfths, max_size=9), twelfths)
def test_the_last_real_threshold_is_the_median_even_with_ties(history, x):
    rivals = sum(1 - past for past in history)
    vertices = [Fraction(1 + rivals - i, 2) for i in range(len(history) + 1)]
    median = sorted([*history, *vertices])[len(history)]
    for draw in (x, median, median + Fraction(1, 10**9)):
        keeps = stop_cost(history, draw, 2) <= last_draw_cost([*history, draw])
        assert keeps == (draw <= median)


@pytest.mark.parametrize(
    ("history", "before", "after"),
    [(["1/3"], -1, 0), (["2/3"], 0, 1), (["1/2", "1/2"], -1, 1)],
)
def test_the_jump_of_the_regret_at_a_stuck_threshold(history, before, after):
    history = [Fraction(past) for past in history]
    at, above = history[0], history[0] + Fraction(1, 10**15)
    regrets = [
        stop_cost(history, x, 2) - last_draw_cost([*history, x]) for x in (at, above)
    ]
    assert regrets == pytest.approx([before, after])
    assert threshold(len(history) + 2, history) == pytest.approx(at)


def test_g2_has_a_crease_at_the_centre_of_the_square():
    left, centre, right = (value(4, [x, 0.5]).value for x in (0.4999, 0.5, 0.5001))
    slopes = (centre - left) * 10**4, (right - centre) * 10**4
    assert slopes == pytest.approx((-3 / 2, -1 / 2), abs=1e-3)
