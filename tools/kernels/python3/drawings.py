"""A figure as vector files, for the site and the PDF.

A notebook stores only the PNG: it is one line in a diff, and JupyterLab shows it before
the notebook is trusted, which it does not do for an SVG.
"""

from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import matplotlib as mpl

# In inches. At a phone's width, a label is then about as large as small print.
_PANEL_WIDTH, _PANEL_HEIGHT = 3.7, 3.0
# With no date and no random ids, the same figure is the same file.
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def _file(figure: Any, kind: str, **options: str) -> str:
    with mpl.rc_context({"svg.hashsalt": "", "pdf.fonttype": 42}):
        file = BytesIO()
        figure.savefig(file, format=kind, metadata=_UNDATED[kind], **options)
    return b64encode(file.getvalue()).decode()


@contextmanager
def _stacked(figure: Any) -> Iterator[None]:
    panels, size = figure.axes, figure.get_size_inches()
    row = [panel.get_subplotspec() for panel in panels]
    column = figure.add_gridspec(len(panels), 1)
    for place, panel in enumerate(panels):
        panel.set_subplotspec(column[place])
    figure.set_size_inches(_PANEL_WIDTH, _PANEL_HEIGHT * len(panels))
    yield
    for place, panel in zip(row, panels, strict=True):
        panel.set_subplotspec(place)
    figure.set_size_inches(size)


def drawings(figure: Any) -> dict[str, Any]:
    """The files in base 64, by suffix. A row of panels is also drawn as a column."""
    files = {kind: _file(figure, kind, bbox_inches="tight") for kind in _UNDATED}
    if len(figure.axes) == 1:
        return {"drawings": files}
    with _stacked(figure):
        files["stacked.svg"] = _file(figure, "svg")
        width, height = figure.get_size_inches()
    return {"drawings": files, "stacked_shape": float(width / height)}
