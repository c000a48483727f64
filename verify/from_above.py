"""Prove an upper bound on v, by scoring the counting rule of chapter 15.

Usage: python verify/from_above.py CERTIFICATE

We go backwards through the periods, and within each one downwards through the
thresholds. Each threshold h has a table of its states,

    table[number, N3, N2, N1, place of T],

whose three numbers are w(X), eta(X) and phi(X, h).

In the chapter's symbols, ``left[k]`` is u, ``span`` is lambda, ``most_new`` is nu, and
``cell_top`` is h'.

We assume IEEE 754 doubles, rounded to nearest, with sums in any order. Differences of
heights or of times are exact, and so are areas, which are at most 32. No other rounded
subtraction enters the score, so Lemma 15.1 applies. The book's "Technical notes" count
the depths of the library's operations. Ours differ, and are these:

    1,010  a Poisson chance: a term (400) over a sum of 200 (600, and 1 for the rest)
    1,250  keep(h), or a move's chance or surplus: 200 such chances times factors
   +5,000  a play: three means (1,250 + 55 each), a Poisson chance, two operations
   +1,600  a raise: a mean, a split (52 steps of 3), its mean (110), four operations

With 10 for the hand-over, 2,000 plays and 5,000 raises err by under 3 parts in 10^9.
We add 10 parts, which also covers 10^20 underflows of 10^-307, magnified by 10^10.
"""

import json
import math
import signal
import sys
import time
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Places = NDArray[np.intp]

W, ETA, PHI = 0, 1, 2  # the numbers, along a table's first axis
N3_AXIS, N2_AXIS, N1_AXIS = 1, 2, 3
HANDOVER = 1 / 16  # the time left when the simple threshold takes over

# The count of roundings rests on these limits.
TERMS = 200
MOST_PERIODS = 2000
MOST_EDGES = 5000
LARGEST_CAP = 52
ROUNDING = Fraction(1, 10**8)

MOST_TOTALS = 1000
MOST_GB = 7
DECIMALS = 8


@dataclass(frozen=True)
class Rule:
    """A certificate. README.md says what each field holds."""

    edges: list[float]
    left: list[float]
    lowest: list[int]
    highest: list[int]
    cell_cap: int
    band_caps: list[int]
    most_new: int
    totals: int

    def window(self, k: int) -> range:
        """The thresholds that may be played in period k, as places in ``edges``."""
        return range(self.lowest[k], self.highest[k] + 1)

    def met(self, k: int) -> range:
        """Those that period k may start with. Under the window, the rule must raise."""
        return range(self.lowest[k - 1] if k else 0, self.highest[k] + 1)


class Bins(NamedTuple):
    """What a state knows, for one threshold."""

    ends: Floats
    """The threshold h, and then the tops of the three bins."""
    shape: tuple[int, ...]
    """That of the threshold's table."""
    values_of_t: Floats


# ---- The conditions on a certificate ----


def require(holds: bool, reason: str) -> None:
    if not holds:
        raise ValueError(reason)


def require_counts(name: str, numbers: list[Any], least: int, most: int) -> None:
    for x in numbers:
        require(
            type(x) is int and least <= x <= most,
            f"{name} takes only whole numbers from {least} to {most}, not {x!r}",
        )


def require_on_grid(name: str, numbers: list[Any], least: float, most: float) -> None:
    """On this grid, differences and areas are exact."""
    for x in numbers:
        require(
            type(x) in (int, float) and least <= x <= most and x % 2**-24 == 0,
            f"{name} takes only multiples of 2^-24 from {least} to {most}, not {x!r}",
        )


def rises(numbers: list[float]) -> bool:
    return all(low < high for low, high in pairwise(numbers))


def require_edges(edges: list[float]) -> None:
    require(len(edges) <= MOST_EDGES, f"edges must have at most {MOST_EDGES} entries")
    require_on_grid("edges", edges, 1, 32)
    require({2, 4, 8, 16, 32} <= set(edges), "edges must include 2, 4, 8, 16 and 32")
    require(rises([1, *edges]), "edges must rise from over 1")


def require_times(left: list[float]) -> None:
    most = MOST_PERIODS + 1
    require(2 <= len(left) <= most, f"left must have from 2 to {most} entries")
    require_on_grid("left", left, HANDOVER, 1)
    require(
        left[0] == 1 and left[-1] == HANDOVER and rises(left[::-1]),
        "left must fall from 1 to 1/16",
    )


