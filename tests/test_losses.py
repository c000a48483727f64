"""Any loss of the rank: the exact route against quadrature and real games."""

from fractions import Fraction
from itertools import accumulate, combinations_with_replacement
from math import comb, sqrt

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import sem

from robbins_lib import (
    _algebra,
    deal,
    evaluate,
    exact,
    exact_threshold,
    exact_value,
    memoryless_value,
    numerical,
    odds,
    optimal_rule_for,
    quadrature,
    ranks_only_thresholds,
    simulate,
    threshold,
    value,
)
from robbins_lib.exact import _first_draw
from robbins_lib.piecewise import Piece, Pieces

slow, very_slow = pytest.mark.slow, pytest.mark.very_slow
SIXTHS = [Fraction(i, 6) for i in range(7)]


def random_loss(n, seed):
    """About a third of its steps are level."""
    generator = np.random.default_rng([n, seed])
    steps = generator.integers(-10, 30, n).clip(0).tolist()
    return [Fraction(each - 20, 7) for each in accumulate(steps)]


@pytest.mark.parametrize(
    "loss",
    [
        [5],
        [2, 2, 2, 2],
        pytest.param([0, 0, 0, 1], id="h1 of degree six"),
        pytest.param([0, 1, 1, 1], id="h2 jumps at 0"),
        *(random_loss(n, seed) for n in (2, 3) for seed in range(5)),
        pytest.param([0, 1, 1, 2], id="h3 jumps", marks=slow),
        pytest.param([1, 2, 3, 3], id="an arcsine", marks=very_slow),
        pytest.param([0, 1, 1, 6], id="the root of a square", marks=very_slow),
        pytest.param([0, 1, 10**6, 10**12], id="the steepest", marks=very_slow),
        *(pytest.param(random_loss(4, seed), marks=very_slow) for seed in range(8)),
    ],
    ids=lambda loss: ",".join(map(str, loss)),
)
def test_the_three_routes_agree(loss):
    n, generator = len(loss), np.random.default_rng(0)
    for k in range(n):
        formula = exact_threshold(n, k + 1, loss=loss)
        assert not formula.atoms(sp.Float)
        # Sixths bring ties, both ends, and pairs that add up to 1.
        scattered = generator.integers(0, 998, (8, k)).tolist() if k else []
        for history in [
            *combinations_with_replacement(SIXTHS, k),
            *([Fraction(i, 997) for i in row] for row in scattered),
        ]:
            cost, turn = value(n, history, loss=loss), threshold(n, history, loss=loss)
            assert cost.grade == "exact"
            checked = quadrature.value(n, history, loss=loss)
            assert abs(cost - checked) <= checked.error / 10 + cost.error
            assert abs(turn - quadrature.threshold(n, history, loss=loss)) < 1e-9
            point = dict(zip(sp.symbols(f"x1:{k + 1}"), sp.S(history), strict=True))
            assert float(formula.xreplace(point)) == pytest.approx(turn, abs=1e-14)
    assert not exact_value(n, loss=loss).atoms(sp.Float, sp.Integral)
    played = simulate(optimal_rule_for(loss), n, 200_000, seed=n, loss=loss)
    assert abs(played - value(n, loss=loss)) <= 4 * played.error


@pytest.mark.parametrize("n", [2, 3, pytest.param(4, marks=slow)])
def test_the_rank_in_other_units_gives_the_books_own_formulas(n):
    scale, shift = Fraction(1_000_003 * 1_000_033, 10**30), -(10**20)

    def loss(rank):
        return scale * rank + shift

    for k in range(1, n + 1):
        assert exact_threshold(n, k, loss=loss) == exact_threshold(n, k)
        assert exact_threshold(n, k, loss=lambda rank: rank) == exact_threshold(n, k)
    assert sp.expand(exact_value(n, loss=loss) - exact_value(n) * scale) == shift


@pytest.mark.parametrize(
    "loss", [[0, 2, 3], [0, 0, 1], pytest.param([0, 0, 1, 1], marks=slow)]
)
def test_a_shift_or_a_positive_factor_changes_no_threshold(loss):
    n, other = len(loss), [Fraction(3, 7) * each - 5 for each in loss]
    for k in range(1, n + 1):
        assert exact_threshold(n, k, loss=other) == exact_threshold(n, k, loss=loss)
    in_floats = [sqrt(2) * each + 0.1 for each in loss]
    for history in ([], [0.1], [0.8]):
        turn = threshold(n, history, loss=in_floats)
        assert turn == pytest.approx(threshold(n, history, loss=loss), abs=1e-8)


