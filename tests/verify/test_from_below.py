import json
import math
import subprocess
import sys
from fractions import Fraction

import pytest

from verify import from_below

pytestmark = pytest.mark.xdist_group("checkers")


def stage(last=1, a=0.25, **changes):
    edges = sorted({0, a, 0.5, 1})
    usual = {"last": last, "threshold": a, "edges": edges, "zones": [0, a]}
    return usual | {"points": 50, "spacing": 0.05, "levels": [[1], [1]]} | changes


def two_draws(**changes):
    return {"n": 2, "stages": [stage(**changes)]}


REFUSALS = [
    ("never fall", {"n": 3, "stages": [stage(1, 0.5), stage(2, 0.25)]}),
    ("must end at draw n - 1", {"n": 3, "stages": [stage()]}),
    ("last", {"n": 3, "stages": [stage(), stage()]}),
    *[("last", two_draws(last=k)) for k in (0, 2, True, 1.0)],
    *[("threshold", two_draws(threshold=a)) for a in (0, 1, -1, "0.25", math.nan)],
    *[
        ("edges", two_draws(edges=edges))
        for edges in ([0, 0.25], [0.1, 0.25, 1], [0, 0.25, 0.25, 1], [0, [0.25], 1], 1)
    ],
    ("zones must be among the edges", two_draws(edges=[0, 0.5, 1])),
    ("zones must be among the edges", two_draws(zones=[0, 0.1, 0.25])),
    *[("zones must rise", two_draws(zones=z)) for z in ([0, 0.5], [0.1, 0.25])],
    *[("points", two_draws(points=count)) for count in (1, 10_001, 2.0)],
    *[("spacing", two_draws(spacing=step)) for step in (0, -0.1, math.inf, None)],
    *[("levels", two_draws(levels=z)) for z in ([1], [[1], []], [[1], [math.nan]])],
    *[("n must", two_draws() | {"n": n}) for n in (0, True, 2.0, "2", 100_001)],
    *[("stages must", {"n": 2, "stages": s}) for s in (1, [1], [stage(extra=1)])],
    *[("fields", given) for given in ([], {"n": 3}, two_draws() | {"extra": 1})],
    (
        "7 GB",
        two_draws(
            edges=[i / 1000 for i in range(1001)],
            zones=[i / 1000 for i in range(251)],
            levels=[[0] * 250] * 2,
            spacing=1e-4,
        ),
    ),
]


@pytest.mark.very_slow
@pytest.mark.parametrize("a", [0.25, 0.5, 0.9])
def test_with_two_draws_any_reference_proves_just_under_the_value(a):
    assert 1e-9 < Fraction(5, 4) - from_below.check(two_draws(a=a)) < 1e-8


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

    good = json.dumps(two_draws())
    for text, reason in [(None, "tiny.json"), (good[:-9], "cut short")]:
        code, out, err = run(text)
        assert (code, out) == (1, "")
        assert err.startswith("refused: ")
        assert reason in err
    assert run(good)[:2] == (0, "1.249999997 <= v\n")
