"""Dress the notebooks' plain Markdown for the website.

Directives would show raw in JupyterLab, so the chapters use conventions: a section
titled "Solution", "Table" or "Details" is folded, and a bold grade is a badge.
"""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

GRADES = {"exact", "certified", "numerical", "sampled"}


def _html(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def _dress(app: Sphinx, page: nodes.document) -> None:
    for bold in page.findall(nodes.strong):
        if (word := bold.astext().lower()) in GRADES:
            bold["classes"] += ["grade", f"grade-{word}"]
    for section in list(page.findall(nodes.section)):
        title, *body = section.children
        if (name := title.astext()) in ("Solution", "Table", "Details"):
            opening = _html(f'<details class="solution"><summary>{name}</summary>')
            in_print = nodes.raw("", rf"\subsubsection*{{{name}}}", format="latex")
            folded = nodes.container("", opening, in_print, *body, _html("</details>"))
            section.replace_self(folded)


def _hold_punctuation(app: Sphinx, page: nodes.document) -> None:
    """A browser would break the line between a formula and its comma."""
    for formula in list(page.findall(nodes.math)):
        line, at = formula.parent, formula.parent.index(formula)
        after = line[at + 1] if at + 1 < len(line) else None
        if isinstance(after, nodes.Text) and after.startswith(tuple(",.:;?)")):
            held = nodes.inline("", "", formula, nodes.Text(after[0]))
            held["classes"].append("unbroken")
            line[at : at + 2] = [held, nodes.Text(after[1:])]


def _clear_blank_entries(app: Sphinx, page: nodes.document) -> None:
    """In the PDF an empty paragraph would make its row of the table twice as high."""
    for entry in page.findall(nodes.entry):
        if all(isinstance(part, nodes.paragraph) and not len(part) for part in entry):
            entry.clear()


def setup(app: Sphinx) -> dict[str, Any]:
    # Ahead of the collector that lists a page's sections in the margin.
    app.connect("doctree-read", _dress, priority=400)
    app.connect("doctree-read", _hold_punctuation)
    app.connect("doctree-read", _clear_blank_entries)
    return {"parallel_read_safe": True}
