import json
import subprocess
import sys
from math import ceil, exp, inf, nan

import pytest

from verify import from_above

pytestmark = pytest.mark.xdist_group("checkers")

# Its windows leave no choice: the threshold is 2 until half time, and then 8.
RULE = {"edges": [1.5, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32], "left": [1, 0.5, 1 / 16]}
RULE |= {"lowest": [1, 6], "highest": [1, 6], "cell_cap": 30, "band_caps": [52] * 6}
RULE |= {"most_new": 199, "totals": 2}
REFUSALS = {
    "unknown fields: {'extra'}": {"extra": 1},
    "band_caps must be a list": {"band_caps": 6},
    "band_caps must have six": {"band_caps": [6] * 5},
    "band_caps takes .* not 53": {"band_caps": [53] * 6},
    "cell_cap takes .* not True": {"cell_cap": True},
    "most_new takes .* not '4'": {"most_new": "4"},
    "totals takes .* not 2.5": {"totals": 2.5},
    "edges takes .* not nan": {"edges": [nan, 2, 4, 8, 16, 32]},
    "edges takes .* not 1.7": {"edges": [1.7, 2, 4, 8, 16, 32]},
    "edges must include": {"edges": [2, 4, 16, 32]},
    "edges must rise from over 1": {"edges": [1, *RULE["edges"]]},
    "edges must rise": {"edges": [2, *RULE["edges"]]},
    "edges must have at most 5000": {"edges": [2] * 5001},
    "left takes .* not inf": {"left": [inf, 0.5, 1 / 16]},
    "left must have from 2": {"left": []},
    "left must fall": {"left": [1, 1, 1 / 16]},
    "left must fall from 1 to 1/16": {"left": [1, 0.5, 0.25]},
    "lowest takes .* not -1": {"lowest": [-1, 6]},
    "lowest must have one place": {"lowest": [1]},
    "lowest must not pass": {"lowest": [2, 6]},
    "highest must not fall": {"highest": [7, 6]},
    "highest takes .* from 0 to 8, not 9": {"highest": [1, 9]},
    "over 7 GB": {"totals": 1000},
}


@pytest.mark.parametrize("reason", REFUSALS)
def test_a_broken_condition_is_refused_by_name(reason):
    with pytest.raises(ValueError, match=reason):
        from_above.check(RULE | REFUSALS[reason])


def cost_of_rule():
    first, second = exp(-2 * 0.5), exp(-8 * 7 / 16)  # the chances of passing a period
    under_8, over_8 = 6 - (8**2 - 2**2) / 96, 32 - 8 + 8**2 / 96  # integrals of (15.2)
    ending = 7 / 3 + under_8 / 2 + over_8 * 15 / 16
    taken_in = (1 - second) * 3 * (1 - 5 / 8)  # three points, at 5 on average
    later = (5 - 1.5 * second) / 2 + taken_in + second * ending
    return (3 - 2 * first) / 2 + first * later


@pytest.mark.very_slow
def test_a_memoryless_rule_scores_its_cost_and_pays_more_for_surplus():
    assert 2e-8 < from_above.check(RULE) - cost_of_rule() < 4e-8
    for tight in {"cell_cap": 1}, {"band_caps": [2] * 6}, {"most_new": 1}:
        assert from_above.check(RULE | tight) > cost_of_rule() + 0.01


@pytest.mark.very_slow
def test_its_own_choices_give_the_small_rule_of_the_chapter():
    edges = [b * (1 + i / 32) for b in (1, 2, 4, 8, 16) for i in range(1, 33)][20:]
    left = [round((1 - 3 * k / 160) ** 2 * 2**24) / 2**24 for k in range(41)]
    rule = {"edges": edges, "left": left, "most_new": 7, "totals": 20}
    rule |= {"cell_cap": 3, "band_caps": [6, 8, 12, 19, 30, 52]}
    for end, area in ("lowest", 1.4), ("highest", 2.8):
        rule[end] = [sum(h < area / u for h in edges[:-3]) for u in left[:-1]]
    assert 2.3105 < from_above.check(rule) <= 2.3106


@pytest.mark.very_slow
def test_the_command_prints_a_bound_or_a_refusal(tmp_path):
    def run(text):
        (tmp_path / "rule.json").write_text(text)
        command = [sys.executable, from_above.__file__, tmp_path / "rule.json"]
        return subprocess.run(command, capture_output=True, text=True)

    good, cut = run(json.dumps(RULE)), run(json.dumps(RULE)[:-9])
    bound = ceil(from_above.check(RULE) * 10**8) / 10**8
    assert (good.returncode, good.stdout) == (0, f"v <= {bound:.8f}\n")
    assert (cut.returncode, cut.stdout) == (1, "")
    assert cut.stderr.startswith("refused: ")
    assert "is not JSON" in cut.stderr
