"""A link to a released page or anchor still leads to what it led to."""

import tomllib
from pathlib import Path

import pages
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..website import CHAPTERS, build, copy_book, soup
from .describe import anchors

pytestmark = pytest.mark.very_slow

RELEASED = Path(__file__).with_name("anchors.txt").read_text("utf-8").splitlines()
FORMER = tomllib.loads((CHAPTERS / "_ext" / "former_anchors.toml").read_text("utf-8"))


def test_every_page_and_anchor_is_still_there(site):
    assert len(RELEASED) >= 918
    assert sorted(set(RELEASED) - set(anchors(site))) == []


@pytest.mark.parametrize("name", FORMER)
def test_a_former_anchor_stands_once_and_with_the_present_one(site, name):
    for former, present in FORMER[name].items():
        [anchor] = soup(site / f"{name}.html")(id=former)
        assert anchor.parent["id"] == present


def test_a_numbered_anchor_stays_with_its_thing_when_the_number_moves(tmp_path):
    path = copy_book(tmp_path, only="02-two-draws") / "chapters/02-two-draws.ipynb"
    page = pages.read(path)
    page.cells[3:3] = [
        new_code_cell("plt.show()"),
        new_markdown_cell("**Figure ?.** New.\n\n<!-- label: figure-new -->"),
        new_markdown_cell("### Exercise ?: new\n\n<!-- label: exercise-new -->"),
    ]
    pages.store(path, page)
    with pytest.raises(RuntimeError, match="run `make notebooks`"):
        build(tmp_path)
    pages.store(path, pages.tidied(tmp_path)[path])
    built = soup(build(tmp_path) / "chapters/02-two-draws.html")

    caption = built.find(id="figure-2-1").find_next(class_="figure-caption-text")
    assert caption.text.startswith("Figure 2.2. The best rule pays whichever line")
    for former in ("exercise-2-2", "exercise-2-2-was-it-worth-waiting"):
        heading = built.find(id=former).find_next("h3")
        assert heading.text.startswith("Exercise 2.3: was it worth waiting?")
