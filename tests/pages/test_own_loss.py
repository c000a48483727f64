"""Chapter 7b follows its open cell, whatever loss a reader types there."""

import re
from copy import deepcopy

import pages
import pytest
import sympy as sp
from notebooks import NotebookFault, run_all

from robbins_lib import quadrature

from .reading import CHAPTERS, shown

pytestmark = pytest.mark.very_slow

PATH = CHAPTERS / "17-changing-the-game.ipynb"
STORED = pages.read(PATH)
[OPEN] = [i for i, cell in enumerate(STORED.cells) if cell.source.startswith("loss = ")]


def run_with(typed):
    notebook = deepcopy(STORED)
    notebook.cells[OPEN].source = f"loss = {typed}"
    # The long games take a while, and make no use of the open cell.
    ids = [cell.id for cell in notebook.cells]
    del notebook.cells[ids.index("long-games") : ids.index("what-we-now-know")]
    [run] = run_all({PATH: notebook})
    return "\n".join(map(shown, run.notebook.cells[OPEN:]))


def test_the_cell_is_in_plain_view():
    assert STORED.cells[OPEN].metadata == {}


@pytest.mark.parametrize(
    "typed",
    [
        "[1, 4, 9, 16]",
        "[0, 1, 1, 2]",
        "[-1, -1, -0.5, sp.Rational(1, 3)]",
        "[7, 7, 7, 7]",
    ],
)
def test_every_check_holds_and_the_page_shows_the_new_answers(typed):
    loss, page = eval(typed, {"sp": sp}), run_with(typed)
    numbers = [*map(float, re.findall(r"\\approx (-?[\d.]+)", page))]
    for solve in (quadrature.threshold, quadrature.value):
        assert pytest.approx(solve(4, loss=loss).value, abs=1e-7) in numbers


def test_a_loss_that_falls_is_refused_at_the_next_cell():
    with pytest.raises(NotebookFault, match=r"(?s)last_choice.*loss must never fall"):
        run_with("[0, 2, 1, 3]")
