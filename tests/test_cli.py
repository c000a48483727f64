import io
import json
import os
import re
import shlex
import subprocess
import sys
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path

import pytest
import sympy as sp

from robbins_lib import __version__, as_dict, bracket, odds, records, threshold, value
from robbins_lib._cli import arguments

ROOT = Path(__file__).parents[1]


def run(line, capsys):
    try:
        status = arguments.run(shlex.split(line))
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
        ("12 0.5", "at most 10 draws to come"),
        ("100001", "n must be from 1 to 100000"),
        ("100 --tol 1e-3", "--tol needs at most 10 draws"),
        ("100 --seed -1", "seed must be at least 0"),
        ("4 --seed 1", "--seed is for sampled bounds"),
        ("limit 0.5", "takes no history"),
        ("7 --tolerance 1e-3", "unknown option --tolerance:"),
        ("--fast=1 4", "unknown option --fast:"),
        ("4 -x", "unknown option -x:"),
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
        ("3 --loss 0,2,1", "loss must never fall"),
        ("4 --loss 0,1,1", "loss must have 4 numbers"),
        ("3 --loss 1 2 3", "loss must have 3 numbers, with commas"),
        ("3 --loss 0, 1,", "loss values must be numbers"),
        ("2 --loss 0,inf", "loss values must be numbers"),
        ("2 --loss ''", "loss values must be numbers"),
        ("9 --loss 1,2,3,4,5,6,7,8,9", "at most 8 draws to come"),
        ("100 --odds", "at most 7 draws to come"),
        ("limit --odds", "takes no history or option"),
        ("4 310000", "distribution="),
        ("2 --loss 0,1 --seed 1", "--seed is for sampled bounds"),
        ("limit --loss 0,1", "takes no history or option"),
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


@pytest.mark.parametrize(
    ("line", "loss"),
    [
        ("3 1/2 --loss -1,0,1/2", [-1, 0, 0.5]),
        ("3 --loss 0, 1, 1 1/2", [0, 1, 1]),
        ("--loss=-2 , -1 ,0 3 1/2", [-2, -1, 0]),
        ("--loss=-1,0,0,0 4 1/2", [-1, 0, 0, 0]),
        ("5 --loss '0, 1, 1, 2.5, 7' 1/2", [0, 1, 1, 2.5, 7]),
    ],
)
def test_a_loss_gets_the_librarys_answers(line, loss, capsys):
    out = run(line, capsys)[1]
    shown = re.findall(r"(?:best expected loss|at most): (\S+)", out)
    expected = [solve(len(loss), [0.5], loss=loss) for solve in (value, threshold)]
    assert [*map(float, shown)] == pytest.approx([*map(float, expected)], abs=1e-7)


def test_the_odds_follow_the_other_answers(capsys):
    line, found = "3 1/4 --loss 0,1,1", odds(3, [0.25], loss=[0, 1, 1])
    assert run(f"{line} --odds", capsys)[1] == f"{run(line, capsys)[1]}\n{found}\n"
    assert json.loads(run(f"{line} --odds --json", capsys)[1])["odds"] == as_dict(found)


def test_an_output_with_no_plus_minus_sign_gets_it_spelt(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    arguments.run(["5", "--tol", "1e-4"])
    assert b"rank: 1.5707 +/- 0.0001 (numerical)" in sys.stdout.buffer.getvalue()


def test_json_holds_the_same_answers(capsys):
    exact, numerical, long, limit = (
        json.loads(run(f"{line} --json", capsys)[1])
        for line in ["4 1/3", "5 --tol 1e-4", "11", "limit"]
    )
    assert (exact["draw"], exact["threshold"]["formula"]) == (2, "1/3")
    assert exact["value"].items() > as_dict(value(4, [Fraction(1, 3)])).items()
    assert numerical["value"] == as_dict(value(5, tol=1e-4))
    assert (long["seed"], long["value"]) == (1, as_dict(bracket(11, seed=1)))
    assert limit["proved"] == as_dict(records.limit_enclosure())


@pytest.mark.very_slow
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's full disk")
@pytest.mark.parametrize("words", ["2", "--help", "--version"])
@pytest.mark.parametrize(
    ("output", "status", "complaint"),
    [
        ("", 141, ""),
        (">/dev/full", 1, "robbins: cannot write: No space left on device"),
        (">&-", 1, "robbins: cannot write: the output is closed"),
    ],
)
def test_a_broken_output_ends_in_no_traceback(words, output, status, complaint):
    reader, writer = os.pipe()
    os.close(reader)
    python = f"PYTHONUNBUFFERED= {shlex.quote(sys.executable)}"
    line = f"{python} -m robbins_lib {words} {output}"
    done = subprocess.run(line, shell=True, stdout=writer, stderr=-1, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr.strip().split("\n")[-1]) == (status, complaint)


def test_the_version(capsys):
    assert run("--version", capsys) == (0, f"robbins {__version__}\n", "")
    assert __version__ == version("robbins-lib")


def test_a_long_game_is_sampled_with_the_seed_that_it_prints(capsys):
    assert run("11 --seed 5", capsys)[1] == (
        f"best expected rank: {bracket(11, seed=5)}\n"
        "  from 100,000 games, with seed 5\n"
    )


def test_the_limit_is_read_from_its_record(capsys):
    out = run("limit", capsys)[1]
    assert f"{records.limit()}\n" in out
    assert f"seed {records.read('limit')['seed']}\n" in out
    *_, lower, _, upper, grade = out.split()
    proved = records.limit_enclosure()
    assert 0 <= proved.lower - float(lower) < 1e-4
    assert 0 <= float(upper) - proved.upper < 1e-4
    assert grade == "(certified)"


def test_help_through_python_dash_m():
    shown = subprocess.check_output(
        [sys.executable, "-m", "robbins_lib", "-h"], text=True
    )
    assert shown.startswith("usage: robbins")


@pytest.mark.parametrize(
    "page", ["README.md", "chapters/library.md", "chapters/technical-notes.md"]
)
def test_documented_examples(page, capsys):
    text = (ROOT / page).read_text(encoding="utf-8")
    examples = re.findall(r"```console\n\$ robbins (.*?)\n(.*?)```", text, re.DOTALL)
    assert examples
    for line, shown in examples:
        assert "".join(run(line, capsys)[1:]) == shown


# Pressed where Python swallows an exception, as it does in the compiler's callbacks.
PRESS_AT_IMPORT = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Press:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(lambda event, what: event == "import" and what[0] == {0!r} and Press())
sys.argv[1:] = ["5"]
runpy.run_module("robbins_lib", run_name="__main__")
"""


@pytest.mark.very_slow
@pytest.mark.parametrize("module", ["argparse", "numpy", "numba"])
def test_the_command_stops_with_one_line_while_it_loads(module):
    program = PRESS_AT_IMPORT.format(module)
    done = subprocess.run([sys.executable, "-c", program], capture_output=True)
    assert (done.returncode, done.stdout) == (130, b"")
    assert done.stderr.splitlines() == [b"robbins: interrupted"]