def gilbert_and_mosteller(to_follow):
    def excess(b):
        terms = range(1, to_follow + 1)
        return sum(comb(to_follow, j) * (1 / b - 1) ** j / j for j in terms) - 1

    return 1 - brentq(excess, 0.1, 1, xtol=1e-15)


@pytest.mark.parametrize("to_follow", [1, 2, 3])
@pytest.mark.parametrize("history", [[], [0.9], [0.4], [0.05], np.linspace(0.3, 1, 10)])
def test_not_the_best_gives_gilbert_and_mostellers_thresholds(to_follow, history):
    n = len(history) + 1 + to_follow
    expected = min([gilbert_and_mosteller(to_follow), *history])
    found = threshold(n, history, loss=lambda rank: rank > 1)
    assert found == pytest.approx(expected, abs=1e-12 if n <= 4 else 1e-9)


@pytest.mark.parametrize("edge", [sp.Rational(1, 3), sp.sqrt(2) - 1])
def test_a_first_threshold_may_lie_on_a_breakpoint(edge, monkeypatch):
    """No small loss has one, so the cost of passing is made up. Keeping costs x1."""
    x1 = exact.x1
    pieces = Piece(sp.S.Zero, edge, 2 * edge - x1), Piece(edge, sp.S.One, edge)
    monkeypatch.setattr(_first_draw, "_cost_of_passing", lambda _: Pieces(x1, pieces))
    found = _first_draw._solve.__wrapped__((0, 1))
    assert found.threshold == edge
    assert sp.expand(found.value - edge + edge**2 / 2) == 0


@pytest.mark.parametrize(
    ("loss", "history", "expected"),
    [
        ([0.1] * 4, [], 1),
        ([0.1] * 14, [0.1, 0.7] * 5, 1),
        ([0, 1, 1], [0], 1),
        ([0, 1, 1], [1e-300], 1e-300),
        ([0.1, *[0.7] * 7], [0, 0.1, 0.3, 0.6], 1),
        ([0.1, *[0.7] * 7], [1e-30, 0.1, 0.3, 0.6], 1e-30),
        # Between the past values, the regret is their sum minus 1.
        ([0, 1, 1, 2], [0.1, 0.9], 0.9),
        ([0.1, 0.2, 0.2, 0.3], [0.3, 0.7], 0.7),
        ([0, 1, 1, 2], [0.1, 0.9001], 0.1),
        ([0, 1, 1, 2, 2], [0.1, 0.9, 1], 0.9),
        ([0, 1, 1, 2, 2], [Fraction(1, 3), Fraction(2, 3), 1], 2 / 3),
        ([0, 1, 1, 2, 2], [0.1, 0.9001, 1], 0.1),
        ([0, 1, 1, 2, 2], [1e-7, 0.9999999, 1], 0.9999999),
        ([0, 1, 1, 2], [Fraction(1, 2**20), 1 - Fraction(1, 2**20)], 1 - 2**-20),
    ],
)
def test_a_stretch_with_no_regret_is_kept_to_its_top(loss, history, expected):
    assert threshold(len(loss), history, loss=loss) == expected
    assert quadrature.threshold(len(loss), history, loss=loss).value == expected


near_the_ends = st.builds(
    lambda digits, places: Fraction(digits, 10**places),
    st.integers(1, 99),
    st.integers(3, 15),
)


@given(near_the_ends, st.sampled_from([float, Fraction]))
def test_a_stretch_is_found_however_near_the_ends_it_reaches(a, kind):
    loss, top = [0, 1, 1, 2, 2], kind(1 - a)
    assert threshold(5, [kind(a), top, 1], loss=loss) == float(top)
    dearer = a * (1 + Fraction(1, 10**14))
    assert threshold(5, [dearer, top, 1], loss=loss) == float(dearer)


