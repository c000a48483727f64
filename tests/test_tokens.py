"""Proved lower bounds on v(n): the moves, the kernel's rounding, and the results."""

import math
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise

import numpy as np
import pytest

from robbins_lib import exact_value, lower_bound, records, tokens
from robbins_lib.tokens import Band, _band, _shares, _token_game

from .token_games import Game


def random_bands(seed, n, most_nodes, most_tokens):
    """Up to three bands, at heights where the thresholds lie."""
    generator = np.random.default_rng(seed)
    count = 1 + seed % 3
    sizes = generator.integers(1 + (count > 1), most_nodes + 1, count)
    heights = np.sort(np.exp(generator.uniform(0, 4, sizes.sum())))
    nodes = heights / (heights + n)
    if seed % 5 == 0:
        nodes[0], nodes[-1] = 0, 1
    rows = np.split(nodes, sizes.cumsum()[:-1])
    if seed % 2:  # Otherwise there are gaps between the bands.
        for low, high in pairwise(rows):
            high[0] = low[-1]
    return [
        Band(
            row,
            np.maximum(1, generator.uniform(0, 3, len(row))),
            generator.integers(1, most_tokens + 1),
            generator.choice([1, 4 * n]),
        )
        for row in rows
    ]


def recorded_bands():
    return [Band(**band) for band in records.read("limit-lower")["inputs"]["bands"]]


@pytest.mark.parametrize("g", range(len(recorded_bands())))
def test_every_move_of_the_record_meets_the_condition(g):
    band = recorded_bands()[g]
    game, others = Game(band, g == 0), [0] * (len(band.nodes) - 1)
    # A move sees only whether the state is full, and adds the same tokens to any other.
    for count in (band.capacity - 1, band.capacity):
        assert game.overcharge((*others, count)) == 0


class DropsTheHighest(Game):
    def moves(self, state, cell, x):
        if sum(state) == self.capacity:
            top = max(j for j, count in enumerate(state) if count)
            state = tuple(count - (j == top) for j, count in enumerate(state))
        return super().moves(state, cell, x)


class KeepsTheLowest(Game):
    """Tosses first, and then drops the highest token, which may be the new one."""

    def moves(self, state, cell, x):
        held = [j for j, count in enumerate(state) for _ in range(count)]
        kept = {j: sorted([*held, j])[: self.capacity] for j in self.sent(cell, x)}
        return [
            (tuple(map(kept[j].count, range(len(state)))), chance)
            for j, chance in self.sent(cell, x).items()
        ]


class HasNoAllowance(Game):
    def allowance(self, h, low, high):
        return 0


class RoundsDown(Game):
    def sent(self, cell, x):
        return {0: 1}


@pytest.mark.parametrize(
    ("wrong", "state", "excess"),
    [
        (DropsTheHighest, (0, 1), Fraction(1, 4)),
        (KeepsTheLowest, (0, 1), Fraction(1, 4)),
        (HasNoAllowance, (0, 0), Fraction(1, 4)),
        (RoundsDown, (0, 0), 1),
    ],
)
def test_the_check_rejects_a_wrong_move(wrong, state, excess):
    band = Band([0, 1], [1, 1], 1)
    assert Game(band).overcharge(state) == 0
    assert wrong(band).overcharge(state) == excess


@pytest.mark.parametrize("seed", range(6))
def test_the_shares_add_up_to_just_under_the_base_cost(seed):
    n, bands = 30, random_bands(seed, 30, 4, 3)
    exact = np.vectorize(Fraction, [object])
    low, high = exact(_band.all_edges(bands)[:-1]), exact(_band.all_edges(bands)[1:])
    for k, total in enumerate(exact(_shares.shares(n, bands)).sum(axis=0), 1):
        ends = (low, low), (low, high), (high, high)
        spare = [(a + b + (n - k) * a * b) / 2 for a, b in ends] - total.T
        assert 0 <= spare.min() <= spare.max() < 1e-12


