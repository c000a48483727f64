"""Prove a lower bound on v by Theorem 16.2: python verify/from_below.py CERTIFICATE

Assume IEEE 754 doubles, rounded to nearest. Let H be twice (a draw's largest |share| +
capacity * largest weight + largest |Gamma_{k+1}|), which is far from overflow. With C
cells, an entry of Gamma_k errs by at most 2C + 20 units of H / 2^53:
    3      xi: a difference, a quotient and a sum
    C + 4  the products mu (used twice), their running sum sigma, and the sum `bend`
    4      a coefficient of (16.7): two sums at most, the width, and the product
    C + 1  adding the share, and one sum for each cell, in `penalty` or in `best`
    8      (16.6): seven roundings of a fraction that is at most H, and a sum
The first three count once, as the widths add up to 1. The last draw errs by less. We
allow double, for errors of errors, for the 1e-100 that avoids 0/0, and for underflow
(under 1e-307, divided by 1e-100 at worst, while H >= 2). An error in Gamma_{k+1} moves
(16.3) by no more than its own size, so the errors of the draws just add up."""

import json
import math
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numba import njit

BLOCK, TASK = 512, 512 * 64  # how many states share the cache, and share a thread
POOL, BAND = ThreadPoolExecutor(), ["nodes", "weights", "capacity", "ramp"]


@njit(nogil=True, error_model="numpy")
def step(game: Any, share: Any, later: Any, now: Any, room: int, task: int) -> None:
    """Fill one task's part of now = Gamma_k from later = Gamma_{k+1}, by (16.3)."""
    counts, after, weights, edges, cuts, lowest = game  # y_j is edges[cuts[j]]
    M, mean, middle = len(weights), np.zeros(BLOCK), np.zeros(BLOCK)
    xi, mu = np.zeros((M + 1, BLOCK)), np.zeros((M + 1, BLOCK))  # [node from 1, state]
    for start in range(task, min(task + TASK, len(now)), BLOCK):
        stay, best = later[start : start + BLOCK], now[start : start + BLOCK]
        for j, weight in enumerate(weights, 1):
            moved, count = after[j - 1][start:], counts[j - 1][start:]
            for x in range(len(best)):  # only the first `room` states are not full
                gain = later[moved[x]] - stay[x] if start + x < room else 0.0
                xi[j, x] = stay[x] + gain / weight
                mu[j, x] = count[x] * weight
        # Going up, `best` is the least G(h) so far, with its integral taken only so far
        best[:], penalty, sigma = np.inf, np.zeros(BLOCK), np.zeros(BLOCK)
        for j in range(M + 1):  # from y_j to y_{j+1}, where y_0 = 0 and y_{M+1} = 1
            # Outside the band, (16.7) holds with one xi and no allowance.
            outside = xi[1] if lowest and j == 0 else stay  # round up, or ignore
            left, right = (xi[j], xi[j + 1]) if 0 < j < M else (outside, outside)
            for x in range(len(best)):  # (16.7), before multiplying by the width
                sigma[x] += mu[j, x]
                bend = mu[j, x] + mu[j + 1, x] if 0 < j < M else 0.0  # the allowances
                mean[x] = (left[x] + right[x]) / 2
                middle[x] = (right[x] + sigma[x] - bend) / 2
            for cell in range(cuts[j], cuts[j + 1]):
                width, (s0, s1, s2) = edges[cell + 1] - edges[cell], share[cell]
                for x in range(len(best)):
                    integral, rise = width * mean[x], width * sigma[x]
                    p0, p1, p2 = s0 + integral, s1 + width * middle[x], s2 + rise
                    p = min(p0, p1, p2)  # then (16.6)
                    least = p + (p0 - p) * (p2 - p) / ((p0 - p) + (p2 - p) + 1e-100)
                    best[x] = min(best[x] + integral, penalty[x] + least)
                    penalty[x] += rise


