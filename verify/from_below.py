"""Prove a lower bound on v by Theorem 16.2: python verify/from_below.py CERTIFICATE

Each game's Gamma is kept as a table that lies above it, by Lemma 16.3. The games of the
last stage are solved first, right back to the first draw. So when a stage's turn comes,
all the later games have paid their tolls, and its credit is known.

Assume IEEE 754 doubles, rounded to nearest. The book's technical notes count the
roundings of the operations below, within the limits that ``read`` sets. They show that
each use of MARGIN covers the roundings before it.
"""

import json
import math
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
MARGIN, TINY = 1e-9, 1e-100
FIELDS = ["last", "threshold", "edges", "zones", "points", "spacing", "levels"]
compiled = njit(nogil=True, error_model="numpy")


class Stage(NamedTuple):
    """The draws k with before < k <= last."""

    before: int
    last: int
    threshold: float
    edges: Floats
    zones: Floats
    points: int
    spacing: float
    levels: Floats  # [draw of the stage, zone]


def require(holds: object, condition: str) -> None:
    if not holds:
        raise ValueError(condition)


def whole(name: str, given: Any, low: int, high: int) -> int:
    good = type(given) is int and low <= given <= high
    require(good, f"{name} must be a whole number from {low} to {high}")
    return int(given)


def numbers(name: str, given: Any, shape: Any, low: float, high: float) -> Any:
    array = np.array(given, object)
    require(array.shape == shape, f"{name} must have the shape {shape}")
    good = all(type(x) in (int, float) and low <= x <= high for x in array.flat)
    require(good, f"{name} must hold only numbers from {low:g} to {high:g}")
    return array.astype(float)


def cuts(name: str, given: Any, top: float) -> Any:
    good = type(given) is list and 2 <= len(given) <= 1001
    require(good, f"{name} must be a list of 2 to 1001 numbers")
    row = numbers(name, given, (len(given),), 0, 1)
    rises = row[0] == 0 and all(row[:-1] < row[1:]) and row[-1] == top
    require(rises, f"{name} must rise from 0 to {top}")
    return row


def read(certificate: Any) -> tuple[int, list[Stage]]:
    """Test every assumption of the proof, and of the count of roundings."""
    fields = isinstance(certificate, dict) and set(certificate)
    require(fields == {"n", "stages"}, "the fields must be n and stages")
    n, listed = whole("n", certificate["n"], 1, 100_000), certificate["stages"]
    require(type(listed) is list and len(listed) <= 500, "stages must list 500 at most")
    stages, before, a_before = [], 0, 0.0
    for given in listed:
        good = isinstance(given, dict) and set(given) == set(FIELDS)
        require(good, f"stages must each have just the fields {FIELDS}")
        last = whole("last", given["last"], before + 1, n - 1)
        a = float(numbers("threshold", given["threshold"], (), 1e-9, 1))
        require(a < 1, "threshold must be under 1")
        require(a >= a_before, "the thresholds must never fall")
        edges, zones = (
            cuts("edges", given["edges"], 1),
            cuts("zones", given["zones"], a),
        )
        require(set(zones) <= set(edges), "zones must be among the edges")
        points = whole("points", given["points"], 2, 10_000)
        spacing = float(numbers("spacing", given["spacing"], (), 1e-4, 1000))
        first, final = numbers("levels", given["levels"], (2, len(zones) - 1), -10, 10)
        levels = np.linspace(first, final, last - before)
        stages.append(Stage(before, last, a, edges, zones, points, spacing, levels))
        before, a_before = last, a
    require(before == n - 1, "the last stage must end at draw n - 1")
    # A stage's games are held at once, each with its masses and tolls for all draws.
    zones_so_far = np.cumsum([len(stage.zones) for stage in stages])
    tolls_so_far = np.cumsum([stage.levels.size for stage in stages])
    for stage, rows, tolls in zip(stages, zones_so_far, tolls_so_far, strict=True):
        floats = stage.points + rows * (2 / stage.spacing + 8) + 2 * tolls + stage.last
        require(16 * len(stage.edges) * floats < 7e9, "a stage would need over 7 GB")
    return n, stages


def reference(n: int, stages: list[Stage]) -> tuple[Floats, Floats, Floats]:
    """Knots between which every phi_k is linear; phi[k, knot]; and w[k]. By (13.2)."""
    a = [s.threshold for s in stages for _ in range(s.before, s.last)] + [1.0]
    knots = np.unique([*a, *np.arange(33) / 32])
    phi, w = np.zeros((n + 1, len(knots))), np.zeros(n + 1)
    for k in reversed(range(n)):  # a[k] is the threshold of draw k + 1
        phi[k] = np.maximum(a[k] - knots, 0) + (1 - a[k]) * phi[k + 1]
        x, heights = knots[knots >= a[k]], phi[k + 1, knots >= a[k]]
        area = np.sum((x[1:] - x[:-1]) * (heights[1:] + heights[:-1])) / 2
        w[k] = a[k] + (n - k - 1) * a[k] * a[k] / 2 + (1 - a[k]) * w[k + 1] + area
    return knots, phi, w


