"""Describe each page by its opening prose, for search engines and link previews."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path, PurePosixPath
from textwrap import shorten
from typing import Any

from docutils import nodes
from plain_tex import plain
from sphinx.application import Sphinx

# Search engines show about 160 characters.
ENOUGH, MOST = 110, 240
# Not after an initial or an abbreviation such as "i.i.d.".
SENTENCE_END = re.compile(r"(?<=[.?!])(?<!\b[A-Z]\.)(?<!\.[a-z]\.) (?=[A-Z“])")
WHOLE_SENTENCE = re.compile(r"\S+( \S+){2,}[.?!][”)]?")


def _words(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        return plain(node.astext())
    if isinstance(node, nodes.raw | nodes.image):
        return ""
    if isinstance(node, nodes.Text):
        return str(node.astext())
    return "".join(map(_words, node.children))


def _sentences(page: nodes.document) -> Iterator[str]:
    """Only whole ones: a displayed formula cuts its sentence into fragments."""
    for paragraph in page.findall(nodes.paragraph):
        for text in SENTENCE_END.split(" ".join(_words(paragraph).split())):
            goes_on = text[:1].islower() and isinstance(paragraph[0], nodes.Text)
            if WHOLE_SENTENCE.fullmatch(text) and not goes_on:
                yield text


def _opening(page: nodes.document) -> str:
    text = ""
    for sentence in _sentences(page):
        if text and (len(text) >= ENOUGH or len(text + sentence) >= MOST):
            break
        text += f" {sentence}"
    return shorten(text, MOST, placeholder="…")


def _tags(app: Sphinx, name: str, page: nodes.document | None) -> str:
    book, url = app.config.html_title, app.config.html_context["book_url"]
    description = (_opening(page) if page else "") or book
    preview = {
        "type": "website",
        "site_name": book,
        "title": _words(app.env.titles[name]) if page else book,
        "description": description,
    }
    # A preview can use only a full address.
    if url:
        preview["url"] = url + app.builder.get_target_uri(name)
        if page and (figure := page.next_node(nodes.image)):
            preview["image"] = f"{url}_images/{PurePosixPath(figure['uri']).name}"
            preview["image:alt"] = figure["alt"]
    tags = {'name="description"': description, 'name="twitter:card"': "summary"}
    tags |= {f'property="og:{key}"': text for key, text in preview.items()}
    return "".join(f'<meta {k} content="{escape(v)}" />\n' for k, v in tags.items())


def _write_root(app: Sphinx, tags: str) -> None:
    """The address that people share. Jupyter Book's own holds only the redirect."""
    front = app.builder.get_target_uri(app.config.root_doc)
    Path(app.outdir, "index.html").write_text(
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8" />\n'
        f"<title>{escape(app.config.html_title)}</title>\n{tags}"
        f'<link rel="icon" href="_static/{Path(app.config.html_favicon).name}" />\n'
        f'<meta http-equiv="refresh" content="0; url={front}" />\n',
        encoding="utf-8",
    )


def _describe(
    app: Sphinx, name: str, template: str, context: Any, page: nodes.document | None
) -> None:
    tags = _tags(app, name, page)
    context["metatags"] = context.get("metatags", "") + tags
    if name == app.config.root_doc != "index":
        _write_root(app, tags)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-page-context", _describe)
    return {"parallel_read_safe": True}
