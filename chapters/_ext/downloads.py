"""Make the download button save the page's source, from a server or from the disk."""

import json
from pathlib import Path
from typing import Any

import exercises
from sphinx.application import Sphinx

# In each notebook's note on installing the library.
PLACEHOLDER = "/path/to/the/repository"
# What a directive brings, such as the library's entries, is not in the page's source.
DIRECTIVE = "```{"


def _source(app: Sphinx, page: str) -> str:
    path = Path(app.env.doc2path(page))
    text = path.read_text(encoding="utf-8")
    options = app.config.html_theme_options
    if page == exercises.PAGE:
        return text + exercises.as_markdown(path.parent)
    if path.suffix == ".ipynb" and options["repository_url"]:
        address = "git+{repository_url}@{repository_branch}".format(**options)
        return text.replace(PLACEHOLDER, json.dumps(address)[1:-1])
    return text


def _offer_nothing_hollow(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons" and DIRECTIVE in _source(app, page):
            group["buttons"] = [
                button
                for button in group["buttons"]
                if button["label"] != "download-source-button"
            ]


def _prepare(app: Sphinx, failure: Exception | None) -> None:
    if failure or app.builder.format != "html":
        return
    for page in app.env.found_docs:
        suffix = Path(app.env.doc2path(page)).suffix
        offered, text = Path(app.outdir, "_sources", page + suffix), _source(app, page)
        offered.write_bytes(text.encode())
        # A page opened from the disk may not read a file, but it may run one.
        script = f"saveSource({json.dumps(offered.name)}, {json.dumps(text)});"
        Path(f"{offered}.js").write_bytes(script.encode())


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("build-finished", _prepare)
    # After the theme has made its buttons.
    app.connect("html-page-context", _offer_nothing_hollow, priority=900)
    app.add_js_file("download.js", loading_method="defer")
    return {"parallel_read_safe": True}
