"""Solving all the games of a plan together, from the last stage back to the first."""

from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import Floats
from .._jit.threads import thread_pool
from . import _tables
from ._plan import Plan, Stage, nanoseconds
from ._reference import Reference, blend_weights, reference_costs
from ._tables import MARGIN, TINY, Games

_LEVELS_TRIED = np.linspace(-3, 5, 33)
_CAUTION = 0.95  # A level that is too high loses far more than one that is too low.


class _Bases(NamedTuple):
    """A row for each draw of a stage."""

    weights: Floats
    """Those of (16.3)."""
    values: Floats
    """base_k at the stage's edges."""
    margins: Floats
    """More than the rounding errors of those values."""


def solved_games(
    plan: Plan, markup: float, bar: Any
) -> tuple[float, list[Games], list[Floats]]:
    """w_0 rounded down; and by stage, its games at the start of play, and its levels.

    A stage's levels are a row for its first draw and one for its last, with an entry
    for each zone.
    """
    reference = reference_costs(plan)
    solved: list[Games] = []
    used: list[Floats] = []
    with thread_pool() as pool:
        for index, stage in reversed([*enumerate(plan.stages)]):
            before, zones = plan.ends[index], np.array(stage.zones)
            own = _new_games(plan, index, reference)
            bases = _bases(plan.n, before, stage, reference)
            ends = _break_even(stage, bases, own, solved, pool)
            by_draw = np.linspace(ends[0], ends[1], stage.last - before)

            play = partial(
                _tables.pass_draws, zones=zones, levels=by_draw, markup=markup
            )
            credit = np.zeros(by_draw.shape)
            for later, paid in zip(solved, pool.map(play, solved), strict=True):
                credit += paid
                bar.update(nanoseconds(len(by_draw), later.table.size))
            _play_own_stage(stage, bases, own, by_draw, markup, credit, bar)
            solved.insert(0, own)
            used.insert(0, ends)
    return float(reference.w[0] * (1 - MARGIN)), solved, used


def values(games: Games) -> Floats:
    """An upper bound on each game's Gamma_0(0), with a row for each of the two psi."""
    at_zero = games.table[np.arange(len(games.table)), -games.start.astype(int)]
    return np.reshape(at_zero * (1 + MARGIN) + TINY, (2, -1))


def _new_games(plan: Plan, index: int, reference: Reference) -> Games:
    """A stage's games after its last draw, when nothing is left to gain."""
    stage, ends = plan.stages[index], plan.ends
    low, high = np.tile(stage.edges[:-1], 2), np.tile(stage.edges[1:], 2)
    above, count = low >= stage.threshold, len(low)
    psi = [reference.phi[ends[index]], reference.phi[stage.last]]
    games = Games(
        spacing=stage.spacing,
        knots=reference.knots,
        psi=np.repeat(psi, count // 2, axis=0),
        sign=np.where(above, 1.0, -1.0),
        y=np.where(above, low, high),
        table=np.zeros((count, stage.points)),
        start=np.zeros(count),
        slope=np.zeros(count),
        moments=np.zeros((count, 3)),
        tolls=np.zeros((count, max(len(each.zones) for each in plan.stages))),
    )
    for earlier, draws in zip(plan.stages[: index + 1], np.diff(ends), strict=False):
        _tables.add_moments(games, np.array(earlier.zones), int(draws))
    games.start[:] = [_tables.first_point(m, stage.points) for m in games.moments[:, 0]]
    return games


def _bases(n: int, before: int, stage: Stage, reference: Reference) -> _Bases:
    k, x = np.arange(before + 1, stage.last + 1)[:, None], np.array(stage.edges)
    weights = blend_weights(stage.threshold, len(k))
    phi = [
        np.interp(x, reference.knots, reference.phi[i]) for i in (before, stage.last)
    ]
    keeping, passing = 1 + (n - k) * x, reference.w[k] + weights @ phi
    return _Bases(weights, keeping - passing, MARGIN * (keeping + passing))


def _play_own_stage(
    stage: Stage,
    bases: _Bases,
    games: Games,
    levels: Floats,
    markup: float,
    later_credit: Floats,
    bar: Any,
) -> None:
    """A draw at a time, since these games' own tolls are part of their credit."""
    zones, widths = np.array(stage.zones), np.diff(stage.edges)
    cells = np.tile(np.arange(len(widths)), 2)
    two_ends = np.column_stack([cells, cells + 1])
    zone_of = zones.searchsorted(np.array(stage.edges)[cells], "right") - 1
    for k in range(len(levels) - 1, -1, -1):
        [own_credit] = _tables.pass_draws(games, zones, levels[k : k + 1], markup)
        credit = np.append(later_credit[k] + own_credit, 0) * (1 + MARGIN)
        if not np.all(credit < 1e100):  # So no table can overflow.
            raise OverflowError("the tolls have grown too large for floats")
        prizes = (
            credit[zone_of, None]
            - games.sign[:, None] * bases.values[k, two_ends]
            + bases.margins[k, two_ends]
        )
        weights = np.outer(bases.weights[k], widths).ravel()
        _tables.add_own_gain(games, weights, prizes)
        bar.update(nanoseconds(1, games.table.size))


def _break_even(
    stage: Stage, bases: _Bases, own: Games, later: list[Games], pool: Executor
) -> Floats:
    """The levels at which passing just pays, in the middle cell of each zone.

    Then every game finds a zone's toll worth paying about as often as the rule departs.
    """
    zones, cells = np.array(stage.zones), len(stage.edges) - 1
    each = pool.map(lambda g: _tables.credit_by_level(g, zones, _LEVELS_TRIED), later)
    credit = sum(each, np.zeros((len(zones) - 1, len(_LEVELS_TRIED))))
    firsts = np.searchsorted(stage.edges, zones)
    levels = np.empty((2, len(credit)))
    # A cell's first game stands for the first draw, and its second for the last.
    for end, k in enumerate([0, len(bases.values) - 1]):
        played = 1 - (len(bases.values) - k) / stage.last
        for zone, cell in enumerate((firsts[:-1] + firsts[1:] - 1) // 2):
            moments = own.moments[end * cells + cell] * played
            X = [own.spacing * _tables.quantile(moments, z) for z in _LEVELS_TRIED]
            gain = bases.values[k, cell : cell + 2].mean() + credit[zone] + X
            levels[end, zone] = np.interp(0, np.maximum.accumulate(gain), _LEVELS_TRIED)
    return np.round(_CAUTION * levels, 2)
