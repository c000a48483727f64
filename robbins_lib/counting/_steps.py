"""The counting rule's two steps, backwards and in place: a play, and a raise.

The names and numbers are those of the chapter "Remembering a little". A threshold's
table is ``table[N_3, N_2, N_1, number, place of T]``. Its three numbers are w, eta, and
phi at the threshold. Each is made from numbers that are not negative, with no rounded
subtraction, as Lemma 15.1 needs. "Technical notes" counts every operation here.

With X' for the next state, and "mean" over it and the surplus, a play is (15.6):

    w   = keep(h)   + passes * mean(w(X') + surplus)
    eta = stops / h + passes * mean eta(X')
    phi =             passes * mean phi(X')

and a raise by a cell of thickness c is (15.7), with (15.5):

    w   = mean(w(X') + surplus + N_1 * (phi(X') + c / 2 * eta(X')))
    eta = mean eta(X')
    phi = mean(phi(X') + c * eta(X'))
"""

import numpy as np
from numpy.typing import NDArray

from .._base.checks import Floats
from .._jit.compiled import kernel
from ._plan import CELL_CAP

W, ETA, PHI = range(3)
# An unsigned index needs no test for a negative one, so its loops can be vectorised.
_index = np.uint64


@kernel
def play(
    table: Floats,
    most_new: int,
    h: float,
    arrivals: Floats,
    passes: float,
    stops: float,
    keep: float,
) -> None:
    """Turn the table at a period's end into that for playing the period: (15.6).

    ``arrivals[i, j]`` is the chance of j new points in the bin i + 1. The bins are
    independent, so the mean over X' is a mean over each count in turn.
    """
    size_3, size_2, size_1, _, totals = table.shape
    moves_1, surplus_1 = moves(arrivals[0], size_1, most_new)
    moves_2, surplus_2 = moves(arrivals[1], size_2, most_new)
    moves_3, surplus_3 = moves(arrivals[2], size_3, most_new)
    moves_3 *= passes
    flat, added = table.reshape(-1), np.zeros(size_1)
    row_2 = size_1 * 3 * totals  # The entries from one value of N_2 to the next.
    row_3 = size_2 * row_2
    # Counts only grow. So upwards, each mean reads entries that it has not yet changed.
    for n_3 in range(size_3):
        _mean(flat, n_3 * row_3, row_3, moves_3, n_3)
        for n_2 in range(size_2):
            at, surplus = n_3 * row_3 + n_2 * row_2, surplus_2[n_2] + surplus_3[n_3]
            _mean(flat, at, row_2, moves_2, n_2)
            for number in W, ETA, PHI:
                for n_1 in range(size_1):
                    w = keep + passes * (surplus_1[n_1] + surplus)
                    added[n_1] = (w, stops / h, 0.0)[number]
                _mean_in_cell(flat, at + number * totals, totals, moves_1, added)


@kernel
def _mean_in_cell(flat: Floats, at: int, totals: int, p: Floats, added: Floats) -> None:
    """``_mean`` for all four values of N_1 at once, and ``added[N_1]`` as well.

    ``p[N_1, j]`` is the chance that N_1 grows by j.
    """
    a, b = _index(at), _index(at + 3 * totals)
    c, d = _index(at + 6 * totals), _index(at + 9 * totals)
    p00, p01, p02, p03 = p[0, 0], p[0, 1], p[0, 2], p[0, 3]
    p10, p11, p12, p20, p21, p30 = p[1, 0], p[1, 1], p[1, 2], p[2, 0], p[2, 1], p[3, 0]
    add_0, add_1, add_2, add_3 = added[0], added[1], added[2], added[3]
    for t in range(_index(totals)):
        none, one, two, full = flat[a + t], flat[b + t], flat[c + t], flat[d + t]
        flat[a + t] = add_0 + p00 * none + p01 * one + p02 * two + p03 * full
        flat[b + t] = add_1 + p10 * one + p11 * two + p12 * full
        flat[c + t] = add_2 + p20 * two + p21 * full
        flat[d + t] = add_3 + p30 * full


