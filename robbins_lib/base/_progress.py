"""A bar for long work, which leaves no trace in a log or a stored notebook."""

import sys
from typing import Any

from tqdm import tqdm

_FORMAT = "{percentage:3.0f}%|{bar}| {elapsed}, about {remaining} to go"
_LONG_NANOSECONDS = 20e9


class _NotebookLine:
    """A file that shows only its last line, as an output that can be rewritten."""

    def __init__(self) -> None:
        from IPython.display import display

        self._output = display({}, raw=True, display_id=True)

    def write(self, text: str) -> None:
        line = text.strip()
        self._output.update({"text/plain": line} if line else {}, raw=True)


def progress_bar(nanoseconds: int) -> Any:
    """A tqdm bar for about this much work on one core. It is erased when closed."""
    style = {"total": nanoseconds, "leave": False, "bar_format": _FORMAT}
    # A notebook goes by the work and not by the clock, so that a slow machine
    # produces the same outputs as a fast one.
    if nanoseconds >= _LONG_NANOSECONDS and _in_notebook():
        return tqdm(file=_NotebookLine(), ncols=70, mininterval=0.5, **style)
    return tqdm(delay=1, disable=None, **style)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
