"""The proved bounds on V, against the finite games. ``tests/verify`` has more."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest

from robbins_lib import enclose_memoryless_limit, memoryless_value, pace

V = enclose_memoryless_limit(1e-6)


def test_the_simple_threshold_costs_seven_thirds_rounded_up():
    assert 0 <= pace.enclose([7] * 9).upper - Fraction(7, 3) < 1e-13


@pytest.mark.parametrize(
    "width", [10, 0.01, 1e-5, pytest.param(1e-8, marks=pytest.mark.very_slow)]
)
def test_the_width_is_met_around_the_extrapolated_value(width):
    found = enclose_memoryless_limit(width)
    assert 0 < found.width <= width
    assert Fraction("2.326599076") in found
    sizes = np.array([24_000, 48_000, 96_000])
    model = np.transpose([np.ones(3), np.log(sizes) / sizes, 1 / sizes])
    limit, *_ = np.linalg.solve(model, [*map(memoryless_value, sizes)])
    assert found.lower - 1e-7 < limit < found.upper + 1e-7


@pytest.mark.parametrize("seed", range(30))
def test_a_poor_trial_gives_wider_bounds_and_never_wrong_ones(seed):
    generator = np.random.default_rng(seed)
    noise = generator.normal(
        0, 10 ** generator.uniform(-2, 1), generator.choice([2, 8, 40])
    )
    found = pace.enclose(pace.best(80) * np.exp(np.repeat(noise, 80 // len(noise))))
    assert 1 <= found.lower < V.lower < V.upper < found.upper


def test_the_readers_precision_changes_nothing(monkeypatch):
    usual = pace.enclose([1, 1.1])
    monkeypatch.setattr(mpmath.iv, "prec", 5)
    monkeypatch.setattr(mpmath.mp, "prec", 5)
    assert pace.enclose([1, 1.1]) == usual


@pytest.mark.parametrize("width", [0, -1, 9e-9, np.nan, np.inf])
def test_a_width_out_of_reach_is_refused_before_any_work(width, monkeypatch):
    monkeypatch.delattr(pace, "best")
    with pytest.raises(ValueError, match="width must be finite and at least 1e-08"):
        enclose_memoryless_limit(width)


@pytest.mark.parametrize("trial", [[], [1, 0], [1, -1], [np.nan], [np.inf], 1])
def test_a_trial_must_be_positive(trial):
    with pytest.raises(ValueError, match="trial must be"):
        pace.enclose(trial)