def require_windows(rule: Rule) -> None:
    periods = len(rule.left) - 1
    last_threshold = len(rule.edges) - 3
    for name, ends in ("lowest", rule.lowest), ("highest", rule.highest):
        require(len(ends) == periods, f"{name} must have one place for each period")
        require_counts(name, ends, 0, last_threshold)
        require(ends == sorted(ends), f"{name} must not fall")
    for k in range(periods):
        require(rule.lowest[k] <= rule.highest[k], "lowest must not pass highest")


def require_sizes(rule: Rule) -> None:
    require(len(rule.band_caps) == 6, "band_caps must have six entries")
    require_counts("band_caps", rule.band_caps, 1, LARGEST_CAP)
    require_counts("cell_cap", [rule.cell_cap], 1, LARGEST_CAP)
    require_counts("most_new", [rule.most_new], 1, TERMS - 1)
    require_counts("totals", [rule.totals], 1, MOST_TOTALS)


def checked_rule(certificate: Any) -> Rule:
    require(isinstance(certificate, dict), "the certificate must be a JSON object")
    odd = certificate.keys() ^ {field.name for field in fields(Rule)}
    require(not odd, f"missing or unknown fields: {odd}")
    for name in "edges", "left", "lowest", "highest", "band_caps":
        require(type(certificate[name]) is list, f"{name} must be a list")
    rule = Rule(**certificate)
    require_edges(rule.edges)
    require_times(rule.left)
    require_windows(rule)
    require_sizes(rule)
    return rule


# ---- The states, and means over the next one ----


def bins_above(rule: Rule, j: int) -> Bins:
    """Those of the threshold ``edges[j]``: a cell, the rest of a band, and a band."""
    h, cell_top = rule.edges[j : j + 2]
    band = int(cell_top).bit_length() - 1  # that of the second bin, counted from 0
    y = 2 ** (band + 1)  # where that band ends
    caps = rule.band_caps[band + 1], rule.band_caps[band], rule.cell_cap
    return Bins(
        ends=np.array([h, cell_top, y, 2 * y], dtype=float),
        shape=(3, *(cap + 1 for cap in caps), rule.totals),
        values_of_t=np.linspace(0, y**2 / 2 + 3 * y, rule.totals),
    )


def poisson(area: float) -> Floats:
    """The chances of 0, 1, 2, ... points in this area, with no call of ``exp``."""
    terms = np.cumprod(np.append(1, area / np.arange(1, TERMS)))  # area^N / N!
    chances: Floats = terms / terms.sum()
    return chances


@njit(nogil=True)
def mean(table: Floats, chance: Floats, to: Places, surplus: Places) -> Floats:
    """The mean of (15.6) and (15.7), along axis 2 of ``table[number, _, place, _]``.

    From the count n, the outcome i has ``chance[n, i]`` and leads to the place
    ``to[n, i]``. It also adds ``surplus[n, i]`` whole ranks to w.
    """
    _, outer_size, axis_size, inner_size = table.shape
    counts = len(to)
    moves = np.zeros((counts, axis_size))
    for n, i in np.ndindex(to.shape):
        moves[n, to[n, i]] += chance[n, i]
    mean_surplus = (chance * surplus).sum(axis=1)

    result = np.empty((3, outer_size, counts, inner_size))
    for number, outer, n in np.ndindex(result.shape[:3]):
        result[number, outer, n] = mean_surplus[n] if number == W else 0
        for place, move in enumerate(moves[n]):
            if move > 0:  # Most are 0.
                for inner in range(inner_size):
                    term = move * table[number, outer, place, inner]
                    result[number, outer, n, inner] += term
    return result


def mean_over_arrivals(table: Floats, axis: int, area: float, most_new: int) -> Floats:
    """The mean over the points that fall in this area, and join the count on this axis.

    Those past ``most_new``, or past the cap, are surplus.
    """
    cap = table.shape[axis] - 1
    n, new = np.indices((cap + 1, TERMS))
    counted = np.minimum(n + np.minimum(new, most_new), cap)
    rows = table.reshape(3, -1, cap + 1, math.prod(table.shape[axis + 1 :]))
    means = mean(rows, poisson(area)[new], counted, n + new - counted)
    return means.reshape(table.shape)


# ---- The hand-over, with u = 1/16 put into the formulas ----


