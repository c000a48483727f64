"""Make the numbers in the notebooks into things to link to.

A link is written ``page.ipynb#cell-id=lemma-median``, which JupyterLab follows to the
cell with that id. Here the thing itself gets its label as an anchor.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import labels
import pages
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinxcontrib.bibtex.nodes import bibliography

NUMBERED = re.compile(r"(Figure|Lemma|Theorem|Exercise) \w+\.\d+")
TAG = re.compile(r"\\tag\{([\w.]+)\}")


class NumberError(SphinxError):
    category = "A number or a label is wrong"


def _numbered(page: nodes.document) -> Iterator[tuple[str, nodes.Element]]:
    for formula in page.findall(nodes.math_block):
        if tag := TAG.search(formula.astext()):
            yield f"({tag[1]})", formula
    for paragraph in page.findall(nodes.paragraph):
        opening = paragraph.next_node(nodes.Element)
        if not isinstance(opening, nodes.strong):
            continue
        if (name := NUMBERED.match(paragraph.astext())) and name[1] == "Figure":
            paragraph["classes"].append("figure-caption-text")
            yield name[0], paragraph.previous_sibling()
        elif name:
            paragraph["classes"].append("statement")
            yield name[0], paragraph
    for title in page.findall(nodes.title):
        if name := NUMBERED.match(title.astext()):
            yield name[0], title.parent


def _labels(path: Path) -> dict[str, str]:
    try:
        things = [*labels.things(path, pages.read(path))]
    except labels.LabelError as fault:
        raise NumberError(fault) from None
    if any(thing.written["number"] != thing.number for thing in things):
        raise NumberError(f"{path.name} has stale numbers: run `make notebooks`")
    return {thing.name: thing.label for thing in things}


def _add_anchors(app: Sphinx, page: nodes.document) -> None:
    anchors = [section["ids"][0] for section in page.findall(nodes.section)]
    label_of = _labels(Path(app.env.doc2path(app.env.docname)))
    # The page of exercises repeats things that are numbered elsewhere.
    for name, thing in list(_numbered(page)) if label_of else ():
        anchors.append(anchor := label_of[name])
        thing["page"], thing["anchor"] = app.env.docname, anchor
        if isinstance(thing, nodes.section):
            thing["ids"] = [anchor]  # Its own would hold the number.
        else:
            thing.parent.insert(thing.parent.index(thing), nodes.target(ids=[anchor]))
    if app.env.docname == app.config.root_doc:
        # Jupyter Book rebuilds the front page's sections for the PDF, without labels.
        for section in page.findall(nodes.section):
            label = rf"\phantomsection\label{{{app.env.docname}:{section['ids'][0]}}}"
            section.insert(1, nodes.raw("", label, format="latex"))
    # MyST looks up a link's fragment here, and warns if it is missing.
    known = app.env.metadata[app.env.docname].setdefault("myst_slugs", {})
    known.update({f"cell-id={anchor}": (0, anchor, "") for anchor in anchors})
    if page.next_node(bibliography):
        entries = app.env.domaindata["cite"]["bibdata"].data.entries
        known.update({f"source-{key}": (0, f"source-{key}", "") for key in entries})


def _set_numbers(app: Sphinx, page: nodes.document, name: str) -> None:
    for formula in list(page.findall(nodes.math_block)):
        if not (tag := TAG.search(tex := formula.astext().strip())):
            continue
        anchor = formula["anchor"]
        if app.builder.format == "latex":
            # Sphinx writes no label for a target whose name starts with "equation".
            label = rf"\label{{{formula['page']}:{anchor}}}"
            whole = rf"\begin{{equation*}}{tex}{label}\end{{equation*}}"
            formula.replace_self(nodes.raw("", whole, format="latex"))
            continue
        # Apart from the formula, the number can move out of its way on a phone.
        formula[:] = [nodes.Text(TAG.sub("", tex))]
        link = f'<a class="equation-number" href="#{anchor}">({tag[1]})</a>'
        row = nodes.container(classes=["numbered"])
        formula.parent.replace(formula, row)
        row += [formula, nodes.raw("", link, format="html")]


def setup(app: Sphinx) -> dict[str, Any]:
    # Ahead of the collector that lists a page's sections in the margin.
    app.connect("doctree-read", _add_anchors, priority=450)
    app.connect("doctree-resolved", _set_numbers)
    return {"parallel_read_safe": True}
