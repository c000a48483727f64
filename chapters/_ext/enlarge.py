"""Let a figure open large on a tap, and hold its room before it has loaded.

The browser's own popover does the opening. ``book.css`` also shows it when closed.
"""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.images import get_image_size

BEFORE = (
    '<div class="picture" style="--width: {1}; --height: {2}"><div popover id="{0}">'
)
AFTER = (
    '<button type="button" popovertarget="{0}">'
    '<span class="to-open">enlarge</span><span class="to-close">Close</span>'
    "</button></div></div>"
)


def _wrap(app: Sphinx, page: nodes.document, name: str) -> None:
    if app.builder.format != "html":
        return
    for image in list(page.findall(nodes.image)):
        cell = image.parent.parent
        size = get_image_size(str(Path(app.srcdir, image["uri"])))
        if size and "anchor" in cell:  # numbering.py has found its caption.
            before, after = (
                nodes.raw(
                    "", markup.format(f"{cell['anchor']}-large", *size), format="html"
                )
                for markup in (BEFORE, AFTER)
            )
            image["loading"] = "lazy"
            image.parent.replace(image, [before, image, after])


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-resolved", _wrap)
    return {"parallel_read_safe": True}
