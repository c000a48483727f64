"""The ``robbins`` command. This file imports nothing slow, so Ctrl-C is met at once."""

import os
import signal
import sys


def _stop(*_: object) -> None:
    # Not by an exception, which an import or the compiler may swallow or crash on.
    # The command has nothing to save.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        if os.isatty(2):
            bar = " " * (os.get_terminal_size(2).columns - 1)
            os.write(2, f"\r{bar}\r".encode())
        os.write(2, b"robbins: interrupted\n")
    finally:
        os._exit(130)


def main() -> int:
    """Run the command, as the whole of this process."""
    # A shell starts a background job with Ctrl-C ignored, and it should stay so.
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, _stop)
    from .arguments import run

    try:
        return run(sys.argv[1:])
    finally:
        # All is said. While Python shuts down, Ctrl-C would kill it without a word.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
