"""Ctrl-C in a pool, a locked checkpoint, and a pool that is closed mid-run."""

import os
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import pytest

from robbins_lib._sampling import checkpoint
from robbins_lib._sampling.parallel import Batch, run

posix = pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")

# Of the three workers, two are busy with a batch when Ctrl-C comes, and one is idle.
PRESS_IN_POOL = """
import multiprocessing, os, signal, sys, time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from robbins_lib._sampling.parallel import Batch, run

def name(_):
    time.sleep(0.05)
    return os.getpid()

def work(number):
    if number > 0:
        Path(f"begun-{number}").touch()
        while not Path("pressed").exists():
            time.sleep(0.01)
        time.sleep(0.2)
    return number

if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    start, handler = multiprocessing.get_context(sys.argv[1]), sys.argv[2]
    on_ctrl_c = signal.SIGINT, getattr(signal, handler)
    with ProcessPoolExecutor(3, start, signal.signal, on_ctrl_c) as pool:
        while len(set(pool.map(name, range(6)))) < 3:
            pass
        batches = [Batch(partial(work, i), 1) for i in range(3)]
        run(batches[:1], {}, pool, "run")
        try:
            run(batches, {}, pool, "run")
        except KeyboardInterrupt as stop:
            print(*stop.__notes__)
    print(run(batches, {}, None, "run"))
"""


@posix
@pytest.mark.very_slow
@pytest.mark.parametrize("start", ["fork", "spawn"])
@pytest.mark.parametrize(
    ("handler", "saved"), [("default_int_handler", 1), ("SIG_IGN", 3)]
)
def test_ctrl_c_to_the_whole_job_leaves_a_checkpoint_that_resumes(
    start, handler, saved, tmp_path
):
    (tmp_path / "job.py").write_text(PRESS_IN_POOL)
    with subprocess.Popen(
        [sys.executable, "job.py", start, handler],
        cwd=tmp_path,
        start_new_session=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as job:
        try:
            while len([*tmp_path.glob("begun-*")]) < 2 and job.poll() is None:
                time.sleep(0.01)
            os.killpg(job.pid, signal.SIGINT)
            (tmp_path / "pressed").touch()
            out, err = job.communicate(timeout=120)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(job.pid, signal.SIGKILL)
    assert job.returncode == 0, err
    assert out.startswith(f"{saved} of 3 batches")
    assert out.endswith("[0, 1, 2]\n")


@pytest.fixture
def file(tmp_path, monkeypatch):
    """A checkpoint with its first batch saved."""
    monkeypatch.setattr(checkpoint, "_PATIENCE_SECONDS", 0.1)
    run([Batch(int, 1)], {}, None, tmp_path / "run")
    return tmp_path / "run"


@contextmanager
def held(file, kind=""):
    with closing(sqlite3.connect(file, check_same_thread=False)) as other:
        other.execute(f"BEGIN {kind}").execute("SELECT * FROM batches").fetchall()
        yield other


@pytest.mark.parametrize("kind", ["", "EXCLUSIVE"])
def test_a_locked_checkpoint_is_called_locked(kind, file):
    before = file.read_bytes()
    with held(file, kind), pytest.raises(TimeoutError, match="is locked by another"):
        run([Batch(int, 1)] * 2, {}, None, file)
    assert file.read_bytes() == before


def test_the_run_goes_on_once_it_is_free(file, monkeypatch):
    with held(file) as other:
        assert run([Batch(int, 1)], {}, None, file) == [0], "reading needs no lock"
        monkeypatch.setattr(checkpoint, "_PATIENCE_SECONDS", 60)
        threading.Timer(0.3, other.rollback).start()
        assert run([Batch(int, 1)] * 3, {}, None, file) == [0, 0, 0]


def test_opening_a_checkpoint_drops_no_lock_of_this_process(file):
    """Or another process could write at the same time, and one row would be lost."""
    write = (
        "import sqlite3, sys\n"
        "sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    )
    with held(file, "IMMEDIATE") as own:
        own.execute("INSERT INTO batches VALUES (9, '9')")
        assert run([Batch(int, 1)], {}, None, file) == [0]
        other = subprocess.run([sys.executable, "-c", write, file], capture_output=True)
    assert b"database is locked" in other.stderr


def test_a_crash_in_the_middle_of_a_write_is_rolled_back(file):
    crash = (
        "import os, sqlite3, sys\n"
        "run = sqlite3.connect(sys.argv[1]).execute\n"
        "run('PRAGMA cache_size = 1')\n"
        "run('INSERT INTO batches VALUES (1, zeroblob(1000000))')\n"
        "os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", crash, file], check=True)
    assert file.with_name("run-journal").exists()
    assert run([Batch(lambda: 7, 1)] * 2, {}, None, file) == [0, 7]


@pytest.mark.parametrize("saving", [True, False])
def test_a_pool_that_is_closed_is_explained(saving, tmp_path):
    all_given = threading.Event()

    class Closing(ThreadPoolExecutor):
        def submit(self, *task):
            future = super().submit(*task)
            if task[1] is int:
                self.shutdown(wait=False, cancel_futures=True)
                all_given.set()
            return future

    way_on = "batches are saved in .*To resume" if saving else "pass checkpoint="
    batches = [Batch(all_given.wait, 1), Batch(int, 1)]
    with (
        Closing(1) as pool,
        pytest.raises(CancelledError, match=f"(?s)closed.*{way_on}"),
    ):
        run(batches, {}, pool, tmp_path / "run" if saving else None)
