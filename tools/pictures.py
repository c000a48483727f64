"""The stored pictures: whether a fresh one is the same, and the README's copy."""

from base64 import b64decode
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

import numpy as np
from nbformat import NotebookNode
from PIL import Image

# Out of 255. Another processor may round the edge of a line differently.
_UNSEEN_SHADES = 2


def _rows(outputs: Sequence[NotebookNode]) -> list[tuple[str, list[float]]]:
    """The digests that the kernel stores beside a picture, with x and y apart."""
    rows = []
    for output in outputs:
        for digest in output.get("metadata", {}).get("plotted", []):
            name, _, text = digest.rpartition("|")
            numbers = [float(number) for number in text.split()]
            half = len(numbers) // 2
            rows += [(name, numbers[:half]), (name, numbers[half:])]
    return rows


def change_in_data(
    drawn: Sequence[NotebookNode], stored: Sequence[NotebookNode]
) -> str | None:
    """The first difference beyond five digits, between two lists of outputs."""
    new, old = _rows(drawn), _rows(stored)
    for (name, row), (old_name, old_row) in zip(new, old, strict=False):
        # A mean near zero is only as precise as the numbers beside it.
        slack = 1e-12 + 1e-5 * max(map(abs, [0, *old_row]))
        if name != old_name or not np.allclose(row, old_row, rtol=0, atol=slack):
            return f"{name}{row} was {old_name}{old_row}"
    return None if len(new) == len(old) else "something was added or taken away"


def _is_same_picture(drawn: NotebookNode, stored: NotebookNode) -> bool:
    new, old = (
        np.asarray(Image.open(BytesIO(b64decode(each.data["image/png"]))), np.int16)
        for each in (drawn, stored)
    )
    return (
        new.shape == old.shape
        and abs(new - old).max() <= _UNSEEN_SHADES
        and not change_in_data([drawn], [stored])
    )


def keep_unchanged(fresh: NotebookNode, stored: NotebookNode) -> None:
    """On another system the same picture has other bytes, which would fill a diff."""
    for cell, before in zip(fresh.cells, stored.cells, strict=True):
        pairs = zip(cell.get("outputs", []), before.get("outputs", []), strict=False)
        for new, old in pairs:
            are_pictures = all("image/png" in x.get("data", {}) for x in (new, old))
            if are_pictures and _is_same_picture(new, old):
                new.data["image/png"], new.metadata = (
                    old.data["image/png"],
                    old.metadata,
                )


def copy_for_readme(notebook: NotebookNode, folder: Path) -> None:
    for cell in notebook.cells:
        if cell.id == "figure-five-regions":
            picture = b64decode(cell.outputs[0].data["image/png"])
            (folder / "map-of-the-third-draw.png").write_bytes(picture)
