"""The lower bounds from many small games."""

from dataclasses import replace
from fractions import Fraction
from unittest.mock import Mock

import numpy as np
import pytest

from robbins_lib import boxes, lower_bound, memoryless, records, value
from robbins_lib.boxes import Plan, Stage, _reference, _solving, _tables

from .small_games import random_plan, three_draw_values

pytestmark = pytest.mark.xdist_group("boxes")
SMALL = Stage(1, 0.5, [0, 0.5, 1], [0, 0.5], 10, 0.1)


def under_v(n):
    known = value(n) if n <= 4 else records.value(n)
    return known.value - known.error


def fine_stage(last, a, points, spacing):
    edges = np.arange(201) / 200
    return Stage(last, a, edges, edges[edges <= a][::10], points, spacing)


def tables_and_brute_force(thresholds, markup, points, spacing):
    lasts = [1, 2][-len(thresholds) :]
    pairs = zip(lasts, thresholds, strict=True)
    plan = Plan(3, [fine_stage(last, a, points, spacing) for last, a in pairs])
    _, solved, _ = _solving.solved_games(plan, markup, Mock())
    tolls = [games.tolls.reshape(2, 200, -1) for games in solved]
    assert (tolls[-1].max() > 1e-4) == (markup > 0)
    ours = [_solving.values(games) for games in solved]
    return np.array(ours), np.array(three_draw_values(plan, tolls))


REFERENCES = [[0.35, 0.5], [0.45], [0.5, 0.7], [0.2, 0.25]]


@pytest.mark.slow
@pytest.mark.parametrize("markup", [0, 1, 3])
@pytest.mark.parametrize("thresholds", REFERENCES)
def test_each_game_of_three_draws_agrees_with_brute_force(thresholds, markup):
    ours, brute = tables_and_brute_force(thresholds, markup, 2000, 0.002)
    assert brute.max() > 1e-4
    assert np.all(ours > brute - 1e-8)
    # Where a prize changes sign within a cell, its trapezoid may be too large by
    # its slope, at most 4, times the square of the width, over 8.
    assert np.all(ours < 1.01 * brute + 4 / 200**2 / 8)
    assert np.median(ours[brute > 1e-5] / brute[brute > 1e-5]) < 1.01


