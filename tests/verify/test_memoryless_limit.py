import subprocess
import sys
from fractions import Fraction
from math import inf, nan

import pytest

from verify import memoryless_limit


@pytest.mark.parametrize(
    ("pace", "cost"), [([5] * 9, Fraction(7, 3)), ([1, 2], Fraction(61, 24))]
)
def test_the_upper_end_is_the_cost_by_hand(pace, cost):
    assert 0 <= memoryless_limit.check({"pace": pace})[1] - cost < 1e-12


def test_the_simple_pace_gives_the_bound_of_the_theorem():
    # With alpha = 2r^2 - 2r + 2 and beta = 2 - 2r/3, quadrature gives 2.324264.
    lower, _ = memoryless_limit.check({"pace": [1] * 500})
    assert Fraction(209, 90) < 2.324 < lower < 2.324264


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        ([1, 1], "JSON object"),
        ({}, "'pace' is missing"),
        ({"pace": [1, 1], "mu": 2}, "'mu' is unknown"),
        *[({"pace": pace}, "pace must be a list") for pace in ([], 1, "11")],
        *[({"pace": [1, p]}, r"pace\[1\] must be a number") for p in (True, "1", None)],
        *[({"pace": [1, p]}, "positive and finite") for p in (0, -1, nan, inf, 9**400)],
        ({"pace": [100, 1]}, "pace must make alpha positive"),
        ({"pace": [5, 5, 5, 5, 1, 5, 5, 5]}, "pace must make beta positive"),
    ],
)
def test_refusals(certificate, reason):
    with pytest.raises(ValueError, match=reason):
        memoryless_limit.check(certificate)


@pytest.mark.parametrize(
    ("text", "code", "said"),
    [
        ('{"pace": [1, 1]}', 0, "2.20520801110 <= V <= 2.33333333334"),
        ('{"pace": [1, 1', 1, "refused: p.json is cut short"),
        (None, 1, "refused: cannot read p.json"),
    ],
)
def test_the_command(text, code, said, tmp_path):
    if text:
        (tmp_path / "p.json").write_text(text)
    command = [sys.executable, memoryless_limit.__file__, "p.json"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == code
    assert (done.stderr if code else done.stdout).startswith(said)
