"""Make the download button save the page's source, from a server or from the disk."""

import json
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

# In each notebook's note on installing the library.
PLACEHOLDER = "/path/to/the/repository"


def _prepare(app: Sphinx, failure: Exception | None) -> None:
    if failure or app.builder.format != "html":
        return
    options = app.config.html_theme_options
    for page in app.env.found_docs:
        source = Path(app.env.doc2path(page))
        offered = Path(app.outdir, "_sources", page + source.suffix)
        text = source.read_text(encoding="utf-8")
        if source.suffix == ".ipynb" and options["repository_url"]:
            address = "git+{repository_url}@{repository_branch}".format(**options)
            text = text.replace(PLACEHOLDER, json.dumps(address)[1:-1])
        offered.write_bytes(text.encode())
        # A page opened from the disk may not read a file, but it may run one.
        script = f"saveSource({json.dumps(offered.name)}, {json.dumps(text)});"
        Path(f"{offered}.js").write_bytes(script.encode())


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("build-finished", _prepare)
    app.add_js_file("download.js", loading_method="defer")
    return {"parallel_read_safe": True}
