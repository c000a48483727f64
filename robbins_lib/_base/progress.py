"""A bar for long work, which leaves no trace in a log or a stored notebook."""

import sys
from typing import Any

from tqdm import tqdm

_BAR_FORMAT = "{percentage:3.0f}%|{bar}| {elapsed}, about {remaining} to go"
_LONG_NANOSECONDS = 20e9


class _NotebookLine:
    """A file that shows only its last line, as an output that can be rewritten."""

    def __init__(self) -> None:
        from IPython.display import display

        self._output = display({}, raw=True, display_id=True)

    def write(self, text: str) -> None:
        line = text.strip()
        self._output.update({"text/plain": line} if line else {}, raw=True)


class _Bar(tqdm):  # type: ignore[misc]
    @property
    def format_dict(self) -> Any:
        """Until some work is done, the time to go is the caller's own estimate."""
        return super().format_dict | ({} if self.n else {"rate": 1e9})


def progress_bar(nanoseconds: int) -> Any:
    """A tqdm bar for about this much work on one core. It is erased when closed.

    Long work shows it at once, and other work only if it outlasts a second.
    """
    style = {
        "total": nanoseconds,
        "leave": False,
        "bar_format": _BAR_FORMAT,
        "miniters": 0,
    }
    is_long = nanoseconds >= _LONG_NANOSECONDS
    # A notebook goes by the work and not by the clock, so that a slow machine
    # produces the same outputs as a fast one.
    if is_long and _in_notebook():
        return _Bar(file=_NotebookLine(), ncols=70, mininterval=0.5, **style)
    return _Bar(
        delay=0 if is_long else 1, disable=None if sys.stderr else True, **style
    )


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
