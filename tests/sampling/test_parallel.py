"""Sampling on any executor, and taking up an interrupted run."""

import multiprocessing
import sqlite3
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError, ProcessPoolExecutor
from contextlib import closing, suppress
from functools import partial

import pytest

from robbins_lib import bracket, limit_bracket
from robbins_lib._sampling import parallel

RUN = {"n": 5, "seed": 7, "games": 65_000}
BATCHES = 7


@pytest.fixture(scope="module")
def expected():
    return bracket(**RUN)


def saved(file):
    with closing(sqlite3.connect(f"{file.as_uri()}?mode=ro", uri=True)) as store:
        return store.execute("SELECT count(*) FROM batches").fetchone()[0]


@pytest.mark.parametrize("workers", [1, 5])
def test_the_number_of_threads_does_not_matter(workers, expected, counting):
    with counting(workers) as pool:
        assert bracket(**RUN, executor=pool) == expected
        assert pool.given == BATCHES
        assert pool.submit(int).result() == 0, "the caller's executor stays open"


@pytest.mark.very_slow
def test_processes_give_the_same_result(expected):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert bracket(**RUN, executor=pool) == expected


@pytest.mark.very_slow
def test_dask_gives_the_same_result_and_its_closing_is_explained(expected, tmp_path):
    distributed = pytest.importorskip("distributed")
    # With its dashboard off, the scheduler would still claim port 8787.
    private = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            scheduler_kwargs=private,
            local_directory=tmp_path,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        pool = client.get_executor()
        assert bracket(**RUN, executor=pool, checkpoint=tmp_path / "run") == expected
        assert (
            sum(
                client.run(
                    lambda dask_worker: dask_worker.state.executed_count
                ).values()
            )
            >= BATCHES
        )
        with pytest.raises(TypeError, match="get_executor"):
            bracket(**RUN, executor=client)

        begun, ended = tmp_path / "begun", tmp_path / "ended"

        def until_closed():
            begun.touch()
            while not ended.exists():
                time.sleep(0.01)

        endless = [parallel.Batch(until_closed, 1)]

        def close_once_begun():
            while not begun.exists():
                time.sleep(0.01)
            client.close()
            ended.touch()

        threading.Thread(target=close_once_begun, daemon=True).start()
        with pytest.raises(CancelledError, match=r"(?s)Dask client.*To resume"):
            parallel.run(endless, {}, pool, tmp_path / "closed")


def test_more_batches_than_are_handed_out_at_once_come_back_in_order():
    batches = [parallel.Batch(partial(abs, -i), 1) for i in range(700)]
    assert parallel.run(batches, {}, None, None) == list(range(700))


def test_a_failed_run_resumes_with_no_finished_batch_lost(expected, tmp_path, counting):
    file = tmp_path / "run.sqlite"
    with counting(2, failing=4) as first, pytest.raises(MemoryError):
        bracket(**RUN, executor=first, checkpoint=file)
    assert saved(file) == len(first.finished) >= 3

    for still_to_run in (BATCHES - len(first.finished), 0):
        with counting() as pool:
            assert bracket(**RUN, executor=pool, checkpoint=str(file)) == expected
        assert pool.given == still_to_run


def test_an_interruption_keeps_the_batch_under_way(monkeypatch, tmp_path, counting):
    begun, interrupted = threading.Event(), threading.Event()

    def work():
        begun.set()
        interrupted.wait()
        time.sleep(0.2)
        return 1

    def interrupt(*_):
        begun.wait()
        interrupted.set()
        raise KeyboardInterrupt

    monkeypatch.setattr(parallel.futures, "wait", interrupt)
    with counting() as pool, pytest.raises(KeyboardInterrupt):
        parallel.run([parallel.Batch(work, 1)] * 9999, {}, pool, tmp_path / "run")
    assert 1 <= saved(tmp_path / "run") == len(pool.finished) < pool.given == 256


@pytest.mark.very_slow
def test_a_killed_process_resumes(tmp_path, counting):
    run, file = RUN | {"games": 300_000}, tmp_path / "run.sqlite"
    # The last batch never ends, so the kill always finds the run unfinished.
    program = f"""
import threading
from robbins_lib import bracket
from robbins_lib._sampling import batches
scores = batches._finite_scores
def stuck(n, seed, batch, games):
    return scores(n, seed, batch, games) if batch < 29 else threading.Event().wait()
batches._finite_scores = stuck
bracket(**{run}, checkpoint={str(file)!r})
"""
    before = 0
    with subprocess.Popen([sys.executable, "-c", program]) as process:
        while before < 10 and process.poll() is None:
            time.sleep(0.02)
            with suppress(sqlite3.OperationalError):
                before = saved(file)
        process.kill()
    with counting(2) as pool:
        assert bracket(**run, executor=pool, checkpoint=file) == bracket(**run)
    assert 1 <= pool.given <= 30 - before <= 20


@pytest.mark.parametrize(
    ("call", "other", "message"),
    [
        (bracket, {"n": 6}, "n = 5, not 6"),
        (bracket, {"seed": 8}, "seed = 7, not 8"),
        (bracket, {"games": 70_000}, "games = 65000, not 70000"),
        (limit_bracket, {}, "call = bracket, not limit_bracket"),
    ],
)
def test_other_parameters_are_refused_and_nothing_is_lost(
    call, other, message, tmp_path
):
    file = tmp_path / "run.sqlite"
    bracket(**RUN, checkpoint=file)
    before = file.read_bytes()
    with pytest.raises(ValueError, match=f"^checkpoint .*{message}"):
        call(**RUN | other, checkpoint=file)
    assert file.read_bytes() == before


def test_other_files_are_refused_and_left_alone(tmp_path):
    notes, database = tmp_path / "notes.txt", tmp_path / "other.sqlite"
    notes.write_text("x")
    texts = [tmp_path / f"{size}.txt" for size in (2, 16, 100, 4096, 10_000)]
    for text in texts:
        text.write_text("x" * int(text.stem))
    cut = tmp_path / "cut.sqlite"
    bracket(**RUN, checkpoint=cut)
    cut.write_bytes(cut.read_bytes()[:-100])
    with closing(sqlite3.connect(database)) as store:
        store.execute("CREATE TABLE mine (x)")
    for name in "100.txt-journal", "4096.txt-wal", "new-journal":
        (tmp_path / name).write_text("SQLite would take this for a file of its own")
    texts.append(tmp_path / "new")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    for file in (notes, *texts, database, cut, tmp_path, tmp_path / "no" / "folder"):
        with pytest.raises(ValueError, match=r"^checkpoint "):
            bracket(**RUN, checkpoint=file)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
