"""Five draws, against quadrature, the four-draw game and the grid solver."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise

import numpy as np
import pytest
import sympy as sp

from robbins_lib import (
    exact,
    exact_threshold,
    exact_value,
    five_draws,
    numerical,
    quadrature,
    threshold,
    value,
)
from robbins_lib.exact._polygons import extremes
from robbins_lib.exact._third_of_five import choices

x1, x2, x3 = sp.symbols("x1 x2 x3")


def test_every_patch_agrees_with_quadrature():
    low, high = exact.ordered_symbols(2)
    generator = np.random.default_rng(0)
    for tile in exact.third_of_five():
        corners = np.array(tile.corners, float)
        points = generator.dirichlet([0.3] * len(corners), 3000) @ corners
        for patch in tile.patches:
            inside = sp.lambdify((low, high), patch.margin + 0 * low)(*points.T) >= 0
            inside = np.broadcast_to(inside, len(points))
            history, points = points[inside][0], points[~inside]
            cost, turn = quadrature.value(5, history), quadrature.threshold(5, history)
            assert value(5, history).value == pytest.approx(cost.value, abs=1e-8)
            assert threshold(5, history[::-1]) == pytest.approx(turn.value, abs=1e-8)


@pytest.mark.parametrize(("passed", "steps"), [(2, 20), (2, 33), (3, 8)])
def test_formulas_hold_on_borders_corners_and_ties(passed, steps):
    ticks = [Fraction(k, steps) for k in range(steps + 1)]
    for history in combinations_with_replacement(ticks, passed):
        turn = numerical.threshold(5, history, tol=1e-11).value
        assert threshold(5, history) == pytest.approx(turn, abs=1e-11)
        cost = numerical.value(5, history)
        assert value(5, history).value == pytest.approx(cost.value, abs=cost.error)


def test_closed_forms_are_exact_and_in_the_readers_symbols():
    for k, names in [(3, {x1, x2}), (4, {x1, x2, x3}), (5, set())]:
        assert exact_threshold(5, k).free_symbols == names
        assert not exact_threshold(5, k).atoms(sp.Float)
    assert len(exact_threshold(5, 4).args) == 7
    assert value(5, [0.1, 0.6]).grade == "exact"


@pytest.mark.parametrize("edge", [0, 1])
@pytest.mark.slow
def test_a_past_value_of_0_or_1_leaves_four_draws(edge):
    for first in (sp.Rational(k, 14) for k in range(15)):
        ours = exact_threshold(5, 3).subs({x1: first, x2: edge})
        assert ours.equals(exact_threshold(4, 2).subs(x1, first))
    four = exact_value(4).evalf(30) + 1 - edge
    assert abs(five_draws.cost_of_passing(edge) - four) < 1e-22


def test_extremes_are_found_at_corners_on_edges_and_inside():
    square = tuple(sp.sympify([(0, 0), (1, 0), (1, 1), (0, 1)]))
    for quadratic, expected in [
        (x1 * x2, (0, 1)),
        (x1 * (1 - x1) + x2, (0, sp.Rational(5, 4))),
        ((3 * x1 - 1) ** 2 + (2 * x2 - 1) ** 2, (0, 5)),
        ((x1 - 2) ** 2 + (2 * x2 - 1) ** 2, (1, 5)),
    ]:
        assert extremes(square, sp.Poly(quadratic, x1, x2)) == expected


def test_each_arc_gives_the_threshold_from_end_to_end():
    arcs = five_draws.second_threshold()
    assert (len(arcs), arcs[0].left, arcs[-1].right) == (9, 0, 1)
    for arc in arcs:
        for first in np.linspace(float(arc.left), float(arc.right), 9):
            roots = sp.Poly(arc.equation.subs(x1, first), x2).nroots()
            [root] = [x for x in roots if x.is_real and 0 < x < 0.5]
            assert root == pytest.approx(threshold(5, [first], tol=1e-12), abs=2e-12)


def test_neighbouring_arcs_meet_exactly_on_their_wall():
    for before, after in pairwise(five_draws.second_threshold()):
        [height], minimal = sp.solve(before.wall, x2), sp.minpoly(after.left, x1)
        for arc in (before, after):
            assert sp.rem(arc.equation.subs(x2, height), minimal, x1) == 0


@pytest.mark.slow
def test_passed_segments_add_up_to_the_cost_of_passing():
    for first in (0.05, 0.23, 0.7):
        turn = threshold(5, [first], tol=1e-12)
        total = turn + 1.5 * turn**2 + max(turn - first, 0)
        for s in five_draws.passed_segments(first):
            ends = [
                float(e.subs({x1: first, exact.h: turn})) for e in (s.bottom, s.top)
            ]
            total += sp.Integral(s.go_on.subs(x1, first), (x2, *ends)).evalf(13)
        assert total == pytest.approx(value(5, [first], tol=1e-12).value, abs=1e-11)
        assert total == pytest.approx(
            float(five_draws.cost_of_passing(first)), abs=1e-11
        )


def test_twenty_digits_settle_and_the_grid_solver_confirms_eleven():
    (turn, cost), finer = five_draws.first_draw(), five_draws.first_draw(11)
    assert abs(turn - finer[0]) < 1e-21
    assert abs(cost - finer[1]) < 5e-21
    assert abs(value(5, tol=1e-11).value - cost) < 1e-11
    assert abs(threshold(5, tol=1e-11) - turn) < 1e-11


def test_the_formulas_behind_the_first_threshold_hold_in_exact_arithmetic():
    """The proof that h1 is not algebraic needs these on the strip around it."""
    strip = sp.Rational("0.229"), sp.Rational("0.230")
    names = dict(zip(exact.ordered_symbols(2), (x1, x2), strict=True))
    options = [(p, [m.xreplace(names) for m in some]) for p, some in choices()]
    borders = {x2 - x1, x2 - 1, *(m for _, some in options for m in some)}
    curves = {
        f.monic() for b in borders for f, _ in sp.factor_list(b, x2, x1, polys=True)[1]
    }

    def never_zero(polynomial):
        return sp.Poly(polynomial, x1).count_roots(*strip) == 0

    # No border appears, leaves or meets another, so one line stands for the strip.
    for curve in curves:
        assert never_zero(sp.LC(curve.as_expr(), x2))
        assert curve.degree() < 2 or never_zero(curve.discriminant().as_expr())
    for one, other in combinations(curves, 2):
        assert never_zero(one.resultant(other).as_expr())

    first = sum(strip) / 2
    cuts = {root for curve in curves for root in curve.eval(x1, first).real_roots()}
    found = []
    for bottom, top in pairwise(sorted(cut for cut in cuts if first <= cut <= 1)):
        point = {x1: first, x2: sp.Rational(float(bottom + top) / 2)}
        assert bottom < point[x2] < top
        patch = next(p for p, some in options if all(m.subs(point) >= 0 for m in some))
        if not found or found[-1][0] != patch.cost.xreplace(names):
            found.append((patch.cost.xreplace(names), bottom))
    segments = five_draws.passed_segments(first)
    for segment, (cost, bottom) in zip(segments, found, strict=True):
        assert segment.go_on == cost
        assert sp.expand(segment.bottom.subs(x1, first) - bottom) == 0

    # The second threshold sticks: on the diagonal the regret jumps across zero.
    above = (segments[0].keep - segments[0].go_on).subs(x2, x1)
    assert never_zero(above * (above - 1))
    assert 0 < above.subs(x1, first) < 1
