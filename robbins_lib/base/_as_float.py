"""Comparison, rounding and arithmetic for a result that stands for a float."""

import math
import numbers
import operator
from collections.abc import Callable
from typing import Any

import numpy as np


def _plain(number: Any) -> Any:
    return float(number) if isinstance(number, AsFloat) else number


def _passed_on(operation: Any) -> Callable[..., Any]:
    return lambda *operands: operation(*map(_plain, operands))


def _both_ways(operation: Callable[..., Any]) -> tuple[Callable[..., Any], ...]:
    return _passed_on(operation), _passed_on(lambda right, left: operation(left, right))


@numbers.Real.register
class AsFloat:
    """Every operation is done on ``float(self)``, and gives what that gives.

    A subclass of float would be simpler, but could not load the released pickles.
    """

    def __float__(self) -> float:
        raise NotImplementedError

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return np.array(float(self), dtype=dtype)

    __lt__, __gt__ = _both_ways(operator.lt)
    __le__, __ge__ = _both_ways(operator.le)
    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)
    __floordiv__, __rfloordiv__ = _both_ways(operator.floordiv)
    __mod__, __rmod__ = _both_ways(operator.mod)
    __divmod__, __rdivmod__ = _both_ways(divmod)
    __pow__, __rpow__ = _both_ways(operator.pow)
    __pos__, __neg__, __abs__ = map(_passed_on, (operator.pos, operator.neg, abs))
    __round__, __trunc__ = map(_passed_on, (round, math.trunc))
    __floor__, __ceil__ = map(_passed_on, (math.floor, math.ceil))
    __bool__, __int__, __complex__ = map(_passed_on, (bool, int, complex))
    conjugate, real = _passed_on(float), property(float)
    imag = property(lambda self: 0.0)
