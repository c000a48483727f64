"""Programs written against a release, and files stored by one, keep working.

The other files of this folder were made by the releases ac3ef5a and 8f101e1.
"""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pytest

import robbins_lib
from robbins_lib import bracket, limit_bracket, records
from robbins_lib.records import _write

from .describe import MODULES, still_holds

HERE = Path(__file__).parent
NAMES = (HERE / "names.txt").read_text(encoding="utf-8").splitlines()
LOADED_AT_ONCE = [
    *("certified", "counting", "duality", "exact", "game", "improved", "memoryless"),
    *("numerical", "pace", "piecewise", "poisson", "remembering", "tokens"),
]
# For each kind of record: its call, the n that were released, and a cheap rerun.
SAMPLED = {"games": 10_000, "seed": 1}
RECORDS = {
    "value": ("numerical.value", range(5, 11), {"tol": 0.1}),
    "threshold": ("numerical.threshold", range(5, 11), {"tol": 0.1}),
    "enclosure": ("certified.enclose", range(5, 8), {"width": 0.1}),
    "bracket": ("bracket", [20, 50, 100, 1000, 10_000], SAMPLED),
    "limit": ("limit_bracket", [None], SAMPLED | {"poisson_games": 10_000}),
}


def python(*words, cwd=None):
    return subprocess.check_output([sys.executable, *words], text=True, cwd=cwd)


def test_every_name_and_argument_is_reached_as_it_was():
    assert len(NAMES) >= 293
    assert [line for line in NAMES if not still_holds(line)] == []


@pytest.mark.parametrize(
    "line",
    [
        "robbins_lib.game:gone",
        "robbins_lib:Estimate.gone",
        "robbins_lib.game:rank(x)",
        "robbins_lib.game:rank(values, x)",
        "robbins_lib:value(n, history=(), *, tol=0.1)",
        "robbins_lib:value(n, history=(), *, tolerance=None)",
    ],
)
def test_a_break_would_be_noticed(line):
    assert not still_holds(line)


@pytest.mark.parametrize(
    "spelling", ["import robbins_lib.{0} as {0}", "from robbins_lib import {0}"]
)
@pytest.mark.very_slow
def test_each_spelling_gives_the_one_module_in_a_fresh_interpreter(spelling):
    program = f"""
import sys, robbins_lib
assert all(hasattr(robbins_lib, name) for name in {LOADED_AT_ONCE})
for name in {MODULES}:
    exec({spelling!r}.format(name))
    module = globals()[name]
    assert module.__file__ and module is getattr(robbins_lib, name)
    assert module is __import__(f"robbins_lib.{{name}}", fromlist=["__file__"])
files = [m.__file__ for m in set(sys.modules.values()) if "robbins_lib" in m.__name__]
print(len(files) == len(set(files)))
"""
    assert python("-c", program) == "True\n"


@pytest.mark.very_slow
def test_the_cache_folders_that_a_pull_leaves_behind_hide_nothing(tmp_path):
    library = shutil.copytree(
        Path(robbins_lib.__file__).parent, tmp_path / "robbins_lib"
    )
    for name in ("exact", "five_draws", "_kernels"):
        (library / name / "__pycache__").mkdir(parents=True, exist_ok=True)
    program = "from robbins_lib.exact import x1, __file__ as file; print(file)"
    assert python("-c", program, cwd=tmp_path).startswith(str(library))


def test_a_module_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError, match="nothing"):
        import_module("robbins_lib.nothing")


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
    monkeypatch.setattr(records, "_FOLDER", HERE)
    assert records.names() == ["limit-lower", "limit-upper"]
    assert records.limit_enclosure().lower == Fraction(2248940133, 10**9)
    assert records.limit_enclosure().upper == Fraction(230787693, 10**8)
    released = {name: records.read(name) for name in records.names()}
    monkeypatch.undo()
    for name, old in released.items():
        new = records.read(name)
        assert old.keys() < new.keys()
        assert old["result"].keys() <= new["result"].keys()
        assert (old["call"], old["parameters"]) == (new["call"], new["parameters"])


@pytest.mark.very_slow
def test_the_records_command_runs_as_a_module(tmp_path):
    shown = python("-m", "robbins_lib.records", "threshold-5", "--into", tmp_path)
    [written] = tmp_path.iterdir()
    fresh, stored = json.loads(written.read_text()), records.read("threshold-5")
    assert (fresh.keys(), fresh["call"]) == (stored.keys(), stored["call"])
    assert fresh["result"] == pytest.approx(stored["result"], abs=1e-12)
    assert shown.startswith("threshold-5: 0.229486")
