"""An estimate behaves as its float, and is still the record that it was."""

import dataclasses
import math
import operator
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from robbins_lib import Estimate, memoryless_value, numerical, threshold, value

GUESS = Estimate(2.75, 0.01, "numerical")
OPERATIONS = "add sub mul truediv floordiv mod pow lt le gt ge eq ne"


@pytest.mark.parametrize("name", OPERATIONS.split())
@pytest.mark.parametrize(
    "other",
    [2, 2.75, Fraction(11, 4), np.float64(3), np.array([2.75, 3]), sp.Rational(3, 2)],
)
def test_each_operation_gives_what_the_float_gives(name, other):
    operation = getattr(operator, name)
    assert repr(operation(GUESS, other)) == repr(operation(2.75, other))
    assert repr(operation(other, GUESS)) == repr(operation(other, 2.75))


@pytest.mark.parametrize(
    "function",
    [
        *(abs, bool, complex, hash, int, round, operator.neg, operator.pos),
        *(math.ceil, math.floor, math.trunc, math.sqrt, np.sqrt, np.round, sp.sympify),
        lambda x: round(x, 1),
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
