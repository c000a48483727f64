"""Compiled kernels on disk. Everything here rests on numba's private names."""

import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

from ._sources import digest


class Cache(FunctionCache):
    """numba's own looks at one source file, and fails on a damaged or full disk."""

    def __init__(self, function: Callable[..., Any]) -> None:
        FunctionCache.__init__(self, function)
        # If numba kept its index elsewhere, it would not see an edit to the sources.
        del self._cache_file
        file = Path(inspect.getfile(function))
        self._stem = f"{file.stem}.{function.__name__}.{sys.implementation.cache_tag}."
        # In the files' names, so that a save cut short cannot revive older code.
        self._current = self._stem + digest(file)
        self._cache_file = IndexDataCacheFile(self.cache_path, self._current, None)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return FunctionCache.load_overload(self, sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            self._delete(lambda name: True)
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        self._delete(lambda name: not name.startswith(self._current))
        with suppress(Exception):  # The kernel works all the same.
            FunctionCache.save_overload(self, sig, data)

    def _delete(self, chosen: Callable[[str], bool]) -> None:
        with suppress(OSError):
            for file in Path(self.cache_path).glob(f"{self._stem}*"):
                if chosen(file.name):
                    file.unlink()
