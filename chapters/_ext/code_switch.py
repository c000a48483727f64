"""Let the reader of the site close or open the code, one cell at a time or all at once.

A cell tagged ``hide-input`` starts closed, and is left out of the PDF.
"""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

CHOICES = {"none": "none", "mathematics": "the mathematics", "all": "all"}
# With autocomplete, Back would restore the buttons and not the page.
BUTTON = (
    '<label><input type="radio" name="code" autocomplete="off" value="{}">{}</label>'
)
# The script reveals it, since it does nothing without one.
SWITCH = (
    '<div class="code-switch" role="radiogroup" aria-label="Show code" hidden>'
    f"Show code: {' '.join(BUTTON.format(*choice) for choice in CHOICES.items())}</div>"
)


def _html(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def _fold(app: Sphinx, page: nodes.document) -> None:
    cells = [c for c in page.findall(nodes.container) if "cell" in c["classes"]]
    for cell in cells:
        cell["hide_mode"] = None  # MyST-NB would fold it too, behind a wide bar.
        kind = '"code"' if "tag_hide-input" in cell["classes"] else '"code maths" open'
        cell.insert(1, _html("</details>"))
        cell.insert(0, _html(f"<details class={kind}><summary>code</summary>"))
    if cells:
        page.next_node(nodes.section).insert(1, _html(SWITCH))


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-read", _fold)
    app.add_js_file("code-switch.js", priority=400)
    return {"parallel_read_safe": True}
