"""The progress bar, Ctrl-C, and when the kernels are loaded and compiled."""

import os
import re
import select
import signal
import subprocess
import sys
import time

import nbformat
import pytest
from nbclient import NotebookClient

from robbins_lib import value

pytestmark = pytest.mark.very_slow


def python(program):
    return subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )


def read(screen, until):
    """What a terminal shows, up to these bytes or to its end."""
    # The proofs take many minutes: this tells stopping from finishing.
    shown, deadline = b"", time.monotonic() + 60
    while not (until and until in shown):
        left = deadline - time.monotonic()
        assert left > 0, f"still running, after showing {shown[-200:]}"
        if select.select([screen], [], [], left)[0]:
            try:
                more = os.read(screen, 1000)
            except OSError:  # The end, on Linux.
                break
            if not more:  # The end, on macOS.
                break
            shown += more
    return shown


@pytest.mark.parametrize(
    ("arguments", "last_words"),
    [
        (["-m", "robbins_lib", "10", "--tol", "4e-5"], "robbins: interrupted"),
        *(
            (["-c", f"import robbins_lib as lib; lib.{call}"], "KeyboardInterrupt")
            for call in [
                "enclose(5, 3e-7)",
                "lower_bound(2000, fineness=3)",
                "lower_bound(100_000, fineness=2)",
                "counting.upper_bound(cells=100, periods=2000, totals=40)",
                "limit_upper_bound(3, periods=2000)",
                "pace.enclose([1] * 100_000)",
                "simulate(lib.memoryless_rule, 100, 10**12, seed=1)",
            ]
        ),
    ],
)
def test_a_terminal_shows_a_bar_and_ctrl_c_stops_the_work(arguments, last_words):
    termios = pytest.importorskip("termios")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"NUMBA_NUM_THREADS": "1"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as work:
        os.close(terminal)
        try:
            shown = read(screen, until=b"to go")
            assert b"?" not in shown  # The very first bar has an estimate.
            if "2000" in arguments[-1]:  # Stop these in the thick of their work.
                shown += read(screen, until=b"to go")
            work.send_signal(signal.SIGINT)
            # Before any wait: on macOS a child blocks once 1,024 bytes are unread.
            shown += read(screen, until=None)
            assert work.communicate(timeout=60)[0] == b""
        finally:
            work.kill()
            os.close(screen)
    assert re.search(rb"\d+%\|", shown)
    assert last_words.encode() in shown
    assert work.returncode in (130, -signal.SIGINT)


def test_a_log_gets_no_bar():
    program = """
import time
from robbins_lib._base.progress import progress_bar
bar = progress_bar(10**12)
time.sleep(1.2)
bar.update(10**11)
bar.close()
"""
    assert python(program).stderr == ""


def test_a_notebook_shows_a_bar_and_stores_none():
    cell = nbformat.v4.new_code_cell(
        "from robbins_lib import value\n"
        "from robbins_lib._base import progress\n"
        "progress._LONG_NANOSECONDS = 1\n"
        "assert value(6, tol=1e-4)"
    )
    messages = []

    class Watcher(NotebookClient):
        def process_message(self, message, *rest):
            messages.append(str(message["content"]))
            return super().process_message(message, *rest)

    Watcher(nbformat.v4.new_notebook(cells=[cell]), kernel_name="python3").execute()
    assert any("to go" in message for message in messages[2:] if "%|" in message)
    assert [output.data for output in cell.outputs] in ([], [{}])


def test_a_second_process_does_not_compile_again():
    value(6, tol=1e-3)
    program = """
import robbins_lib
robbins_lib.value(6, tol=1e-3)
from robbins_lib.numerical import _floats
print(_floats._fill.stats.cache_hits.total(), len(_floats._fill.stats.cache_misses))
"""
    assert python(program).stdout == "1 0\n"
