"""One band of values, and the tokens that stand in for them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

import numpy as np

from ..base._checks import (
    Floats,
    checked_array,
    checked_row,
    row_of_floats,
    whole_number,
)

NANOSECONDS_A_CELL = 2
_MOST_NODES = 1000
_MOST_WEIGHT = 1e6


@dataclass(frozen=True)
class Band:
    """Rising ``nodes`` in [0, 1], a weight for each, and the most tokens to hold.

    Nodes and weights are stored as floats. The bound is proved for those floats.
    """

    nodes: Sequence[float]
    weights: Sequence[float]
    capacity: int

    def __post_init__(self) -> None:
        nodes = checked_array("nodes", list(checked_row("nodes", self.nodes)))
        if nodes.ndim != 1 or not 1 <= len(nodes) <= _MOST_NODES:
            raise ValueError(f"nodes must be a row of 1 to {_MOST_NODES:,} numbers")
        if (np.diff(nodes) <= 0).any():
            raise ValueError(f"nodes must rise, with no repeat, not {self.nodes}")
        weights = row_of_floats("weights", self.weights)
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


def count_states(band: Band) -> int:
    return comb(len(band.nodes) + band.capacity, band.capacity)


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
