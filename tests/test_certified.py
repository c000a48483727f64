"""The enclosures, against exact values and an exact run of the same sum."""

import io
import re
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise

import numpy as np
import pytest
import sympy as sp
from numba import njit
from numba.extending import is_jitted

from robbins_lib import Enclosure, certified, enclose, exact_value, records, value
from robbins_lib.certified import _integers
from robbins_lib.game import last_draw_cost, stop_line


def exact_sum(n, d):
    """In fractions, with g2 as the least G over every threshold that could be best."""

    def G(history, h):
        passing = (1 - h) * last_draw_cost([*history, (1 + h) / 2])
        return h + h**2 / 2 + sum(max(h - s, 0) for s in history) + passing

    @cache
    def best(history):
        if (m := n - len(history)) == 2:
            return min(G(history, Fraction(k, 2 * d)) for k in range(2 * d + 1))
        return sum(
            min(
                stop_line(sum(s < (cell[0] + cell[1]) / 2 for s in history), x, m),
                best(tuple(sorted([*history, x]))),
            )
            for cell in pairwise(Fraction(k, d) for k in range(d + 1))
            for x in cell
        ) / (2 * d)

    return best(())


@pytest.mark.parametrize(
    ("n", "d"),
    [(n, d) for n in range(3, 8) for d in (1, 2, 3, 5)]
    + [(3, 41), (4, 17), (5, 11), (6, 7), (8, 4), (10, 3)],
)
def test_the_kernel_brackets_an_exact_rational_run(n, d):
    found = certified.trapezoid_sum(n, cells=d)
    assert (
        found.lower
        <= exact_sum(n, d)
        <= found.upper
        < found.lower + Fraction(1, 10**14)
    )


@pytest.mark.slow
def test_no_float_enters_the_kernels(monkeypatch):
    """By the type of every value in them, which a kernel from the cache has lost."""
    kernels = {k: njit(v.py_func) for k, v in vars(_integers).items() if is_jitted(v)}
    for name, fresh in kernels.items():
        monkeypatch.setattr(_integers, name, fresh)
    assert all(type(end) is Fraction for end in vars(enclose(5, 0.1)).values())
    for name, fresh in kernels.items():
        fresh.inspect_types(file=(listing := io.StringIO()))
        types = set(re.findall(r"(?:u?int|float|complex)\d+", listing.getvalue()))
        assert types == {"int64"}, name


@pytest.mark.parametrize("n", [3, 4])
def test_enclosures_contain_the_exact_value_on_every_grid(n):
    truth = Fraction(str(exact_value(n).evalf(40)))
    for cells in [*range(1, 400), 997, 4096, 100_000 if n == 3 else 20_000]:
        assert truth in certified.on_grid(n, cells=cells)


def test_the_finest_grids_cannot_overflow():
    for n in range(3, 11):
        d = certified._finest_grid(n)
        assert (2 * d + 2) * n * 4 * d * d < 2**63
    with pytest.raises(OverflowError, match="too many"):
        _integers.trapezoid_sum(3, 10**6)


@pytest.mark.parametrize("n", range(5, 11))
def test_enclosures_contain_the_numerical_value(n):
    for cells in range(1, 16):
        assert records.value(n) in certified.on_grid(n, cells=cells)


@pytest.mark.parametrize("n", [4, 5, 6])
def test_the_lemma_holds_between_past_values_and_not_across_them(n):
    m, step = 3, 1 / 24
    bound, bends = 2 * m * (m - 1) * (n - 1), {True: [], False: []}
    for history in combinations_with_replacement(range(0, 25, 4), n - m - 1):
        costs = [value(n, np.array([*history, x]) / 24).value for x in range(25)]
        for x, bend in enumerate(np.diff(costs, 2) / step**2, start=1):
            bends[x in history].append(bend)
    assert 0 < max(bends[False]) <= bound
    assert n == 4 or max(bends[True]) > max(bends[False])


@pytest.mark.parametrize(
    ("n", "width"), [(3, 2e-10), (4, 1e-6), (5, 1e-3), (6, 1e-2), (7, 100), (10, 3)]
)
def test_the_width_is_met_without_waste(n, width):
    found = enclose(n, width)
    assert width / 4 < found.width <= Fraction(width)


def test_one_and_two_draws_are_exact():
    assert enclose(1, 0) == Enclosure(1, 1)
    assert enclose(2, 0.1) == Enclosure(Fraction(5, 4), Fraction(5, 4))
    assert str(enclose(2, 0.1)) == "[1.25, 1.25] (certified)"


def test_a_width_out_of_reach_is_refused_before_any_work(monkeypatch):
    monkeypatch.delattr(_integers, "trapezoid_sum")
    with pytest.raises(ValueError, match=r"^width .* at least 0.002, the least within"):
        enclose(7, 1e-4)


def test_an_enclosure_prints_outward_and_compares_exactly():
    bounds = Enclosure(Fraction(1239, 10**4), Fraction(1451, 10**4))
    assert str(bounds) == "[0.123, 0.146] (certified)"
    assert sp.Rational(1239, 10**4) in bounds
    assert bounds.lower - Fraction(1, 10**30) not in bounds
