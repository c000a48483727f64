"""Figures of approximations closing in on an exact value."""

from collections.abc import Mapping
from typing import SupportsFloat

import numpy as np
from matplotlib.axes import Axes

from .._estimate import Estimate
from ._style import FAINT, INK, frame, write


def grid_errors(errors: Mapping[int, float], *, ax: Axes | None = None) -> Axes:
    """Errors by number of cells d, beside a line that falls as 1/d^2."""
    ax = frame(ax, "number of cells $d$", "distance from the exact value")
    cells, sizes = np.array(list(errors)), np.abs(list(errors.values()))
    guide = 3 * sizes[0] * (cells[0] / cells) ** 2
    ax.loglog(cells, sizes, "o-", color=INK, label="error")
    ax.loglog(cells, guide, color=FAINT, linestyle="--")
    middle = len(cells) // 2
    write(ax, "slope of $1/d^2$", (cells[middle], guide[middle]), (4, 4), FAINT)
    write(ax, "grid", (cells[middle], sizes[middle]), (-4, -4))
    ax.set_xticks(cells, [str(count) for count in cells])
    ax.set_xticks([], minor=True)
    return ax


def sampled_intervals(
    estimates: Mapping[int, Estimate],
    truth: SupportsFloat,
    z: float,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Average ranks by number of games, each with z standard errors either side."""
    ax = frame(ax, "number of games", "average rank")
    means = [float(estimate) for estimate in estimates.values()]
    reach = [z * estimate.error for estimate in estimates.values()]
    ax.errorbar(list(estimates), means, reach, fmt="o", color=INK, capsize=4, ms=3)
    ax.axhline(float(truth), color=FAINT, linestyle="--", lw=1)
    write(ax, "exact", (max(estimates), float(truth)), (-18, 4), FAINT)
    ax.set_xscale("log")
    return ax
