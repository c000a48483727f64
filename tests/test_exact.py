"""The derivation, against the paper and against quadrature."""

from itertools import pairwise

import numpy as np
import pytest
import sympy as sp

from robbins_lib import (
    exact,
    exact_threshold,
    exact_value,
    printed,
    quadrature,
    threshold,
    value,
)

x1, x2, h = sp.symbols("x1 x2 h")
SORTED = dict(
    zip(exact.ordered_symbols(2), [sp.Min(x1, x2), sp.Max(x1, x2)], strict=True)
)


def test_one_and_two_draws():
    assert (exact_threshold(1, 1), exact_value(1)) == (1, 1)
    assert (exact_threshold(2, 1), exact_value(2)) == (
        printed.TWO_H1,
        printed.TWO_VALUE,
    )


def test_three_draws_equal_the_paper():
    h2 = exact.second_draw(3).threshold
    assert [piece.formula for piece in h2] == [f.expand() for f in printed.THREE_H2]
    assert h2.breakpoints == printed.THREE_BREAKPOINTS
    assert exact_threshold(3, 1) == printed.THREE_H1
    assert exact_value(3) == printed.THREE_VALUE


def test_the_sweep_and_the_walk_agree_on_three_draws():
    [past] = exact.ordered_symbols(1)
    walked = [case.cost.subs(past, x1) for case in reversed(exact.last_choice(1))]
    assert [piece.formula for piece in exact.second_draw(3).cost] == walked


@pytest.mark.parametrize(
    ("history", "G"), [([x1], printed.THREE_G), ([x1, x2], printed.FOUR_G)]
)
def test_parabolas_equal_the_paper(history, G):
    names = dict(zip(exact.ordered_symbols(len(history)), history, strict=True))
    for below, parabola in enumerate(exact.parabolas(len(history))):
        parts = {
            sp.Max(h - x, 0): (h - x) * int(i < below) for i, x in enumerate(history)
        }
        assert sp.expand(G.subs(parts) - parabola.subs(names)) == 0


def test_third_threshold_equals_the_paper():
    ours = {case.name: case.threshold.subs(SORTED) for case in exact.last_choice(2)}
    assert ours.keys() == printed.FOUR_H3.keys()
    for name, formula in ours.items():
        assert (formula - printed.FOUR_H3[name]).rewrite(sp.Abs).expand() == 0


def test_borders_equal_the_paper():
    borders = {
        lower.top
        for strip in exact.strips(4)
        for lower, upper in pairwise(strip.segments)
        if lower.region != upper.region
    }
    assert borders == {line.expand() for line in printed.FOUR_BORDERS}


def test_second_threshold_equals_the_paper():
    h2 = exact.second_draw(4).threshold
    assert h2.breakpoints == printed.FOUR_BREAKPOINTS
    for piece, formula in zip(h2, printed.FOUR_H2, strict=True):
        assert sp.cancel(piece.formula - formula) == 0


def test_first_threshold_equals_the_paper():
    cubic = exact.first_draw(4).equation
    assert sp.Poly(cubic).count_roots() == 1
    for radicals in (exact_threshold(4, 1), printed.FOUR_H1):
        assert radicals.is_real
        assert sp.minimal_polynomial(radicals, h) == cubic


def test_cost_of_passing_has_eleven_pieces_that_join():
    g3 = exact.second_draw(4).cost
    assert len(g3) == 11
    for before, after in pairwise(g3):
        assert g3(after.left).equals(after.formula.subs(x1, after.left))
        assert before.right == after.left


def test_closed_form_equals_the_integral_to_thirty_digits():
    h1 = exact_threshold(4, 1).evalf(40)
    total = h1 + 3 * h1**2 / 2
    for piece in exact.second_draw(4).cost:
        if piece.right > h1:
            ends = (x1, max(piece.left, h1), piece.right)
            total += sp.Integral(piece.formula, ends).evalf(35)
    assert abs(exact_value(4).evalf(40) - total) < 1e-30


@pytest.mark.parametrize(
    ("number", "decimal"),
    [
        (lambda: exact_value(3), "1.39155"),
        (lambda: exact_value(4), "1.49329"),
        (lambda: exact_threshold(4, 1), "0.27502"),
    ],
)
def test_decimals_in_the_paper(number, decimal):
    assert str(number().evalf(20)).startswith(decimal)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_closed_forms_hold_no_float(n):
    formulas = [exact_value(n), *(exact_threshold(n, k) for k in range(1, n + 1))]
    assert not any(
        formula.atoms(sp.Float, sp.Integral, sp.CRootOf) for formula in formulas
    )
    for k in range(1, n):
        names = {symbol.name for symbol in exact_threshold(n, k).free_symbols}
        assert names == {f"x{i}" for i in range(1, k)}


@pytest.mark.parametrize(
    ("n", "passed"), [(n, k) for n in (1, 2, 3, 4) for k in range(n)]
)
def test_answers_agree_with_quadrature(n, passed):
    for history in np.random.default_rng(n).random((60 if passed else 1, passed)):
        cost, turn = quadrature.value(n, history), quadrature.threshold(n, history)
        assert value(n, history).value == pytest.approx(cost.value, abs=cost.error)
        assert threshold(n, history) == pytest.approx(turn.value, abs=turn.error)


def test_last_choice_handles_a_longer_history():
    cases = exact.last_choice(3)
    assert len(cases) == 7
    for history in np.sort(np.random.default_rng(0).random((40, 3))):
        point = dict(zip(exact.ordered_symbols(3), history, strict=True))
        case = next(case for case in cases if case.margin.subs(point) >= 0)
        assert abs(case.cost.subs(point) - quadrature.value(5, history).value) < 1e-12
