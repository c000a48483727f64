"""Describe each page by its opening prose, for search engines and link previews."""

from html import escape
from pathlib import Path
from textwrap import shorten
from typing import Any

from docutils import nodes
from passages import Kind, passages
from sphinx.application import Sphinx

# Search engines show about 160 characters.
ENOUGH, MOST = 110, 240


def _opening(page: nodes.document) -> str:
    text = ""
    for passage in passages(page):
        if passage.kind == Kind.SENTENCE:
            if text and (len(text) >= ENOUGH or len(text + passage.text) >= MOST):
                break
            text += f" {passage.text}"
    return shorten(text, MOST, placeholder="…")


def _write_root(app: Sphinx, description: str) -> None:
    """The address that people share. Jupyter Book's own holds only the redirect."""
    front = app.builder.get_target_uri(app.config.root_doc)
    Path(app.outdir, "index.html").write_text(
        '<!DOCTYPE html>\n<meta charset="utf-8" />\n'
        f"<title>{escape(app.config.html_title)}</title>\n{description}"
        f'<link rel="icon" href="_static/{Path(app.config.html_favicon).name}" />\n'
        f'<meta http-equiv="refresh" content="0; url={front}" />\n',
        encoding="utf-8",
    )


def _describe(
    app: Sphinx, name: str, template: str, context: Any, page: nodes.document | None
) -> None:
    text = (_opening(page) if page else "") or app.config.html_title
    tag = f'<meta name="description" content="{escape(text)}" />\n'
    context["metatags"] = context.get("metatags", "") + tag
    if name == app.config.root_doc != "index":
        _write_root(app, tag)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-page-context", _describe)
    return {"parallel_read_safe": True}