def phi_in_bin(bottom: float, top: float) -> float:
    """The mean of (15.2) over a bin. Up to the height 32, it is (48 - s) / 48."""
    if top <= 32:
        return (48 - (bottom + top) / 2) / 48
    return 1 / 6  # The only higher bin is the band from 32 to 64.


def phi_above(top: float) -> float:
    """The integral of (15.2) above the third bin, whose top is a power of 2."""
    if top <= 32:
        return (top * top - 96 * top + 3072) / 96
    return 16 / 3  # from 64 up


def hand_over(bins: Bins) -> Floats:
    """The table when the simple threshold takes over."""
    h, top = bins.ends[0], bins.ends[-1]
    first, second, third = (phi_in_bin(*ends) for ends in pairwise(bins.ends))
    n3, n2, n1, _ = np.indices(bins.shape[1:], sparse=True)
    uncounted = (1 - HANDOVER) * phi_above(top)
    table = np.empty(bins.shape)
    table[W] = 7 / 3 + n1 * first + n2 * second + n3 * third + uncounted
    table[ETA] = HANDOVER / 3
    table[PHI] = (48 - h) / 48
    return table


# ---- A play ----


def keep(h: float, chances: Floats, end: float, span: float) -> float:
    """keep(h) of (15.1), summed over the number of points under h, with these chances.

    The period lasts for ``span``, and ends with the time ``end`` left.
    """
    points = np.arange(1, TERMS)
    left_after_the_first = end + span * points / (points + 1)
    return float(np.sum(chances[1:] * (1 + h / 2 * left_after_the_first)))


def play(later: Floats, bins: Bins, rule: Rule, k: int) -> Floats:
    """The table for playing period k, by (15.6), from that at the period's end."""
    span = rule.left[k] - rule.left[k + 1]
    table = later
    axes = N1_AXIS, N2_AXIS, N3_AXIS
    for axis, thickness in zip(axes, np.diff(bins.ends), strict=True):
        table = mean_over_arrivals(table, axis, thickness * span, rule.most_new)
    h = bins.ends[0]
    under_h = poisson(h * span)
    table *= under_h[0]  # The game goes on only if no point is under h.
    table[W] += keep(h, under_h, rule.left[k + 1], span)
    table[ETA] += under_h[1:].sum() / h
    return table


# ---- A raise ----


def split_chances(cap: int, bottom: float, cut: float, top: float) -> Floats:
    """At [n, m], the chance that m of a bin's n points lie under the cut."""
    over_and_under = np.array([top - cut, cut - bottom]) / (top - bottom)
    chances = np.eye(cap + 1)
    for n in range(1, cap + 1):  # as in Pascal's triangle
        chances[n] = np.convolve(chances[n - 1], over_and_under)[:-1]
    return chances


def mean_over_raise(higher: Floats, bins: Bins, rule: Rule, j: int, k: int) -> Floats:
    """The mean of the next threshold's table, over all that a raise from j finds out.

    The result is [number, N3, N2, place of the new T], by the counts before the raise.
    """
    _, cell_top, y, _ = bins.ends  # The second bin runs from cell_top to y.
    next_cell_top = rule.edges[j + 2]
    _, n3_size, n2_size, n1_size, _ = bins.shape
    n2, in_cell = np.indices((n2_size, n2_size))
    new_n1 = np.minimum(in_cell, rule.cell_cap)
    if next_cell_top < y:
        new_n2 = np.maximum(n2 - in_cell, 0)  # More than n2 in the cell has chance 0.
        to = new_n2 * n1_size + new_n1  # The two counts will share one axis.
    else:
        # The cell is the whole second bin, so our third bin becomes the second. The
        # band above it, from 2y to 4y, is counted from 0 and over all the time so far.
        area = (1 - rule.left[k]) * 2 * y
        higher = mean_over_arrivals(higher, N3_AXIS, area, TERMS - 1)
        higher = higher[:, 0].copy()  # [number, new N2 (our N3), new N1, place of T]
        to = new_n1
    rows = higher.reshape(3, n3_size, -1, rule.totals)
    chances = split_chances(n2_size - 1, cell_top, next_cell_top, y)
    return mean(rows, chances, to, in_cell - new_n1)


