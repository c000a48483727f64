"""The token game in fractions, move by move, with nothing from the library's solver.

Unlike the checker, it rounds nothing, so it can show on which side a result errs.

A state counts the tokens at each node. A move is told a cell as well as a value, so
that it can be asked about both ends of each cell.
"""

from fractions import Fraction
from functools import cache
from itertools import pairwise


class Game:
    def __init__(self, band, is_lowest=True):
        self.nodes = [*map(Fraction, band.nodes)]
        self.weights = [*map(Fraction, band.weights)]
        self.capacity, self.is_lowest = band.capacity, is_lowest
        self.ramp = band.ramp
        self.bottom = 0 if is_lowest else self.nodes[0]

    def allowance(self, h, low, high):
        return (h - low) * (high - h) / (high - low)

    def penalty(self, counts, h):
        total = Fraction(0)
        for j, count in enumerate(counts):
            if count:
                own = max(h - self.nodes[j], 0)
                for low, high in pairwise(self.nodes[max(j - 1, 0) : j + 2]):
                    if low < h < high:
                        own -= self.allowance(h, low, high)
                total += count * self.weights[j] * own
        return total

    def sent(self, cell, x):
        if self.is_lowest and cell[1] <= self.nodes[0]:
            return {0: 1}
        for j, (low, high) in enumerate(pairwise(self.nodes)):
            if low <= cell[0] and cell[1] <= high:
                return {j: (high - x) / (high - low), j + 1: (x - low) / (high - low)}
        return {}

    def moves(self, state, cell, x):
        """Each state that passing x can lead to, with its chance."""
        if sum(state) == self.capacity:
            return [(state, 1)]
        kept = [
            (tuple(k + (i == j) for i, k in enumerate(state)), chance / self.weights[j])
            for j, chance in self.sent(cell, x).items()
        ]
        return [*kept, (state, 1 - sum(chance for _, chance in kept))]

    def overcharge(self, state):
        """The most, over all x and h, by which a move breaks the lemma's condition."""
        cells = [*pairwise(sorted({Fraction(0), *self.nodes, Fraction(1)}))]

        def excess(cell, x, h):
            moves = self.moves(state, cell, x)
            assert all(chance >= 0 for _, chance in moves)
            assert sum(chance for _, chance in moves) == 1
            added = sum(
                chance
                * self.penalty([b - a for a, b in zip(state, new, strict=True)], h)
                for new, chance in moves
            )
            is_ours = self.bottom <= cell[0] and cell[1] <= self.nodes[-1]
            return added - is_ours * max(h - x, 0)

        # For each h the excess is linear in x on either side of h. So its greatest
        # value in a cell is at one of the cell's ends, or at x = h.
        at_ends = [
            least(lambda h, cell=cell, x=x: -excess(cell, x, h), *heights)
            for cell in cells
            for x in cell
            for heights in cells
        ]
        at_h = [least(lambda h, c=c: -excess(c, h, h), *c) for c in cells]
        return -min(*at_ends, *at_h)

    def is_full(self, state, k):
        held = sum(state)
        return held == self.capacity or held**2 * self.ramp >= self.capacity**2 * k

    def values(self, n, edges, share):
        """Gamma_k(state), where ``share[k - 1, i]`` has the coefficients on cell i."""
        cells = [*pairwise(edges)]

        def fee(k, state, i, h):
            p0, p1, p2 = map(Fraction, share[k - 1, i])
            t = (h - edges[i]) / (edges[i + 1] - edges[i])
            own = p0 * (1 - t) ** 2 + 2 * p1 * t * (1 - t) + p2 * t * t
            return own + self.penalty(state, h)

        @cache
        def value(k, state):
            if k == n:
                return fee(k, state, len(cells) - 1, 1)

            def go_on(cell, start):  # The integrand is linear in x.
                moves = self.moves(state, cell, (start + cell[1]) / 2)
                moves = [(state, 1)] if self.is_full(state, k) else moves
                return (cell[1] - start) * sum(p * value(k + 1, s) for s, p in moves)

            whole = [go_on(cell, cell[0]) for cell in cells]
            return min(
                sum(whole[i + 1 :])
                + least(lambda h, i=i: fee(k, state, i, h) + go_on(cells[i], h), *cell)
                for i, cell in enumerate(cells)
            )

        return value


def least(quadratic, low, high):
    """Its least value. A fourth point makes sure that it is not a cubic."""
    a, b, c, d = (quadratic(low + (high - low) * Fraction(i, 3)) for i in range(4))
    assert d - 3 * c + 3 * b - a == 0
    bend = a - 2 * b + c
    if bend > 0 and 0 < (turn := Fraction(1, 2) - (b - a) / bend) < 3:
        return a - bend * turn**2 / 2
    return min(a, d)
