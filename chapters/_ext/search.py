"""Index the built site with Pagefind, for ``_static/search.js``.

Pagefind reads a copy of each page, with its formulas as plain text. It points only to
headings, so in the copy every passage is a heading, whose id is the link to it. A call
of the library, or a numbered thing, is an entry of its own, so that its name finds it.
"""

import re
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from bs4 import BeautifulSoup, Tag
from exercises import PAGE as EXERCISES
from numbering import NUMBERED
from plain_tex import plain
from sphinx.application import Sphinx

# A link gives its passage's place among these, and place.js finds it again.
PASSAGES = "article :is(h1, h2, h3, p, tr, pre, dt.sig, div.math):not(tr *)"
WEIGHTS = {"h1": 7, "h2": 4, "h3": 3, "dt": 2, "pre": 0.3}
LAYOUT = re.compile(r"\\(begin|end)\{\w+\*?\}(\{[lcr]+\})?|\\\\(\[\w+\])?|&")
RELATION = re.compile("[=<>≤≥≈±]")
LIBRARY = "chapters/library"


def _as_text(page: BeautifulSoup) -> None:
    for mark in page.select("a.headerlink"):
        mark.decompose()
    for formula in page.select(".math"):
        tex = LAYOUT.sub(" ", formula.get_text().strip()[2:-2])
        formula.string = RELATION.sub(r" \g<0> ", plain(tex)).replace("√", " √")
    for entry in page.select("th + *, td + *"):
        entry.insert(0, " | ")


def _number(passage: Tag, text: str) -> str:
    if passage.parent and "numbered" in passage.parent.get_attribute_list("class"):
        return f"Equation {passage.parent.select('a')[-1].get_text()}"
    opens_bold = passage.name == "h3" or passage.select_one("strong:first-child")
    return found[0] if opens_bold and (found := NUMBERED.match(text)) else ""


def _heading(link: str, text: str, weight: float) -> str:
    return f'<h6 id="{link}" data-pagefind-weight="{weight}">{escape(text)}</h6>'


def _is_hidden(passage: Tag) -> bool:
    """An interactive replaces its cells, and a closed cell only presents a result."""
    closed = passage.name == "pre" and passage.find_parent(class_="tag_hide-input")
    return bool(closed or passage.find_parent(class_=re.compile("tag_play-")))


def _entries(site: Path, name: str) -> Iterator[str]:
    page = BeautifulSoup((site / f"{name}.html").read_text("utf-8"), "html.parser")
    _as_text(page)
    passages = page.select(PASSAGES)
    title = re.sub(r"^(?=\d)", "Chapter ", passages[0].get_text())
    entries = defaultdict(list)
    # The exercises are found in their chapters.
    for place, passage in enumerate(passages[:2] if name == EXERCISES else passages):
        if _is_hidden(passage):
            continue
        text = " ".join(passage.get_text().split()) if place else title
        call = passage.find_parent("dl", class_="py")
        home = call.find("dt", id=True) if call else passage.find_parent("section")
        assert isinstance(home, Tag)
        link = f"{name}.html?at={place}#{home['id']}"
        entry = str(home["id"]).removeprefix("robbins_lib.") if call else title
        weight = 3 if text.startswith("In brief") else WEIGHTS.get(passage.name, 1)
        entries[entry].append(_heading(link, text, weight))
        if number := _number(passage, text):
            entries[number].append(_heading(link, number, 10))
    for entry, headings in entries.items():
        part = "library" if name == LIBRARY else "book"
        yield (
            f'<html lang="en"><head><title>{escape(entry)}</title></head>'
            f'<body data-pagefind-filter="part:{part}">{" ".join(headings)}</body>'
        )


def _index(app: Sphinx, failure: Exception | None) -> None:
    if failure or app.builder.format != "html":
        return
    site = Path(app.outdir)
    entries = [e for name in sorted(app.env.found_docs) for e in _entries(site, name)]
    shutil.rmtree(index := site / "pagefind", ignore_errors=True)
    with TemporaryDirectory() as copies:
        for number, entry in enumerate(entries):
            Path(copies, f"{number}.html").write_text(entry, encoding="utf-8")
        command = [sys.executable, "-m", "pagefind", "--silent", "--site", copies]
        # With these characters kept, 7/3 is not 7.3.
        options = ["--include-characters", "./", "--output-path", str(index)]
        subprocess.run([*command, *options], check=True)
    # We have a search page of our own, and these bundle yet other people's code.
    for unused in [*index.glob("*-ui.*"), *index.glob("*-highlight.js")]:
        unused.unlink()


def _load_script(app: Sphinx, name: str, *_: Any) -> None:
    if name == "search":
        app.add_js_file("search.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("build-finished", _index)
    app.connect("html-page-context", _load_script)
    # After the code switch has folded the page.
    passages: dict[str, Any] = {"data-passages": PASSAGES}
    app.add_js_file("place.js", 410, **passages)
    return {"parallel_read_safe": True}
