"""How every kernel is compiled, and kept on disk."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from .interrupts import uninterrupted

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use, keep the result on disk, and let other threads run."""
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it as it is.
        # An exception inside the compiler may be lost, or may crash Python.
        with suppress(AttributeError):
            compiled.compile = uninterrupted()(compiled.compile)
        # With no folder to write to, or a numba whose private names have changed,
        # every process compiles for itself.
        with suppress(Exception):
            from .cache import Cache

            compiled._cache = Cache(function)
    return cast(_Function, compiled)


def inlined(function: _Function) -> _Function:
    """For a kernel's inner loop, where passing arrays would cost more than the work."""
    return cast(_Function, numba.njit(inline="always")(function))
