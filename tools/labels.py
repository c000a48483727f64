"""Work out the book's numbers, and the text of the links to them, from its labels.

The numbers are written into the cells, so that JupyterLab, the site and the PDF all
show the same ones.
"""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

_LABEL = re.compile(r"^(?:<!--|#) label: (\S+)", re.MULTILINE)
_NUMBER = r"(?P<number>\?|\w+\.\d+)"
_NUMBERED = {
    "markdown": re.compile(
        r"(?:^(?:\*\*|### )(?P<kind>Figure|Lemma|Theorem|Exercise) |\\tag\{)" + _NUMBER,
        re.MULTILINE,
    ),
    "code": re.compile(rf'\bnumber="{_NUMBER}'),
}
NAME = re.compile(r"(?:Figure|Lemma|Theorem|Exercise) \w+\.\d+|\(\w+\.\d+\)")
# An example between backticks is matched only to be left alone.
_LINK = re.compile(
    r"`[^`\n]*`|\[(?P<words>[^][]*)\]\([\w./-]*#(?:cell-id=)?(?P<label>[\w-]+)\)"
)
_OF_A_THING = re.compile(r"(figure|lemma|theorem|exercise|equation)-")
_NO_NUMBER_IN_TITLE = {"index": "0", "solution": "S"}


class LabelError(Exception):
    pass


class Thing(NamedTuple):
    label: str
    kind: str
    number: str
    page: Path
    cell: int
    written: re.Match[str]

    @property
    def name(self) -> str:
        is_equation = self.kind == "Equation"
        return f"({self.number})" if is_equation else f"{self.kind} {self.number}"


def page_number(path: Path, page: NotebookNode) -> str:
    if title := re.match(r"# (\w+)\. ", page.cells[0].source):
        return title[1]
    if path.stem in _NO_NUMBER_IN_TITLE:
        return _NO_NUMBER_IN_TITLE[path.stem]
    raise LabelError(f"{path.name}: the title needs a number, as in '# 4. The title'")


def things(path: Path, page: NotebookNode) -> Iterator[Thing]:
    """The numbered things of a notebook, each with the number that it should have."""
    counts: Counter[str] = Counter()
    for position, cell in enumerate(page.cells):
        pattern = _NUMBERED.get(cell.cell_type)
        found = [*pattern.finditer(cell.source)] if pattern else []
        labels = _LABEL.findall(cell.source)
        if not found and not labels:
            continue
        where = f"{path.name}, in the cell that begins {cell.source[:40]!r}"
        if len(found) != 1:
            raise LabelError(f"{where}: it needs one numbered thing, not {len(found)}")
        kind = found[0].groupdict().get("kind") or "Equation"
        # A number is no label: it would mislead once the thing had moved.
        form = rf"{kind.lower()}-(?!\w{{1,2}}-\d+$)[a-z0-9-]{{1,50}}"
        if len(labels) != 1 or not re.fullmatch(form, labels[0]):
            line = "# {}" if cell.cell_type == "code" else "<!-- {} -->"
            example = line.format(f"label: {kind.lower()}-what-it-is")
            raise LabelError(f"{where}: it needs one line like {example}")
        if kind == "Figure" and page.cells[position - 1].cell_type != "code":
            raise LabelError(
                f"{where}: a caption must follow the cell that draws its figure"
            )
        counts[series := kind.replace("Lemma", "Theorem")] += 1
        number = f"{page_number(path, page)}.{counts[series]}"
        yield Thing(labels[0], kind, number, path, position, found[0])


def _relinked(text: str, path: Path, known: Mapping[str, Thing]) -> str:
    def renewed(link: re.Match[str]) -> str:
        words, label = link["words"], link["label"] or ""
        if label not in known:
            if _OF_A_THING.match(label):
                raise LabelError(f"{path.name}: nothing has the label {label}")
            return link[0]
        thing = known[label]
        page = Path(os.path.relpath(thing.page, path.parent)).as_posix()
        words = NAME.sub(thing.name, words) or thing.name
        return f"[{words}]({page}#cell-id={label})"

    return _LINK.sub(renewed, text)


def renumber(pages: Mapping[Path, NotebookNode]) -> None:
    """Bring the numbers, their cells' ids and the links to them up to date."""
    known: dict[str, Thing] = {}
    for path in (path for path in pages if path.suffix == ".ipynb"):
        for thing in things(path, pages[path]):
            if (other := known.setdefault(thing.label, thing)) is not thing:
                raise LabelError(
                    f"{path.name}: {other.name} and {thing.name} share the label "
                    f"{thing.label}"
                )
    for thing in known.values():
        cells, (start, end) = pages[thing.page].cells, thing.written.span("number")
        text = cells[thing.cell].source
        cells[thing.cell].source = text[:start] + thing.number + text[end:]
        # JupyterLab follows a link to a cell's id. A figure stands above its caption.
        cells[thing.cell - (thing.kind == "Figure")].id = thing.label
    for path, page in pages.items():
        for cell in page.cells:
            cell.source = _relinked(cell.source, path, known)
