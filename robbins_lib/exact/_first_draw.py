"""The first draw: its threshold, and the value of the whole game."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import sympy as sp

from .._algebra import area, has_square_root, integrate, rising_root
from .._base.checks import whole_number
from .._base.loss import Loss, Losses
from ..game import last_draw_loss, stop_loss
from ..piecewise import Piece, Pieces
from ._second_draw import second_draw
from ._symbols import MOST_DRAWS, exact_losses, h, x1


@dataclass(frozen=True)
class FirstDraw:
    """The best play at the first draw."""

    equation: sp.Expr
    """The polynomial in ``h``, with whole coefficients, that h1 is a root of."""
    threshold: sp.Expr
    """h1, in radicals. With a loss of your own it may be a ``CRootOf``."""
    value_in_h: sp.Expr
    """v(n), with the symbol ``h`` standing for h1."""

    @property
    def value(self) -> sp.Expr:
        """v(n) as a number."""
        return self.value_in_h.subs(h, self.threshold)


def first_draw(n: int, *, loss: Loss | None = None) -> FirstDraw:
    """Solve the first draw, for n = 2, 3 or 4.

    >>> first_draw(3).equation
    4*h**2 - 10*h + 3
    """
    return _solve(exact_losses(loss, whole_number("n", n, 2, MOST_DRAWS)))


def _cost_of_passing(losses: Losses) -> Pieces:
    """The best cost once x1 has been passed over."""
    if len(losses) == 2:
        return Pieces(x1, (Piece(sp.S.Zero, sp.S.One, last_draw_loss(losses, [x1])),))
    return second_draw(len(losses), loss=losses).cost


@cache
def _solve(losses: Losses) -> FirstDraw:
    if losses[0] == losses[-1]:  # Every draw is as good as any other.
        return FirstDraw(h - 1, sp.S.One, sp.S(losses[0]))
    keep, go_on = stop_loss(losses, 0, x1, len(losses)), _cost_of_passing(losses)
    turn = next(p for p in go_on if (keep - p.formula).subs(x1, p.right).expand() >= 0)
    equation, h1 = _root(sp.expand((keep - turn.formula).subs(x1, h)), turn)
    near = area(keep, x1, 0, h) + integrate(turn.formula, x1, h, turn.right)
    powers, others = _parted(near, lambda term: term.has(h) and term.is_polynomial(h))
    # At h1 the equation is zero, so only the remainder on dividing by it counts.
    value = sp.rem(powers, equation, h) + others + go_on.integral(turn.right)
    return FirstDraw(equation, h1, sp.expand(value))


def _parted(total: sp.Expr, test: Callable[[sp.Expr], object]) -> list[sp.Expr]:
    """The sum of the terms that pass a test, and of those that do not."""
    passing = sp.Add(*filter(test, sp.Add.make_args(total)))
    return [passing, total - passing]


def _root(regret: sp.Expr, piece: Piece) -> tuple[sp.Expr, sp.Expr]:
    """The simplest polynomial with the regret's root in a piece, and that root."""
    surd, plain = _parted(regret, has_square_root)
    # Times plain - surd it has no square root, but has that factor's zeros too.
    cleared = sp.numer(sp.cancel(sp.expand(plain**2 - surd**2)))
    equation, root = next(
        (factor, root)
        for factor, _ in sp.factor_list(cleared, h)[1]
        for root in map(sp.expand, sp.real_roots(factor))
        if piece.left <= root <= piece.right and (plain * surd).subs(h, root) <= 0
    )
    if sp.degree(equation) == 3 and sp.discriminant(equation) < 0:
        return equation, rising_root(equation, h)
    return equation, root
