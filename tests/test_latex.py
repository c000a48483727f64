"""LaTeX tables: their numbers, and what LaTeX makes of a rule's name."""

import re
import shutil
import string
import subprocess

import pytest

from robbins_lib import Estimate, Score, as_latex, compare, odds, optimal_rule, value

NAMES = [
    "[1] first",
    "*star",
    r"\input{secret} & 100% of $x_1^2$ #~",
    "a--b ``c'' !` ?` <<d>> ,,",
    "two\n\nlines",
    string.punctuation,
]


def score(mean, error):
    return Score(*[Estimate(mean, error, "sampled")] * 4)


def cells(table):
    return [line.removesuffix(r" \\").split(" & ") for line in table.splitlines()[4:-3]]


def test_each_number_is_rounded_to_its_error():
    table = as_latex({"a": score(1.23456, 0.0021), 7: score(2.5e-9, 1.2e-10)})
    [_, first, *_], [name, second, *_] = cells(table)
    assert (first, name) == (r"$1.235 \pm 0.003$", "7")
    assert second == r"$2.5 \times 10^{-9} \pm 2 \times 10^{-10}$"


def test_a_loss_is_not_headed_as_a_rank():
    tables = [
        as_latex(compare({"best": optimal_rule}, 3, 100, seed=1, loss=loss))
        for loss in (None, [0, 1, 1])
    ]
    assert ["average loss" in table for table in tables] == [False, True]


def test_the_odds_are_those_of_the_result():
    found = odds(5, [0.3, 0.5, 0.7])
    for (_, *row), *chances in zip(
        cells(as_latex(found)), found.ranks, found.stops, strict=True
    ):
        for cell, chance in zip(row, chances, strict=True):
            assert abs(float(re.match(r"\$([\d.]+)", cell)[1]) - chance) <= chance.error


@pytest.mark.parametrize("result", [{}, {"a": 1.5}, "text", None])
def test_anything_else_is_refused(result):
    for each in (result, value(2)):
        with pytest.raises(TypeError, match=r"^result must come from compare or odds"):
            as_latex(each)


@pytest.mark.very_slow
@pytest.mark.skipif(
    not all(map(shutil.which, ["pdflatex", "xelatex", "pdftotext"])), reason="no TeX"
)
def test_latex_prints_each_name_as_it_is(tmp_path):
    lines = [
        r"\documentclass{article}\begin{document}",
        as_latex(dict.fromkeys(NAMES, score(1.5, 0.1))),
        as_latex(odds(3)),
        r"\end{document}",
    ]
    (tmp_path / "paper.tex").write_text("\n\n".join(lines))
    # The old fonts of pdflatex draw some signs, so only xelatex's can be read back.
    for engine in ("pdflatex", "xelatex"):
        subprocess.run([engine, "-halt-on-error", "paper"], cwd=tmp_path, check=True)
    command = ["pdftotext", "-layout", "paper.pdf", "-"]
    printed = subprocess.check_output(command, cwd=tmp_path, text=True)
    for name in NAMES:
        assert "".join(name.split()) in "".join(printed.split())
