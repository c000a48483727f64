"""Running independent batches on an executor, and saving each as it finishes."""

from collections.abc import Callable, Mapping, Sequence
from concurrent import futures
from concurrent.futures import Executor, Future
from contextlib import ExitStack, closing
from itertools import islice
from typing import Any, NamedTuple
from uuid import uuid4

from .._base.checks import described
from .._base.progress import progress_bar
from .checkpoint import Checkpoint, File

# Enough for a large cluster, and few enough to be handed out or cancelled at once.
_MOST_OUTSTANDING = 256
# An endless wait would miss a batch that a closing pool cancels, and Ctrl-C on Windows.
_GLANCE_SECONDS = 0.5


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
            f"get_executor(), not {described(executor)}"
        )
    with ExitStack() as stack:
        store = stack.enter_context(closing(Checkpoint(checkpoint, parameters)))
        if executor is None:
            from .._jit.threads import thread_pool  # Only now, since it loads numba.

            executor = stack.enter_context(thread_pool())
        missing = {i: b for i, b in enumerate(batches) if i not in store.results}
        try:
            _finish(missing, executor, store)
        except BaseException as problem:
            problem.add_note(_way_on(len(store.results), len(batches), checkpoint))
            raise
    return [store.results[number] for number in range(len(batches))]


def _finish(
    batches: Mapping[int, Batch], executor: Executor, store: Checkpoint
) -> None:
    waiting, run_name = iter(batches), uuid4().hex
    unsaved: dict[Future[Any], int] = {}

    def hand_out() -> None:
        for number in islice(waiting, _MOST_OUTSTANDING - len(unsaved)):
            unsaved[executor.submit(_do, batches[number].work, run_name)] = number

    with progress_bar(sum(batch.nanoseconds for batch in batches.values())) as bar:
        try:
            hand_out()
            while unsaved:
                futures.wait(unsaved, _GLANCE_SECONDS, futures.FIRST_COMPLETED)
                for future in [each for each in unsaved if each.done()]:
                    store.save(unsaved[future], _result(future))
                    bar.update(batches[unsaved.pop(future)].nanoseconds)
                hand_out()
        except BaseException as problem:
            # Start no more, but keep what has begun.
            begun = [each for each in reversed(unsaved) if not each.cancel()]
            try:
                for future in begun:
                    if future.exception() is None:
                        store.save(unsaved[future], future.result())
            except OSError as failure:
                if not isinstance(problem, OSError):
                    problem.add_note(f"The last batches are lost: {failure}")
            raise


def _do(work: Callable[[], Any], run_name: str) -> Any:
    """The name keeps Dask from merging this task with one of a cancelled run."""
    return work()


def _result(future: Future[Any]) -> Any:
    if future.cancelled():
        raise futures.CancelledError(
            "the executor cancelled the run, as it does when a Dask client, its "
            "cluster or a pool is closed"
        )
    return future.result()


def _way_on(saved: int, batches: int, checkpoint: File | None) -> str:
    if checkpoint is None:
        return "To be able to resume a run, pass checkpoint='NAME.sqlite'."
    return (
        f"{saved} of {batches} batches are saved in {checkpoint}. To resume, repeat "
        "the call with that checkpoint, on any open executor or on none."
    )
