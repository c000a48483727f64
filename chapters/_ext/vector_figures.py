"""Show each figure as a vector drawing, which a reader can save or open large.

The kernel draws the files, in ``tools/kernels/python3/drawings.py``. The notebook's own
PNG stays as the picture for link previews, and for a build that runs no notebooks.
"""

from base64 import b64decode
from pathlib import Path
from typing import Any

import pages
from docutils import nodes
from jupyter_cache import get_cache
from sphinx.application import Sphinx
from sphinx.util.images import get_image_size

PHONE = "screen and (max-width: 540px)"
SAVE = '<a href="{0}" download aria-label="Save this figure as {1}">{1}</a>'
# The script reveals it, since it does nothing without one.
ENLARGE = '<button type="button" hidden>enlarge</button>'


def _html(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def _figures(page: nodes.document) -> list[tuple[nodes.container, nodes.image]]:
    """Each picture with its cell, which ``numbering.py`` has given an anchor."""
    cells = (cell for cell in page.findall(nodes.container) if "anchor" in cell)
    return [(cell, image) for cell in cells for image in cell.findall(nodes.image)]


def _attach_drawings(app: Sphinx, page: nodes.document) -> None:
    config, figures = vars(app.env)["mystnb_config"], _figures(page)
    if not figures or config.execution_mode == "off":
        return
    # MyST-NB leaves an output's metadata out of the page.
    notebook = pages.read(Path(app.env.doc2path(app.env.docname)))
    cache = get_cache(config.execution_cache_path)
    _, executed = cache.merge_match_into_notebook(notebook)
    for cell, _ in figures:
        [picture] = executed.cells[cell["cell_index"]].outputs
        cell["drawings"] = picture.metadata["drawings"]
        cell["stacked_shape"] = picture.metadata.get("stacked_shape")


def _write_files(cell: nodes.container, folder: Path) -> dict[str, str]:
    folder.mkdir(parents=True, exist_ok=True)
    names = {}
    for suffix, content in cell.get("drawings", {}).items():
        names[suffix] = f"{cell['anchor']}.{suffix}"
        (folder / names[suffix]).write_bytes(b64decode(content))
    return names


def _on_the_site(app: Sphinx, cell: nodes.container, image: nodes.image) -> None:
    names = _write_files(cell, Path(app.outdir, "_images"))
    files = {suffix: f"../_images/{name}" for suffix, name in names.items()}
    width, height = get_image_size(str(Path(app.srcdir, image["uri"]))) or (0, 0)
    # With these, figure.css holds the figure's room before it has loaded.
    style = f"--width: {width}px; --shape: {width / height:.4f}"
    sources, tools = "", ENLARGE
    if "stacked.svg" in files:
        style += f"; --stacked-shape: {cell['stacked_shape']:.4f}"
        sources += f'<source media="{PHONE}" srcset="{files["stacked.svg"]}">'
    if files:
        sources += f'<source srcset="{files["svg"]}">'
        links = [SAVE.format(files[kind], kind.upper()) for kind in ("svg", "pdf")]
        tools = f"save as {' '.join(links)} {ENLARGE}"
    image["loading"] = "lazy"
    opening = _html(f'<picture style="{style}">{sources}')
    image.parent.replace(image, [opening, image, _html("</picture>")])
    # Outside the cell, which an interactive may hide.
    after = cell.parent.index(cell) + 1
    cell.parent.insert(after, _html(f'<div class="figure-tools">{tools}</div>'))


def _in_the_pdf(app: Sphinx, cell: nodes.container, image: nodes.image) -> None:
    if name := _write_files(cell, Path(app.outdir)).get("pdf"):
        command = f"\n\n\\noindent\\sphinxincludegraphics{{{name}}}\n"
        image.replace_self(nodes.raw("", command, format="latex"))


def _show(app: Sphinx, page: nodes.document, name: str) -> None:
    show = _in_the_pdf if app.builder.format == "latex" else _on_the_site
    for cell, image in _figures(page):
        show(app, cell, image)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-read", _attach_drawings)
    app.connect("doctree-resolved", _show)
    app.add_js_file("figure.js", loading_method="defer")
    return {"parallel_read_safe": True}
