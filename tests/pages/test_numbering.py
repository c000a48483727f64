"""The stored numbers are up to date, and every link leads to what it names."""

import re
from functools import cache
from itertools import combinations
from string import ascii_uppercase

import labels
import pages
import pytest
import yaml

from robbins_lib import exact, quadrature

from .reading import CHAPTERS, NOTEBOOKS, PAGES, ROOT, cells, each, prose, shown

DEFINED = re.compile(r"^(?:\*\*|### )\w+ \w+\.\d+", re.MULTILINE)
LINK = re.compile(r"\[([^\]]*)\]\(([\w/-]*\.ipynb)(?:#([^)]*))?\)")


def number_of(path):
    return labels.page_number(path, pages.read(path))


@cache
def things_of(path):
    return [*labels.things(path, pages.read(path))]


def everything(path):
    return "\n".join(map(shown, cells(path))) if path in NOTEBOOKS else prose(path)


def test_numbers_ids_links_and_folds_are_as_make_notebooks_writes_them():
    stale = [
        f"{path.name}: {stored.source[:50]!r}"
        for path, page in pages.tidied(ROOT).items()
        for cell, stored in zip(page.cells, pages.read(path).cells, strict=True)
        if cell != stored
    ]
    assert stale == [], "run `make notebooks`"


@each(NOTEBOOKS)
def test_the_outputs_show_the_numbers_of_the_code(path):
    numbers = [thing.number for thing in things_of(path) if thing.kind == "Equation"]
    assert re.findall(r"\\tag\{(.*?)\}", everything(path)) == numbers


def test_chapters_and_appendices_are_numbered_in_the_order_of_the_contents():
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    files = [page["file"] for part in contents["parts"] for page in part["chapters"]]
    page_of = {path.with_suffix(""): path for path in PAGES}
    numbers = [number_of(page_of[ROOT / file]) for file in files]
    chapters = [number for number in numbers if number.isdigit()]
    appendices = ascii_uppercase[: len(numbers) - len(chapters) - 2]
    assert chapters == [str(k) for k in range(1, len(chapters) + 1)]
    assert numbers == ["S", *chapters[:7], "7b", *chapters[7:], *appendices]


@each(PAGES)
def test_a_link_leads_to_what_it_names(path):
    for words, page, fragment in LINK.findall(re.sub("`.*?`", "", everything(path))):
        target = path.parent / page
        if chapter := re.search(r"Chapter (\d+b?)", words):
            assert chapter[1] == number_of(target)
        if name := labels.NAME.search(words):
            [thing] = [t for t in things_of(target) if t.name == name[0]]
            assert fragment == f"cell-id={thing.label}"
        if fragment:
            assert fragment in {f"cell-id={cell.id}" for cell in cells(target)}


@each(PAGES)
def test_every_mention_of_a_number_is_a_link(path):
    """Only a link is renumbered. Alt text and comments count too."""
    code = [cell.source for cell in cells(path, "code")] if path in NOTEBOOKS else []
    text = DEFINED.sub(
        "", LINK.sub("", "\n".join([everything(path), prose(path), *code]))
    )
    no_calls = r"`[^`]*`|\$[^$]*\$|(?<=[\w\]])\([\w.]+\)"
    assert labels.NAME.findall(re.sub(no_calls, "", text)) == []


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
        name = "h_2 = " if "h2-piece" in row or "h2-sticks" in row else ""
        there = shown(cell).replace("_{1}", "_1").replace("&=", "=")
        assert name + formula.replace("_{1}", "_1") in there


def test_the_solutions_conditions_are_those_of_chapter_4():
    condition = re.compile(r"^\| (\$[AB]_\d\$) \|.* (\$[^$]*\\ge \d\$) \|", re.M)
    ours, derived = (
        condition.findall(everything(CHAPTERS / page))
        for page in ("solution.ipynb", "04-third-draw.ipynb")
    )
    assert len(ours) == 4
    assert ours == derived


def test_the_solution_writes_v4_as_chapter_6_does():
    [formula] = re.findall(r"v\(4\) =.*?\\end", everything(CHAPTERS / "solution.ipynb"))
    [cell] = [
        c for c in cells(CHAPTERS / "06-first-draw.ipynb") if c.id == "equation-v4"
    ]
    assert formula in shown(cell)


def test_the_solutions_cases_give_the_third_threshold():
    """Go down the printed table as a reader would."""
    rows = [row.split(" | ")[1] for row in solution_rows() if "h3-of-four" in row]
    inequality = r"\$(\d?) ?x_\{\(1\)\} \+ (\d?) ?x_\{\(2\)\} \\ge (\d)\$"
    assert rows.pop() == "otherwise"
    tests = [[int(n or 1) for n in re.fullmatch(inequality, r).groups()] for r in rows]
    for history in combinations([i / 13 for i in range(1, 13)], 2):
        low, high = history
        holds = [a * low + b * high >= bound for a, b, bound in tests]
        formula = exact.last_choice(2)[[*holds, True].index(True)].threshold
        found = formula.subs(zip(exact.ordered_symbols(2), history, strict=True))
        assert float(found) == pytest.approx(quadrature.threshold(4, history).value)
