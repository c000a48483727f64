"""What every figure gets: matplotlib's own defaults, whatever style the reader has
chosen, and guides that leave room for its labels."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
import numpy as np
from matplotlib import figure, patheffects, transforms
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.path import Path

_Arguments = ParamSpec("_Arguments")
_Drawn = TypeVar("_Drawn")

# These say where a figure goes, and not how it looks.
_THE_READERS = (
    *("backend", "interactive", "toolbar", "keymap.", "macosx.", "tk.", "webagg."),
    *("figure.hooks", "figure.max_open_warning", "figure.raise_window"),
    *("savefig.directory", "savefig.format", "pdf.", "pgf.", "ps.", "svg."),
)


@contextmanager
def default_style(changes: dict[str, Any]) -> Iterator[None]:
    # Not rc_context, which would also undo what a backend sets as it starts.
    now: Any = mpl.rcParams
    usual: Any = {**mpl.rcParamsDefault, **changes}
    looks = (key for key in usual if not key.startswith(_THE_READERS))
    theirs = {key: now[key] for key in looks if now[key] != usual[key]}
    try:
        now.update({key: usual[key] for key in theirs})
        yield
    finally:
        now.update(theirs)


@dataclass
class _Guide(patheffects.AbstractPathEffect):
    """Draws a thin line with a gap at each label, wherever the layout has put those."""

    ax: Axes

    def draw_path(self, renderer: Any, gc: Any, *shape: Any, **_: Any) -> None:
        (path, affine, fill), room = shape, renderer.points_to_pixels(1.5)
        points = affine.transform(path.interpolated(1 + 900 // len(path)).vertices)
        for label in self.ax.texts:
            box = label.get_window_extent(renderer).padded(room)
            points[((box.min < points) & (points < box.max)).all(axis=1)] = np.nan
        renderer.draw_path(gc, Path(points), transforms.IdentityTransform(), fill)


def styled(draw: Callable[_Arguments, _Drawn]) -> Callable[_Arguments, _Drawn]:
    @wraps(draw)
    def in_style(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Drawn:
        ax = named.get("ax")
        theirs = [*ax.lines] if isinstance(ax, Axes) else []
        with default_style(_prepared(ax) if isinstance(ax, Axes) else {}):
            drawn = draw(*arguments, **named)
        if isinstance(drawn, Axes):
            for line in drawn.lines:
                if line.get_linewidth() <= 1 and line not in theirs:
                    line.set_path_effects([_Guide(drawn)])
        return drawn

    return in_style


def _prepared(ax: Axes) -> dict[str, Any]:
    """The reader's own axes keep their style, but dark ink needs a light ground."""
    for axis in (ax.xaxis, ax.yaxis):
        # Ticks are made when first used, and later ones copy their style.
        axis.get_major_ticks(1), axis.get_minor_ticks(1)
    *color, opacity = to_rgba(ax.get_facecolor())
    if sum(color) < 2 or not opacity:
        ax.set_facecolor("white")
    if type(ax.figure).__module__.startswith("robbins_lib"):
        return {}
    # The axes may have been made under a larger size than the present one.
    return {"font.size": max(mpl.rcParams["font.size"], ax.xaxis.label.get_fontsize())}


class Figure(figure.Figure):
    """It keeps its look, though fonts and ticks are only settled when it is shown."""

    draw = styled(figure.Figure.draw)
    get_tightbbox = styled(figure.Figure.get_tightbbox)
    savefig = styled(figure.Figure.savefig)
