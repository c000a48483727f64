"""The odds: the recursion again, with the best rule's decisions fixed.

Each rank and each draw pays a symbol of its own. The mean of what a game pays is linear
in those symbols, and the chances are their coefficients.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from .._algebra import area, height, integrate, rational_between, sign
from .._base.loss import Losses
from ..game import last_draw_loss, stop_loss
from ._closed_forms import exact_threshold
from ._columns import Draw, Point, Segment
from ._first_draw import first_draw
from ._last_choice import cases_for, parabolas_for
from ._second_draw import sweep
from ._symbols import h, ordered_symbols, x1, x2


@cache
def _pays(n: int) -> tuple[Any, Any]:
    """The symbols of the ranks, and those of the draws."""
    return sp.symbols(f"rank:{n}"), sp.symbols(f"draw:{n}")


def _keeping(n: int, passed: int, below: int, x: sp.Symbol) -> sp.Expr:
    ranks, draws = _pays(n)
    return sp.expand(stop_loss(ranks, below, x, n - passed) + draws[passed])


def _last_two(losses: Losses, ordered: Sequence[sp.Expr], at: Point) -> sp.Expr:
    """With one or two draws to come, in the case that holds at a point."""
    ranks, draws = _pays(len(losses))
    if len(ordered) == len(losses) - 1:
        return sp.expand(last_draw_loss(ranks, ordered) + draws[-1])
    names = dict(zip(ordered_symbols(len(ordered)), ordered, strict=True))
    *others, last = cases_for(losses)
    case = next((c for c in others if c.margin.xreplace(names).xreplace(at) > 0), last)
    # The threshold of the case Aj or Bj lies in the j-th gap, or at its top.
    mean = parabolas_for(ranks)[int(case.name[1:]) - 1]
    mean += h * draws[-2] + (1 - h) * draws[-1]
    return height(mean, h, case.threshold).xreplace(names)


def _second(
    losses: Losses, column: Sequence[Segment], threshold: sp.Expr, at: Point
) -> sp.Expr:
    """After x1, for the first draws whose column and threshold are like those at."""
    total = sp.S.Zero
    for segment in column:
        bottom, top, turn = segment.bottom, segment.top, threshold
        if sign((turn - bottom).xreplace(at)) <= 0:
            turn = bottom
        elif sign((turn - top).xreplace(at)) >= 0:
            turn = top
        middle = ((bottom + top) / 2).xreplace(at)
        is_beaten = bool(at[x1] < middle)
        ordered = [x1, x2] if is_beaten else [x2, x1]
        go_on = _last_two(losses, ordered, {**at, x2: middle})
        total += area(_keeping(len(losses), 1, is_beaten, x2), x2, bottom, turn)
        total += area(go_on, x2, turn, top)
    return sp.expand(total)


def _chances(mean: sp.Expr, n: int) -> list[sp.Expr]:
    ranks, draws = _pays(n)
    return [sp.expand(mean).coeff(symbol) for symbol in (*ranks, *draws)]


@cache
def _whole_game(losses: Losses) -> tuple[sp.Expr, ...]:
    n, h1 = len(losses), first_draw(len(losses), loss=losses).threshold
    chances = _chances(area(_keeping(n, 0, 0, x1), x1, 0, h), n)
    for strip, threshold, _ in sweep(losses):
        if strip.right > h1:
            at = {x1: rational_between(strip.left, strip.right)}
            mean = _second(losses, strip.segments, threshold, at)
            start = strip.left if strip.left > h1 else h
            for i, chance in enumerate(_chances(mean, n)):
                chances[i] += integrate(chance, x1, start, strip.right)
    return tuple(chance.subs(h, h1) for chance in chances)


def exact_odds(losses: Losses, history: Sequence[Fraction]) -> Sequence[sp.Expr]:
    """The chance of each rank, and then of each draw, after a checked history."""
    n, ordered = len(losses), [sp.Rational(past) for past in history]
    if len(ordered) >= n - 2:
        return _chances(_last_two(losses, ordered, {}), n)
    if not ordered:
        return _whole_game(losses)
    at = {x1: ordered[0]}
    threshold = exact_threshold(n, 2, loss=losses).xreplace(at)
    column = Draw((x1,), x2, losses).column(at)
    return _chances(_second(losses, column, threshold, at).xreplace(at), n)
