"""Writing to a terminal or a file whose encoding may lack a character."""

import sys


def say(text: str) -> None:
    """One write, so that a reader of the first line alone breaks no pipe."""
    try:
        "±".encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        text = text.replace("±", "+/-")
    print(text, end="", flush=True)