@compiled
def masses(game: tuple[Floats, Floats, float, float], zones: Floats, rho: float) -> Any:
    """mass[zone, reach + j]: how much of a zone moves X by j points, rho apart.

    The last zone is that above the threshold. These are steps 1 and 2 of Lemma 16.3.
    """
    knots, psi, sign, y = game
    reach = 2 * math.ceil(1 / (2 * rho) + 1)  # |xi| <= 1; and a row is a multiple of 4
    mass = np.zeros((len(zones), 2 * reach))
    x = np.sort(np.concatenate((knots, zones, np.array([y]))))
    heights, zone_of = np.interp(x, knots, psi), np.searchsorted(zones, x, "right") - 1
    for i in range(len(x) - 1):  # xi is linear from x[i] to x[i + 1]
        half, under_y = (x[i + 1] - x[i]) / 2, 1.0 if x[i] < y else 0.0
        for height in heights[i], heights[i + 1]:
            jump = (sign * (height - under_y) + MARGIN) / rho  # (16.4)
            j = math.floor(jump)
            share = jump - j
            mass[zone_of[i], reach + j] += half * (1 - share)
            mass[zone_of[i], reach + j + 1] += half * share
    return mass


@compiled
def raised(entry: float) -> float:
    """An entry of a table, raised by more than the rounding errors made in it."""
    return entry * (1 + MARGIN) + TINY


@compiled
def go_back(table: Floats, slope: float, mass: Any, starts: Any, places: Any) -> Any:
    """Do the last line of (16.6) for some draws, and return the tolls[draw, zone].

    Entry i stands for X = (start + i) rho, where the start is starts[k] before draw k.
    """
    reach, points = mass.shape[1] // 2, len(table)
    longer = np.empty(points + 4 * reach)
    middle, right = longer[2 * reach :], longer[2 * reach + points :]
    tolls = np.zeros((len(places), len(mass)))  # the last zone stays free
    # For speed we take four jumps at a time, and skip each four that has no mass.
    zones, fours = np.nonzero(mass.reshape(len(mass), -1, 4).sum(axis=2))
    for k in range(len(places) - 1, -1, -1):
        # Step 3: the table is continued level on the left, and steeply on the right.
        longer[: 2 * reach] = raised(table[0])
        for i in range(points):
            middle[i] = raised(table[i])
        for i in range(2 * reach):
            right[i] = raised(table[-1] + slope * (i + 1))
        assert abs(starts[k] - starts[k + 1]) <= reach
        later = longer[reach + starts[k] - starts[k + 1] :]  # from starts[k] - reach on
        for zone in range(places.shape[1]):  # any toll that is not negative will do
            place = min(max(places[k, zone] - starts[k] + reach, 0), len(later) - 1.5)
            i = int(place)
            tolls[k, zone] = (i + 1 - place) * later[i] + (place - i) * later[i + 1]
        table[:] = 0
        for t in range(len(zones)):
            zone, j = zones[t], 4 * fours[t]
            m0, m1, m2, m3 = mass[zone, j : j + 4]
            toll, after = tolls[k, zone], later[j:]
            for i in range(points):
                table[i] += (
                    m0 * max(after[i] - toll, 0.0)
                    + m1 * max(after[i + 1] - toll, 0.0)
                    + m2 * max(after[i + 2] - toll, 0.0)
                    + m3 * max(after[i + 3] - toll, 0.0)
                )
    return tolls


@compiled
def choices(mass: Any, so_far: Floats, levels: Floats, points: int) -> Any:
    """For one stage: where the table starts, and where each toll is read from it.

    The proof holds for any such choices. These follow X's first three moments, which
    are ``so_far`` as the stage begins. The moments at its end are returned too.
    """
    jumps = np.arange(mass.shape[1]) - mass.shape[1] // 2
    total = mass.sum(axis=1) + TINY
    mean_jumps = (mass * jumps).sum(axis=1) / total
    growth = np.array([(mass[-1] * jumps**r).sum() for r in (1, 2, 3)]) / total[-1]
    moments = so_far + np.outer(np.arange(len(levels) + 1), growth)
    places = np.empty(levels.shape)
    for k in range(len(levels)):
        mean, deviation = moments[k, 0], math.sqrt(moments[k, 1])
        skew = min(max(0.7 * moments[k, 2] / (deviation**3 + 1e-9), -3), 3)
        for zone, z in enumerate(levels[k]):
            if abs(skew) > 1e-6:
                z = 2 / skew * (max(1 + skew * z / 6 - skew**2 / 36, 0) ** 3 - 1)
            places[k, zone] = mean + deviation * z + mean_jumps[zone]
    starts = np.rint(moments[:, 0]).astype(np.int64) - int(0.27 * points)
    return starts, places, moments[-1]


