"""An estimate is a float, and prints only the digits that its error supports."""

import copy
import dataclasses
import json
import math
import operator
import pickle
import statistics
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from robbins_lib import Estimate, memoryless_value, numerical, threshold, value

GUESS = Estimate(2.75, 0.01, "numerical")


def test_it_is_stored_as_a_float_and_copied_whole():
    assert json.loads(json.dumps({"v": value(2)})) == {"v": 1.25}
    assert pickle.loads(pickle.dumps(GUESS)) == copy.deepcopy(GUESS) == GUESS
    assert repr(copy.deepcopy(GUESS)) == repr(GUESS)


@pytest.mark.parametrize(
    ("number", "error", "grade", "shown"),
    [
        (1234.5, 47.2, "sampled", "1230 ± 50"),
        (9.9, 203, "sampled", "0 ± 300"),
        (1.2345, 0.002, "sampled", "1.234 ± 0.002"),
        (1.2345, 0.00093, "sampled", "1.2345 ± 0.0010"),
        (1234.5, 9.9, "numerical", "1230 ± 10"),
        (-0.0001, 0.002, "sampled", "0.000 ± 0.002"),
        (3.27e138, 1.8e137, "sampled", "3.3e+138 ± 2e+137"),
        (3.27e-200, 1.8e-202, "sampled", "3.27e-200 ± 2e-202"),
        (1234567.25, 0, "sampled", "1234567.25 ± 0"),
    ],
)
def test_how_it_prints(number, error, grade, shown):
    with localcontext(prec=2):
        assert repr(Estimate(number, error, grade)).startswith(f"{shown} (")


@given(
    st.floats(-1e300, 1e300),
    st.floats(5e-324, 1e300),
    st.sampled_from(["numerical", "sampled"]),
)
def test_every_printed_digit_is_supported(number, error, grade):
    shown, _, margin, *_ = repr(Estimate(number, error, grade)).split()
    assert 1 - 1e-9 < Fraction(margin) / Fraction(error) <= 2
    [digit] = Decimal(margin).normalize().as_tuple().digits
    unit = Fraction(margin) / digit
    assert abs(Fraction(shown) - Fraction(number)) <= unit / 2
    # An error that was rounded up to ten may keep the place that it came from.
    assert Fraction(shown) % (unit / 10 if digit == 1 else unit) == 0


@pytest.mark.parametrize(
    "function",
    [
        *(abs, bool, complex, hash, int, round, operator.neg, operator.pos),
        *(math.ceil, math.floor, math.trunc, math.sqrt, np.sqrt, np.round, sp.sympify),
        lambda x: round(x, 1),
        lambda x: (statistics.mean([x, x]), statistics.variance([x, x])),
        lambda x: divmod(x, 2) + divmod(7, x),
        lambda x: (x - x, x * x, x < x, x <= x, sum([x, x])),
        lambda x: (np.mean([x, x]), np.isclose([x, x], x), np.array([x])),
        lambda x: {2.75: "found"}[x],
        lambda x: sp.Symbol("y") * x,
    ],
)
def test_each_function_gives_what_the_float_gives(function):
    assert repr(function(GUESS)) == repr(function(2.75))


def test_results_can_be_used_as_they_come():
    assert value(2) == 1.25 == pytest.approx(value(2))
    assert max(value(4), value(3)) == value(4) > value(3)
    assert memoryless_value(4) - value(4) == pytest.approx(0.0132, abs=1e-4)
    turn = numerical.threshold(3)
    assert threshold(3, [turn]) == threshold(3, [turn.value])


def test_two_estimates_are_equal_only_if_every_field_is():
    same, wider = dataclasses.replace(GUESS), dataclasses.replace(GUESS, error=0.1)
    assert (same == GUESS, same != GUESS) == (True, False)
    assert (wider == GUESS, wider != GUESS) == (False, True)
    assert len({GUESS, same, wider}) == 2
    assert dataclasses.astuple(GUESS) == (2.75, 0.01, "numerical")
    assert GUESS not in (None, "2.75")
    with pytest.raises(dataclasses.FrozenInstanceError):
        GUESS.value = 3
