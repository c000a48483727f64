"""Dividing the cost h + (m - 1) h^2 / 2 among the bands.

Any shares that add up to at most that give a true bound, so only ``shares`` itself is
part of the proof. The rest is a forecast, which makes the bound a good one.

On each cell a share is a quadratic in h. It is stored as its Bernstein coefficients:
its values at the two ends, and between them the height at which its end tangents meet.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import pdtr

from .._base.checks import Floats
from ._band import Band, all_edges, token_curves
from ._regrets import turn_into_regrets

# The forecast has the threshold 2 / (m + 1), which is near the best memoryless one.
_BOLDNESS = 2
# Under 1/2, which would be best for small surprises, to leave room for large ones.
_POWER_OF_VARIANCE = 0.45


def shares(n: int, bands: Sequence[Band]) -> Floats:
    """The coefficients, by band, draw and cell."""
    edges = all_edges(bands)
    low, high = edges[:-1], edges[1:]
    to_follow = np.arange(n)[::-1, None, None]
    line = np.stack([low, (low + high) / 2, high], axis=1)
    whole = line + to_follow * np.stack([low**2, low * high, high**2], axis=1) / 2
    divided = np.zeros((1, *whole.shape))
    if len(bands) > 1:
        divided = _divided(whole, bands, line)
    # The lowest band takes what is left, less more than these sums' roundings.
    others = divided[1:]
    roundings = (len(bands) + 8) * 2.0**-52 * (whole + np.abs(others).sum(axis=0))
    divided[0] = whole - others.sum(axis=0) - (roundings + 1e-300)
    return divided


def _divided(whole: Floats, bands: Sequence[Band], line: Floats) -> Floats:
    """Shares of ``whole`` that make the bands' players want the same thresholds."""
    n = len(whole)
    forecasts = (_forecast(n, band, line, g == 0) for g, band in enumerate(bands))
    means, variances = map(np.array, zip(*forecasts, strict=True))
    # If every band met its forecast, each threshold would lose this much to the best.
    regret = whole + means.sum(axis=0)
    turn_into_regrets(regret, line)
    # The tiny terms, here and in the variances, keep every band's part above 0.
    parts = (variances + 1e-24) ** _POWER_OF_VARIANCE
    return np.asarray((parts / parts.sum(axis=0))[..., None] * regret - means)


def _forecast(
    n: int, band: Band, line: Floats, is_lowest: bool
) -> tuple[Floats, Floats]:
    """The band's mean cost at each threshold, and the variance of that cost's slope."""
    f = _BOLDNESS / (np.arange(n)[::-1] + _BOLDNESS)
    weights = np.array(band.weights)[:, None]
    penalty_at_f, sent_at_f = token_curves(band, f, is_lowest)
    rates = np.pad(sent_at_f[:, :-1] / (1 - f[:-1]), [(0, 0), (1, 0)])
    has_room = pdtr(band.capacity - 1, np.sum(rates / weights, axis=0).cumsum())
    held = np.cumsum(rates * np.roll(has_room, 1), axis=1)
    to_pay = np.zeros_like(held)  # What a token will cost at all later draws.
    for k in reversed(range(n - 1)):
        to_pay[:, k] = penalty_at_f[:, k + 1] + (1 - f[k + 1]) * to_pay[:, k + 1]

    penalty, sent = token_curves(band, line.ravel(), is_lowest)
    # A threshold under f lets in more tokens than were forecast, and pays for them now.
    price = to_pay * has_room
    forecast = np.sum(price * sent_at_f, axis=0)[:, None]
    mean = (held.T @ penalty + price.T @ sent - forecast).reshape(n, -1, 3)
    mean[..., 1] += mean[..., 1] - (mean[..., 0] + mean[..., 2]) / 2

    h, variance = line[:, 1], np.zeros(mean.shape[:2])
    start, gap = np.maximum.outer(f, h), np.abs(np.subtract.outer(f, h)) + 1e-12
    for node, spread, later in zip(
        band.nodes, (held + 1e-3) * weights, to_pay, strict=True
    ):
        slope = np.clip((start - node) / gap, 0, 1) - later[:, None]
        variance += spread[:, None] * slope**2
    return mean, variance