def solve(band: Any, lowest: bool, edges: Any, shares: Any) -> Any:
    """Yield lower bounds on Gamma_k of the empty state, of rank 0, for k = n to 1."""
    y, weights, K = band["nodes"], np.array(band["weights"], float), band["capacity"]
    M, rank = len(y), np.arange(math.comb(len(y) + K, K), dtype=np.uint32)
    after = np.tile(rank, (M, 1))  # [node, X]: the state X + node, if X has room
    held = np.zeros((M + 1, len(rank)), np.uint8)  # [j, X]: tokens on the first j nodes
    for j in range(M, 0, -1):  # ranking of multisets: X = sum of comb(held + j - 1, j)
        terms = np.array([math.comb(t + j - 1, j) for t in range(K + 1)])
        held[j] = np.searchsorted(terms, rank, side="right") - 1
        rank = rank - terms[held[j]]
    counts = np.diff(held, axis=0)  # [node, X]: tokens on that node
    # This order is lexicographic, and adding a token on a node preserves it.
    for j in range(M):  # the i-th state with room goes to the i-th with a token on j
        after[j, held[M] < K] = np.flatnonzero(counts[j])
    game = counts, after, weights, edges, edges.searchsorted([0, *y, 1]), lowest
    now = shares[-1, -1, 2] + sum(counts[j] * weights[j] * (1 - y[j]) for j in range(M))
    later, error = np.zeros_like(now), Fraction(0)
    for k, share in reversed([*enumerate(shares, 1)]):
        if k < len(shares):  # at the last draw h = 1, and `now` is already Gamma_n
            K_k = min(math.isqrt((K * K * k - 1) // band["ramp"]) + 1, K)  # capacity
            size, room = math.comb(M + K_k, M), math.comb(M + K_k - 1, M)
            now, later, tasks = later[:size], now, range(0, size, TASK)
            list(POOL.map(partial(step, game, share, later, now, room), tasks))
        H = 2 * (abs(share).max() + K * weights.max() + max(later.max(), -later.min()))
        error += 2 * (2 * len(share) + 20) * Fraction(H) / 2**53
        yield Fraction(now[0]) - error


def progress(label: str, draws: Any, n: int) -> Any:
    began = time.monotonic()
    for done, draw in enumerate(draws, 1):
        left = (time.monotonic() - began) * (n - done) / done
        print(f"{label} {done}/{n}, {left:.0f} s to go    ", end="\r", file=sys.stderr)
        yield draw


def require(holds: object, condition: str) -> None:
    if not holds:
        raise ValueError(condition)


def numbers(name: str, given: Any, shape: Any, low: float, high: float) -> Any:
    array = np.array(given, object)
    require(array.shape == shape, f"{name} must have the shape {shape}")
    good = all(type(x) in (int, float) and low <= x <= high for x in array.flat)
    require(good, f"{name} must be numbers from {low:g} to {high:g}")
    return array.astype(float)


def check(certificate: dict[str, Any]) -> Fraction:
    """A lower bound on v(n), and so on v. Raises ValueError for a bad certificate."""
    fields = isinstance(certificate, dict) and set(certificate)
    require(fields == {"n", "bands", "shares"}, "the fields must be n, bands, shares")
    n, bands, nodes, memory = certificate["n"], certificate["bands"], [0.0], 0
    require(type(n) is int and n >= 1, "n must be a whole number, at least 1")
    require(type(bands) is list and bands, "bands must be a list of one or more")
    for band in bands:
        good = isinstance(band, dict) and set(band) == set(BAND)
        require(good, f"bands must each have just the fields {BAND}")
        require(type(band["ramp"]) is int and band["ramp"] > 0, "ramp must be a draw")
        M, K = np.array(band["nodes"], object).size, band["capacity"]
        require(type(K) is int and 0 < K < 256, "capacity must be whole, 1 to 255")
        y = numbers("nodes", band["nodes"], (M,), 0, 1)
        require(M > 0 and all(y[:-1] < y[1:]), "nodes must be one or more, and rise")
        require(y[0] >= nodes[-1], "bands must rise, and not overlap")
        numbers("weights", band["weights"], (M,), 1, 1e6)
        nodes, memory = [*nodes, *y], memory + (6 * M + 48) * math.comb(M + K, K)
    require(memory <= 7e9, "the nodes and capacity of the bands would need over 7 GB")
    edges, exact = np.unique([*nodes, 1]), np.vectorize(Fraction, [object])
    shape = len(bands), n, len(edges) - 1, 3  # band, draw, cell, Bernstein coefficient
    shares = numbers("shares", certificate["shares"], shape, -1e12, 1e12)
    y, z = exact(edges[:-1]), exact(edges[1:])  # the ends of each cell, as fractions
    for k in progress("shares", range(1, n + 1), n):
        base = [(a + b + (n - k) * a * b) / 2 for a, b in [(y, y), (y, z), (z, z)]]
        total = exact(shares[:, k - 1]).sum(axis=0).T  # against (16.1), by coefficient
        require(np.all(total <= base), f"shares add up to over the base at draw {k}")
    games = [solve(band, i == 0, edges, shares[i]) for i, band in enumerate(bands)]
    *_, values = progress("games", zip(*games, strict=True), n)
    print("\nthe bands' values:", *(f"{float(x):.9f}" for x in values), file=sys.stderr)
    return max(sum(values, Fraction(0)), Fraction(1))  # no rank is under 1


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C stops every thread at once
    try:
        require(len(sys.argv) == 2, "give one certificate file")
        with open(sys.argv[1], "rb") as file:
            print(f"{math.floor(check(json.load(file)) * 10**9) / 10**9:.9f} <= v")
    except json.JSONDecodeError as error:
        sys.exit(f"refused: the file is cut short, or is not JSON: {error}")
    except (OSError, ValueError, RecursionError, MemoryError) as error:
        sys.exit(f"refused: {str(error) or 'out of memory'}")
