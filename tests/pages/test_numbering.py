"""The numbers are typed, so test their order, their cells and the links to them."""

import re
from collections import Counter
from itertools import combinations

import pytest
import yaml
from docutils.nodes import make_id

from robbins_lib import exact, quadrature

from .reading import CHAPTERS, NOTEBOOKS, PAGES, ROOT, cells, each, prose, shown

THING = re.compile(
    r"^(?:\*\*|### )(Figure|Lemma|Theorem|Exercise)\b ?([\w.]*\w)?|\\(tag)\{(.*?)\}",
    re.MULTILINE,
)
LINK = re.compile(r"\[([^\]]*)\]\(([\w-]*\.ipynb)(?:#([^)]*))?\)")
POINTER = re.compile(r"(Figure|Lemma|Theorem|Exercise) (\w+\.\d+)|\((\w+\.\d+)\)")
UNNUMBERED = {"index": "0", "solution": "S"}


def number_of(path):
    return UNNUMBERED.get(path.stem) or re.match(r"# (\w+)\. ", prose(path))[1]


def everything(path):
    return "\n".join(map(shown, cells(path))) if path in NOTEBOOKS else prose(path)


def test_chapters_and_appendices_are_numbered_in_the_order_of_the_contents():
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    files = [page["file"] for part in contents["parts"] for page in part["chapters"]]
    numbers = [number_of(next(ROOT.glob(f"{file}.*"))) for file in files]
    in_names = [str(int(path.name[:2])) for path in NOTEBOOKS if path.name[0].isdigit()]
    assert numbers == ["S", *in_names, *"ABCDEF"]


@each(NOTEBOOKS)
def test_things_are_numbered_in_order_and_give_their_cell_its_id(path):
    counts = Counter()
    for position, cell in enumerate(cells(path)):
        for thing in THING.finditer(shown(cell)):
            kind = thing[1] or "Equation"
            counts[series := kind.replace("Lemma", "Theorem")] += 1
            number = f"{number_of(path)}.{counts[series]}"
            assert (thing[2] or thing[4]) == number
            holder = cells(path)[position - (kind == "Figure")]
            assert holder.id == make_id(f"{kind} {number}")


@each([page for page in PAGES if page.parent == CHAPTERS])
def test_a_link_leads_to_what_it_names(path):
    for words, page, fragment in LINK.findall(everything(path)):
        target = CHAPTERS / page
        if chapter := re.search(r"Chapter (\d+)", words):
            assert chapter[1] == number_of(target)
        if thing := POINTER.fullmatch(words):
            name = words if thing[1] else f"Equation {thing[3]}"
            assert fragment == f"cell-id={make_id(name)}"
        if fragment:
            assert fragment in {f"cell-id={cell.id}" for cell in cells(target)}


@each([page for page in PAGES if page.parent == CHAPTERS])
def test_every_mention_of_a_number_is_a_link(path):
    unlinked = THING.sub("", LINK.sub("", everything(path)))
    assert POINTER.findall(re.sub(r"`[^`]*`|\$[^$]*\$", "", unlinked)) == []


def solution_rows():
    rows = everything(CHAPTERS / "solution.ipynb").splitlines()
    return [row for row in rows if r"\displaystyle" in row]


@pytest.mark.parametrize("row", solution_rows(), ids=lambda row: LINK.search(row)[1])
def test_each_line_of_the_solution_stands_where_it_points(row):
    [(_, page, fragment)] = LINK.findall(row)
    [cell] = [c for c in cells(CHAPTERS / page) if fragment == f"cell-id={c.id}"]
    formula = " ".join(re.findall(r"\$\\displaystyle (?:\{\})?(.*?)\$", row))
    if case := re.match(r"\| \$(B_\d)\$", row):
        # The chapter names the vertices in the equation before.
        vertex = f"r_{int(case[1][-1]) - 1}"
        assert rf"{vertex} & \text{{in }} {case[1]}" in shown(cell)
        assert f"{vertex} &= {formula}" in everything(CHAPTERS / page)
    else:
        assert formula.replace("_{1}", "_1") in shown(cell).replace("_{1}", "_1")


def test_the_solutions_cases_give_the_third_threshold():
    """Go down the printed table as a reader would."""
    rows = [row.split(" | ")[1] for row in solution_rows() if "(4.4)" in row]
    inequality = r"\$(\d?) ?x_\{\(1\)\} \+ (\d?) ?x_\{\(2\)\} \\ge (\d)\$"
    assert rows.pop() == "otherwise"
    tests = [[int(n or 1) for n in re.fullmatch(inequality, r).groups()] for r in rows]
    for history in combinations([i / 13 for i in range(1, 13)], 2):
        low, high = history
        holds = [a * low + b * high >= bound for a, b, bound in tests]
        formula = exact.last_choice(2)[[*holds, True].index(True)].threshold
        found = formula.subs(zip(exact.ordered_symbols(2), history, strict=True))
        assert float(found) == pytest.approx(quadrature.threshold(4, history).value)
