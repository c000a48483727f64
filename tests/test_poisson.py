"""The rule in the Poisson game, against the integrals that define it."""

import numpy as np
import pytest
from scipy.optimize import bisect

from robbins_lib import memoryless, poisson, printed

LEFT, THRESHOLDS = poisson.periods()
SPANS = -np.diff(LEFT, append=0)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(4)


def gauss(edges):
    left, width = np.array(edges[:-1])[:, None], np.diff(edges)[:, None]
    return (left + width * (NODES + 1) / 2).ravel(), (width * WEIGHTS / 2).ravel()


def test_the_memoryless_value_is_the_limit_of_finite_games():
    def finite(n):
        k = np.arange(1, n)
        top = np.polynomial.polynomial.polyval(k / n, printed.QUADRATIC_COEFFICIENTS)
        return memoryless.expected_rank(np.append(top / (n - k + 2), 1))

    sizes = np.array([100_000, 200_000, 400_000])
    model = np.transpose([np.ones(3), np.log(sizes) / sizes, 1 / sizes])
    limit = np.linalg.solve(model, [finite(n) for n in sizes])[0]
    assert 0 < poisson.memoryless_value() - limit < 2e-6


def cost_of_period(k, h, past):
    """Threshold h for period k and the memoryless rule after it, by quadrature."""
    _, kept, fresh = poisson._tables()
    waits, by_time = gauss([0, SPANS[k]])
    y, by_height = gauss([0, *sorted(s for s in past if s < h), h])
    keep = 1 + np.searchsorted(sorted(past), y) + np.outer(LEFT[k] - waits, y)
    keeping = (by_time * np.exp(-h * waits)) @ keep @ by_height
    y, by_height = gauss(np.geomspace(h, poisson.TOP, 400))
    newcomers = SPANS[k] * kept.exceeds(k + 1, y) @ by_height
    later = fresh[k + 1] + kept.exceeds(k + 1, past).sum() + newcomers
    return keeping + np.exp(-h * SPANS[k]) * later


def regret(y, k, past):
    _, kept, fresh = poisson._tables()
    keep = 1 + sum(s < y for s in past) + LEFT[k + 1] * y
    return keep - fresh[k + 1] - kept.exceeds(k + 1, [*past, y]).sum()


def test_a_score_is_the_memoryless_value_less_the_gains_by_quadrature():
    times = np.array([0.01, 0.05, 0.0501, 0.2, 0.3, 0.45, 0.6])
    heights = np.array([2.3, 3.0, 40, 2.9, 7, 0.5, 0.1])
    gains = []
    for k in np.flatnonzero(1 - LEFT <= 0.45):
        past = heights[times < 1 - LEFT[k]].tolist()
        h = bisect(regret, 0, poisson.TOP, args=(k, past), xtol=1e-11)
        gains.append(
            cost_of_period(k, THRESHOLDS[k], past) - cost_of_period(k, h, past)
        )
    score, index = poisson.play(times, heights)
    assert index == 5
    assert sum(gains) > 0.05
    assert score == pytest.approx(poisson.memoryless_value() - sum(gains), abs=1e-6)


@pytest.mark.parametrize("k", [0, 400, 2000])
def test_the_costs_obey_their_recursion(k):
    _, kept, fresh = poisson._tables()
    past = [1.0, 3.0, 150.0]
    assert cost_of_period(k, THRESHOLDS[k], past) == pytest.approx(
        fresh[k] + kept.exceeds(k, past).sum(), rel=1e-8
    )


def test_a_deal_has_one_point_to_a_unit_of_area():
    generator = np.random.default_rng(0)
    games = [poisson.deal(generator) for _ in range(2000)]
    counts = [np.sum((t < 0.25) & (y > 100) & (y < 140)) for t, y in games]
    assert np.mean(counts) == pytest.approx(10, abs=0.3)
    assert np.var(counts) == pytest.approx(10, abs=1.3)


def test_a_game_with_nothing_to_keep_is_handed_over():
    assert poisson.play([], [])[1] is None
    assert poisson.play([0.5, 0.995, 1], [poisson.TOP, 0, 0])[1] is None


@pytest.mark.parametrize(
    ("times", "heights", "name"),
    [
        ([0.2, 0.1], [1, 1], "times"),
        ([0.1], [1, 1], "times"),
        ([2], [1], "times"),
        ([0.1], [401], "heights"),
        ([0.1], ["low"], "heights"),
    ],
)
def test_bad_points(times, heights, name):
    with pytest.raises((TypeError, ValueError), match=f"^{name} "):
        poisson.play(times, heights)
