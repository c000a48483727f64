"""How every kernel is compiled, and kept on disk."""

import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

from ._interrupts import uninterrupted
from ._sources import digest

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use, keep the result on disk, and let other threads run."""
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it as it is.
        # An exception inside the compiler may be lost, or may crash Python.
        compiled.compile = uninterrupted()(compiled.compile)
        # With no folder to write to, every process compiles for itself.
        with suppress(RuntimeError, OSError):
            compiled._cache = _Cache(function)
    return cast(_Function, compiled)


def inlined(function: _Function) -> _Function:
    """For a kernel's inner loop, where passing arrays would cost more than the work."""
    return cast(_Function, numba.njit(inline="always")(function))


class _Cache(FunctionCache):
    """numba's own looks at one source file, and fails on a damaged or full disk."""

    def __init__(self, function: Callable[..., Any]) -> None:
        FunctionCache.__init__(self, function)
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
