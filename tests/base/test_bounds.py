"""A bound stays on its side of the number, in every type and every format."""

import math
import re
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from robbins_lib import (
    Enclosure,
    Estimate,
    at_least,
    at_most,
    exact_threshold,
    exact_value,
    records,
    show,
    value,
)

whole, floats = st.integers(-(10**400), 10**400), st.floats(-1e300, 1e300)
small = st.integers(0, 127)
dyadic = st.integers(-(2**150), 2**150).map(lambda top: Fraction(top, 2**140))


def long_mpf(exact):
    with mpmath.workprec(200):
        return mpmath.mpf(exact.numerator) / exact.denominator


#: For each type that we accept, its exact values and how to make one.
KINDS = {
    "int": (whole, int),
    "Fraction": (st.fractions(), Fraction),
    "float": (floats, float),
    "Decimal": (st.decimals(-(10**9), 10**9, places=40), Decimal),
    **{kind.__name__: (small, kind) for kind in (np.int8, np.int32, np.uint64)},
    "float16": (st.floats(-6e4, 6e4, width=16), np.float16),
    "float32": (st.floats(-(2**99), 2**99, width=32), np.float32),
    "longdouble": (floats, np.longdouble),
    "array of one int": (small, np.array),
    "array of one float": (floats, np.array),
    "sympy Integer": (whole, sp.Integer),
    "sympy Rational": (st.fractions(), sp.Rational),
    "sympy Float": (dyadic, lambda exact: sp.Float(sp.Rational(exact), 60)),
    "mpf": (dyadic, long_mpf),
}


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data(), places=st.integers(0, 60))
def test_each_bound_is_the_nearest_decimal_on_its_side(kind, data, places):
    values, make = KINDS[kind]
    plain = data.draw(values)
    number, exact, unit = make(plain), Fraction(plain), Fraction(1, 10**places)
    assert Fraction(at_least(number, places)) == math.floor(exact / unit) * unit
    assert Fraction(at_most(number, places)) == math.ceil(exact / unit) * unit
    assert Enclosure(number, number) == Enclosure(exact, exact)
    assert number in Enclosure(exact, exact)
    assert number not in Enclosure(exact + Fraction(1, 10**500), exact + 1)


@given(st.integers(2, 10**30), st.integers(-(10**20), 10**20), st.integers(0, 200))
def test_a_closed_form_keeps_all_its_digits(radicand, shift, places):
    number, scaled = sp.sqrt(radicand) + shift, radicand * 100**places
    below = math.isqrt(scaled)
    above = below + (below**2 < scaled)
    assert Fraction(at_least(number, places)) == Fraction(below, 10**places) + shift
    assert Fraction(at_most(number, places)) == Fraction(above, 10**places) + shift


def test_the_books_own_closed_forms():
    assert str(at_most(exact_value(3), 18)) == "1.391552085117391789"
    assert str(at_least(exact_value(4), 29)) == "1.49329759337122544963488318142"
    assert str(at_most(exact_threshold(4, 1), 25)) == "0.2750288173462009625785999"
    nearest_float = Fraction(float(exact_value(3)))
    assert exact_value(3) not in Enclosure(nearest_float, nearest_float)


def test_what_cannot_be_settled_exactly_is_not_guessed():
    assert at_least(mpmath.pi, 30) <= at_least(sp.pi, 30) < at_most(mpmath.pi, 30)
    with pytest.raises(ValueError, match="too near an end"):
        assert sp.log(4) / sp.log(2) in Enclosure(1, 2)


def test_a_bound_is_typeset_with_every_digit():
    assert show.tex(at_least(Fraction(2, 3), 20)) == "0." + "6" * 20
    assert repr(Enclosure(0, Fraction(1, 10**400))).endswith("010] (certified)")


@given(floats, st.floats(0, 1e300), st.sampled_from(["exact", "numerical"]))
def test_an_estimate_is_widened_by_its_error(middle, error, grade):
    found = Estimate(middle, error, grade)
    assert at_least(found, 9) == at_least(Fraction(middle) - Fraction(error), 9)
    assert at_most(found, 9) == at_most(Fraction(middle) + Fraction(error), 9)


@pytest.mark.slow
def test_a_rough_value_still_gives_true_bounds():
    rough = value(6, tol=1e-2)
    assert at_least(rough, 6) < records.enclosure(6).lower
    assert at_most(rough, 6) > records.enclosure(6).upper


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (Estimate(1.5, 0.1, "sampled"), "not be sampled"),
        (math.inf, "finite"),
        (np.nan, "finite"),
        (sp.oo, "finite"),
        (sp.log(6) - sp.log(2) - sp.log(3), "real|zero"),
        ("1.5", "real"),
        (True, "real"),
        (sp.Symbol("x"), "real"),
    ],
)
def test_what_bounds_nothing_is_refused(bad, words):
    for call in at_least, at_most:
        with pytest.raises((TypeError, ValueError), match=rf"^bound must .*({words})"):
            call(bad)


@given(
    st.lists(st.fractions(-(10**9), 10**9), min_size=2, max_size=2).map(sorted),
    st.sampled_from(["", "40", "<40", "*^40", "+", "+z40"]),
    st.integers(1, 25),
    st.sampled_from(["", *"efgEG%"]),
)
def test_any_format_rounds_outward(ends, layout, precision, style):
    text = format(Enclosure(*ends), f"{layout}.{precision}{style}")
    shown = re.fullmatch(r"[ *]*\[(\S+?)%?, (\S+?)%?\][ *]*", text).groups()
    lower, upper = (Fraction(end) / (100 if style == "%" else 1) for end in shown)
    slack = max(1, *map(abs, ends)) / Fraction(10) ** (precision - 1)
    assert ends[0] - slack < lower <= ends[0] <= ends[1] <= upper < ends[1] + slack
    assert len(text) >= 40 * ("40" in layout)


def test_the_formats_that_people_type():
    proved = Enclosure(Fraction("2.2489"), Fraction("2.3079"))
    assert f"{proved:.3}|{proved:14.2f}" == "[2.24, 2.31]|  [2.24, 2.31]"
    assert f"{records.limit():.3f}" == "[2.305, 2.308]"
    with pytest.raises(ValueError, match=r"^format must"):
        format(proved, "d")
