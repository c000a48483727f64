"""Read and store the book's pages, and fill in what an author need not type."""

import re
from hashlib import sha256
from pathlib import Path

import nbformat
from docutils.nodes import make_id
from labels import renumber
from nbformat import NotebookNode

# As JupyterLab writes it, so that saving a chapter there changes nothing.
KERNEL = {
    "display_name": "Python 3 (ipykernel)",
    "language": "python",
    "name": "python3",
}
_HEADING = re.compile(r"#{2,3} (.+)")
_FOLDS = ("#### Solution", "#### Table", "#### Details")
_PRESENTS = re.compile(r"\bimport |\b(plt|show)\.")


def paths_in(root: Path) -> list[Path]:
    kinds = ["chapters/*.ipynb", "chapters/*.md", "*.md", "benchmarks/*.md"]
    return [path for kind in kinds for path in sorted(root.glob(kind))]


def read(path: Path) -> NotebookNode:
    """A Markdown file is read as a notebook of one cell."""
    text = path.read_text(encoding="utf-8")
    page: NotebookNode
    if path.suffix == ".ipynb":
        try:
            page = nbformat.reads(text, 4)
        except ValueError as problem:
            raise ValueError(f"{path}: {problem}") from None
    else:
        page = nbformat.from_dict(
            {"cells": [{"cell_type": "markdown", "source": text}]}
        )
    return page


def store(path: Path, page: NotebookNode) -> None:
    is_notebook = path.suffix == ".ipynb"
    text = f"{nbformat.writes(page)}\n" if is_notebook else page.cells[0].source
    if text != path.read_text(encoding="utf-8"):
        # A full disk must not leave half of a page in the place of a whole one.
        draft = path.with_suffix(".draft")
        draft.write_bytes(text.encode())
        draft.replace(path)


def _name_cells(page: NotebookNode) -> None:
    """A section's cell is named by its heading. Any other gives up a name it had."""
    taken = set()
    for cell in page.cells:
        heading = cell.cell_type == "markdown" and _HEADING.match(cell.source)
        if heading and (name := make_id(heading[1])[:64]) and name not in taken:
            cell.id = name
        elif not re.fullmatch(r"[0-9a-f-]+", cell.id):
            cell.id = sha256(f"{cell.id}{cell.source}".encode()).hexdigest()[:8]
        taken.add(cell.id)


def fold(page: NotebookNode) -> None:
    """Close the solutions, and the code that only presents a result."""
    section = ""
    for cell in page.cells:
        flags = cell.metadata
        if cell.cell_type == "markdown":
            section = cell.source if _HEADING.match(cell.source) else section
            if cell.source.strip() in _FOLDS:
                flags["jp-MarkdownHeadingCollapsed"] = True
        elif cell.cell_type == "code":
            presents = cell.outputs or _PRESENTS.search(cell.source)
            if presents and "hide-input" not in flags.get("tags", []):
                flags["tags"] = ["hide-input", *flags.get("tags", [])]
            # The site reads the tag, and JupyterLab this. A cell to edit stays open.
            flags.pop("jupyter", None)
            is_to_edit = section.partition("\n")[0].endswith("# Try it")
            if "hide-input" in flags.get("tags", []) and not is_to_edit:
                flags["jupyter"] = {"source_hidden": True}


def tidied(root: Path) -> dict[Path, NotebookNode]:
    """Every page of the book as it should be stored, but for running it."""
    pages = {path: read(path) for path in paths_in(root)}
    for page in (page for path, page in pages.items() if path.suffix == ".ipynb"):
        page.metadata.kernelspec = KERNEL
        _name_cells(page)
        fold(page)
    renumber(pages)
    return pages
