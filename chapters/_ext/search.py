"""Give the search page the text that ``_static/search.js`` quotes in its results.

Sphinx would fetch each page and quote its source, TeX and all. A script has the text
ready, and unlike a fetch it also loads from disk.
"""

import json
from pathlib import Path
from typing import Any

from docutils import nodes
from passages import passages, text_of
from sphinx.application import Sphinx

SCRIPT = "search-text.js"


def _quotable(page: nodes.document) -> dict[str, Any]:
    """The passages, and for each anchor its title and the range of them it leads to."""
    found = list(passages(page))
    spans = {page: [0, 0]}
    for number, passage in enumerate(found):
        node = passage.source
        while node is not None:
            spans.setdefault(node, [number, number])[1] = number + 1
            node = node.parent

    def place(node: nodes.Element) -> dict[str, Any]:
        title = text_of(node[0]) if isinstance(node, nodes.section) else None
        while node not in spans:
            node = node.parent
        return {"title": title, "span": spans[node]}

    places = {
        f"#{anchor}": place(node)
        for node in page.findall(nodes.Element)
        for anchor in node["ids"]
    }
    places[""] = place(page.next_node(nodes.section) or page) | {"span": spans[page]}
    return {"passages": [[p.kind, p.text] for p in found], "places": places}


def _stored(app: Sphinx, name: str) -> Path:
    """Kept between builds, since the next may write only the pages that changed."""
    return Path(app.doctreedir, f"{name}.search.json")


def _collect(
    app: Sphinx, name: str, template: str, context: Any, page: nodes.document | None
) -> None:
    if page is not None:
        _stored(app, name).write_text(json.dumps(_quotable(page)), encoding="utf-8")
    elif name == "search":
        text = {
            each: json.loads(_stored(app, each).read_text(encoding="utf-8"))
            for each in sorted(app.env.found_docs)
        }
        Path(app.outdir, "_static", SCRIPT).write_text(
            f"// Written by the build.\nconst SEARCH_TEXT = {json.dumps(text)};\n",
            encoding="utf-8",
        )
        for script in (SCRIPT, "search.js"):
            app.add_js_file(script, loading_method="defer")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-page-context", _collect)
    return {"parallel_read_safe": True}