@pytest.mark.parametrize("seed", range(18))
def test_the_kernel_is_just_under_the_fractions_in_every_state(seed):
    n = 2 + seed % 4
    bands, total = random_bands(seed, n, 3, 2), 0
    edges, shares = _band.all_edges(bands), _shares.shares(n, bands)
    for g, band in enumerate(bands):
        table = _token_game.solve(
            band, g == 0, shares[g], edges, lambda work, *given: [work(0, *given)]
        )
        value = Game(band, g == 0).values(n, [*map(Fraction, edges)], shares[g])
        tokens_at_first = range(_band.capacity_at(band, 1) + 1)
        running = combinations_with_replacement(tokens_at_first, len(band.nodes))
        for up_to, entry in zip(
            sorted(running, key=lambda s: s[::-1]), table, strict=True
        ):
            state = tuple(np.diff(up_to, prepend=0).tolist())
            assert 0 < value(1, state) - Fraction(entry) < 1e-10
        total += value(1, (0,) * len(band.nodes))
    assert 0 <= max(total, 1) - tokens.banded_bound(n, bands) < 2e-9


def test_blocks_and_jobs_do_not_change_the_table(monkeypatch):
    band = Band(np.linspace(0.2, 0.9, 9), np.linspace(1, 2, 9), 6, ramp=5)
    whole = tokens.band_costs(8, [band])
    monkeypatch.setattr(_token_game, "_JOB", 77)
    assert tokens.band_costs(8, [band]) == whole


@pytest.mark.parametrize(("n", "states"), [(5, 1000), (50, 60_000), (300, 20_000)])
def test_a_growing_capacity_loses_next_to_nothing(n, states):
    bands = tokens.suggested_bands(n, states)
    fixed = tokens.banded_bound(n, [replace(band, ramp=1) for band in bands])
    assert max(band.ramp for band in bands) > n / 2
    assert fixed - lower_bound(n, states=states) < 5e-5


def test_no_bound_is_under_the_least_rank():
    assert sum(tokens.band_costs(1000, [Band([0, 0.25, 0.5], [1] * 3, 40)])) < 0
    assert lower_bound(1000, nodes=[0, 0.25, 0.5], capacity=40) == 1 == lower_bound(1)


def known_value(n):
    if n <= 4:
        return float(exact_value(n))
    if n <= 10:
        return records.value(n).value - records.value(n).error
    return records.bracket(n).upper


@pytest.mark.parametrize("n", [*range(1, 11), 20, 50, 100, 1000])
def test_no_bound_passes_the_known_value(n):
    seeds = range(100 * n, 100 * n + (30 if n <= 10 else 6))
    found = [tokens.banded_bound(n, random_bands(seed, n, 6, 6)) for seed in seeds]
    suggested = lower_bound(n, states=5000)
    assert max(*found, suggested) <= known_value(n)
    assert suggested > 0.93 * known_value(n)


@pytest.mark.parametrize("n", [3, 4])
def test_fine_nodes_close_in_on_the_exact_value(n):
    gaps = [
        known_value(n) - lower_bound(n, nodes=np.linspace(0, 1, cells + 1))
        for cells in (5, 20, 80)
    ]
    assert 0 < gaps[2] < gaps[1] / 3 < gaps[0] / 9
    assert gaps[2] < 1.5e-3


def test_the_record():
    bound = records.limit_enclosure().lower
    assert str(bound) == records.read("limit-lower")["result"]["bound"]
    assert bound == tokens.summed_bound(records.read("limit-lower")["result"]["bands"])
    assert Fraction("2.248") < bound < records.bracket(1000).lower
    assert lower_bound(200, states=1000) < lower_bound(200, states=10_000) < bound


