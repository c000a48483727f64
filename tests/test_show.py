"""Formulas are printed as a person writes them, and still mean the same."""

import re
import string
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from bs4 import BeautifulSoup
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from robbins_lib import Estimate, Score, Tally, show

from .pages.reading import DISPLAYED, NOTEBOOKS, each, output_text
from .pages.tex import parse, value

x, y = sp.symbols("x y")
half, root = sp.Rational(1, 2), sp.sqrt(x**2 + 6 * x + 13)


def plain(tex):
    return re.sub(r"\\left|\\right|\\,| ", "", tex)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ((5 - x - root) / 4, r"\frac{5 - x - \sqrt{x^{2} + 6x + 13}}{4}"),
        (-2 + 3 * sp.sqrt(2) / 2, r"\frac{3\sqrt{2}}{2} - 2"),
        (-x + sp.sqrt(8 * x + 54) - 7, r"\sqrt{8x + 54} - x - 7"),
        (-(x**2 + 5) / (x - 4), r"\frac{x^{2} + 5}{4 - x}"),
        (2 * x + 1, "1 + 2x"),
        (x**2 - x + 3 * half, r"x^{2} - x + \frac{3}{2}"),
        (x / 97 + y / 101, r"\frac{x}{97} + \frac{y}{101}"),
        (-x / 2 - y / 2, r"-\frac{x + y}{2}"),
        (sp.Poly(x**2 + x * y - 3 * x - y, x), "x^{2} + (y - 3)x - y"),
        (sp.Subs(x**2 - x, x, 1 - y), "(1 - y)^{2} - (1 - y)"),
        (sp.Integral(1 + x, (x, y, (2 - y) / 3)), r"\int_{y}^{(2 - y)/3}(1 + x)dx"),
        (sp.Integral(1 / x, x), r"\int\frac{1}{x}dx"),
        (3, "3"),
        (Fraction(-1, 3), r"-\frac{1}{3}"),
        (np.int32(3), "3"),
        ([1, Fraction(1, 4)], r"1 + \frac{1}{4}"),
    ],
    ids=str,
)
def test_as_a_person_writes_it(expression, expected):
    assert plain(show.tex(expression)) == plain(expected)


FACTORS = [1, x, y, x**2, x * y, root, sp.sqrt(2), 1 / (x - 4), (y - x) / (x - 2)]
terms = st.tuples(st.fractions(-9, 9, max_denominator=12), st.sampled_from(FACTORS))
sums = st.lists(terms, min_size=1, max_size=5).map(
    lambda found: sp.Add(*(sp.Rational(c) * factor for c, factor in found))
)


@given(sums)
def test_what_is_printed_means_the_same(expression):
    forms = [expression, sp.Subs(expression, y, y / 2)]
    if expression.has(y):
        forms.append(sp.Poly(expression, y, domain="EX"))
    for form, at in zip(forms, [0.7, 1.4, 0.7], strict=False):
        read = value(parse(show.tex(form)).children[0], {"x": 0.3, "y": at})
        assert read == pytest.approx(float(expression.subs({x: 0.3, y: 0.7})))


@given(sums)
def test_a_sum_starts_with_a_minus_only_if_every_term_has_one(expression):
    if any(term.as_coeff_Mul()[0] > 0 for term in sp.Add.make_args(expression)):
        assert not re.match(r"(\\frac\{)?-", show.tex(expression))


def test_a_worked_integral_shows_each_stage():
    parts = sp.Integral(1 + x, (x, 0, half)), sp.Integral(2 - x, (x, half, 1))
    shown = show.worked("v", *parts, antiderivatives=True, number="2.2")
    stages = re.split("=", shown.data)[1:]
    assert [stage.count(r"\int") for stage in stages] == [2, 0, 0, 0]
    assert plain(stages[1]).startswith(r"[\frac{x^{2}}{2}+x]_{0}^{1/2}")
    assert plain(stages[2]) == r"\frac{5}{8}+\frac{5}{8}"
    assert shown._repr_latex_().endswith(r"\frac{5}{4}\end{aligned}\tag{2.2}$$")


def test_a_long_sum_is_broken_into_lines_and_loses_nothing():
    long = sp.expand((x + 2) ** 12)
    tex = show.equations({"y": long}).data
    assert tex.count(r"\\") >= 2
    assert value(parse(tex), {"x": 0.5, "y": 2.5**12})


@pytest.mark.parametrize("function", [show.steps, show.worked])
def test_a_name_alone_is_refused(function):
    with pytest.raises(ValueError, match="at least one"):
        function("v")


def test_scores_show_the_chosen_fields_and_can_wrap_before_an_error():
    named = {"mine": Score(*(Estimate(x, 0.2, "sampled") for x in (1, 2, 3, 4)))}
    assert show.scores(named).data.count("±") == 4
    head, _, row = show.scores(named, {"best": "wins"}).data.splitlines()
    assert (head, row) == ("| rule | wins |", "| mine | 3.0 ±\N{NO-BREAK SPACE}0.2 |")


SCORE = Score(*(Estimate(x, 0.2, "sampled") for x in (1, 2, 3, 4)))


@pytest.mark.parametrize(
    "result", [{"mine": SCORE}, SCORE, Tally((2,), (2,)), None, (SCORE.rank,), [], max]
)
def test_what_cannot_be_typeset_is_refused_by_name(result):
    with pytest.raises(TypeError, match=r"^expression must .*, not \w+ "):
        show.tex(result)


def rendered_cells(table):
    markdown = MarkdownIt("gfm-like", {"typographer": True}).use(dollarmath_plugin)
    page = markdown.enable(["replacements", "smartquotes"]).render(table.data)
    return BeautifulSoup(page, "html.parser").select("td")


@given(st.text(string.punctuation + "ab1 ", min_size=1).map(str.strip))
@example("P(a|b)")
@example("<lambda>")
@example("$5 or $6, *not* [7](8) at www.example.org")
@example(r"a\|b \(c\) &amp; (c) 1--2")
def test_a_rules_name_stays_text(name):
    first, *others = rendered_cells(show.scores({name: SCORE}))
    assert first.text == name
    assert {tag.name for tag in first(True)} <= {"span"}
    assert first.select(".math") == []
    assert [cell.text[0] for cell in others] == list("1234")


def test_no_entry_spills_out_of_its_cell():
    row = ["a|b\nc", abs(x), "$|y|$", "last"]
    cells = rendered_cells(show.table(list("1234"), [row]))
    assert [cell.text for cell in cells[::3]] == ["a|b c", "last"]
    assert [cell.text.count(r"\vert") for cell in cells[1:3]] == [2, 2]


@each(NOTEBOOKS)
def test_no_stored_formula_opens_with_a_minus_that_could_move(path):
    for tex in DISPLAYED.findall(output_text(path)):
        assert not re.search(r"= - [^=\\]*(\\frac[^=\\]*)? \+ ", tex), tex
