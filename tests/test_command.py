import re
import shlex
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp

from robbins_lib import threshold, value
from robbins_lib._command import main

ROOT = Path(__file__).parents[1]


def run(line, capsys):
    try:
        status = main(shlex.split(line))
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


@pytest.mark.parametrize(
    "line", ["1", "3", "4", "4 0.1", "4 .9 1/3", "4 1 0 1e-3", "5 .1 .6"]
)
def test_decimals_and_closed_forms_match_the_library(line, capsys):
    status, out, err = run(line, capsys)
    n, *history = map(Fraction, line.split())
    cost, turn = value(int(n), history).value, threshold(int(n), history)
    shown = [
        float(sp.sympify(row.split(": ")[1]).evalf(30)) for row in out.splitlines()
    ]
    assert (status, err) == (0, "")
    assert shown == pytest.approx([cost, cost, turn, turn], abs=1e-11)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("", "required: N"),
        ("four", "n must be a whole number"),
        ("11", "at most 10 draws to come"),
        ("7 --tol 1e-12", "at least 7e-08"),
        ("4 --tol -1", "tol must be"),
        ("5 --tol fine", "--tol"),
        ("4 0,25", "type 0.25"),
        ("4 0.2,0.5", "separated by spaces"),
        ("4 1.5", "[0, 1], not 1.5"),
        ("4 -1/3", "[0, 1], not -1/3"),
        ("4 nan", "like 0.25 or 1/3"),
        ("4 1/0", "like 0.25 or 1/3"),
        ("4 1e-999999999", "exponent"),
        ("2 0.5 0.5", "history is too long"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(line, advice, capsys):
    status, out, err = run(line, capsys)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert advice in err


def test_a_numerical_answer_carries_its_error(capsys):
    assert run("5 --tol 1e-4 1", capsys) == (
        0,
        f"best expected rank: {value(4):.4f} ± 0.0001 (numerical)\n"
        f"keep draw 2 if it is at most: {threshold(4):.4f} ± 0.0001 (numerical)\n",
        "",
    )


def test_help_through_python_dash_m():
    shown = subprocess.check_output(
        [sys.executable, "-m", "robbins_lib", "-h"], text=True
    )
    assert shown.startswith("usage: robbins")


@pytest.mark.parametrize("page", ["README.md", "chapters/library.md"])
def test_documented_examples(page, capsys):
    text = (ROOT / page).read_text(encoding="utf-8")
    examples = re.findall(r"```console\n\$ robbins (.*?)\n(.*?)```", text, re.DOTALL)
    assert examples
    for line, shown in examples:
        assert "".join(run(line, capsys)[1:]) == shown
