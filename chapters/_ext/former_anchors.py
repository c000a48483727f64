"""Keep each anchor that a release offered, on the thing that it named then."""

import tomllib
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

LOGGER = logging.getLogger(__name__)
FORMER = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _add(app: Sphinx, page: nodes.document, name: str) -> None:
    if app.builder.format == "html":
        formers = FORMER.get(name, {})
        named: dict[str, nodes.Element] = {}
        for node in page.findall(nodes.Element):
            # A new citation may have been given a number that was released for another.
            for key in ("ids", "backrefs"):
                node[key] = [i for i in node.get(key, []) if i not in formers]
            named |= dict.fromkeys(node["ids"], node)
        for former, present in formers.items():
            if present in named:
                named[present]["ids"].append(former)
            else:
                LOGGER.warning("%s#%s has lost its place, #%s", name, former, present)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-resolved", _add)
    return {"parallel_read_safe": True}
