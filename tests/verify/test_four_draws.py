import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from verify import four_draws

V4 = Fraction("1.493297593371")  # the table of chapter 12


@pytest.mark.parametrize("d", [1, 2, 7, 12, four_draws.MOST_CELLS])
def test_two_to_come_is_the_cost_at_the_median(d):
    for a, b in np.random.default_rng(0).integers(0, d + 1, (200, 2)).tolist():
        past = [Fraction(a, d), Fraction(b, d)]
        h = sorted(past + [(3 - i - sum(past)) / 2 for i in range(3)])[2]
        rest = sum((1 - s) * (1 - h) + max(h - s, 0) for s in past)
        found = four_draws.two_to_come(a, np.array([b], dtype=np.int64), d).item()
        assert Fraction(found, 4 * d**2) == h**2 - h + Fraction(3, 2) + rest


def test_one_cell_by_hand():
    # g_2(0, 1) = 2 and g_2(1, 1) = 5/4, so g_3(1) = 9/8 and the sum is 17/16.
    total = Fraction(17, 16)
    assert four_draws.check(1) == (total - 4, total + Fraction(15, 4))


@pytest.mark.parametrize("cells", [*range(2, 12), 99, 1000])
def test_every_grid_holds_the_exact_value(cells):
    lower, upper = four_draws.check(cells)
    assert lower < V4 < upper
    assert upper - lower == Fraction(31, 4 * cells**2)


@pytest.mark.parametrize("cells", ["0", "-3", "100001", "2.5", "nan", "", "1 2"])
def test_the_command_refuses_bad_cells(cells, capsys):
    assert four_draws.main(cells.split()) == 1
    out, err = capsys.readouterr()
    assert (out, err[:9], "CELLS" in err) == ("", "refused: ", True)


@pytest.mark.parametrize("cells", [True, 8.0, "8", None])
def test_check_refuses_other_types(cells):
    with pytest.raises(ValueError, match="CELLS must be a whole number"):
        four_draws.check(cells)


def test_the_command_rounds_outward():
    command = [sys.executable, four_draws.__file__, "7"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    down, up = map(Fraction, done.stdout.split(" <= v(4) <= "))
    lower, upper = four_draws.check(7)
    assert 0 <= lower - down < 1e-8
    assert 0 <= up - upper < 1e-8
