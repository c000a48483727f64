"""The proved upper bounds on v, against slow forward sums and real games.

``tests/verify`` holds the counting rule against its checker.
"""

import math
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from mpmath import iv
from scipy.integrate import quad

from robbins_lib import (
    _poisson_proof,
    counting,
    limit_upper_bound,
    pace,
    records,
    remembering,
)
from robbins_lib.counting import _backwards, _bins, _plan

from . import poisson_games

# One worker compiles the plain games.
plays = pytest.mark.xdist_group("poisson_games")

END = iv.mpf(1) / 16


def keeping(h, u, span):
    """The integral of exp(-h sigma) (h + (u - sigma) h^2 / 2) over a period."""
    passes = iv.exp(-h * span)
    return (1 - passes) / 2 + h * (u - passes * (u - span)) / 2


def tail(s):
    """The integral of phi from s up, at the hand-over."""
    s = iv.mpf(s)
    return 4 / (3 * END**2 * s) if s >= 32 else 2 / END - s + END * s**2 / 6


def just_above(bound, exact):
    return exact.b < iv.mpf(bound.numerator) / bound.denominator < exact.a + 1e-7


def remembering_forwards(rule):
    """Carry each state's chance, and its mean number of passed points in each cell."""
    edges, top = [iv.mpf(edge) for edge in rule.edges], len(rule.edges) - 1
    cells = list(pairwise(edges))
    place = {tuple(state): z for z, state in enumerate(rule.states.tolist())}
    now = {tuple(rule.states[-1].tolist()): np.array([iv.mpf(1)] + [iv.mpf(0)] * top)}
    cost = iv.mpf(0)
    for k, (u, later) in enumerate(pairwise(map(iv.mpf, rule.left))):
        span, then = u - later, defaultdict(int)
        for state, held in now.items():
            h = iv.mpf(rule.thresholds[k, place[state]])
            beating = [1 - (a + b) / (2 * h) if b <= h else 0 for a, b in cells]
            cost += held[0] * keeping(h, u, span)
            cost += (1 - iv.exp(-h * span)) * sum(held[1:] * beating)
            then[state] += held * iv.exp(-edges[-1] * span)
            for c, (a, b) in enumerate(cells):
                if a >= h:
                    chance = iv.exp(-a * span) - iv.exp(-b * span)
                    new = [0] * (c + 1) + [iv.exp(-a * span) * (b - a) * span]
                    new += [chance * (y - x) * span for x, y in cells[c + 1 :]]
                    joined = tuple(sorted([*state, c])[:-1])
                    then[joined] += held * chance + np.array(new) * held[0]
        now = then
    held = sum(now.values())
    each = [(tail(a) - tail(b)) / (b - a) for a, b in cells]
    fresh = iv.mpf(7) / 3 + (1 - END) * tail(edges[-1])
    return cost + sum(held * [fresh, *each])


def odd_rule(remembered, seed):
    """Thresholds that jump about with the state, so that a wrong charge shows."""
    edges = np.array([0, 1.5, 2.5, 4, 7, 16, 32])
    left = _poisson_proof.times_left(6)
    states = math.comb(6 + remembered, remembered)
    jumps = np.random.default_rng(seed).integers(0, 3, (6, states))
    choices = np.array([1, 1, 2, 3, 3, 4])[:, None] + jumps
    return remembering._solve(remembered, edges, left, choices)


@pytest.mark.parametrize("remembered", range(4))
def test_a_remembering_score_is_just_above_the_forward_sum(remembered):
    chosen = remembering.rule(remembered, cells=6, periods=5)
    for rule in (chosen, odd_rule(remembered, seed=1)):
        assert just_above(rule.bound, remembering_forwards(rule))


@plays
@pytest.mark.very_slow
@pytest.mark.parametrize("remembered", range(4))
def test_a_remembering_score_is_the_mean_cost_of_real_points(remembered):
    rule = odd_rule(remembered, seed=2)
    table = np.zeros((len(rule.thresholds), len(rule.edges) ** remembered))
    digits = len(rule.edges) ** np.arange(remembered)[::-1]
    table[:, rule.states @ digits] = rule.thresholds
    generator = np.random.default_rng(remembered)
    costs = poisson_games.remembering(
        generator, 2_500_000, rule.edges, rule.left, table, remembered
    )
    assert poisson_games.agree(costs, rule.bound)
    assert not poisson_games.agree(costs, rule.bound + Fraction("0.001"))


def test_with_nothing_remembered_the_score_is_the_memoryless_cost():
    rule = remembering.rule(0, cells=100, periods=40)
    f, span = rule.thresholds[:, 0], -np.diff(rule.left)
    assert np.all(np.diff(f, append=32) >= 0)
    # Half the integral of P A + f^2 P, where A integrates f^2 up to now.
    P = np.exp(-np.append(0, np.cumsum(f * span)))
    A = np.append(0, np.cumsum(f**2 * span))
    twice = quad(
        lambda u: P[-1] * (16 * u) ** 2 * (4 / u**2 + A[-1] + 4 / u - 64), 0, 1 / 16
    )[0]
    for P_k, A_k, h, length in zip(P, A, f, span, strict=False):
        twice += (
            P_k
            * quad(
                lambda t, h=h, A=A_k: np.exp(-h * t) * (h**2 + A + h**2 * t), 0, length
            )[0]
        )
    assert 0 < rule.bound - twice / 2 < 1e-7
    assert rule.bound > pace.enclose(pace.best(100)).upper