def new_totals(bins: Bins, higher_bins: Bins) -> Places:
    """At [N1, place of T], the place of T after a raise. A tie goes to the lower."""
    h, cell_top, _, _ = bins.ends
    n1 = np.arange(bins.shape[N1_AXIS])[:, None]
    unrounded = bins.values_of_t + n1 * (h + cell_top) / 2
    halfway = (higher_bins.values_of_t[:-1] + higher_bins.values_of_t[1:]) / 2
    places: Places = np.searchsorted(halfway, unrounded)
    return places


@njit(nogil=True)
def raise_where_better(
    table: Floats, raised: Floats, bins: Bins, new_places: Places, must_raise: bool
) -> None:
    """Overwrite a play with the raise of (15.7), unless that makes w - eta T larger."""
    cell = bins.ends[1] - bins.ends[0]
    for n3, n2, n1 in np.ndindex(table.shape[1:4]):
        for place, total in enumerate(bins.values_of_t):
            w, eta, phi = raised[:, n3, n2, new_places[n1, place]]
            # Each point taken in costs phi at the middle of its cell, by (15.5).
            w += n1 * (phi + cell / 2 * eta)
            state = n3, n2, n1, place
            playing = table[W, *state] - table[ETA, *state] * total
            if must_raise or w - eta * total <= playing:
                table[W, *state] = w
                table[ETA, *state] = eta
                table[PHI, *state] = phi + cell * eta


# ---- The whole game ----


def step_back(
    tables: dict[int, Floats], bins: list[Bins], rule: Rule, k: int, pool: Executor
) -> None:
    """Replace the tables at the end of period k with those at its start."""
    window = rule.window(k)
    plays = {
        j: pool.submit(play, tables[j], bins[j], rule, k) for j in reversed(window)
    }
    tables.clear()  # So that each is freed once it has been played.
    *others, highest = rule.met(k)
    tables[highest] = plays[highest].result()  # It cannot raise.
    for j in reversed(others):
        raised = mean_over_raise(tables[j + 1], bins[j], rule, j, k)
        must_raise = j not in window
        tables[j] = np.zeros(bins[j].shape) if must_raise else plays[j].result()
        places = new_totals(bins[j], bins[j + 1])
        raise_where_better(tables[j], raised, bins[j], places, must_raise)


def bytes_by_period(rule: Rule, bins: list[Bins]) -> list[int]:
    sizes = [8 * math.prod(each.shape) for each in bins]
    held = [sum(sizes[j] for j in rule.met(k)) for k in range(len(rule.lowest))]
    being_made = 6 * max(sizes)
    require(
        max(held) + being_made <= MOST_GB * 10**9,
        f"totals, the caps and the windows would need over {MOST_GB} GB",
    )
    return held


def check(certificate: Any) -> Fraction:
    """An upper bound on v: the rule's score, with its rounding error added."""
    rule = checked_rule(certificate)
    bins = [bins_above(rule, j) for j in range(len(rule.edges) - 2)]
    work = bytes_by_period(rule, bins)
    periods = len(rule.left) - 1
    start = time.monotonic()
    tables = {j: hand_over(bins[j]) for j in rule.window(periods - 1)}
    with ThreadPoolExecutor(2) as pool:
        for k in reversed(range(periods)):
            step_back(tables, bins, rule, k, pool)
            to_go = (time.monotonic() - start) * sum(work[:k]) / sum(work[k:])
            print(f"\rabout {to_go:5.0f} s to go", end="", file=sys.stderr, flush=True)
    print(file=sys.stderr)
    # The rule starts at the lowest threshold, with T and all three counts at 0.
    at_lowest_threshold, starting_state = tables[0], (0, 0, 0, 0)
    score = at_lowest_threshold[W][starting_state]
    return Fraction(score) * (1 + ROUNDING)


def read(arguments: list[str]) -> Any:
    if len(arguments) != 1:
        raise ValueError("give one argument, CERTIFICATE, the path of a JSON file")
    path = arguments[0]
    try:
        return json.loads(Path(path).read_bytes())
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is cut short, or is not JSON: {error}") from None


def main(arguments: list[str]) -> int:
    try:
        upper = check(read(arguments))
    except (ValueError, MemoryError) as reason:
        print(f"refused: {reason}", file=sys.stderr)
        return 1
    up = Decimal(f"{math.ceil(upper * 10**DECIMALS)}e-{DECIMALS}")
    print(f"v <= {up:f}")
    return 0


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C stops every thread at once.
    sys.exit(main(sys.argv[1:]))
