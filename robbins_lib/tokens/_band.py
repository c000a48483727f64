"""One band of values, and the tokens that stand in for them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import comb, isqrt

import numpy as np

from .._base import checks
from .._base.checks import Floats, checked_array, checked_row, whole_number

_MOST_NODES = 1000
_MOST_WEIGHT = 1e6


@dataclass(frozen=True)
class Band:
    """Rising ``nodes`` in [0, 1], a weight for each, and the most tokens to hold.

    Nodes and weights are stored as floats. The bound is proved for those floats.
    Before the draw ``ramp``, the capacity at draw k is only ``capacity`` times the root
    of k / ``ramp``, rounded up. That saves time, since few tokens come early.
    """

    nodes: Sequence[float]
    weights: Sequence[float]
    capacity: int
    ramp: int = 1

    def __post_init__(self) -> None:
        nodes = checked_array("nodes", list(checked_row("nodes", self.nodes)))
        if nodes.ndim != 1 or not 1 <= len(nodes) <= _MOST_NODES:
            raise ValueError(f"nodes must be a row of 1 to {_MOST_NODES:,} numbers")
        if falls := [pair for pair in pairwise(nodes) if pair[0] >= pair[1]]:
            raise ValueError("nodes must rise, but {1} follows {0}".format(*falls[0]))
        weights = checks.row_of_floats("weights", self.weights)
        if weights.shape != nodes.shape:
            raise ValueError("weights must have one number for each node")
        if not (fit := (weights >= 1) & (weights <= _MOST_WEIGHT)).all():
            raise ValueError(
                f"weights must lie in [1, {_MOST_WEIGHT:g}], not {weights[~fit][0]}"
            )
        capacity = whole_number("capacity", self.capacity, 1, 255)
        for name, row in ("nodes", nodes), ("weights", weights):
            object.__setattr__(self, name, tuple(row.tolist()))
        object.__setattr__(self, "capacity", capacity)
        object.__setattr__(self, "ramp", whole_number("ramp", self.ramp, 1))

    def __repr__(self) -> str:
        rows = f"nodes={self.nodes}, weights={self.weights}"
        ramp = f", ramp={self.ramp}" if self.ramp > 1 else ""
        return f"Band({rows}, capacity={self.capacity}{ramp})"


def all_edges(bands: Sequence[Band]) -> Floats:
    """0, 1 and the nodes of all the bands, which bound the cells."""
    return np.unique(np.concatenate([(0, 1), *(band.nodes for band in bands)]))


def count_states(band: Band, tokens: int | None = None) -> int:
    """The states with at most so many tokens, or all of them."""
    tokens = band.capacity if tokens is None else tokens
    return comb(len(band.nodes) + tokens, len(band.nodes))


def capacity_at(band: Band, draw: int) -> int:
    return min(isqrt((band.capacity**2 * draw - 1) // band.ramp) + 1, band.capacity)


def nanoseconds_a_state(band: Band) -> int:
    """For one draw, on one core."""
    return 8 + 2 * len(band.nodes)


def token_curves(band: Band, h: Floats, is_lowest: bool) -> tuple[Floats, Floats]:
    """By node and h: a token's penalty, and the chance of a draw over h sent there."""
    nodes = np.array(band.nodes)[:, None]
    low, high = nodes[:-1], nodes[1:]
    inside = np.clip(h, low, high)
    allowance = (inside - low) * (high - inside) / (high - low)
    sent_down = (high - inside) ** 2 / (high - low) / 2
    penalty, sent = np.maximum(h - nodes, 0), np.zeros((len(nodes), len(h)))
    penalty[:-1] -= allowance
    penalty[1:] -= allowance
    sent[:-1] += sent_down
    sent[1:] += high - inside - sent_down
    sent[0] += is_lowest * np.maximum(nodes[0] - h, 0)
    return penalty, sent