@kernel
def moves(arrivals: Floats, size: int, most_new: int) -> tuple[Floats, Floats]:
    """``chances[count, j]`` that a count grows by j, and each count's mean surplus.

    ``arrivals[j]`` is the chance that j points come, and counts stay under ``size``.
    """
    # Both sums run from the end of the series: at least j points, and the mean over j.
    at_least, over = np.zeros(len(arrivals) + 1), np.zeros(len(arrivals) + 1)
    for j in range(len(arrivals) - 1, -1, -1):
        at_least[j] = at_least[j + 1] + arrivals[j]
        over[j] = over[j + 1] + at_least[j + 1]
    # Three columns to spare let ``_mean`` read four at a time.
    chances, surplus = np.zeros((size, most_new + 4)), np.empty(size)
    for count in range(size):
        room = min(size - 1 - count, most_new)
        for j in range(room):
            chances[count, j] = arrivals[j]
        chances[count, room], surplus[count] = at_least[room], over[room]
    return chances, surplus


@kernel
def _mean(flat: Floats, at: int, length: int, chances: Floats, count: int) -> None:
    """Replace the row of entries for one value of a count by its mean over that count's
    moves. The rows for the higher values follow it."""
    here, stays = _index(at), chances[count, 0]
    most = min(chances.shape[1] - 3, len(chances) - count) - 1
    if most == 0:
        for i in range(_index(length)):
            flat[here + i] *= stays
    # Four moves at a time, to store less often. Those past the most have the chance 0.
    for j in range(1, most + 1, 4):
        a, p_a = _index(at + j * length), chances[count, j]
        b, p_b = _index(at + min(j + 1, most) * length), chances[count, j + 1]
        c, p_c = _index(at + min(j + 2, most) * length), chances[count, j + 2]
        d, p_d = _index(at + min(j + 3, most) * length), chances[count, j + 3]
        for i in range(_index(length)):
            flat[here + i] = (
                stays * flat[here + i]
                + (p_a * flat[a + i] + p_b * flat[b + i])
                + (p_c * flat[c + i] + p_d * flat[d + i])
            )
        stays = 1.0


@kernel
def raise_if_better(
    table: Floats,
    is_forced: bool,
    higher: Floats,
    split: Floats,
    split_surplus: Floats,
    cell: float,
    totals: Floats,
    new_totals: NDArray[np.uint32],
) -> None:
    """Where the rule raises, put the numbers for a raise into ``table``: (15.7).

    ``higher`` is the next threshold's table, and ``cell`` the first bin's thickness.
    ``Bins`` describes the last arguments.
    """
    size_3, size_2, size_1, _, size_t = table.shape
    flat, rows, mean = table.reshape(-1), higher.reshape(-1), np.empty(3 * size_t)
    length, etas, phis = _index(len(mean)), _index(ETA * size_t), _index(PHI * size_t)
    for n_3 in range(size_3):
        for n_2 in range(size_2):
            _over_the_split(mean, rows, higher.shape[1], split, n_3, n_2)
            surplus = split_surplus[n_2]
            for n_1 in range(size_1):
                at = _index((n_3 * size_2 + n_2) * size_1 + n_1) * length
                for t in range(_index(size_t)):
                    new, here = _index(new_totals[_index(n_1), t]), at + t
                    eta, phi = mean[etas + new], mean[phis + new]
                    # By (15.5), a point taken in costs phi at the middle of its cell.
                    w = mean[new] + surplus + n_1 * (phi + cell / 2 * eta)
                    # Only this choice subtracts, and either outcome makes a rule.
                    saving = totals[t] * (eta - flat[here + etas])
                    if is_forced or w - flat[here] <= saving:
                        flat[here], flat[here + etas] = w, eta
                        flat[here + phis] = phi + cell * eta


@kernel
def _over_the_split(
    mean: Floats, higher: Floats, size_2: int, split: Floats, n_3: int, n_2: int
) -> None:
    """Average the rows of the flat table ``higher`` into ``mean``, over how many of the
    second bin's points are found in the next cell."""
    length = _index(len(mean))

    def row(found: int) -> np.uint64:
        rest, counted = max(n_2 - found, 0), min(found, CELL_CAP)
        return _index((n_3 * size_2 + rest) * (CELL_CAP + 1) + counted) * length

    for i in range(length):
        mean[i] = 0
    # A band's last cell holds all of them, and ``higher`` then has only N_2 = 0.
    fewest = max(n_2 + 1 - size_2, 0)
    # Four at a time, to store less often. More than n_2 have the chance 0.
    for j in range(fewest, n_2 + 1, 4):
        a, b, c, d = row(j), row(j + 1), row(j + 2), row(j + 3)
        p_a, p_b = split[n_2, j], split[n_2, j + 1]
        p_c, p_d = split[n_2, j + 2], split[n_2, j + 3]
        for i in range(length):
            first_two = p_a * higher[a + i] + p_b * higher[b + i]
            mean[i] += first_two + (p_c * higher[c + i] + p_d * higher[d + i])
