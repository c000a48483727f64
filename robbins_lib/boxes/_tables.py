"""The kernels: one draw of the recursion (16.6), on a table for each game.

    Gamma_{k-1}(X) = weight * integral over the cell of (prize(x) + X)_+
                   + integral over [0, 1] of (Gamma_k(X + xi(x)) - toll(x))_+

``add_own_gain`` does the first line, and ``pass_draws`` the second. Both only ever
overestimate, by Lemma 16.3. X is counted in points of the table, so that entry i stands
for X = (start + i) * spacing. The technical notes count the roundings.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import Floats
from .._jit.compiled import inlined, kernel

MARGIN = 1e-9  # It covers a million roundings, several times over.
TINY = 1e-100  # It covers underflow.
_SHARE_UNDER_MEAN = 0.27


class Games(NamedTuple):
    """The games of one stage. All but the first two fields have a row for each game."""

    spacing: float
    knots: Floats
    psi: Floats
    """At the knots."""
    sign: Floats
    """1 for a cell above the threshold, and -1 for one below."""
    y: Floats
    """The end of the cell that is nearer to the threshold."""
    table: Floats
    start: Floats
    slope: Floats
    """The most that Gamma can rise from one point to the next."""
    moments: Floats
    """Roughly, the mean of X so far, and its second and third central moments."""
    tolls: Floats
    """By zone, at the draw that was solved last."""


@kernel
def pass_draws(games: Games, zones: Floats, levels: Floats, markup: float) -> Floats:
    """Go back over some draws of a stage, and return the credit by draw and zone.

    ``levels[draw, zone]`` says at which value of X a game's toll is read off.
    """
    credit, points = np.zeros(levels.shape), games.table.shape[1]
    for g in range(len(games.table)):
        table, moments, tolls = games.table[g], games.moments[g], games.tolls[g]
        zone_of, jumps, masses, mean_jumps, growth = _jumps(games, g, zones)
        tolls[:] = 0  # The last zone is that above the threshold, which is free.
        reach = 2 * np.abs(jumps).max() + 2
        later = np.empty(points + 2 * reach)
        for k in range(len(levels) - 1, -1, -1):
            _extend(table, games.slope[g], later)
            later_start = games.start[g] - reach
            moments -= growth
            games.start[g] = first_point(moments[0], points)
            for zone in range(levels.shape[1]):
                typical = quantile(moments, levels[k, zone]) + mean_jumps[zone]
                tolls[zone] = markup * _read(later, typical - later_start)
                credit[k, zone] += tolls[zone]
            shift = int(games.start[g] - later_start)
            _sum_over_jumps(table, later, shift, jumps, masses, zone_of, tolls)
    return credit


@inlined
def _sum_over_jumps(
    table: Floats,
    later: Floats,
    shift: int,
    jumps: Any,
    masses: Floats,
    zone_of: Any,
    tolls: Floats,
) -> None:
    """table[i] is the sum of mass * (later[i + shift + jump] - toll)_+.

    Nearly all the time is spent here, and taking four jumps at once halves it.
    """
    table[:] = 0
    for a in range(0, len(jumps), 4):
        b, c, d = a + 1, a + 2, a + 3
        at_a, mass_a, toll_a = later[shift + jumps[a] :], masses[a], tolls[zone_of[a]]
        at_b, mass_b, toll_b = later[shift + jumps[b] :], masses[b], tolls[zone_of[b]]
        at_c, mass_c, toll_c = later[shift + jumps[c] :], masses[c], tolls[zone_of[c]]
        at_d, mass_d, toll_d = later[shift + jumps[d] :], masses[d], tolls[zone_of[d]]
        for i in range(len(table)):
            table[i] += (
                mass_a * max(at_a[i] - toll_a, 0.0)
                + mass_b * max(at_b[i] - toll_b, 0.0)
                + mass_c * max(at_c[i] - toll_c, 0.0)
                + mass_d * max(at_d[i] - toll_d, 0.0)
            )


@kernel
def add_own_gain(games: Games, weights: Floats, prizes: Floats) -> None:
    """By trapezoids: ``weights`` include the cells' widths, and ``prizes[g]`` are
    those at the two ends of a game's cell."""
    for g in range(len(games.table)):
        table, (left, right) = games.table[g], prizes[g]
        for i in range(len(table)):
            X = (games.start[g] + i) * games.spacing
            X += MARGIN * abs(X)
            table[i] += weights[g] / 2 * (max(left + X, 0.0) + max(right + X, 0.0))
        games.slope[g] += weights[g] * games.spacing


