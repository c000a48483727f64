"""How a command writes, whatever has become of its output."""

import argparse
import os
import sys
from typing import NoReturn

_LONGEST_MESSAGE = 600


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if len(message) > _LONGEST_MESSAGE:
            message = f"{message[:120]}..."
        self.exit(2, f"{self.prog}: {message}\n")

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        if status == 0:
            self.say("")  # The help or the version is still in the buffer.
        super().exit(status, message)

    def say(self, text: str) -> None:
        """One write, so that a reader of the first line alone breaks no pipe."""
        if sys.stdout is None:
            self.exit(1, f"{self.prog}: cannot write: the output is closed\n")
        if not "±".encode(sys.stdout.encoding or "utf-8", "ignore"):
            text = text.replace("±", "+/-")
        try:
            print(text, end="", flush=True)
        except OSError as problem:
            # Otherwise Python would try the write again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(problem, BrokenPipeError):
                self.exit(141)  # As a shell reports it. The reader wanted no more.
            self.exit(1, f"{self.prog}: cannot write: {problem.strerror}\n")