@slow
@pytest.mark.parametrize("a", [Fraction(digit, 10**9) for digit in range(1, 7)])
def test_so_it_is_with_three_draws_to_come(a):
    # Passing gains 1 if a later draw is under a, and loses if both are over 1 - a.
    last = 1 + (1 - (1 - a) ** 2) / a**2
    assert threshold(5, [a, 1 - a], loss=[0, 1, 1, 1, last]) == float(1 - a)


@given(near_the_ends, st.sampled_from([float, Fraction]))
def test_a_cost_from_a_narrow_gap_is_within_its_error(a, kind):
    found = value(5, [kind(1 - a), 1, 1, 1], loss=[0, 1, 1, 1, 1])
    assert abs(Fraction(found) - a) <= found.error < 1e-15 + a / 10**7


def test_a_fraction_is_used_exactly_though_a_float_equals_it():
    assert value(2, [1 - Fraction(1, 2**40)], loss=[0, 1]) == 2**-40


def test_a_threshold_that_rounding_blurs_says_so():
    # The true root is from the recursion in fractions.
    position, loss = (5, [0.9999999999999999, 0.99999]), [0, 0, 1, 2, 10**15]
    found = quadrature.threshold(*position, loss=loss)
    assert abs(found - 0.4453497) < found.error
    with pytest.raises(ValueError, match=r"^tol must .* at least 0.0"):
        threshold(*position, loss=loss)
    assert threshold(*position, loss=loss, tol=0.1) == found.value


def on_a_grid(loss, history, cells):
    """Three draws to come, by the midpoint rule. Ties go each way in turn."""
    q, past = np.array(loss, float), np.array(history)
    x = (np.arange(cells) + 0.5) / cells
    below = (past < x[:, None]).sum(axis=1)
    total = 0
    for beats in (np.less, np.less_equal):
        beaten = beats(x[:, None], x).astype(int)
        last = np.array([q[below + row + beaten].mean(axis=1) for row in beaten])
        keep = (1 - x) * q[below + beaten] + x * q[below + beaten + 1]
        go_on = np.minimum(keep, last).mean(axis=1)
        later = [(1 - x) ** 2, 2 * x * (1 - x), x**2]
        first = sum(chance * q[below + j] for j, chance in enumerate(later))
        total += np.minimum(first, go_on).mean() / 2
    return total


@pytest.mark.parametrize("seed", range(3))
def test_a_longer_game_agrees_with_a_plain_grid(seed):
    loss = random_loss(9, seed)
    history = np.random.default_rng(seed).integers(1, 20, 6) / 20
    found = value(9, history, loss=loss)
    assert found.grade == "numerical"
    assert found.value == pytest.approx(on_a_grid(loss, history, 160), abs=3e-4)


@slow
def test_the_longest_game_agrees_with_the_grid_solver_of_the_rank():
    history, ranks = np.random.default_rng(1).random(10), range(1, 15)
    found = value(14, history, loss=ranks)
    assert abs(found - numerical.value(14, history)) < found.error < 1e-7
    turn = threshold(14, history, loss=ranks)
    assert turn == pytest.approx(numerical.threshold(14, history).value, abs=1e-8)


def test_quadrature_finds_a_thin_region_beside_a_past_value():
    # Both of its neighbours give the same cost at the past value itself.
    assert abs(quadrature.value(4, [0.495]) - value(4, [0.495])) < 1e-10


def test_rounded_floats_get_a_number_and_no_closed_form():
    assert value(3, loss=sqrt).grade == "numerical"
    assert exact_value(3, loss=[0.1, 0.2, 0.3]) == exact_value(3) / 10
    with pytest.raises(ValueError, match=r"^loss .*closed form"):
        exact_value(3, loss=sqrt)
    with pytest.raises(ValueError, match=r"^tol "):
        value(3, loss=sqrt, tol=1e-12)


def test_an_integral_that_resists_is_named_and_value_still_answers(monkeypatch):
    monkeypatch.setattr(_algebra, "_primitive", sp.Integral)
    loss = [11, 13, 13]  # No other test has left it in the cache.
    with pytest.raises(ValueError, match=r"^loss leads to an integral"):
        exact_value(3, loss=loss)
    assert exact_threshold(3, 1, loss=loss) == (4 - sp.sqrt(6)) / 5
    found = value(3, loss=loss)
    assert found.grade == odds(3, loss=loss).ranks[0].grade == "numerical"
    monkeypatch.undo()
    assert abs(found - (11 + 2 * value(3, loss=[0, 1, 1]))) < found.error


