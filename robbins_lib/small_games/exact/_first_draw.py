"""The first draw: its threshold, and the value of the whole game."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from ...base._checks import whole_number
from ...base.game import last_draw_cost, stop_line
from .._algebra import rising_root, sign
from ..piecewise import Piece, Pieces
from ._second_draw import second_draw
from ._symbols import MOST_DRAWS, h, x1


@dataclass(frozen=True)
class FirstDraw:
    """The best play at the first draw."""

    equation: sp.Expr
    """The polynomial in ``h``, with whole coefficients, that h1 is a root of."""
    threshold: sp.Expr
    """h1, in radicals."""
    value_in_h: sp.Expr
    """v(n), with the symbol ``h`` standing for h1."""

    @property
    def value(self) -> sp.Expr:
        """v(n) as a number."""
        return self.value_in_h.subs(h, self.threshold)


def first_draw(n: int) -> FirstDraw:
    """Solve the first draw, for n = 2, 3 or 4.

    >>> first_draw(3).equation
    4*h**2 - 10*h + 3
    """
    return _solve(whole_number("n", n, 2, MOST_DRAWS))


def _cost_of_passing(n: int) -> Pieces:
    """The best expected rank once x1 has been passed over."""
    if n == 2:
        return Pieces(x1, (Piece(sp.S.Zero, sp.S.One, last_draw_cost([x1])),))
    return second_draw(n).cost


@cache
def _solve(n: int) -> FirstDraw:
    keep, go_on = stop_line(0, x1, n), _cost_of_passing(n)
    turn = next(p for p in go_on if sign(keep.subs(x1, p.right) - go_on(p.right)) >= 0)
    regret = sp.expand(keep - turn.formula).subs(x1, h)
    equation = sp.Poly(regret, h).monic().clear_denoms()[1].as_expr()
    near = sp.integrate(keep, (x1, 0, h)) + sp.integrate(
        turn.formula, (x1, h, turn.right)
    )
    # At h1 the equation is zero, so only the remainder on dividing by it counts.
    value = sp.rem(near, equation, h) + go_on.integral(turn.right)
    return FirstDraw(equation, rising_root(regret, h), sp.expand(value))
