import json
import math
import subprocess
import sys
from fractions import Fraction

import pytest

from verify import from_below

pytestmark = pytest.mark.xdist_group("checkers")


def band(nodes=(0.5, 1), **changes):
    usual = {"nodes": [*nodes], "weights": [1] * len(nodes), "capacity": 2, "ramp": 1}
    return usual | changes


def base(n=3):
    """The base cost's coefficients, on the two halves of [0, 1]. No float rounds."""
    ends = [[(y, y), (y, z), (z, z)] for y, z in [(0, 0.5), (0.5, 1)]]
    return [
        [[(a + b + (n - k) * a * b) / 2 for a, b in cell] for cell in ends]
        for k in range(1, n + 1)
    ]


def tiny(**changes):
    return {"n": 3, "bands": [band()], "shares": [base()]} | changes


def upper_cell(share):
    return [[[0] * 3, [share] * 3]] * 3


GAMES = {
    "the chapter's tiny case": (tiny(), Fraction(12383, 9216)),
    # h = 1/2 costs 5/8, and a value above the only node is ignored.
    "one node": (tiny(n=2, bands=[band([0.5])], shares=[base(2)]), Fraction(9, 8)),
}
TWO = [band([0.5]), band()]
REFUSALS = [
    # A sum in floats would lose this excess.
    ("shares add up", tiny(bands=TWO, shares=[base(), upper_cell(math.ulp(0))])),
    ("shares must have the shape", tiny(shares=[base()[1:]])),
    ("shares must have the shape", tiny(shares=[[*base()[1:], [[0] * 3, [0]]]])),
    *[
        ("shares must be numbers", tiny(shares=[upper_cell(x)]))
        for x in (math.nan, -math.inf, -2e12, False, "0", None)
    ],
    *[("n must", tiny(n=n)) for n in (0, True, 3.0, "3")],
    *[("capacity", tiny(bands=[band(capacity=K)])) for K in (0, 256, True, 1.5)],
    *[("ramp", tiny(bands=[band(ramp=k)])) for k in (0, True, 1.5)],
    *[("weights", tiny(bands=[band(weights=w)])) for w in ([1, 0.99], [1, 2e6], [1])],
    *[("nodes", tiny(bands=[band(y)])) for y in ([], [1, 1], [-0.1, 1], [0.5, 1.1])],
    ("overlap", tiny(bands=TWO[::-1], shares=[base(), upper_cell(0)])),
    ("7 GB", tiny(bands=[band([j / 8 for j in range(9)], capacity=255)])),
    *[("bands must", tiny(bands=bands)) for bands in ([], 1, [1], [band(extra=1)])],
    *[("fields", certificate) for certificate in ([], {"n": 3}, tiny(extra=1))],
]


@pytest.mark.very_slow
@pytest.mark.parametrize(("certificate", "value"), GAMES.values(), ids=GAMES)
def test_the_bound_is_just_under_the_value_of_the_game(certificate, value):
    assert 1e-14 < value - from_below.check(certificate) < 1e-11


@pytest.mark.parametrize(("reason", "certificate"), REFUSALS)
def test_a_bad_certificate_is_refused_by_name(reason, certificate):
    with pytest.raises(ValueError, match=reason):
        from_below.check(certificate)


@pytest.mark.very_slow
def test_the_command_prints_a_bound_or_refuses(tmp_path):
    def run(text):
        if text:
            (tmp_path / "tiny.json").write_text(text)
        command = [sys.executable, from_below.__file__, tmp_path / "tiny.json"]
        done = subprocess.run(command, capture_output=True, text=True)
        return done.returncode, done.stdout, done.stderr

    good = json.dumps(tiny())
    for text, reason in [(None, "tiny.json"), (good[:-9], "cut short")]:
        code, out, err = run(text)
        assert (code, out) == (1, "")
        assert err.startswith("refused: ")
        assert reason in err
    assert run(good)[:2] == (0, "1.343641493 <= v\n")
