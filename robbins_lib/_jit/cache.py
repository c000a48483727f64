"""Compiled kernels on disk. Everything here rests on numba's private names."""

import ast
import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


def _source(module: str) -> bytes:
    return Path(str(sys.modules[module].__file__)).read_bytes()


def _imported_by(module: str) -> Iterator[str]:
    """The modules that this one imports from the library, always by a relative name."""
    for line in ast.parse(_source(module)).body:
        if isinstance(line, ast.ImportFrom) and line.level:
            written = "." * line.level + (line.module or "")
            origin = resolve_name(written, sys.modules[module].__package__)
            for alias in line.names:
                as_module = f"{origin}.{alias.name}"
                yield as_module if as_module in sys.modules else origin


@cache
def _digest(module: str) -> str:
    """Of the module and all that it imports, whose code a kernel may hold."""
    sources, unread = set(), [module]
    while unread:
        if (name := unread.pop()) not in sources:
            sources.add(name)
            unread += _imported_by(name)
    return hashlib.sha256(b"\0".join(map(_source, sorted(sources)))).hexdigest()[:16]


class Cache(FunctionCache):
    """numba's own looks at one source file, and fails on a damaged or full disk."""

    def __init__(self, function: Callable[..., Any]) -> None:
        FunctionCache.__init__(self, function)
        # If numba kept its index elsewhere, it would not see an edit to the sources.
        del self._cache_file
        module = function.__module__.rpartition(".")[2]
        self._stem = f"{module}.{function.__name__}.{sys.implementation.cache_tag}."
        # In the files' names, so that a save cut short cannot revive older code.
        self._current = self._stem + _digest(function.__module__)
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
