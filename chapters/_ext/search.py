"""Write the passages of the built site as plain text, for ``_static/search.js``.

The index is a script, since a page that is read from the disk can load no other file.
It has an entry for each page, and for each call of the library. An entry or a passage
lists the terms that it explains, so that a search for one leads there first.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypedDict

from bs4 import BeautifulSoup, Tag
from exercises import PAGE as EXERCISES
from numbering import NUMBERED
from plain_tex import plain
from sphinx.application import Sphinx

# A link gives its passage's place among these, and place.js finds it again.
PASSAGES = "article :is(h1, h2, h3, p, tr, pre, dt.sig, div.math):not(tr *)"
WEIGHTS = {"h1": 7, "h2": 4, "h3": 3, "dt": 2, "tr": 0.8, "pre": 0.3}
LAYOUT = re.compile(r"\\(begin|end)\{\w+\*?\}(\{[lcr]+\})?|\\\\(\[\w+\])?|&")
RELATION = re.compile("[=<>≤≥≈±]")
# The left side of "v(10) ≈ 1.7913", "v(2) = 5/4", or a table's "v(8): 1.7244".
GIVEN_A_VALUE = re.compile(r"(\w\(\d+\)|\w[₀-₉])(?: ≈ \d| = \d+/\d|: \d)")
LIBRARY = "chapters/library"
NOTATION = "chapters/notation"
REFERENCES = "chapters/references"


class Passage(TypedDict):
    link: str
    text: str
    weight: float
    terms: list[str]


class Entry(TypedDict):
    title: str
    page: str
    inLibrary: bool
    terms: list[str]
    passages: list[Passage]


def _text(element: Tag) -> str:
    return " ".join(element.get_text().split())


def _name_values(table: Tag) -> None:
    """Write "v(8)" in the column v(n) and the row n = 8, for a search to find."""
    heads = [_text(head) for head in table.select("thead th")]
    if heads[:1] != ["n"]:
        return
    for row in table.select("tbody tr"):
        cells = row.select("th, td")
        for head, cell in zip(heads, cells, strict=False):
            if re.fullmatch(r"\w\(n\)", head) and _text(cell):
                cell.insert(0, f"{head[0]}({_text(cells[0])}): ")


def _read(path: Path) -> BeautifulSoup:
    """A page, with its formulas and tables as plain text."""
    page = BeautifulSoup(path.read_text("utf-8"), "html.parser")
    for mark in page.select("a.headerlink"):
        mark.decompose()
    for formula in page.select(".math"):
        tex = LAYOUT.sub(" ", formula.get_text().strip()[2:-2])
        formula.string = RELATION.sub(r" \g<0> ", plain(tex)).replace("√", " √")
    for table in page.select("table"):
        _name_values(table)
    for cell in page.select("th + *, td + *"):
        cell.insert(0, " | ")
    return page


def _glossary(notation: BeautifulSoup) -> dict[str, list[str]]:
    """For each page's file, the terms that Notation says are introduced there."""
    terms: dict[str, list[str]] = defaultdict(list)
    for row in notation.select("#words tbody tr"):
        *names, place = row.select("td")
        file = str(place.select("a")[0]["href"]).partition("#")[0]
        terms[file] += [t.strip("| ") for n in names for t in _text(n).split(",")]
    return terms


def _is_hidden(element: Tag) -> bool:
    """An interactive replaces its cells, and a closed cell only presents a result."""
    closed = element.name == "pre" and element.find_parent(class_="tag_hide-input")
    return bool(closed or element.find_parent(class_=re.compile("tag_play-")))


def _terms(element: Tag) -> list[str]:
    """What a passage defines, gives a value to, or heads."""
    text = _text(element)
    stressed = [_text(words) for words in element.select("em, strong")]
    # Those with a full stop, such as "Proof.", only open a paragraph.
    terms = [term for term in stressed if not term.endswith(".")]
    terms += GIVEN_A_VALUE.findall(text)
    if element.name in ("h1", "h2", "h3"):
        terms.append(re.sub(r"^\w+\. ", "", text))
    if (stressed or element.name == "h3") and (number := NUMBERED.match(text)):
        terms += [number[0], *stressed[:1]]
    return terms


def _passage(element: Tag, link: str, terms: list[str]) -> Passage:
    text = _text(element)
    if equation := element.find_parent(class_="numbered"):
        number = _text(equation.select("a")[-1])
        text = f"Equation {number}: {text}"
        terms = [*terms, number, f"Equation {number}"]
    elif element.name == "h1" and text[0].isdigit():
        text = f"Chapter {text}"
        terms = [*terms, text.partition(".")[0]]
    weight = 3 if text.startswith("In brief") else WEIGHTS.get(element.name, 1)
    return Passage(link=link, text=text, weight=weight, terms=terms)


def _entries(name: str, page: BeautifulSoup, introduced: list[str]) -> Iterator[Entry]:
    # The exercises are found in their chapters.
    elements = page.select(PASSAGES, limit=2 if name == EXERCISES else 0)
    # Here italics are arguments, titles of works, and words defined elsewhere.
    only_mentions = name in (LIBRARY, REFERENCES, NOTATION)
    by_call: dict[str, list[Passage]] = defaultdict(list)
    for place, element in enumerate(elements):
        if _is_hidden(element):
            continue
        call = element.find_parent("dl", class_="py")
        home = call.find("dt", id=True) if call else element.find_parent("section")
        assert isinstance(home, Tag)
        anchor = str(home["id"])
        terms = [] if only_mentions and place else _terms(element)
        passage = _passage(element, f"?at={place}#{anchor}", terms)
        by_call[anchor.removeprefix("robbins_lib.") if call else ""].append(passage)
    for call_name, passages in by_call.items():
        yield Entry(
            title=call_name or passages[0]["text"],
            page=f"{name}.html",
            inLibrary=name == LIBRARY,
            terms=introduced,
            passages=passages,
        )


def _write_index(app: Sphinx, failure: Exception | None) -> None:
    if failure or app.builder.format != "html":
        return
    site = Path(app.outdir)
    pages = {name: _read(site / f"{name}.html") for name in sorted(app.env.found_docs)}
    glossary = _glossary(pages[NOTATION]) if NOTATION in pages else {}
    entries: list[Entry] = []
    for name, page in pages.items():
        entries += _entries(name, page, glossary.get(f"{Path(name).name}.html", []))
    index = json.dumps(entries, ensure_ascii=False, separators=(",", ":"))
    (site / "search-entries.js").write_text(f"const ENTRIES = {index};\n", "utf-8")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("build-finished", _write_index)
    # After the code switch has folded the page.
    passages: dict[str, Any] = {"data-passages": PASSAGES}
    app.add_js_file("place.js", 410, **passages)
    return {"parallel_read_safe": True}