@kernel
def _jumps(games: Games, g: int, zones: Floats) -> tuple[Any, Any, Any, Any, Any]:
    """Where a passed value sends X: a zone, a whole jump and a mass for each way.

    Then, to choose tolls by, each zone's mean jump, and a draw's part of the moments.
    """
    cuts = np.sort(np.concatenate((games.knots, zones, games.y[g : g + 1])))
    psi = np.interp(cuts, games.knots, games.psi[g])
    longest = int(1 / games.spacing) + 2
    mass, zone = np.zeros((len(zones), 2 * longest + 1)), 0
    for piece in range(len(cuts) - 1):  # On each piece, xi is linear.
        while zone + 1 < len(zones) and cuts[piece] >= zones[zone + 1]:
            zone += 1
        half, beats = (cuts[piece + 1] - cuts[piece]) / 2, cuts[piece] < games.y[g]
        for end in (piece, piece + 1):
            xi = games.sign[g] * (psi[end] - beats) + MARGIN
            whole = math.floor(xi / games.spacing)
            part = xi / games.spacing - whole
            mass[zone, longest + whole] += half * (1 - part)
            mass[zone, longest + whole + 1] += half * part
    rows, columns = np.nonzero(mass)
    count = 4 * math.ceil(len(rows) / 4)  # The spare ones have no mass.
    zone_of, jumps = np.zeros(count, np.int64), np.zeros(count, np.int64)
    masses = np.zeros(count)
    sums = np.full((len(zones), 4), TINY)  # of mass times a power of the jump
    for t in range(len(rows)):
        zone_of[t], jumps[t] = rows[t], columns[t] - longest
        masses[t] = term = mass[rows[t], columns[t]]
        for power in range(4):
            sums[rows[t], power] += term
            term *= jumps[t]
    return zone_of, jumps, masses, sums[:, 1] / sums[:, 0], sums[-1, 1:] / sums[-1, 0]


@kernel
def _extend(table: Floats, slope: float, longer: Floats) -> None:
    """Continue a table at both ends, and raise it by more than its rounding errors."""
    reach = (len(longer) - len(table)) // 2
    middle, right = longer[reach:], longer[reach + len(table) :]
    longer[:reach] = table[0]
    for i in range(len(table)):
        middle[i] = table[i]
    for i in range(reach):
        right[i] = table[-1] + slope * (i + 1)
    for i in range(len(longer)):
        longer[i] = longer[i] * (1 + MARGIN) + TINY


# The rest only chooses the tolls and the tables' places, and needs no trust.


@kernel
def first_point(mean: float, points: int) -> float:
    """Where a table starts. It follows X, whose mean drifts far in a long game."""
    return float(round(mean) - int(_SHARE_UNDER_MEAN * points))


@kernel
def quantile(moments: Floats, level: float) -> float:
    """X at so many standard deviations, allowing for skew as Wilson and Hilferty do."""
    deviation = math.sqrt(max(moments[1], 0.0))
    skew = min(max(0.7 * moments[2] / (deviation**3 + 1e-9), -3.0), 3.0)
    if abs(skew) > 1e-6:
        level = 2 / skew * (max(1 + skew * level / 6 - skew**2 / 36, 0.0) ** 3 - 1)
    return float(moments[0] + deviation * level)


@kernel
def _read(table: Floats, place: float) -> float:
    place = min(max(place, 0.0), len(table) - 1.0)
    i = min(int(place), len(table) - 2)
    return float((i + 1 - place) * table[i] + (place - i) * table[i + 1])


@kernel
def add_moments(games: Games, zones: Floats, draws: int) -> None:
    """Let X's moments grow by so many draws of one stage."""
    for g in range(len(games.table)):
        games.moments[g] += draws * _jumps(games, g, zones)[4]


@kernel
def credit_by_level(games: Games, zones: Floats, levels: Floats) -> Floats:
    """By zone and level, about what these games would pay at the next draw back."""
    credit = np.zeros((len(zones) - 1, len(levels)))
    for g in range(len(games.table)):
        mean_jumps = _jumps(games, g, zones)[3]
        for i, level in enumerate(levels):
            place = quantile(games.moments[g], level) - games.start[g]
            for zone in range(len(credit)):
                credit[zone, i] += _read(games.table[g], place + mean_jumps[zone])
    return credit
