"""Compiled kernels on disk. Everything here rests on numba's private names."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


@cache
def _digest(package: str) -> str:
    """Of all its source files, since a kernel may use a constant from any of them."""
    files = sorted(Path(sys.modules[package].__path__[0]).rglob("*.py"))
    return hashlib.sha256(b"\0".join(map(Path.read_bytes, files))).hexdigest()[:16]


class Cache(FunctionCache):
    """numba's own looks at one source file, and fails on a damaged or full disk."""

    def __init__(self, function: Callable[..., Any]) -> None:
        FunctionCache.__init__(self, function)
        # If numba kept its index elsewhere, it would not see an edit to the sources.
        del self._cache_file
        package, *_, module = function.__module__.split(".")
        self._stem = f"{module}.{function.__name__}.{sys.implementation.cache_tag}."
        # In the files' names, so that a save cut short cannot revive older code.
        self._current = self._stem + _digest(package)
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