class Game:
    """One player's game. Its own stage is the last of ``stages``."""

    def __init__(
        self, stages: list[Stage], knots: Floats, psi: Floats, cell: int
    ) -> None:
        own = stages[-1]
        low, high = own.edges[cell : cell + 2]
        self.sign, y = (1.0, low) if low >= own.threshold else (-1.0, high)
        self.width, self.rho = high - low, own.spacing
        self.table, self.slope = np.zeros(own.points), 0.0
        self.by_stage, moments = [], np.zeros(3)
        for stage in stages:
            mass = masses((knots, psi, self.sign, y), stage.zones, self.rho)
            starts, places, moments = choices(mass, moments, stage.levels, own.points)
            self.by_stage.append((mass, starts, places))

    def own_draw(self, i: int) -> Any:
        """Go back over draw i of its own stage, from 0, and return the tolls."""
        mass, starts, places = self.by_stage[-1]
        return go_back(self.table, self.slope, mass, starts[i:], places[i : i + 1])[0]

    def add_gain(self, i: int, weight: float, prizes: Floats) -> None:
        """The first line of (16.6), from the prizes at the two ends of the cell."""
        _, starts, _ = self.by_stage[-1]
        X = (starts[i] + np.arange(len(self.table))) * self.rho
        gains = np.maximum(prizes[:, None] + (X + MARGIN * abs(X)), 0)
        self.table += weight * self.width * (gains[0] + gains[1]) / 2
        self.slope += weight * self.width * self.rho

    def earlier_draws(self) -> list[Floats]:
        """Go back over all the earlier stages, and return the tolls of each in turn."""
        backwards = self.by_stage[-2::-1]
        return [go_back(self.table, self.slope, *each) for each in backwards][::-1]

    def value(self) -> Fraction:
        """At least Gamma_0(0), once every draw is done."""
        _, starts, _ = self.by_stage[0]
        return Fraction(raised(self.table[-starts[0]]))


def solve_stage(n: int, stages: list[Stage], costs: Any, credits: Any) -> Fraction:
    """The total value of the last stage's games, whose tolls join the ``credits``."""
    (knots, phi, w), own, x = costs, stages[-1], stages[-1].edges
    pairs = [
        [Game(stages, knots, phi[k], cell) for k in (own.before, own.last)]
        for cell in range(len(x) - 1)
    ]
    games = [game for pair in pairs for game in pair]
    zone_of = np.searchsorted(own.zones, x, "right") - 1
    powers = np.cumprod([1] + [1 - own.threshold] * (own.last - own.before - 1))
    for i, k in reversed([*enumerate(range(own.before + 1, own.last + 1))]):
        credit = credits[len(stages) - 1][i] + sum(game.own_draw(i) for game in games)
        require(all(credit < 1e100), "the tolls have grown too large for floats")
        keeping, passing = 1 + (n - k) * x, w[k] + np.interp(x, knots, phi[k])
        base, size = keeping - passing, keeping + passing  # (16.2)
        early, late = np.split(powers, [own.last - k])
        weights = early.sum() / powers.sum(), late.sum() / powers.sum()  # (16.3)
        for cell, pair in enumerate(pairs):
            ends, paid = slice(cell, cell + 2), credit[zone_of[cell]]
            prizes = paid - pair[0].sign * base[ends] + MARGIN * (paid + size[ends])
            for game, weight in zip(pair, weights, strict=True):
                game.add_gain(i, weight, prizes)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for by_stage in pool.map(Game.earlier_draws, games):
            for credit, tolls in zip(credits, by_stage, strict=False):
                credit += tolls
    return sum((game.value() for game in games), Fraction(0))


def check(certificate: Any) -> Fraction:
    """A lower bound on v(n), and so on v. Raises ValueError for a bad certificate."""
    n, stages = read(certificate)
    costs = reference(n, stages)
    bound = Fraction(costs[2][0] * (1 - MARGIN))  # w_0
    credits = [np.zeros((s.last - s.before, len(s.zones))) for s in stages]
    began = time.monotonic()
    for count in range(len(stages), 0, -1):
        bound -= solve_stage(n, stages[:count], costs, credits)
        news = f"{count - 1} stages to go, after {time.monotonic() - began:.0f} s "
        print(news, end="\r", file=sys.stderr)
    print(file=sys.stderr)
    return bound


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C stops every thread at once
    try:
        require(len(sys.argv) == 2, "give one certificate file")
        with open(sys.argv[1], "rb") as file:
            proved = max(check(json.load(file)), Fraction(1))  # no rank is under 1
        print(f"{math.floor(proved * 10**9) / 10**9:.9f} <= v")
    except json.JSONDecodeError as error:
        sys.exit(f"refused: the file is cut short, or is not JSON: {error}")
    except (OSError, ValueError, RecursionError, MemoryError) as error:
        sys.exit(f"refused: {str(error) or 'out of memory'}")
