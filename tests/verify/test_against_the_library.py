"""The checkers and the library, which share no code, on the same small cases."""

import ast
import sys
from dataclasses import asdict, replace
from fractions import Fraction
from pathlib import Path

import headlines
import numpy as np
import pytest

from robbins_lib import boxes, certified, counting, exact_value, pace, records
from robbins_lib.counting._plan import planned
from verify import four_draws, from_above, from_below, memoryless_limit

from ..small_games import random_plan

CHECKERS = four_draws, memoryless_limit, from_above, from_below
# One worker compiles the checkers.
pytestmark = pytest.mark.xdist_group("checkers")


@pytest.mark.parametrize("checker", CHECKERS)
def test_a_checker_stands_alone(checker):
    source = Path(checker.__file__).read_text(encoding="utf-8")
    imported = {
        (getattr(node, "module", None) or name.name).split(".")[0]
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in node.names
    }
    assert imported - sys.stdlib_module_names <= {"numpy", "numba", "mpmath"}


@pytest.mark.parametrize("cells", [1, 2, 7, 40, 301])
def test_four_draws(cells):
    (lower, upper), ours = four_draws.check(cells), certified.on_grid(4, cells=cells)
    assert ours.lower <= lower < exact_value(4) < upper <= ours.upper
    assert ours.width - (upper - lower) < 1e-14


@pytest.mark.parametrize("trial", [[1], [1, 1.3], [5, 4, 6], pace.best(30)])
def test_the_memoryless_limit(trial):
    steps = np.repeat(np.array(trial, float), 150 // len(trial)).tolist()
    (lower, upper), ours = memoryless_limit.check({"pace": steps}), pace.enclose(steps)
    assert abs(upper - ours.upper) < 1e-12
    assert abs(lower - ours.lower) < ours.width / 20


@pytest.mark.very_slow
@pytest.mark.parametrize("most_new", [1, 3, 9])
@pytest.mark.parametrize("sizes", [(2, 1, 1), (2, 2, 3), (3, 5, 3), (8, 12, 6)])
def test_from_above(sizes, most_new):
    # Such small bins overflow in every way.
    tight = replace(planned(*sizes), most_new=most_new, band_caps=[2, 3, 3, 5, 4, 6])
    for plan in tight, replace(planned(*sizes), most_new=most_new):
        ours = counting._bound(plan)
        assert 0 < ours - from_above.check(asdict(plan)) < ours * Fraction("2.1e-8")


@pytest.mark.very_slow
@pytest.mark.parametrize("seed", range(20))
def test_from_below(seed):
    n = [1, 2, 4, 7, 12][seed % 5]
    plan = random_plan(seed, n) if seed else boxes.suggested_plan(60)
    proved = from_below.check(headlines.searched(plan))
    assert abs(proved - boxes.solve(plan).bound) < 2e-9


@pytest.mark.very_slow
@pytest.mark.parametrize("n", range(5, 11))
def test_no_levels_and_no_tables_make_from_below_prove_too_much(n):
    generator = np.random.default_rng(n)
    for points in 2, 10, 100:
        certificate = headlines.searched(boxes.suggested_plan(n, 0.5))
        for stage in certificate["stages"]:
            levels = generator.uniform(-4, 6, np.shape(stage["levels"]))
            stage |= {"levels": levels.tolist(), "points": points}
        assert from_below.check(certificate) < records.value(n).value
