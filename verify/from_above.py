"""Prove an upper bound on v, by scoring the counting rule of chapter 15.

Each threshold h has a table[q, N3, N2, N1, T] of w, eta and phi(X, h), at q = 0, 1, 2.
We assume IEEE 754 doubles, rounded to nearest, with sums in any order. Differences of
heights or times, and areas (at most 32), are exact. Lemma 15.1 bounds the depths by
    1,010  a Poisson chance: a term (400) over a sum of 200 (600, and 1 for the rest)
    1,250  keep(h), or a move's chance or surplus: 200 such chances times factors
   +5,000  a play: three means (1,250 + 55 each), a Poisson chance, two operations
   +1,600  a raise: a mean, a split (52 steps of 3), its mean (110), four operations
With 10 for the hand-over, 2,000 plays and 5,000 raises err by under 3 parts in 10^9.
We add 10 parts, which also covers 10^20 underflows of 10^-307, magnified by 10^10."""

import json
import math
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Any

import numpy as np
from numba import njit

Array = np.ndarray[Any, Any]
LISTS = {"edges": (1.0, 32.0), "left": (1 / 16, 1.0), "band_caps": (1, 52)}
LISTS |= {"lowest": (0, 4997), "highest": (0, 4997)}  # whole ends mean whole entries
FIELDS = LISTS | {"cell_cap": (1, 52), "most_new": (1, 199), "totals": (1, 1000)}


def conditions(rule: Any) -> Any:
    """Yield whether each condition in the README holds, and its wording."""
    yield isinstance(rule, dict), "the certificate must be a JSON object"
    yield not (odd := rule.keys() ^ FIELDS.keys()), f"missing or unknown fields: {odd}"
    for name, (low, high) in FIELDS.items():
        yield name not in LISTS or type(rule[name]) is list, f"{name} must be a list"
        kind = "whole numbers" if type(low) is int else "multiples of 2^-24"
        for x in rule[name] if name in LISTS else [rule[name]]:
            fits = type(x) in (int, type(low)) and low <= x <= high and x % 2**-24 == 0
            yield fits, f"{name} takes only {kind} from {low} to {high}, not {x!r}"
    edges, left, caps, lowest, highest = (rule[name] for name in LISTS)
    yield len(edges) <= 5000 and len(left) <= 2001, "edges or left is too long"
    yield {2, 4, 8, 16, 32} <= set(edges), "edges must include 2, 4, 8, 16 and 32"
    yield edges == sorted(set(edges)) and edges[0] > 1, "edges must rise from over 1"
    yield left[::-1] == sorted({1, *left, 1 / 16}), "left must fall from 1 to 1/16"
    yield len(caps) == 6, "band_caps must have six entries"
    for name, ends in ("lowest", lowest), ("highest", highest):
        yield len(ends) == len(left) - 1, f"{name} must have one place for each period"
        yield ends == sorted(ends), f"{name} must not fall"
    yield highest[-1] < len(edges) - 2, "highest must name thresholds"
    yield min(np.subtract(highest, lowest)) >= 0, "lowest must not pass highest"


def poisson(area: float) -> Any:  # the chances of 0 to 199 points in this area
    terms = np.cumprod(np.append(1, area / np.arange(1, 200)))  # area^N / N!
    return terms / terms.sum()


@njit(nogil=True)
def mean(table: Array, chance: Array, to: Array, surplus: Array) -> Array:
    """Average along axis 2. Outcome i of the count n leads to the place to[n, i]."""
    moves, charge = np.zeros((len(to), table.shape[2])), (chance * surplus).sum(axis=1)
    for n, i in np.ndindex(to.shape):
        moves[n, to[n, i]] += chance[n, i]
    result = np.empty((3, table.shape[1], len(to), table.shape[3]))
    for q, outer, n in np.ndindex(result.shape[:3]):
        result[q, outer, n] = charge[n] if q == 0 else 0
        for m, move in enumerate(moves[n]):
            for inner in range(table.shape[3] if move > 0 else 0):  # most moves are 0
                result[q, outer, n, inner] += move * table[q, outer, m, inner]
    return result


def arrive(table: Array, axis: int, area: float, nu: int) -> Array:
    """Average over the new points of the bin on this axis, counting at most nu."""
    n, new = np.indices((table.shape[axis], 200))
    to = np.minimum(n + np.minimum(new, nu), len(n) - 1)  # the last count is the cap
    rows = table.reshape(3, -1, len(n), math.prod(table.shape[axis + 1 :]))
    return mean(rows, poisson(area)[new], to, n + new - to).reshape(table.shape)


def play(table: Array, ends: Array, u: float, span: float, nu: int) -> Array:
    for axis, thickness in zip((3, 2, 1), np.diff(ends), strict=True):  # bins 1 to 3
        table = arrive(table, axis, thickness * span, nu)
    h, under, n = ends[0], poisson(ends[0] * span), np.arange(1, 200)
    table *= under[0]  # (15.6), with keep(h) of (15.1) summed over the n points under h
    table[0] += np.sum(under[1:] * (1 + h / 2 * ((u - span) + span * n / (n + 1))))
    table[1] += under[1:].sum() / h
    return table


