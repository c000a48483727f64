"""Histories, thresholds and draws that come as a table, and what a rule may answer."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from kernels.python3.plotted import plotted

import robbins_lib as lib
from robbins_lib import figures, game, improved, memoryless, numerical, poisson, printed

ROW = [0.6, 0.7]
RISING = [0.5, 1.0]


def drawn(ax):
    plt.close(ax.figure)
    return plotted(ax.figure)


CALLS = {
    "value": (lambda given: lib.value(4, given), ROW),
    "threshold": (lambda given: lib.threshold(4, given), ROW),
    "numerical": (lambda given: numerical.value(3, given), ROW),
    "optimal_rule": (lambda given: lib.optimal_rule(4, given, 0.59), ROW),
    "ranks_only_rule": (lambda given: lib.ranks_only_rule(5, given, 0.5), ROW),
    "regret": (lambda given: improved.regret(4, given, 0.5), ROW),
    "rank": (lambda given: game.rank(0.65, given), ROW),
    "stop_cost": (lambda given: game.stop_cost(given, 0.5, 2), ROW),
    "last_draw_cost": (lambda given: float(game.last_draw_cost(given)), ROW),
    "expected_rank": (memoryless.expected_rank, RISING),
    "gradient": (lambda given: memoryless.gradient(given).tolist(), RISING),
    "printed": (printed.memoryless_rank, RISING),
    "poisson": (lambda given: poisson.play(given, given), ROW),
    "game": (lambda given: drawn(figures.game(given)), ROW),
    "poisson_game": (lambda given: drawn(figures.poisson_game(given, given)), ROW),
    "scaled": (lambda given: drawn(figures.scaled_thresholds({"": given})), RISING),
}
TABLES = [
    pd.Series,
    pd.DataFrame,
    lambda row: pd.DataFrame([row]),
    lambda row: pd.DataFrame({"draw": row}, index=[7, 3]),
    lambda row: np.array([row]).T,
    lambda row: [row],
    sp.Matrix,
]


@pytest.mark.parametrize(("call", "row"), CALLS.values(), ids=CALLS)
def test_one_row_or_column_is_read_by_its_values(call, row):
    assert [call(table(row)) for table in TABLES] == [call(row)] * len(TABLES)


@pytest.mark.parametrize(("call", "row"), CALLS.values(), ids=CALLS)
def test_any_other_table_is_refused_by_name(call, row):
    for table in (pd.DataFrame, np.array, sp.Matrix, list):
        given = table([row, row])
        message = f"single row or column, not a 2 by 2 {type(given).__name__}"
        with pytest.raises((TypeError, ValueError), match=message):
            call(given)
    plt.close("all")


def test_the_label_is_not_taken_for_the_history():
    assert lib.value(4, pd.DataFrame(ROW)) == pytest.approx(1.54)
    assert lib.value(4, pd.DataFrame()) == lib.value(4)


def test_a_table_of_games_or_examples_is_read_by_its_rows():
    rows = [ROW, [0.2, 0.1]]
    assert lib.duality.play(pd.DataFrame(rows)).stops.tolist() == [1, 0]
    from_table = drawn(figures.decision_map(0.5, pd.DataFrame(rows)))
    assert from_table == drawn(figures.decision_map(0.5, rows))


@pytest.mark.parametrize(
    "call", [lambda given: lib.value(4, given), lib.duality.play, memoryless.gradient]
)
def test_a_masked_entry_is_not_uncovered(call):
    with pytest.raises((TypeError, ValueError), match=r"^(history|draws|thresholds) "):
        call(np.ma.array([RISING], mask=[[True, False]]))


def test_a_rule_may_answer_with_sympys_booleans():
    exactly, in_floats = (
        lib.simulate(lambda n, history, x, half=half: x < half, 2, 200, seed=1)
        for half in (sp.Rational(1, 2), 0.5)
    )
    assert exactly == in_floats


@pytest.mark.parametrize(
    ("answer", "named"),
    [
        (1, "int 1"),
        ("True", "str 'True'"),
        (sp.Symbol("y") < 1, "StrictLessThan y < 1"),
    ],
)
def test_any_other_answer_is_refused_by_its_type(answer, named):
    with pytest.raises(
        TypeError, match=f"^rule must return True or False, not {named}"
    ):
        lib.simulate(lambda *_: answer, 2, 2, seed=1)
