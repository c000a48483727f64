"""The arrows on the five-draw map point at what they name."""

import matplotlib.pyplot as plt
import pytest
from matplotlib.path import Path

from robbins_lib import figures, five_draws, quadrature


def test_a_region_a_tile_and_a_piece_are_named():
    ax = figures.five_draw_map()
    plt.close(ax.figure)
    tips = {text.get_text().partition(":")[0]: text.xy for text in ax.texts}
    # In S1 the third threshold sticks to the smaller past value.
    assert quadrature.threshold(5, tips["a region"]).value == min(tips["a region"])

    [tile] = [Path(p.get_xy()) for p in ax.patches if p.get_label() == "tile"]
    assert tile.contains_points([tips["a tile"], tips["a piece"]]).all()
    # Chapter 11 finds the hatched tile by these two corners.
    assert {(1, 1 / 4), (1, 1 / 3)} <= set(map(tuple, tile.vertices))

    [piece] = [line.get_xydata() for line in ax.lines if line.get_label() == "piece"]
    last = five_draws.second_threshold()[-1]
    assert piece[[0, -1], 0] == pytest.approx([float(last.left), 1])
    for x, y in [tips["a piece"], tips["$h_2(x_1)$"]]:
        assert y == pytest.approx(quadrature.threshold(5, [x]).value, abs=1e-8)
