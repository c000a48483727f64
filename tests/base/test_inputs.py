"""What the library accepts, and how it refuses the rest."""

import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import robbins_lib as lib
from robbins_lib import (
    Enclosure,
    Estimate,
    enclose,
    exact,
    exact_threshold,
    exact_value,
    five_draws,
    numerical,
    optimal_rule,
    quadrature,
    records,
    simulate,
    threshold,
    value,
)

SOLVERS = [value, threshold, quadrature.value, quadrature.threshold]


@pytest.mark.parametrize(
    "history",
    [
        (0.75, 0.25),
        np.array([0.25, 0.75]),
        np.array([0.75, 0.25], dtype=np.float32),
        [Fraction(1, 4), Fraction(3, 4)],
        [Decimal("0.25"), sp.Rational(3, 4)],
        [sp.Float(0.25), np.float64(0.75)],
    ],
)
def test_every_kind_of_history(history):
    assert threshold(np.int64(4), history) == 0.5
    assert float(value(np.uint8(4), history)) == 2


def test_ends_ties_and_surds():
    assert float(value(4, np.array([1, 1]))) == 1.25
    assert float(value(4, [np.int8(0), 0])) == 3.25
    assert threshold(4, [0.4, 0.4]) == 0.4
    assert threshold(4, [0, 1, 1]) == 1
    assert threshold(4, [exact_threshold(4, 1)]) == pytest.approx(threshold(4))


def test_the_history_is_left_alone():
    history = [0.9, 0.1]
    value(4, history)
    assert history == [0.9, 0.1]


@pytest.mark.parametrize(
    "call", [*SOLVERS, exact_value, exact.first_draw, exact.second_draw, exact.strips]
)
@pytest.mark.parametrize(
    ("n", "error"),
    [(0, ValueError), (-1, ValueError), (11, ValueError), (10**9, ValueError)]
    + [(bad, TypeError) for bad in (4.0, "4", None, True, [4])],
)
def test_bad_n(call, n, error):
    with pytest.raises(error, match=r"^n "):
        call(n)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: exact_value(5), "n must be from 1 to 4"),
        (lambda: exact_threshold(6, 5), "n must be from 1 to 5"),
        (lambda: exact_threshold(5, 2), "k must be at least 3.*five_draws"),
        (lambda: quadrature.value(5), "n must leave at most 4"),
        (lambda: value(12, [0.5]), "n must leave at most 10 draws to come, not 11"),
        (lambda: threshold(105, [0.5] * 101), "history can hold at most 100"),
        (lambda: value(10**9, itertools.repeat(0.5)), "n must be at most 110"),
        (lambda: numerical.on_grid(10, cells=60), "cells must be from 12 to 5"),
        (lambda: enclose(11, 1), "n must be from 1 to 10"),
        (lambda: simulate(optimal_rule, 6, 10, seed=0), "n must .* 5 for optimal_rule"),
        (lambda: Enclosure(2, 1), "lower must be at most upper"),
        (lambda: five_draws.first_draw(10**6), "nodes must be from 1 to 20"),
        (lambda: five_draws.cost_of_passing(2), "first must lie in"),
        (lambda: records.value(4), r"n must be one of the recorded .5, 6, 7, 8, 9, 10"),
    ],
)
def test_a_limit_is_named(call, message):
    with pytest.raises(ValueError, match=f"^{message}"):
        call()


@pytest.mark.parametrize("call", SOLVERS)
@pytest.mark.parametrize(
    ("history", "error"),
    [
        ([bad], ValueError)
        for bad in (-0.1, 1.1, np.nan, np.inf, 10**400, Decimal("NaN"))
    ]
    + [([0.5] * 4, ValueError), (itertools.repeat(0.5), ValueError)]
    + [([bad], TypeError) for bad in ("0.5", None, 1j, True, [[0.5]], sp.Symbol("x"))]
    + [(bad, TypeError) for bad in (0.5, None, "", {0: 1}, np.array(0.5), np.eye(2))],
)
def test_bad_history(call, history, error):
    with pytest.raises(error, match=r"^history "):
        call(4, history)


