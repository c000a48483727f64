"""Fill the page of exercises from the chapters, without the solutions."""

import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from typing import Any

import pages
from labels import page_number
from numbering import TAG
from sphinx.application import Sphinx

PAGE = "chapters/exercises"
HEADING = re.compile(r"### (Exercise [\w.]+)")


def _exercises(path: Path) -> Iterator[str]:
    cells = pages.read(path).cells
    for position, cell in enumerate(cells):
        if HEADING.match(cell.source):
            sources = (each.source for each in cells[position:])
            text = "\n\n".join(takewhile(lambda s: s != "#### Solution", sources))
            # An equation's number is only quoted here: its anchor is in the chapter.
            text = TAG.sub(r"\\qquad (\1)", text)
            heading, _, text = text.partition("\n")
            title = HEADING.sub(rf"[\1]({path.name}#cell-id={cell.id})", heading)
            yield f"**{title}{'' if title.endswith('?') else '.'}** {text.lstrip()}"


def _place(chapter: Path) -> tuple[int, str]:
    """Chapter 7b follows 7, whatever its file is called."""
    number = page_number(chapter, pages.read(chapter))
    return int(number.removesuffix("b")), number


def as_markdown(chapters: Path) -> str:
    text = ""
    for path in sorted(chapters.glob("[0-9]*.ipynb"), key=_place):
        if found := list(_exercises(path)):
            title = pages.read(path).cells[0].source.partition("\n")[0]
            text += "\n\n".join(["", f"#{title}", *found])
    return text


def _fill(app: Sphinx, name: str, source: list[str]) -> None:
    if name != PAGE:
        return
    chapters = Path(app.env.doc2path(name)).parent
    for path in chapters.glob("*.ipynb"):
        app.env.note_dependency(str(path))
    source[0] += as_markdown(chapters)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", _fill)
    return {"parallel_read_safe": True}
