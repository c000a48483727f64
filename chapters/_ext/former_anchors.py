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
        named = {i: node for node in page.findall(nodes.Element) for i in node["ids"]}
        for former, present in FORMER.get(name, {}).items():
            if present in named:
                named[present]["ids"].append(former)
            else:
                LOGGER.warning("%s#%s has lost its place, #%s", name, former, present)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-resolved", _add)
    return {"parallel_read_safe": True}
