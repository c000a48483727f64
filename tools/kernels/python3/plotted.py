"""A digest of a figure's data, which the kernel stores beside its picture.

The tests compare the digest, because pixels change with every font. It is read from
matplotlib's shapes, so another version may change it too, as by outlining a fill anew.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.text import Annotation
from numpy.typing import ArrayLike


def _digest(name: str, points: ArrayLike) -> str:
    """A name and a count; then for x and for y, the least, the greatest, the mean,
    and a mean with rising weights, which notices the order too."""
    rows = np.asarray(points, dtype=float).reshape(-1, 2)
    rows = rows[np.isfinite(rows).all(axis=1)]
    numbers = []
    for column in rows.T if len(rows) else ():
        weighted = np.average(column, weights=np.arange(1, len(rows) + 1))
        numbers += [column.min(), column.max(), column.mean(), weighted]
    shown = numbers[::4] if len(rows) == 1 else numbers
    return f"{name} ({len(rows)}) | " + " ".join(f"{x:.7g}" for x in shown)


def _drawn(ax: Axes) -> Iterator[str]:
    yield _digest(f"axes: {ax.get_title()}; {ax.get_xlabel()}; {ax.get_ylabel()}", [])
    for line in ax.lines:
        yield _digest("line", line.get_xydata())
    for shapes in ax.collections:
        if isinstance(shapes, PathCollection):
            yield _digest("dots", shapes.get_offsets())
        else:
            corners = [np.asarray(path.vertices) for path in shapes.get_paths()]
            yield _digest("shapes", np.concatenate([np.empty((0, 2)), *corners]))
    for patch in ax.patches:
        outline = patch.get_patch_transform().transform_path(patch.get_path())
        yield _digest("patch", outline.vertices)
    for image in ax.images:
        pixels = np.asarray(image.get_array(), dtype=float).ravel()
        yield _digest("image", np.column_stack([np.arange(len(pixels)), pixels]))
    for text in ax.texts:
        at = text.xy if isinstance(text, Annotation) else text.get_position()
        yield _digest(f"text: {text.get_text()}", at)


def plotted(figure: Any) -> list[str]:
    return [row for ax in figure.axes for row in _drawn(ax)]
