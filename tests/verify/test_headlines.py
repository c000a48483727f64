"""``make verify``: what it asks of the checkers, and when it fails."""

import json
import re
import shutil
from fractions import Fraction

import headlines
import labels
import pages
import pytest
from headlines import ROOT, Check

from robbins_lib import records
from robbins_lib.records import _write


@pytest.mark.parametrize(
    ("proved", "claim", "holds"),
    [
        ("2.24891 <= v", "2.2489 <= v", True),
        ("2.248899999 <= v", "2.2489 <= v", False),
        ("v <= 2.3079", "v <= 2.3079", True),
        ("v <= 2.30790001", "v <= 2.3079", False),
        ("v <= 2.3", "2.2 <= v", False),
        ("v <= 2.3", "V <= 2.4", False),
        ("1.1 <= v(4) <= 1.2", "1.0 <= v(4) <= 1.3", True),
        ("0.9 <= v(4) <= 1.2", "1.0 <= v(4) <= 1.3", False),
        ("1.1 <= v(4) <= 1.4", "1.0 <= v(4) <= 1.3", False),
        ("nothing", "v <= 2.3079", False),
    ],
)
def test_a_claim_holds_only_if_all_of_it_is_proved(proved, claim, holds):
    assert headlines.implies(proved, claim) is holds


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        (Check("four_draws", 100, "1.49 <= v(4) <= 1.50"), "holds"),
        (Check("four_draws", 10, "1.49 <= v(4) <= 1.50"), "NOT PROVED"),
        (Check("memoryless_limit", {"pace": [1, 1]}, "1 <= V <= 2.34"), "holds"),
        (Check("memoryless_limit", {"pace": [-1]}, "1 <= V <= 2.34"), "NOT PROVED"),
    ],
)
def test_the_command_fails_unless_every_claim_is_proved(
    check, verdict, tmp_path, monkeypatch, capfd
):
    easy = Check("four_draws", 1, "-9 <= v(4) <= 9")
    monkeypatch.setattr(headlines, "checks", lambda level: [check, easy])
    assert headlines.main(["--into", str(tmp_path)]) == (verdict != "holds")
    row = capfd.readouterr().out.splitlines()[-2]
    assert check.claim in row
    assert row.endswith(verdict)


@pytest.mark.very_slow
def test_the_full_level_checks_the_records_to_the_places_that_the_book_prints():
    four, memoryless, above, below = headlines.checks("full")
    assert above.given == records.read("limit-upper")["inputs"]
    levels = [stage.pop("levels") for stage in below.given["stages"]]
    assert levels == records.read("limit-lower")["result"]["levels"]
    assert below.given == records.read("limit-lower")["inputs"]
    assert four.claim == "1.4932975 <= v(4) <= 1.4932985"
    for check, chapter in (memoryless, 14), (above, 15), (below, 16):
        [page] = (ROOT / "chapters").glob(f"{chapter}-*.ipynb")
        cells = json.loads(page.read_bytes())["cells"]
        outputs = str([cell.get("outputs") for cell in cells])
        for figure in re.findall(r"\d\.\d+", check.claim):
            assert re.search(rf"{figure}\b", outputs)


@pytest.mark.very_slow
def test_a_raised_record_fails(tmp_path, monkeypatch):
    shutil.copy(records.FOLDER / "limit-upper.json", tmp_path)
    monkeypatch.setattr(records, "FOLDER", tmp_path)
    monkeypatch.setitem(_write.RUNS, "limit-lower", ("lower_bound", {"n": 20}))
    bound = _write.write_record("limit-lower", tmp_path)
    honest = headlines.checks("full")[-1]
    file = tmp_path / "limit-lower.json"
    raised = str(bound + Fraction(1, 10_000))
    file.write_text(file.read_text().replace(str(bound), raised))
    false = headlines.checks("full")[-1]
    assert false.given == honest.given
    proved = headlines.proved_by(false, tmp_path)
    assert headlines.implies(proved, honest.claim)
    assert not headlines.implies(proved, false.claim)


@pytest.mark.very_slow
def test_the_quick_level_passes(tmp_path, capfd):
    assert headlines.main(["quick", "--into", str(tmp_path)]) == 0
    assert capfd.readouterr().out.count("holds") == 4


def test_the_numbers_that_the_checkers_and_kernels_cite_have_not_moved():
    cited = {
        "(1.3)": "equation-recursion",
        "Lemma 12.1": "lemma-median",
        "Lemma 12.2": "lemma-bending",
        "Theorem 12.3": "theorem-trapezoid-error",
        "Theorem 14.2": "theorem-trial-pace",
        "Theorem 14.3": "theorem-memoryless-limit",
        "(14.3)": "equation-cost-of-a-pace",
        "(14.4)": "equation-balance",
        "Lemma 15.1": "lemma-rounding-depth",
        "(15.1)": "equation-keeping-in-a-period",
        "(15.2)": "equation-hand-over",
        "(15.5)": "equation-slope-under-threshold",
        "(15.6)": "equation-playing-a-period",
        "(15.7)": "equation-raising-the-threshold",
        "(13.2)": "equation-chance-of-beating",
        "Theorem 16.2": "theorem-small-games",
        "Lemma 16.3": "lemma-tables",
        "(16.2)": "equation-base-regret",
        "(16.3)": "equation-blend",
        "(16.4)": "equation-jump",
        "(16.6)": "equation-small-game",
    }
    sources = [*ROOT.glob("verify/*.py"), *ROOT.glob("robbins_lib/**/*.py")]
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    named = re.findall(r"(?<!\w)\(\d+\.\d+\)|(?:Lemma|Theorem) \d+\.\d+", text)
    now = {
        thing.name: thing.label
        for path in ROOT.glob("chapters/*.ipynb")
        for thing in labels.things(path, pages.read(path))
    }
    assert {name: now[name] for name in named} == cited