@pytest.mark.slow
@pytest.mark.parametrize(("points", "spacing"), [(2, 0.01), (5, 0.07), (3, 2.5)])
@pytest.mark.parametrize("thresholds", REFERENCES[:2])
def test_a_short_or_coarse_table_still_overestimates(thresholds, points, spacing):
    ours, brute = tables_and_brute_force(thresholds, 1, points, spacing)
    assert np.all(ours > brute - 1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("a", [0.1, 0.3, 0.5, 0.9])
def test_two_draws_lose_only_the_margins(a):
    edges = np.union1d([0, 0.5, 1], [a])
    found = boxes.solve(Plan(2, [Stage(1, a, edges, [0, a], 2, 1)]))
    exact_gain = (Fraction(a) - Fraction(1, 2)) ** 2
    assert 1e-9 * exact_gain < sum(map(Fraction, found.gains[0].flat)) - exact_gain
    assert Fraction(found.reference) < Fraction(5, 4) + exact_gain - 1e-9
    assert Fraction(5, 4) - 1e-8 < found.bound < Fraction(5, 4)


@pytest.mark.slow
def test_jumps_tallies_and_entries_are_raised_by_the_margin():
    plan = Plan(2, [SMALL])
    games = _solving._new_games(plan, 0, _reference.reference_costs(plan))
    # For psi = 1 - s, the mean jumps under and over 1/2 are 1/4 and -1/4, up to sign.
    for g, exact in [(2, [0.25, -0.25]), (3, [-0.25, 0.25])]:
        mean_jumps = _tables._jumps(games, g, np.array([0, 0.5]))[3] * games.spacing
        assert mean_jumps - exact == pytest.approx([1e-9] * 2, abs=1e-12)
    games.start[:] = 0
    _tables.add_own_gain(games, np.ones(4), np.zeros((4, 2)))
    assert games.table[0, -1] - 0.9 == pytest.approx(0.9e-9, abs=1e-12)
    _tables._extend(np.array([0.0, 2.0]), 3.0, longer := np.empty(6))
    assert np.all(longer > [0, 0, 0, 2, 5, 8])
    assert longer == pytest.approx([0, 0, 0, 2, 5, 8], rel=2e-9)


@pytest.mark.parametrize("seed", range(5))
def test_the_references_costs(seed):
    plan = random_plan(seed, 12)
    a = np.repeat([s.threshold for s in plan.stages], np.diff(plan.ends))
    costs = _reference.reference_costs(plan)
    assert costs.w[0] == pytest.approx(memoryless.expected_rank([*a, 1]), abs=1e-13)
    for before, stage in zip(plan.ends, plan.stages, strict=False):
        ends = [costs.phi[before], costs.phi[stage.last]]
        weights = _reference.blend_weights(stage.threshold, stage.last - before)
        for k, blend in enumerate(weights @ ends, before + 1):
            later = np.append(a[k:], 1)
            reach = np.cumprod([1, *(1 - later[:-1])])
            beats = np.maximum(later - costs.knots[:, None], 0) @ reach
            assert blend == pytest.approx(beats, abs=1e-13)


@pytest.mark.slow
@pytest.mark.parametrize("n", range(2, 11))
def test_the_finest_plan_is_just_under_the_known_value(n):
    assert 0 < under_v(n) - lower_bound(n, fineness=4) < 0.0007 * n


@pytest.mark.slow
@pytest.mark.parametrize("n", range(2, 11))
def test_wild_tolls_and_poor_references_stay_under_it_too(n, monkeypatch):
    generator = np.random.default_rng(n)
    plans = [boxes.suggested_plan(n), *(random_plan(10 * n + i, n) for i in range(10))]
    assert all(boxes.solve(plan).bound < under_v(n) for plan in plans)

    def wild(stage, *_):
        return generator.uniform(-4, 6, (2, len(stage.zones) - 1))

    monkeypatch.setattr(_solving, "_break_even", wild)
    for plan in plans:
        for markup in generator.uniform(0, 3, 3):
            assert boxes.solve(plan, markup=markup).bound < under_v(n)


@pytest.mark.slow
def test_one_draw_and_a_hundred():
    assert lower_bound(1) == 1
    assert 2.18 < lower_bound(100, fineness=0.5) < lower_bound(100)
    assert lower_bound(100) < records.bracket(100).lower


@pytest.mark.very_slow
def test_three_thousand_draws():
    assert 2.28 < lower_bound(3000) < records.limit_enclosure().lower


def test_the_record_is_its_references_cost_less_its_games_values():
    record, bound = records.read("limit-lower"), records.limit_enclosure().lower
    stages, result = record["inputs"]["stages"], record["result"]
    draws = np.diff([0, *(stage["last"] for stage in stages)])
    a = np.repeat([stage["threshold"] for stage in stages], draws)
    assert 0 < memoryless.expected_rank([*a, 1]) - result["reference"] < 3e-9
    assert -1e-15 < result["reference"] - sum(result["gains"]) - bound < 1e-9
    assert 2.29 < bound < records.bracket(10_000).lower


@pytest.mark.parametrize(
    ("cause", "given"),
    [
        ("n", {"n": 0}),
        ("n", {"n": 100_001}),
        *(("fineness must be from", {"fineness": f}) for f in (0.4, 5, float("nan"))),
        ("fineness must be at most 2.15 ", {"n": 100_000, "fineness": 2.2}),
    ],
)
def test_work_past_the_limits_is_refused_before_it_starts(cause, given, monkeypatch):
    monkeypatch.delattr(boxes._suggested, "memoryless_thresholds")
    with pytest.raises(ValueError, match=f"^{cause}"):
        lower_bound(**{"n": 3} | given)


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        *(("threshold", a) for a in (0, 1, float("nan"))),
        *(("edges", e) for e in ([], [0, 0.5], [0.1, 0.5, 1], [0, 0.5, 0.5, 1])),
        ("edges", np.arange(1003) / 1002),
        *(("zones", z) for z in ([0, 0.25, 0.5], [0, 0.5, 1], [0.5])),
        *(("points", count) for count in (1, 10_001)),
        *(("spacing", step) for step in (0, float("inf"))),
        ("last", 0),
    ],
)
def test_a_bad_stage_is_refused_by_name(name, bad):
    with pytest.raises(ValueError, match=f"^{name} "):
        replace(SMALL, **{name: bad})


def test_a_bad_plan_is_refused_by_name():
    lower = Stage(2, 0.25, [0, 0.25, 1], [0, 0.25], 10, 0.1)
    with pytest.raises(ValueError, match=r"never fall, but 0\.25 follows 0\.5"):
        Plan(3, [SMALL, lower])
    for n, stages in (3, [SMALL]), (2, [SMALL, SMALL]), (2, []):
        with pytest.raises(ValueError, match="stages must follow each other"):
            Plan(n, stages)
    with pytest.raises(TypeError, match="stages"):
        Plan(2, [1])
    huge = replace(SMALL, edges=np.arange(1001) / 1000, points=10_000)
    with pytest.raises(ValueError, match="over 5 GB"):
        Plan(41, [replace(huge, last=k) for k in range(1, 41)])
    with pytest.raises(ValueError, match="markup"):
        boxes.solve(Plan(2, [SMALL]), markup=-1)
    with pytest.raises(TypeError, match="plan"):
        boxes.solve(2)