@pytest.mark.parametrize("n", [1, 2, 30, 1000, 100_000])
@pytest.mark.parametrize("states", [1000, 10**5, 10**8])
def test_suggested_bands_fit_their_states(n, states):
    bands = tokens.suggested_bands(n, states)
    assert (
        sum(math.comb(len(b.nodes) + b.capacity, b.capacity) for b in bands) <= states
    )


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"n": 0}, "n must be from 1"),
        ({"states": 10}, "states must be from"),
        ({"n": 100, "states": 10**9}, "states must be from"),
        ({"nodes": [-0.1, 0.5]}, r"nodes must lie in \[0, 1\], not -0.1"),
        ({"nodes": [0.5, 1.1]}, r"nodes must lie in \[0, 1\], not 1.1"),
        ({"nodes": [0.5, math.nan]}, r"nodes must lie in \[0, 1\], not nan"),
        ({"nodes": [0.5, 0.5]}, "nodes must rise"),
        ({"nodes": [0.5, 0.2]}, "nodes must rise"),
        ({"nodes": []}, "nodes must be a row"),
        ({"nodes": 5}, "nodes must be a sequence"),
        ({"nodes": [0.5], "weights": [0.99]}, "weights must lie in .* not 0.99"),
        ({"nodes": [0.5], "weights": [math.nan]}, "weights must lie in"),
        ({"nodes": [0.5], "weights": [math.inf]}, "weights must lie in"),
        ({"nodes": [0.5], "weights": [1, 1]}, "weights must have one number"),
        ({"nodes": [0.5], "capacity": 0}, "capacity must be from 1 to 255"),
        ({"nodes": [0.5], "capacity": 256}, "capacity must be from 1 to 255"),
        ({"nodes": [0.5], "states": 1000}, "states must be left out"),
        ({"capacity": 3}, "nodes must be given"),
        ({"nodes": np.linspace(0, 1, 30), "capacity": 30}, "limit of 5 GB"),
        ({"n": 100_000, "nodes": np.linspace(0, 1, 999), "capacity": 1}, "limit of 5"),
    ],
)
def test_bad_input_is_refused_before_any_work(given, message, monkeypatch):
    monkeypatch.delattr(_shares, "shares")
    with pytest.raises((TypeError, ValueError), match=message):
        lower_bound(**{"n": 3} | given)


def test_bands_that_would_charge_a_value_twice_are_refused():
    low, high = Band([0.2, 0.6], [1, 1], 2), Band([0.5, 0.9], [1, 1], 2)
    for bands in ([low, high], [high, low], [low, low], [low, Band([0.6], [1], 2)]):
        with pytest.raises(ValueError, match="bands must rise"):
            tokens.banded_bound(3, bands)
    for bands in ([], [[0.2, 0.6]], low):
        with pytest.raises(TypeError, match="bands must be"):
            tokens.banded_bound(3, bands)


def touching_bands(count, size, capacity=1):
    nodes = np.linspace(0, 1, count * (size - 1) + 1)
    rows = (nodes[g * (size - 1) :][:size] for g in range(count))
    return [Band(row, [1] * size, capacity) for row in rows]


def test_bands_whose_forecast_would_not_fit_are_refused(monkeypatch):
    monkeypatch.delattr(_shares, "shares")
    with pytest.raises(ValueError, match="limit of 5 GB"):
        tokens.banded_bound(2, touching_bands(50, 1000))


@pytest.mark.parametrize(
    ("n", "shape"),
    [(2, (4, 200)), (2000, (2, 30)), (2000, (1, 50)), (300, (30, 2)), (3, (2, 10, 10))],
)
def test_the_memory_guard_knows_of_every_array(n, shape):
    bands = touching_bands(*shape)
    tokens.banded_bound(2, bands[:1])  # Loading the kernels is not counted.
    tokens.banded_bound(2, touching_bands(2, 2))
    in_a_game, in_shares = tokens._bytes_needed(n, bands, len(_band.all_edges(bands)))
    tracemalloc.start()
    try:
        tokens.banded_bound(n, bands)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    allowed = len(bands) * in_a_game + in_shares
    assert allowed / 4 < peak < allowed


@pytest.mark.parametrize("ramp", [0, 1.5, None])
def test_a_ramp_must_be_a_draw(ramp):
    with pytest.raises((TypeError, ValueError), match="ramp must be"):
        Band([0.5], [1], 2, ramp)
