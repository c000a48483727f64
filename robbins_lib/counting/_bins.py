"""What the counting rule knows at one threshold, and how a raise changes it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Floats
from ._plan import CELL_CAP, TOPS, Plan, band_above

_BINOMIALS = np.array([[math.comb(n, k) for k in range(40)] for n in range(40)], float)


@dataclass(frozen=True)
class Bins:
    """The states of the rule while its threshold is at one edge."""

    edges: Floats
    """The threshold, and the tops of the first, the second and the third bin."""
    shape: tuple[int, int, int, int, int]
    """That of its table, whose axes ``_steps.py`` describes."""
    next_top: float
    """The top of the cell that a raise makes the first bin."""

    @property
    def is_last_in_band(self) -> bool:
        """Whether the second bin is a single cell, so that a raise uses it up."""
        return bool(self.next_top == self.edges[2])

    @cached_property
    def totals(self) -> Floats:
        """The values of T."""
        return np.linspace(0, _most_total(self.edges[1]), self.shape[-1])

    @cached_property
    def new_totals(self) -> NDArray[np.uint32]:
        """By N_1 and the place of T, the place of T after a raise. It is the nearest,
        or the lower of two: whole numbers decide the ties exactly."""
        *_, counts, _, size = self.shape
        unit = 2**25
        middle = int(self.edges[:2].mean() * unit)
        taken_in, place = np.indices((counts, size), np.int64)
        # Both are multiplied by size - 1.
        total = place * _most_total(self.edges[1]) * unit
        total += taken_in * middle * (size - 1)
        gap = _most_total(self.next_top) * unit
        return np.array(np.minimum((total + gap // 2 - 1) // gap, size - 1), np.uint32)

    @cached_property
    def split(self) -> tuple[Floats, Floats]:
        """``chances[count, found]`` that, of so many points in the second bin, so many
        lie in its lowest cell; and for each count the mean surplus in that cell."""
        _, low, high, _ = self.edges
        size = self.shape[1] + 3  # The kernel reads four columns at a time.
        inside, outside = (
            np.cumprod([1, *[part / (high - low)] * size])
            for part in (self.next_top - low, high - self.next_top)
        )
        count, found = np.ogrid[:size, :size]
        # Where more are found than there are, the binomial coefficient is 0.
        chances = _BINOMIALS[:size, :size] * inside[found] * outside[count - found]
        return chances, np.sum(chances * np.maximum(found - CELL_CAP, 0), axis=1)


def all_bins(plan: Plan) -> list[Bins]:
    """One for each threshold, upwards."""
    found, edges = [], plan.edges
    for h, above, next_top in zip(edges, edges[1:], edges[2:], strict=False):
        band = band_above(above)
        second, third = (cap + 1 for cap in plan.band_caps[band : band + 2])
        shape = third, second, CELL_CAP + 1, 3, plan.totals
        ends = np.array([h, above, *TOPS[band : band + 2]])
        found.append(Bins(ends, shape, next_top))
    return found


def _most_total(cell_top: float) -> int:
    top = TOPS[band_above(cell_top)]
    return top * top // 2 + 3 * top
