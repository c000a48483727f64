"""A reference rule and its boxes, with every condition that the proof sets on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from .._base.checks import (
    checked_array,
    checked_length,
    checked_row,
    real,
    whole_number,
)
from .._base.limits import MOST_BYTES_IN_A_PROOF

# The count of roundings in the technical notes rests on these two.
MOST_STAGES, MOST_CELLS = 500, 1000
_MOST_POINTS, _LEAST_SPACING = 10_000, 1e-4


@dataclass(frozen=True)
class Stage:
    """The draws up to ``last`` that share one ``threshold`` of the reference rule.

    ``edges`` rise from 0 to 1, and cut the values into cells. ``zones`` are some of
    those edges, from 0 to the threshold: a toll is constant between two of them.
    Each of this stage's tables has so many ``points``, a step ``spacing`` apart.
    """

    last: int
    threshold: float
    edges: Sequence[float]
    zones: Sequence[float]
    points: int
    spacing: float

    def __post_init__(self) -> None:
        threshold = real("threshold", self.threshold)
        if not 1e-9 <= threshold < 1:
            raise ValueError(f"threshold must be from 1e-9 to under 1, not {threshold}")
        edges = _cuts("edges", self.edges, 1)
        zones = _cuts("zones", self.zones, threshold)
        if stray := set(zones) - set(edges):
            raise ValueError(f"zones must be among the edges, but {min(stray)} is not")
        spacing = real("spacing", self.spacing)
        if not _LEAST_SPACING <= spacing <= 1000:
            raise ValueError(
                f"spacing must be from {_LEAST_SPACING} to 1000, not {spacing}"
            )
        vars(self).update(
            last=whole_number("last", self.last, 1),
            threshold=threshold,
            edges=edges,
            zones=zones,
            points=whole_number("points", self.points, 2, _MOST_POINTS),
            spacing=spacing,
        )

    @property
    def games(self) -> int:
        """How many it has: two for each cell."""
        return 2 * (len(self.edges) - 1)


@dataclass(frozen=True)
class Plan:
    """The ``stages`` of draws 1 to n - 1, whose thresholds must never fall."""

    n: int
    stages: Sequence[Stage]

    def __post_init__(self) -> None:
        n, stages = checked_length(self.n), list(checked_row("stages", self.stages))
        if len(stages) > MOST_STAGES or not all(isinstance(s, Stage) for s in stages):
            raise TypeError(f"stages must be a list of up to {MOST_STAGES} of Stage")
        vars(self).update(n=n, stages=stages)
        if self.ends[-1] != n - 1 or any(i >= j for i, j in pairwise(self.ends)):
            raise ValueError(f"stages must follow each other, and end at draw {n - 1}")
        for early, late in pairwise(stage.threshold for stage in stages):
            if late < early:
                raise ValueError(
                    f"thresholds must never fall, but {late} follows {early}"
                )
        if self._bytes_needed() > MOST_BYTES_IN_A_PROOF:
            raise ValueError(
                f"stages would need over {MOST_BYTES_IN_A_PROOF // 10**9} GB: "
                "take fewer cells, fewer points or shorter stages"
            )

    def _bytes_needed(self) -> int:
        """Every game's rows, and several arrays by draw and edge for one stage."""
        extra = len(self.stages) + max((len(s.zones) for s in self.stages), default=0)
        held = sum(s.games * (s.points + extra) for s in self.stages)
        pairs = zip(self.ends, self.stages, strict=False)
        largest = max(
            ((s.last - before) * len(s.edges) for before, s in pairs), default=0
        )
        return 8 * (held + 10 * largest)

    @property
    def ends(self) -> list[int]:
        """0, and then the last draw of each stage."""
        return [0, *(stage.last for stage in self.stages)]

    @property
    def games(self) -> int:
        """How many there are in all."""
        return sum(stage.games for stage in self.stages)


def nanoseconds(draws: int, entries: int) -> int:
    """Roughly, for the progress bar."""
    return 8 * draws * entries


def _cuts(name: str, given: Any, top: float) -> list[float]:
    cuts = checked_array(name, list(checked_row(name, given)))
    if cuts.ndim != 1 or not 2 <= len(cuts) <= MOST_CELLS + 1:
        raise ValueError(f"{name} must be a row of 2 to {MOST_CELLS + 1} numbers")
    for low, high in pairwise(cuts):
        if high <= low:
            raise ValueError(f"{name} must rise, but {high} follows {low}")
    if cuts[0] != 0 or cuts[-1] != top:
        raise ValueError(f"{name} must run from 0 to {top}")
    return list(cuts.tolist())
