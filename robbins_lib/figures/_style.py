"""The visual language that all the figures share."""

from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from .._base.checks import whole_number
from ._plotted import Figure, styled

# Blue and orange stay apart under colour blindness. Every tint also has a label.
KEEP, PASS, INK, FAINT = "#0072B2", "#C85200", "#1A1A1A", "#777777"
TINT = {
    "B1": "#EBCFDF",
    "A1": "#F8F2B0",
    "B2": "#EDEDED",
    "A2": "#D3D0F2",
    "B3": "#B8E3D6",
}


def _new_axes(count: int, size: tuple[float, float]) -> list[Axes]:
    figure = plt.figure(FigureClass=Figure, figsize=size, dpi=140, layout="constrained")
    figure.set_facecolor("white")  # Opaque, to keep the ink readable on a dark page.
    return list(figure.subplots(1, count, squeeze=False)[0])


@styled
def panels(count: int) -> list[Axes]:
    """A row of up to three axes, to pass one by one to the other functions."""
    return _new_axes(whole_number("count", count, 1, 3), (7.4, 3.1))


def frame(
    ax: Axes | None, across: str, up: str, size: tuple[float, float] = (5.6, 3.4)
) -> Axes:
    ax = ax or _new_axes(1, size)[0]
    ax.set(xlabel=across, ylabel=up)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def square(ax: Axes | None) -> Axes:
    ax = ax or _new_axes(1, (4.4, 4.2))[0]
    ax.set(xlabel="first draw $x_1$", ylabel="second draw $x_2$")
    ax.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
    return ax


def write(
    ax: Axes,
    text: str,
    at: tuple[float, float],
    shift: tuple[float, float] = (0, 0),
    color: str = INK,
    size: float = 1,
    **style: Any,
) -> None:
    """Put text ``shift`` points from a place in the data, running away from it."""
    across, up = (int(np.sign(step)) for step in shift)
    style["ha"] = ("center", "left", "right")[across]
    style["va"] = ("center", "bottom", "top")[up]
    style["fontsize"] = size * plt.rcParams["font.size"]
    ax.annotate(text, at, shift, textcoords="offset points", color=color, **style)


def named_curves(
    ax: Axes,
    curves: Mapping[str, tuple[Any, Any]],
    at: int = -1,
    shifts: Iterable[tuple[float, float]] = ((5, 0),),
    **style: Any,
) -> None:
    """Curves told apart by their dashes, each named beside its point number ``at``."""
    for name, dashes, shift in zip(curves, cycle(["-", "--", "-."]), cycle(shifts)):
        across, up = curves[name]
        ax.plot(across, up, color=INK, linestyle=dashes, label=name, **style)
        write(ax, name, (across[at], up[at]), shift)


def mark_across(ax: Axes, places: Iterable[Any], names: Iterable[str]) -> None:
    """Dotted vertical lines, named along the top edge."""
    positions = [float(place) for place in places]
    for position in positions:
        ax.axvline(position, color=FAINT, linestyle=":", linewidth=1)
    top = ax.secondary_xaxis("top")
    top.set_xticks(positions, list(names))
    top.tick_params(length=0, labelcolor=ax.xaxis.label.get_color())
    top.spines["top"].set_visible(False)
