"""Letting a pool's processes finish their batches after Ctrl-C.

A terminal sends Ctrl-C to every process of the job. A busy worker would drop its batch,
and an idle one would die, which breaks the pool and ends all the others.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from types import FrameType
from typing import Any

# Long enough for each idle worker to take one such task, and none to take two.
_ROLL_CALL_SECONDS = 0.1


@dataclass
class _Shield:
    """A handler that ignores Ctrl-C during a run, and then steps aside."""

    run: str
    usual: Any

    def __call__(self, number: int, frame: FrameType | None) -> None:
        if not os.path.exists(self.run):
            signal.signal(number, self.usual)
            signal.raise_signal(number)


def shielded(work: Callable[[], Any], run: str) -> Any:
    """Do the work. A worker then ignores Ctrl-C while the path ``run`` exists."""
    in_worker = multiprocessing.parent_process() is not None
    if in_worker and threading.current_thread() is threading.main_thread():
        handler = signal.getsignal(signal.SIGINT)
        usual = handler.usual if isinstance(handler, _Shield) else handler
        signal.signal(signal.SIGINT, _Shield(run, usual))
    return work()


def shield_idle(executor: Executor, busy: int, run: str) -> None:
    """Reach the processes for which there is no batch."""
    if isinstance(executor, ProcessPoolExecutor):
        for _ in range(len(multiprocessing.active_children()) - busy):
            executor.submit(shielded, partial(time.sleep, _ROLL_CALL_SECONDS), run)
