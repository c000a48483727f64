"""Functions of one variable, in pieces with exact breakpoints."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import sympy as sp

from . import _algebra

__all__ = ["Piece", "Pieces"]


@dataclass(frozen=True)
class Piece:
    """A formula, and the interval from ``left`` to ``right`` on which it holds."""

    left: sp.Expr
    right: sp.Expr
    formula: sp.Expr


@dataclass(frozen=True)
class Pieces:
    """A continuous function on [0, 1]. Index it or loop over it for its pieces.

    >>> x, half = sp.Symbol("x"), sp.Rational(1, 2)
    >>> tent = Pieces.joined(x, [Piece(0, half, x), Piece(half, 1, 1 - x)])
    >>> tent.breakpoints, tent(sp.Rational(2, 3)), tent.integral()
    ((1/2,), 1/3, 1/4)
    """

    variable: sp.Symbol
    pieces: tuple[Piece, ...]

    @classmethod
    def joined(cls, variable: sp.Symbol, pieces: Iterable[Piece]) -> "Pieces":
        """Build from pieces in order, merging neighbours with the same formula."""
        runs = [list(run) for _, run in groupby(pieces, lambda piece: piece.formula)]
        return cls(variable, tuple(replace(r[0], right=r[-1].right) for r in runs))

    def __iter__(self) -> Iterator[Piece]:
        return iter(self.pieces)

    def __len__(self) -> int:
        return len(self.pieces)

    def __getitem__(self, index: int) -> Piece:
        return self.pieces[index]

    @property
    def breakpoints(self) -> tuple[sp.Expr, ...]:
        """Where one piece ends and the next begins."""
        return tuple(piece.left for piece in self.pieces[1:])

    def __call__(self, point: sp.Expr) -> sp.Expr:
        """The exact value at a rational point or at a breakpoint."""
        piece = self.pieces[self._index(point)]
        return _algebra.tidy(piece.formula.subs(self.variable, point))

    def _index(self, point: sp.Expr) -> int:
        if point in self.breakpoints:
            return self.breakpoints.index(point)
        exact = sp.sympify(point, strict=True)
        if not exact.is_Rational or not 0 <= exact <= 1:
            raise ValueError(
                f"point must be a breakpoint or a rational in [0, 1], not {point}"
            )
        return bisect_left(self.breakpoints, 0, key=lambda b: _algebra.sign(b - exact))

    def as_expr(self) -> sp.Expr:
        """The same function as a sympy ``Piecewise``."""
        *first, last = self.pieces
        return sp.Piecewise(
            *((piece.formula, self.variable <= piece.right) for piece in first),
            (last.formula, True),
        )

    def integral(self, start: sp.Expr = 0, end: sp.Expr = 1) -> sp.Expr:
        """The exact integral between two rationals or breakpoints."""
        first, last = self._index(start), self._index(end)
        if first > last:
            return -self.integral(end, start)
        ends = pairwise([start, *self.breakpoints[first:last], end])
        total = sp.S.Zero
        for piece, (left, right) in zip(self.pieces[first:], ends, strict=False):
            if left != right:
                total += _algebra.integrate(piece.formula, self.variable, left, right)
        return total