@njit(nogil=True)
def choose(table: Array, up: Array, cell: float, T: Array, to: Any, must: bool) -> None:
    """Overwrite the play with the raise, unless that makes w - eta T larger."""
    for n3, n2, n1 in np.ndindex(table.shape[1:4]):
        for i, new in enumerate(to[n1]):  # the places of T before and after the raise
            X, (w, eta, phi) = (n3, n2, n1, i), up[:, n3, n2, new]
            w += n1 * (phi + cell / 2 * eta)  # (15.7), with phi at the middle by (15.5)
            if must or w - eta * T[i] <= table[0, *X] - table[1, *X] * T[i]:
                table[0, *X], table[1, *X], table[2, *X] = w, eta, phi + cell * eta


def check(certificate: Any) -> Fraction:  # the score, with its rounding error added
    for holds, reason in conditions(certificate):
        if not holds:
            raise ValueError(reason)
    edges, left, caps, lowest, highest, cap, nu, totals = map(certificate.get, FIELDS)
    bands = [int(edge).bit_length() for edge in edges[1:-1]]  # bin 2 ends at 2^band
    bins = np.array([[*edges[j : j + 2], 2**b, 2 * 2**b] for j, b in enumerate(bands)])
    shapes = [(3, caps[b] + 1, caps[b - 1] + 1, cap + 1, totals) for b in bands]
    T = [np.linspace(0, y**2 / 2 + 3 * y, totals) for y in bins[:, 2]]  # its values
    alive = [range(a, b + 1) for a, b in zip([0, *lowest[:-1]], highest, strict=True)]
    sizes = 8 * np.prod(shapes, axis=1, dtype=float)  # in bytes
    work = [sizes[thresholds].sum() for thresholds in alive]
    if max(work) + 6 * max(sizes) > 7e9:  # up to six more tables are being made
        raise ValueError("totals, the caps and the windows would need over 7 GB")
    tables, pool, start = {}, ThreadPoolExecutor(2), time.monotonic()
    for j in alive[-1]:  # the hand-over, where (15.2) is (48 - s) / 48 for s up to 32
        h, top, middle = edges[j], bins[j, 3], (bins[j, :-1] + bins[j, 1:]) / 2
        each = np.where(middle < 32, (48 - middle) / 48, 1 / 6)  # phi's mean in a bin
        above = (top * top - 96 * top + 3072) / 96 if top <= 32 else 16 / 3  # integral
        n3, n2, n1, _ = np.indices(shapes[j][1:], sparse=True)
        w = 7 / 3 + n1 * each[0] + n2 * each[1] + n3 * each[2] + 15 / 16 * above
        tables[j] = np.full(shapes[j], np.broadcast_arrays(w, 1 / 48, (48 - h) / 48))
    for k in reversed(range(len(alive))):  # alive[k]: the thresholds met in period k
        to_go = (time.monotonic() - start) * sum(work[:k]) / sum(work[k:])
        print(f"\rabout {to_go:5.0f} s to go", end="" if k else "\n", file=sys.stderr)
        period = left[k], left[k] - left[k + 1], nu
        window = range(highest[k], lowest[k] - 1, -1)
        plays = {j: pool.submit(play, tables[j], bins[j], *period) for j in window}
        tables = {highest[k]: plays[highest[k]].result()}  # the window's top must play
        for j in reversed(alive[k][:-1]):  # raise from h to h1; the next cell is h1, h2
            (h, h1, y, _), h2, up = bins[j], edges[j + 2], tables[j + 1]
            if h2 == y:  # bin 3 becomes bin 2, and a new band is counted from 0
                up = arrive(up, 1, (1 - left[k]) * 2 * y, 199)[:, 0].copy()
            n, m = np.indices((shapes[j][2],) * 2)  # m of bin 2's n are in that cell
            split, odds = np.eye(len(n)), np.array([y - h2, h2 - h1]) / (y - h1)
            for i in range(1, len(n)):  # Pascal's triangle gives the chance of m
                split[i] = np.convolve(split[i - 1], odds)[:-1]
            to = np.maximum(n - m, 0) * (h2 < y) * (cap + 1) + np.minimum(m, cap)
            up = up.reshape(3, shapes[j][1], -1, totals)  # N2 and N1 share one axis
            up = mean(up, split, to, np.maximum(m - cap, 0))  # [q, N3, N2, new T]
            total = T[j] + np.arange(cap + 1)[:, None] * (h + h1) / 2  # [N1, T]
            rounded = np.searchsorted((T[j + 1][:-1] + T[j + 1][1:]) / 2, total)
            tables[j] = plays[j].result() if j in window else np.zeros(shapes[j])
            choose(tables[j], up, h1 - h, T[j], rounded, j not in window)
    return Fraction(tables[0][0, 0, 0, 0, 0]) * (1 + Fraction(1, 10**8))


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C stops every thread at once
    if len(sys.argv) != 2:
        sys.exit("refused: give one argument, the path of a certificate")
    try:
        with open(sys.argv[1], "rb") as file:
            print(f"v <= {math.ceil(check(json.load(file)) * 10**8) / 10**8:.8f}")
    except (json.JSONDecodeError, RecursionError) as error:
        sys.exit(f"refused: the file is cut short, or is not JSON: {error}")
    except (OSError, ValueError, MemoryError) as error:
        sys.exit(f"refused: {error}")
