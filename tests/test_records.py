"""The stored results of long runs, and the command that writes them."""

import json
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest

from robbins_lib import (
    bracket,
    certified,
    memoryless_value,
    numerical,
    records,
)
from robbins_lib._sampling import batches, brackets
from robbins_lib.published import CLAIMS
from robbins_lib.records import _runs, _write


def test_the_records_are_those_that_the_command_writes():
    assert records.names() == sorted(_runs.RUNS)
    for name, (_, parameters) in _runs.RUNS.items():
        assert records.read(name)["parameters"] == parameters


def same(fresh, stored, tolerance):
    """Whether two parts of a record agree, where a fraction may be stored as text."""
    if isinstance(stored, dict):
        values = [*fresh.values()], [*stored.values()]
        return [*fresh] == [*stored] and same(*values, tolerance)
    if isinstance(stored, list):
        pairs = zip(fresh, stored, strict=False)
        return len(fresh) == len(stored) and all(same(*x, tolerance) for x in pairs)
    if isinstance(fresh, float | Fraction):
        return abs(fresh - Fraction(stored)) <= tolerance
    return fresh == stored


@cache
def rerun(call, parameters):
    return _runs.computed(call, dict(parameters))[1]


@pytest.mark.slow
@pytest.mark.parametrize("name", records.names())
def test_the_solver_still_gives_the_records_small_run(name):
    call, stored = _runs.RUNS[name][0], records.read(name)["small_run"]
    fresh = rerun(call, tuple(stored["parameters"].items()))
    # A bound is rounded to eight or nine places, and another machine may tip it.
    assert same(fresh, stored["result"], 2e-8), f"run `make records RECORDS={name}`"


@pytest.mark.parametrize("name", records.names())
def test_the_records_call_still_comes_to_its_inputs(name):
    fresh, stored = _runs.exact_inputs(*_runs.RUNS[name]), records.read(name)["inputs"]
    assert same(fresh, stored, 1e-12), f"run `make records RECORDS={name}`"


@pytest.mark.parametrize("n", range(5, 11))
def test_a_cheap_run_agrees_with_the_record(n):
    tol = records.read(f"value-{n}")["parameters"]["tol"]
    for name in ("value", "threshold"):
        stored = getattr(records, name)(n)
        live = getattr(numerical, name)(n, tol=min(300 * tol, 1e-3))
        assert stored.error <= tol
        assert abs(live.value - stored.value) <= live.error


@pytest.mark.parametrize(("n", "width"), [(5, 1e-6), (6, 1e-4), (7, 2e-3)])
def test_recorded_enclosures(n, width):
    proved, coarse = records.enclosure(n), certified.on_grid(n, cells=60)
    assert proved.width <= width
    assert (
        coarse.lower
        < proved.lower
        < records.value(n).value
        < proved.upper
        < coarse.upper
    )


def test_values_rise_and_stay_under_the_memoryless_ones():
    for n, later in pairwise(range(5, 11)):
        assert (
            records.value(n).value
            < records.value(later).value
            < memoryless_value(later)
        )


@pytest.mark.parametrize("n", [20, 50, 100, 1000, 10_000])
def test_recorded_brackets(n):
    stored = records.bracket(n)
    assert stored == brackets._between(stored.below, stored.above)
    assert 0 < stored.width <= 0.002
    assert stored.lower < records.limit().lower
    games = min(20_000, 4_000_000 // n)
    fresh = batches._finite_scores(n, 0, 0, games)
    for side, (_, mean, *_) in zip((stored.below, stored.above), fresh, strict=True):
        assert abs(mean - side.mean) < 4 * side.deviation / games**0.5


def test_the_recorded_limit_fits_every_claim():
    limit = records.limit()
    assert limit == brackets._between(limit.below, limit.above)
    assert 0 < limit.width <= 0.006
    for claim in (claim for claim in CLAIMS if claim.quantity == "v"):
        assert Fraction(claim.lower or 0) < limit.lower
        assert Fraction(claim.upper or 4) > limit.upper


def test_an_interrupted_record_is_taken_up(tmp_path, monkeypatch):
    run = {"n": 3, "games": 10_000, "seed": 5}
    monkeypatch.setitem(_runs.RUNS, "small", ("bracket", run))
    expected = bracket(**run, checkpoint=tmp_path / "small.sqlite")
    monkeypatch.delattr(batches, "_generator")
    monkeypatch.setitem(
        _runs.SMALL, "bracket", {"checkpoint": tmp_path / "small.sqlite"}
    )
    assert _write.write_record("small", tmp_path) == expected
    [written] = tmp_path.iterdir()
    record = json.loads(written.read_text())
    assert (record["seed"], record["seconds"]) == (5, None)


def test_published_claims_fit_the_records():
    for claim in (claim for claim in CLAIMS if claim.draws in range(5, 11)):
        ours = records.value(claim.draws)
        if claim.grade == "proved":
            assert float(claim.lower) < ours.value < float(claim.upper)
        elif "cells" in claim.method:  # A player who sees only cells does worse.
            assert 0 < float(claim.lower) - ours.value < 0.004
        else:
            last_digit = 10.0 ** Decimal(claim.lower).as_tuple().exponent
            assert abs(float(claim.lower) - ours.value) < ours.error + last_digit


@pytest.mark.parametrize(
    "words", [["value-11"], ["value-5", "--into", "no/such/folder"]]
)
def test_the_command_refuses_before_it_computes(words, monkeypatch):
    monkeypatch.delattr(_write, "write_record")
    with pytest.raises(SystemExit, match="2"):
        _write.main(words)