@pytest.mark.parametrize("k", [0, 5, 1.0])
def test_bad_k(k):
    with pytest.raises((TypeError, ValueError), match=r"^k "):
        exact_threshold(4, k)


@pytest.mark.parametrize("x", [2, np.nan, "0.5"])
def test_bad_draw(x):
    with pytest.raises((TypeError, ValueError), match=r"^x "):
        optimal_rule(4, [], x)


@pytest.mark.parametrize("tol", [0, -1, 1e-20, np.nan, np.inf, "tight"])
@pytest.mark.parametrize("n", [4, 6])
def test_bad_tolerance(n, tol):
    for call in (value, threshold):
        with pytest.raises((TypeError, ValueError), match=r"^tol "):
            call(n, tol=tol)
    with pytest.raises((TypeError, ValueError), match=r"^width "):
        enclose(n, tol)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_error_covers_the_rounding(n):
    found = value(n, tol=1e-15)
    assert (
        abs(sp.Rational(found.value) - exact_value(n).evalf(40)) <= found.error <= 1e-15
    )


@pytest.mark.parametrize(
    ("error", "shown"),
    [
        (0.031, "1.23 ± 0.04"),
        (0.001, "1.235 ± 0.001"),
        (0.0096, "1.23 ± 0.01"),
        (3, "1 ± 3"),
        (2e-7, "1.2345679 ± 2e-07"),
    ],
)
def test_an_estimate_prints_no_digit_past_its_error(error, shown):
    assert f"{Estimate(1.23456789, error, 'numerical')}" == f"{shown} (numerical)"


ONE_NUMBER = {
    "width": lambda x: enclose(5, x),
    "tol": lambda x: value(6, tol=x),
    "fineness": lambda x: lib.lower_bound(3, fineness=x),
    "edges": lambda x: lib.boxes.Stage(1, 0.5, [0, 0.5, x], [0, 0.5], 10, 0.1),
    "trial": lambda x: lib.pace.enclose([1.5, x]),
    "thresholds": lambda x: lib.memoryless.expected_rank([0.5, x]),
    "draws": lambda x: lib.duality.play([[0.5, x]]),
    "history": lambda x: value(3, [x]),
    "loss": lambda x: value(2, loss=[0, x]),
    "games": lambda x: simulate(optimal_rule, 2, x, seed=1),
    "n": lambda x: records.value(x),
}


@pytest.mark.parametrize("name", ONE_NUMBER)
@pytest.mark.parametrize("digits", [400, 5000])
@pytest.mark.parametrize("kind", [int, Fraction])
def test_a_huge_number_gets_a_short_refusal(name, digits, kind):
    with pytest.raises((TypeError, ValueError), match=rf"^{name} .{{,160}}$"):
        ONE_NUMBER[name](kind(10**digits))


@pytest.mark.parametrize("name", sorted(ONE_NUMBER.keys() - {"loss"}))
@pytest.mark.parametrize("bad", ["1", "1" * 9999, True, np.True_, 1 + 0j], ids=type)
def test_text_booleans_and_complex_numbers_are_not_numbers(name, bad):
    with pytest.raises(TypeError, match=rf"^{name} .{{,160}}$"):
        ONE_NUMBER[name](bad)


def test_a_long_list_is_refused_at_its_first_fault():
    with pytest.raises(ValueError, match=r"^edges must rise, but 0.999 follows 1.0$"):
        lib.boxes.Stage(1, 0.5, np.arange(1000, 0, -1) / 1000, [0, 0.5], 10, 0.1)


def test_an_array_with_no_axes_is_its_one_entry():
    def play(rule):
        return simulate(rule, 3, 100, seed=1)

    assert play(lambda n, h, x: np.where(x < 0.3, True, False)) == play(
        lambda n, h, x: x < 0.3
    )
    assert value(np.array(3), [np.array(0.5)]) == value(3, [0.5])
    assert value(2, loss=lambda rank: np.where(rank > 1, 1, 0)) == 0.25
    with pytest.raises(TypeError, match=r"^rule must return True or False"):
        play(lambda n, h, x: np.array([True, False]))
