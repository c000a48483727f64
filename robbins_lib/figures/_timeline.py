"""How the thresholds and the costs are numbered along a game."""

from matplotlib.axes import Axes

from .._base.checks import whole_number
from ..exact._closed_forms import LONGEST_RULE
from ._plotted import styled
from ._style import FAINT, INK, KEEP, PASS, frame, write


@styled
def timeline(n: int, draw: int | None = None, *, ax: Axes | None = None) -> Axes:
    """A game of n draws from left to right: each draw with its threshold h, and each
    cost g in the gap before the draws that it counts. With ``draw`` the figure is
    smaller, and picks out that draw's threshold and its cost of passing."""
    n = whole_number("n", n, 2, LONGEST_RULE)
    chosen = range(n + 1) if draw is None else [whole_number("draw", draw, 1, n - 1)]
    ax = frame(ax, "", "", size=(4.0, 1.6 if draw is None else 1.0))
    ax.set(xlim=(0.25, n + 0.3), ylim=(-1, 1))
    ax.set_axis_off()
    for k in range(1, n + 1):
        _draw_turn(ax, k, k in chosen)
    for passed in range(n):
        _draw_gap(ax, passed, n - passed, passed in chosen)
    if draw is None:
        write(ax, "$h$ is numbered by the draw", (n / 2 + 0.25, 0.85), color=KEEP)
        write(ax, "$g$ by the draws to come", (n / 2 + 0.25, -0.85), color=PASS)
    return ax


def _draw_turn(ax: Axes, k: int, is_chosen: bool) -> None:
    ink = INK if is_chosen else FAINT
    ring = {"boxstyle": "circle", "facecolor": "white", "edgecolor": ink}
    write(ax, f"$x_{k}$", (k, 0), color=ink, bbox=ring)
    color, size = (KEEP, 1.3) if is_chosen else (FAINT, 1)
    write(ax, f"$h_{k}$", (k, 0), (0, 13), color, size)


def _draw_gap(ax: Axes, passed: int, to_come: int, is_chosen: bool) -> None:
    color, size = (PASS, 1.3) if is_chosen else (FAINT, 1)
    ax.arrow(passed + 0.27, 0, 0.38, 0, color=color, head_width=0.1, head_length=0.08)
    write(ax, f"$g_{to_come}$", (passed + 0.5, 0), (0, -7), color, size)
