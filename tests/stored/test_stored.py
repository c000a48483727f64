"""The files that a release stored go on opening.

The other files of this folder were made by the releases ac3ef5a and 8f101e1.
"""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from robbins_lib import bracket, limit_bracket, records
from robbins_lib.records import _write

HERE = Path(__file__).parent
# For each kind of record: its call, the n that were released, and a cheap rerun.
SAMPLED = {"games": 10_000, "seed": 1}
RECORDS = {
    "value": ("numerical.value", range(5, 11), {"tol": 0.1}),
    "threshold": ("numerical.threshold", range(5, 11), {"tol": 0.1}),
    "enclosure": ("certified.enclose", range(5, 8), {"width": 0.1}),
    "bracket": ("bracket", [20, 50, 100, 1000, 10_000], SAMPLED),
    "limit": ("limit_bracket", [None], SAMPLED | {"poisson_games": 10_000}),
}


@pytest.mark.parametrize(
    ("name", "call", "run", "ends", "batches"),
    [
        (
            "bracket",
            bracket,
            {"n": 5, "games": 65_000},
            (1.5704994477195937, 1.571686808461115),
            7,
        ),
        (
            "limit",
            limit_bracket,
            {"n": 1000, "games": 10_000, "poisson_games": 10_100},
            (2.2892987204148896, 2.308524373300779),
            4,
        ),
    ],
)
def test_a_half_finished_checkpoint_resumes_to_the_released_result(
    name, call, run, ends, batches, tmp_path, counting
):
    with closing(sqlite3.connect(tmp_path / "run")) as store:
        store.executescript((HERE / f"checkpoint-1-{name}.sql").read_text())
        [[saved]] = store.execute("SELECT count(*) FROM batches")
    with counting() as pool:
        found = call(**run, seed=7, executor=pool, checkpoint=tmp_path / "run")
    assert 0 < pool.given == batches - saved < batches
    assert (found.lower, found.upper) == pytest.approx(ends, abs=1e-10, rel=0)


@pytest.mark.parametrize("kind", RECORDS)
def test_every_record_loads_and_a_rerun_writes_the_same_call(
    kind, tmp_path, monkeypatch
):
    call, sizes, cheap = RECORDS[kind]
    for n in sizes:
        name = f"{kind}-{n}" if n else kind
        stored, loaded = records.read(name), getattr(records, kind)(*[n] * bool(n))
        for field in stored["result"].keys() - {"below", "above"}:
            assert str(getattr(loaded, field)) == str(stored["result"][field])

        monkeypatch.setitem(_write.RUNS, name, (_write.RUNS[name][0], cheap | {"n": 3}))
        _write.main([name, "--into", str(tmp_path)])
        fresh = json.loads((tmp_path / f"{name}.json").read_text(encoding="utf-8"))
        assert fresh["call"] == stored["call"] == f"robbins_lib.{call}"
        assert fresh["result"].keys() == stored["result"].keys()


def test_the_released_records_of_the_limit_load(monkeypatch):
    monkeypatch.setattr(records, "FOLDER", HERE)
    assert records.names() == ["limit-lower", "limit-upper"]
    assert records.limit_enclosure().lower == Fraction(2248940133, 10**9)
    assert records.limit_enclosure().upper == Fraction(230787693, 10**8)
    released = {name: records.read(name) for name in records.names()}
    monkeypatch.undo()
    for name, old in released.items():
        new = records.read(name)
        assert old.keys() < new.keys()
        assert old == json.loads((HERE / f"{name}.json").read_bytes())
        assert old["call"] == new["call"]


@pytest.mark.very_slow
def test_the_records_command_runs_as_a_module(tmp_path):
    command = [sys.executable, "-m", "robbins_lib.records", "threshold-5"]
    shown = subprocess.check_output([*command, "--into", tmp_path], text=True)
    [written] = tmp_path.iterdir()
    fresh, stored = json.loads(written.read_text()), records.read("threshold-5")
    assert (fresh.keys(), fresh["call"]) == (stored.keys(), stored["call"])
    assert fresh["result"] == pytest.approx(stored["result"], abs=1e-12)
    assert shown.startswith("threshold-5: 0.229486")
