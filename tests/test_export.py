"""Results as data, in a format, and in TeX."""

import json
from fractions import Fraction

import pandas as pd
import pytest

import robbins_lib as lib
from robbins_lib import Enclosure, Estimate, as_dict, records, show

GUESS = Estimate(1.23456, 0.002, "sampled")
THIRDS = Enclosure(Fraction(1, 3), Fraction(2, 3))


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        (GUESS, {"value": 1.23456, "error": 0.002, "grade": "sampled"}),
        (Enclosure(1, 2), {"lower": 1, "upper": 2, "grade": "certified"}),
        (lib.exact_value(2), {"value": 1.25, "grade": "exact", "formula": "5/4"}),
        (lib.exact.x1 / 2, {"formula": "x1/2", "grade": "exact"}),
        (records.limit(), {"lower": records.limit().lower, "confidence": 0.999}),
        (records.bracket(20).below, {"games": 10**7, "grade": "sampled"}),
        (lib.Tally((1, 1), (1, 1)), {"value": 1.5, "ranks": [1, 1]}),
        (lib.Score(*[GUESS] * 4), {"behind": 1.23456, "behind_error": 0.002}),
        ({"a": Fraction(1, 2)}, {"a": {"value": 0.5}}),
    ],
)
def test_every_kind_of_result_survives_json(result, expected):
    assert json.loads(json.dumps(as_dict(result))).items() >= expected.items()


def test_proved_bounds_stay_proved_as_floats_and_as_their_text():
    for found in THIRDS, records.limit_enclosure(), records.enclosure(5):
        ends = as_dict(found)
        for read in Fraction, lambda end: Fraction(repr(end)):
            assert 0 <= found.lower - read(ends["lower"]) < 1e-15
            assert 0 <= read(ends["upper"]) - found.upper < 1e-15


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        (records.limit_enclosure(), ["2.294", "2.308", "certified"]),
        (records.limit(), ["2.3054", "2.3072", "0.999", "sampled"]),
        (Estimate(1.49331, 0.00012, "sampled"), ["1.4933", "0.0002", "sampled"]),
        (lib.Score(*[GUESS] * 4), ["1.235", "0.002"] * 4 + ["sampled"]),
        (Fraction(2, 3), ["2/3"]),
    ],
)
def test_a_rounded_result_survives_any_format_of_pandas(result, expected):
    frame = pd.DataFrame.from_dict(as_dict({"row": result}, rounded=True), "index")
    assert " & ".join(["row", *expected]) in frame.to_latex(float_format="%.1f")


def test_anything_else_is_refused():
    with pytest.raises(TypeError, match=r"^result .* not str"):
        as_dict("1.5")


@pytest.mark.parametrize("result", [GUESS, THIRDS, records.limit()])
def test_an_alignment_keeps_the_error_and_the_grade(result):
    assert f"{result:<60}" == f"{result:60}" == repr(result).ljust(60)
    assert f"{result:.>60}" == repr(result).rjust(60, ".")


def test_a_format_with_digits_gives_the_number_or_the_safe_ends():
    assert f"{GUESS:8.2f} {GUESS:+} {THIRDS:.2f}" == "    1.23 +1.23456 [0.33, 0.67]"


@pytest.mark.parametrize(
    ("found", "shown"),
    [
        (Enclosure(1, 1234), "[1, 1234]"),
        (Enclosure(0, Fraction(1, 10**7)), "[0.00000000, 0.00000010]"),
    ],
)
def test_an_enclosure_prints_plain_decimals(found, shown):
    assert repr(found) == f"{shown} (certified)"


@pytest.mark.parametrize(
    ("result", "typeset"),
    [
        (lib.value(2), r"1.25\ \text{(exact, rounded)}"),
        (
            Estimate(1, 2e-8, "numerical"),
            r"1.00000000 \pm 2 \times 10^{-8}\ \text{(numerical)}",
        ),
        (THIRDS, r"[0.33, 0.67]\ \text{(certified)}"),
        (
            records.limit(),
            r"[2.3054, 2.3072]\ \text{(sampled, 99.9}\%\text{ confidence)}",
        ),
    ],
)
def test_a_result_is_typeset(result, typeset):
    assert show.tex(result) == typeset
