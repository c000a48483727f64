"""One page with the licence of everything that the site carries.

A Python package brings its own. The others are in ``chapters/_licences``, each under a
paragraph that says what it is for.
"""

from collections.abc import Iterator
from importlib.metadata import files
from pathlib import Path
from typing import Any, NamedTuple

from sphinx.application import Sphinx

CHAPTERS = Path(__file__).parents[1]
PACKAGES = {
    "Sphinx": "The basic styles, and the search's stemmer.",
    "sphinx-book-theme": "The layout of the pages.",
    "pydata-sphinx-theme": "The PyData theme, on which that layout is built.",
    "myst-nb": "The styles of the notebooks' cells.",
    "Pygments": "The colours of the code.",
    "sphinx-copybutton": "The copy buttons.",
    "sphinx-design": "Comes with Jupyter Book. No page loads it.",
    "sphinx-thebe": "Comes with Jupyter Book. No page loads it.",
    "sphinx-togglebutton": "Comes with Jupyter Book. No page loads it.",
}


class Notice(NamedTuple):
    name: str
    use: str
    licence: str


def _notices() -> Iterator[Notice]:
    for path in (CHAPTERS / "_licences").glob("*.txt"):
        use, _, licence = path.read_text(encoding="utf-8").partition("\n\n")
        yield Notice(path.stem.replace("_", " "), use, licence)
    for package, use in PACKAGES.items():
        [licence] = [
            file.read_text(encoding="utf-8")
            for file in files(package) or ()
            if file.parts[0].endswith(".dist-info") and file.name.startswith("LICENSE")
        ]
        yield Notice(package, use, licence)


def _pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    notices = sorted(_notices(), key=lambda notice: notice.name.lower())
    yield "notices", {"title": "Notices", "notices": notices}, "notices.html"


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-collect-pages", _pages)
    return {"parallel_read_safe": True}