@plays
@pytest.mark.very_slow
def test_a_counting_score_is_the_mean_cost_of_real_points(monkeypatch):
    # So few new points are counted that every kind of surplus matters.
    plan = replace(_plan.planned(8, 12, 6), most_new=2)
    bins, periods = _bins.all_bins(plan), []
    size_3, size_2, size_1, _, totals = bins[-1].shape
    raises = np.zeros((12, len(bins), size_3, size_2, size_1, totals), bool)
    place = {id(each): i for i, each in enumerate(bins)}

    def watched(ladder, higher, third, raise_=_backwards._raise):
        before = [table[third].copy() for _, table, _ in ladder]
        raise_(ladder, higher, third)
        for (each, table, is_forced), old in zip(ladder, before, strict=True):
            changed = (table[third] != old).any(axis=3) | is_forced
            raises[periods[-1], place[id(each)], third, : each.shape[1]] = changed

    def for_play(plan, k, *rest, usual=_backwards._for_play):
        periods.append(k)
        return usual(plan, k, *rest)

    monkeypatch.setattr(_backwards, "_raise", watched)
    monkeypatch.setattr(_backwards, "_for_play", for_play)
    score = _backwards.score(plan, bins, lambda _: None)
    rows = [(each.edges, each.totals, np.array(each.shape[2::-1]) - 1) for each in bins]
    real, charged = poisson_games.counting(
        np.random.default_rng(1),
        800_000,
        *map(np.array, zip(*rows, strict=True)),
        plan.most_new,
        np.array(plan.left),
        raises,
    )
    assert poisson_games.agree(charged, score)
    assert not any(poisson_games.agree(charged, score + x) for x in (-0.001, 0.001))
    assert real.mean() < charged.mean() - 0.001


@pytest.mark.parametrize("sizes", [(2, 2, 6), (8, 1, 2), (8, 10, 6), (12, 60, 4)])
def test_counting_only_the_first_new_points_loses_next_to_nothing(sizes):
    plan = _plan.planned(*sizes)
    assert counting._bound(plan) - counting._bound(replace(plan, most_new=52)) < 5e-5


@pytest.mark.slow
def test_looser_limits_would_gain_the_small_counting_rule_next_to_nothing(monkeypatch):
    usual = counting.upper_bound(cells=32, periods=40, totals=20)
    monkeypatch.setattr(_plan, "LOWEST", 1.05)
    monkeypatch.setattr(_plan, "_WINDOW", (Fraction(1), Fraction(4)))
    plan = _plan.planned(32, 40, 20)
    loose = replace(plan, band_caps=[9, 12, 17, 25, 36, 52], most_new=20)
    assert 0 < usual - counting._bound(loose) < 1e-4


@pytest.mark.parametrize(("cells", "totals"), [(2, 3), (4, 9), (7, 1), (16, 8)])
def test_a_raise_rounds_the_total_to_the_nearest_and_a_tie_down(cells, totals):
    def values(bins):
        return [
            Fraction(bins.totals[-1]) * i / max(totals - 1, 1) for i in range(totals)
        ]

    for bins, higher in pairwise(_bins.all_bins(_plan.planned(cells, 3, totals))):
        for (count, place), found in np.ndenumerate(bins.new_totals):
            total = values(bins)[place] + count * Fraction(bins.edges[:2].mean())
            gaps = [abs(value - total) for value in values(higher)]
            assert found == gaps.index(min(gaps))


@pytest.mark.parametrize("mean", [2**-30, 0.3, 32, 50])
def test_poisson_tails_keep_their_relative_precision(mean):
    [chances] = _poisson_proof.poisson_chances(np.array([float(mean)]))
    terms = [Fraction(mean) ** j / math.factorial(j) for j in range(260)]
    for least in (0, 1, 20) if mean < 1 else (0, 1, 20, 100):
        exact = sum(terms[least:]) / sum(terms)
        assert abs(chances[least:].sum() / exact - 1) < 1e-13


def test_more_memory_proves_more_but_never_less_than_the_sampled_bounds():
    bounds = [limit_upper_bound(K, cells=30, periods=20) for K in range(4)]
    assert all(type(bound) is Fraction for bound in bounds)
    assert bounds == sorted(set(bounds), reverse=True)
    assert bounds[-1] > records.limit_enclosure().upper > records.limit().upper


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"remembered": 4}, ValueError, "remembered must be from 0 to 3"),
        ({"remembered": -1}, ValueError, "remembered must be from 0 to 3"),
        ({"remembered": 1.0}, TypeError, "remembered must be a whole number"),
        ({"remembered": 3, "cells": 200}, ValueError, "cells must be fewer"),
        (
            {"remembered": 3, "cells": 110, "periods": 2000},
            ValueError,
            "periods must be fewer",
        ),
        ({"remembered": 1, "cells": 1}, ValueError, "cells must be from 2"),
        ({"remembered": 1, "periods": 0}, ValueError, "periods must be from 1"),
    ],
)
def test_a_remembering_rule_is_refused_before_any_work(
    arguments, error, message, monkeypatch
):
    monkeypatch.delattr(remembering, "progress_bar")
    with pytest.raises(error, match=message):
        limit_upper_bound(**arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cells": 1000, "totals": 1000}, "cells times totals is too large"),
        ({"cells": 1}, "cells must be from 2"),
        ({"totals": 0}, "totals must be from 1"),
        ({"periods": 2001}, "periods must be from 1 to 2000"),
    ],
)
def test_a_counting_rule_is_refused_before_any_work(arguments, message, monkeypatch):
    monkeypatch.delattr(counting, "_bound")
    with pytest.raises(ValueError, match=message):
        counting.upper_bound(**arguments)
