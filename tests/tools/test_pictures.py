"""A stored picture is replaced only if it has changed."""

import io
from base64 import b64encode

import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from pictures import keep_unchanged
from PIL import Image


def drawn(size=(9, 9), shade=100, data="line (2) | 1 2", **saving):
    image, file = Image.new("RGBA", size, "white"), io.BytesIO()
    image.putpixel((3, 3), (shade, 0, 0, 255))
    image.save(file, "png", **saving)
    picture = {"image/png": b64encode(file.getvalue()).decode()}
    output = new_output("display_data", picture, metadata={"plotted": [data]})
    return new_notebook(cells=[new_code_cell(outputs=[output])])


@pytest.mark.parametrize(
    ("change", "is_kept"),
    [
        ({"compress_level": 0}, True),
        ({"shade": 99, "data": "line (2) | 1.000001 2"}, True),
        ({"shade": 120}, False),
        ({"size": (9, 10)}, False),
        ({"data": "line (2) | 1.001 2"}, False),
        ({"data": "dots (2) | 1 2"}, False),
    ],
    ids=str,
)
def test_only_a_change_to_the_look_or_the_data_is_stored(change, is_kept):
    fresh, stored = drawn(**change), drawn()
    assert fresh.cells[0].outputs != stored.cells[0].outputs
    keep_unchanged(fresh, stored)
    expected = stored if is_kept else drawn(**change)
    assert fresh.cells[0].outputs == expected.cells[0].outputs
