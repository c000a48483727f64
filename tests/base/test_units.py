"""Histories and thresholds in the units of a distribution."""

import math

import numpy as np
import pytest
from scipy import stats

from robbins_lib import odds, threshold, value

OFFERS = stats.norm(300_000, 20_000)
LAWS = [
    OFFERS,
    stats.expon,
    stats.cauchy(),
    stats.beta(0.5, 3, loc=-2),
    stats.rv_histogram(([1, 0, 3], [0, 1, 2, 3]), density=False),
]


def best(count):
    return lambda rank: rank > count


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("side", ["smallest", "largest"])
@pytest.mark.parametrize("uniform", [[], [0.1], [0.9, 0.4]])
def test_it_is_the_uniform_game_in_other_units(law, side, uniform):
    quantile = law.ppf if side == "smallest" else law.isf
    given = {"history": quantile(uniform), "distribution": law, "best": side}
    assert threshold(4, **given) == pytest.approx(quantile(threshold(4, uniform)))
    found = value(4, **given)
    assert abs(found - value(4, uniform)) <= found.error < 1e-7
    if uniform:
        chances = zip(odds(4, **given).ranks, odds(4, uniform).ranks, strict=True)
        assert all(abs(ours - plain) <= ours.error for ours, plain in chances)


def test_real_offers_played_by_the_thresholds_earn_the_value():
    games, given = 1500, {"distribution": OFFERS, "best": "largest"}
    ranks = []
    for row in OFFERS.rvs((games, 3), random_state=1):
        kept = next(x for k, x in enumerate(row) if x >= threshold(3, row[:k], **given))
        ranks.append((row >= kept).sum())
    assert abs(np.mean(ranks) - value(3)) < 4 * stats.sem(ranks)


def test_the_largest_of_uniform_draws_is_the_mirror_image():
    assert threshold(3, [0.8], best="largest") == pytest.approx(1 - threshold(3, [0.2]))
    assert value(3, [0.8], best="largest").value == pytest.approx(value(3, [0.2]).value)
    assert threshold(2, [0.3], best="largest") == 0


def test_a_stuck_threshold_is_the_past_value_itself():
    given = {"distribution": OFFERS, "best": "largest"}
    assert threshold(4, [295_001, 280_000], **given) == 295_001
    assert threshold(2, [295_001], **given) == -math.inf


@pytest.mark.parametrize("far", [9, 30, 1e3])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("n", [4, 7, 12])
def test_far_tails_keep_their_order(far, sign, n):
    given = {"distribution": stats.norm, "best": "largest" if sign > 0 else "smallest"}
    good = [sign * far * factor for factor in (1.2, 1, 1.1)][: n - 2]
    assert threshold(n, good, loss=best(1), **given) == good[0]
    assert threshold(n, good, loss=best(2), **given) == sorted(good, key=abs)[-2]
    if n < 12:  # Anything but the worst will do.
        bad = [-each for each in good]
        assert threshold(n, bad, loss=best(n - 1), **given) == bad[0]


def test_far_tails_keep_their_digits():
    tail = math.erfc(20 / math.sqrt(2)) / 2
    given = {"distribution": stats.norm(), "best": "largest"}
    found = value(2, [-20], loss=[0, 1], **given)
    assert abs(found - tail) <= found.error < 1e-10 * tail
    assert odds(2, [20], **given).ranks[0].value == pytest.approx(
        tail, rel=1e-12, abs=0
    )


@pytest.mark.parametrize("far", [1e2, 1e4, 1e6])
def test_the_error_covers_a_tail_that_scipy_finds_by_subtraction(far):
    found = odds(2, [far], distribution=stats.fisk(3), best="largest").ranks[0]
    assert abs(found - 1 / (1 + far**3)) <= found.error < 1e-14


def test_a_tail_too_small_for_a_float_can_still_be_beaten():
    stops = odds(4, [-50], distribution=stats.norm, loss=best(1)).stops
    assert stops[-1].value == 1
    assert all(chance.grade == "numerical" for chance in stops[1:])


def test_round_offers_tie_as_their_chances_do():
    given = {"loss": [0, 1, 1, 2], "distribution": stats.uniform(0, 100)}
    assert threshold(4, [10, 90], **given) == 90
    assert odds(4, [10, 90], **given).stops[2].value == 0.9


def test_a_tolerance_covers_the_doubt_in_the_tails():
    with pytest.raises(ValueError, match=r"^tol must be"):
        value(5, [3e5], distribution=OFFERS, tol=5e-12)
    for tol in (3e-11, 1e-6):
        assert value(5, [3e5], distribution=OFFERS, tol=tol).error <= tol


def test_the_end_of_the_support_is_in_it_as_typed():
    assert value(4, [0.8], distribution=stats.uniform(0.1, 0.7)) == value(4, [1])


@pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="they came in scipy 1.16")
def test_scipys_newer_distributions_serve_too():
    newer = stats.Normal(mu=300_000, sigma=20_000)
    for side in ("smallest", "largest"):
        assert threshold(4, [3e5], distribution=newer, best=side) == pytest.approx(
            threshold(4, [3e5], distribution=OFFERS, best=side)
        )
    transformed = [
        (stats.truncate(stats.Normal(), 0, 3), stats.truncnorm(0, 3)),
        (stats.exp(stats.Normal()), stats.lognorm(1)),
    ]
    for pair in transformed:
        ours, older = (value(4, [0.7], distribution=law) for law in pair)
        assert abs(ours - older) <= ours.error < 1e-10
    with pytest.raises(TypeError, match=r"^distribution must be given its parameters"):
        value(4, distribution=stats.Normal)
    with pytest.raises(ValueError, match=r"^distribution .* ties change the game"):
        value(4, distribution=stats.Binomial(n=5, p=0.5))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"history": [310_000]}, "history values .* not 310000.*distribution="),
        ({"history": [310_000], "best": "largest"}, "history values .*distribution="),
        ({"history": [-1], "distribution": stats.expon}, r"history .*support.*not -1"),
        ({"history": [math.inf], "distribution": OFFERS}, "history values .* finite"),
        ({"history": [math.nan], "distribution": OFFERS}, "history values .* finite"),
        ({"history": ["1"], "distribution": OFFERS}, "history values must be real"),
        ({"history": range(10**9), "distribution": OFFERS}, "history is too long"),
        ({"distribution": stats.poisson(1e6)}, "distribution .* ties change the game"),
        ({"distribution": stats.poisson}, "distribution .* ties change the game"),
        ({"distribution": stats.rv_discrete(values=([1, 2], [0.5, 0.5]))}, ".* ties"),
        ({"distribution": stats.gamma}, "distribution must be given its parameters"),
        ({"distribution": stats.norm(0, -1)}, "distribution must have one valid"),
        ({"distribution": stats.norm([0, 1])}, "distribution must have one valid"),
        ({"distribution": stats.norm(0, math.inf)}, "distribution must have one valid"),
        ({"distribution": stats.norm("a")}, "distribution must have one valid"),
        ({"distribution": "norm"}, "distribution must be a continuous one"),
        ({"distribution": stats.multivariate_normal([0, 0])}, "distribution must be"),
        ({"best": "highest"}, 'best must be "smallest" or "largest"'),
        ({"best": max}, "best must be"),
    ],
)
def test_bad_input_is_refused_by_name(given, words):
    for call in (value, threshold, odds):
        with pytest.raises((TypeError, ValueError), match=f"^{words}"):
            call(4, **given)
