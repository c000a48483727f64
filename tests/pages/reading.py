"""The pages of the book, as the tests read them."""

import re
from functools import cache
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parents[2]
CHAPTERS = ROOT / "chapters"
NOTEBOOKS = sorted(
    p for p in CHAPTERS.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts
)
APPENDICES = sorted(CHAPTERS.glob("*.md"))
PAGES = [*NOTEBOOKS, *APPENDICES, ROOT / "README.md", ROOT / "CONTRIBUTING.md"]

DISPLAYED = re.compile(r"\$\$(.+?)\$\$", re.DOTALL)
INLINE = re.compile(r"\$(.+?)\$")


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


@cache
def cells(path, kind=None):
    return [c for c in nbformat.read(path, 4).cells if kind in (None, c.cell_type)]


def alt_text(cell):
    return cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(
        c.source if c.cell_type == "markdown" else alt_text(c) for c in cells(path)
    )


def shown(cell):
    """What a reader sees of a cell with the code closed."""
    if cell.cell_type == "markdown":
        return cell.source
    data = [item for output in cell.outputs for item in output.get("data", {}).items()]
    return "\n".join(
        text for kind, text in data if kind in ("text/latex", "text/markdown")
    )


def output_text(path):
    return "\n".join(map(shown, cells(path, "code")))


def inline_formulas(text):
    return INLINE.findall(DISPLAYED.sub("", text))
