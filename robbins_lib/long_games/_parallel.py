"""Running independent batches on an executor, and saving each as it finishes."""

import os
import uuid
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack, closing
from itertools import islice
from typing import Any, NamedTuple

from ..base._progress import progress_bar
from ._checkpoint import Checkpoint, File

# Enough for a large cluster, and few enough to be handed out or cancelled at once.
_MOST_OUTSTANDING = 256


class Batch(NamedTuple):
    work: Callable[[], Any]
    """Can be pickled, and returns something that JSON can hold."""
    nanoseconds: int
    """About how long it takes, for the progress bar."""


def run(
    batches: Sequence[Batch],
    parameters: Mapping[str, Any],
    executor: Executor | None,
    checkpoint: File | None,
) -> list[Any]:
    """Every batch's result, in order. ``parameters`` must determine the batches."""
    if not isinstance(executor, Executor | None):
        raise TypeError(
            "executor must be a concurrent.futures.Executor, such as a Dask client's "
            f"get_executor(), not {executor!r}"
        )
    with ExitStack() as stack:
        store = stack.enter_context(closing(Checkpoint(checkpoint, parameters)))
        # Threads will do, since the kernels release the interpreter's lock.
        executor = executor or stack.enter_context(ThreadPoolExecutor(_cores()))
        done = store.finished()
        _finish({i: b for i, b in enumerate(batches) if i not in done}, executor, store)
        done = store.finished()
    return [done[number] for number in range(len(batches))]


def _finish(
    batches: Mapping[int, Batch], executor: Executor, store: Checkpoint
) -> None:
    waiting, call = iter(batches), uuid.uuid4().hex
    unsaved: dict[Future[Any], int] = {}
    with progress_bar(sum(batch.nanoseconds for batch in batches.values())) as bar:
        try:
            while True:
                for number in islice(waiting, _MOST_OUTSTANDING - len(unsaved)):
                    unsaved[executor.submit(_do, batches[number].work, call)] = number
                if not unsaved:
                    return
                for future in wait(unsaved, return_when=FIRST_COMPLETED).done:
                    store.save(unsaved[future], future.result())
                    bar.update(batches[unsaved.pop(future)].nanoseconds)
        finally:
            # After an interruption or a failure, start no more but keep what has begun.
            for future in [each for each in reversed(unsaved) if not each.cancel()]:
                if future.exception() is None:
                    store.save(unsaved[future], future.result())


def _do(work: Callable[[], Any], call: str) -> Any:
    """Dask merges equal tasks. ``call`` keeps these apart from cancelled ones."""
    return work()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
