"""Exact arithmetic, where floats would give the wrong answer."""

import pytest
import sympy as sp

from robbins_lib._algebra import rational_between, rising_root, roots_between, sign
from robbins_lib.piecewise import Piece, Pieces

x = sp.Symbol("x")
EDGE = sp.sqrt(2) / 2
TINY = sp.Rational(1, 10**200)
JUST_BELOW = sp.integer_nthroot(5 * 10**399, 2)[0] * TINY
RAMP = Pieces(x, (Piece(sp.S.Zero, EDGE, x), Piece(EDGE, sp.S.One, EDGE)))


def test_the_piece_is_chosen_exactly():
    assert RAMP(JUST_BELOW) == JUST_BELOW
    assert RAMP(JUST_BELOW + TINY) == RAMP(EDGE) == EDGE


def test_a_rational_fits_in_a_tiny_gap():
    inside = rational_between(JUST_BELOW, EDGE)
    assert inside > JUST_BELOW
    assert 2 * inside**2 < 1


def test_roots_are_distinct_ordered_and_strictly_inside():
    polynomials = [2 * x**2 - 1, (3 * x - 1) ** 2, x * (x - 1), x - 2, sp.S.One]
    assert roots_between(polynomials, x, 0, 1) == [sp.Rational(1, 3), EDGE]


def test_integrals_between_any_ends():
    half = sp.Rational(1, 2)
    assert RAMP.integral() == EDGE - sp.Rational(1, 4)
    assert RAMP.integral(half, EDGE) == sp.Rational(1, 8)
    assert RAMP.integral(1, half) == -RAMP.integral(half, 1)
    assert RAMP.integral(EDGE, EDGE) == 0


@pytest.mark.parametrize("point", [-1, 2, 0.5, sp.sqrt(3) / 2])
def test_a_point_that_cannot_be_placed_is_refused(point):
    with pytest.raises(ValueError, match=r"^point "):
        RAMP(point)


def test_algebra_refuses_what_it_cannot_do_exactly():
    with pytest.raises(ValueError, match=r"^number "):
        sign(sp.sqrt(2) - sp.sqrt(3))
    for polynomial in (x**3 - x, 1 - x, 1 - x**3, x**2 + 1):
        with pytest.raises(ValueError, match=r"^polynomial "):
            rising_root(polynomial, x)
