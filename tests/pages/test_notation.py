"""Notation lists every symbol, and every standard term is met in a chapter."""

import re

from .reading import (
    CHAPTERS,
    DISPLAYED,
    NOTEBOOKS,
    cells,
    each,
    inline_formulas,
    prose,
    shown,
)

OURS, _ = prose(CHAPTERS / "notation.md").split("## Where the paper differs")
ROWS = [line.split(" | ") for line in OURS.splitlines() if line.startswith("| ")]
GREEK = "alpha beta gamma delta Delta varepsilon theta kappa lambda mu rho sigma tau"
GREEK += " varphi Phi psi omega pi Pi Gamma nu xi zeta"
NO_SYMBOLS = re.compile(
    r"\\(text|operatorname|begin|end|tag)\{.*?\}|\[\d+pt\]|\bd(?=[a-z\\])"
)


def symbols(tex):
    """Each letter, with a mark if it has a subscript."""
    found = re.findall(r"(\\[a-zA-Z]+|[a-zA-Z])(_(?!\+))?", NO_SYMBOLS.sub(" ", tex))
    return {x + mark for x, mark in found if x[0] != "\\" or x[1:] in GREEK.split()}


@each([path for path in NOTEBOOKS if path.stem != "corrections"])
def test_every_symbol_is_listed(path):
    text = "\n".join(map(shown, cells(path)))
    used = symbols(" ".join([*DISPLAYED.findall(text), *inline_formulas(text)]))
    listed = symbols(" ".join(x for row in ROWS for x in inline_formulas(row[0])))
    assert used - listed == set()


def test_each_standard_term_is_given_on_the_page_that_notation_names():
    pairs = [row for row in ROWS if ".ipynb" in row[-1] and "$" not in row[1]]
    assert pairs
    for _, terms, link in pairs:
        page = prose(CHAPTERS / re.search(r"[\w-]+\.ipynb", link)[0]).replace("-", " ")
        assert [t for t in terms.replace("-", " ").split(", ") if t not in page] == []
