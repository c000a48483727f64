"""How every kernel is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use, keep the result on disk, and let other threads run."""
    compile_ = numba.njit(cache=True, nogil=True, error_model="numpy")
    return cast(_Function, compile_(function))


def inlined(function: _Function) -> _Function:
    """For a kernel's inner loop, where passing arrays would cost more than the work."""
    return cast(_Function, numba.njit(inline="always")(function))