CALLS = [
    lambda loss: value(3, loss=loss),
    lambda loss: threshold(3, [0.5], loss=loss),
    lambda loss: exact_value(3, loss=loss),
    lambda loss: exact_threshold(3, 3, loss=loss),
    lambda loss: quadrature.value(3, loss=loss),
    lambda loss: optimal_rule_for(loss)(3, [], 0.5),
    lambda loss: simulate(lambda *_: 1 / 0, 3, 10, seed=1, loss=loss),
    lambda loss: evaluate(lambda *_: 1 / 0, 3, 10_000, seed=1, loss=loss),
    lambda loss: numerical.value(3, loss=loss),
    lambda loss: odds(3, loss=loss),
    lambda loss: memoryless_value(3, loss=loss),
    lambda loss: ranks_only_thresholds(3, loss=loss),
]


@pytest.mark.parametrize(
    ("loss", "words"),
    [
        ([0, 2, 1], "never fall, but it does after rank 2"),
        (lambda rank: -rank, "never fall"),
        ([1, 2], "have 3 numbers, one for each rank, not 2"),
        (range(10**12), "have 3 numbers|length"),
        ([0, 1, float("inf")], "rank 3 must be finite"),
        ([float("nan"), 1, 2], "rank 1 must be finite"),
        ([0, 1, 10**400], "rank 3 must be finite"),
        ([0, "1", 2], "rank 2 must be real"),
        ([0, 1, 2j], "rank 3 must be real"),
        (lambda rank: None, "rank 1 must be real"),
        ("012", "sequence"),
        ({0, 1, 2}, "not a set"),
        (frozenset({0.5, 8, 1}), "not a set"),
        (sp.FiniteSet(0, 1, 2), "not a set"),
        (2, "sequence"),
    ],
)
def test_a_bad_loss_is_refused_by_name(loss, words):
    for call in CALLS:
        with pytest.raises((TypeError, ValueError), match=rf"^loss .*({words})"):
            call(loss)


@pytest.mark.parametrize(
    ("n", "passed", "loss", "words"),
    [
        (9, 0, lambda rank: rank, "n must leave at most 8 draws"),
        (9, 0, lambda rank: rank > 4, "n must leave at most 8 draws"),
        (102, 1, lambda rank: rank > 3, "n must leave at most 100 draws"),
        (13, 11, lambda rank: rank, "history can hold at most 10 values"),
        (1001, 0, lambda rank: 1 / 0, "n must be at most 1,000"),
        (10**9, 0, lambda rank: 1 / 0, "n must be at most 1,000"),
    ],
)
def test_a_longer_game_is_refused_with_what_would_do(n, passed, loss, words):
    for call in (value, threshold, quadrature.value, numerical.threshold):
        with pytest.raises(ValueError, match=rf"^{words}.*allows 8.*1,000.*100"):
            call(n, [0.5] * passed, loss=loss)
    with pytest.raises(ValueError, match=r"^n must .*allows 8.*1,000.*100"):
        simulate(optimal_rule_for(loss), min(n, 1001), 10, seed=1)


@pytest.mark.parametrize(
    "loss", [[3], [1, 1, 1], [0, 1, 1, 1], [0, 0, 0, 1], [0, 2, 3]]
)
def test_a_batch_is_played_as_the_rule_plays_one_game(loss):
    n, rule = len(loss), optimal_rule_for(iter(loss))
    one_by_one = simulate(lambda *turn: rule(*turn), n, 300, seed=1)
    assert simulate(rule, n, 300, seed=1) == one_by_one


def test_a_loss_is_scored_on_the_games_real_ranks():
    draws = deal(5, 1000, seed=3)
    squares = (draws <= draws[:, :1]).sum(axis=1) ** 2
    found = simulate(lambda *_: True, 5, 1000, seed=3, loss=lambda rank: rank**2)
    assert found.value == pytest.approx(squares.mean())
    assert found.error == pytest.approx(np.hypot(sem(squares), 2 * (25 - 1) / 1000))
