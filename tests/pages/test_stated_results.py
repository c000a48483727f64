"""Each figure in a Markdown page is worked out here from the result that it states.

A claim is a run of numbers, which the page must have in that order, in whatever words.
Every decimal, fraction, power or number with a comma must belong to a claim. The
examples between fences are run by other tests.
"""

import math
import re
from decimal import Decimal
from fractions import Fraction

import headlines
import pytest

import robbins_lib as lib
from robbins_lib import (
    _answers,
    _poisson_proof,
    counting,
    numerical,
    quadrature,
    records,
)
from robbins_lib._base import limits, loss, tails
from robbins_lib._base.limits import LONGEST_GAME, LONGEST_HISTORY, MOST_TO_COME
from robbins_lib._base.limits import MOST_TO_COME_IF_LEVEL as IF_LEVEL
from robbins_lib._sampling import brackets
from robbins_lib.boxes import _plan, _suggested, _tables
from robbins_lib.exact import _symbols

from .reading import APPENDICES, CHAPTERS, ROOT, each, output_text, prose

FIGURE = re.compile(r"10\^\{?\d+\}?|\d*\.\d+|\d+/\d+|\d+e-?\d+|\d+,\d{3}")
NUMBER = re.compile(rf"{FIGURE.pattern}|\d+")
NO_RESULT = re.compile(
    r"```.*?```|`[^`]*`|\[[^][]*\]\([^)]*\)|Python 3\.\d+( to 3\.\d+)?", re.DOTALL
)
LONGEST = f"{LONGEST_GAME:,}"


def down(number, places):
    return Decimal(math.floor(Fraction(number) * 10**places)).scaleb(-places)


def up(number, places):
    return -down(-number, places)


def short(number):
    return f"{number:.0e}".replace("e-0", "e-")


def power(number):
    digits = round(math.log10(number))
    assert 10**digits == number
    return f"10^{digits}" if digits < 10 else f"10^{{{digits}}}"


def stored(chapter, pattern):
    """What takes seconds is read from the chapter's output, which nbval checks."""
    [path] = CHAPTERS.glob(f"{chapter}-*.ipynb")
    [found] = re.findall(pattern, output_text(path))
    return found


def refused_below(call, *arguments):
    with pytest.raises(ValueError, match="within reach") as refusal:
        call(*arguments)
    return short(float(re.search(r"at least (\S+),", str(refusal.value))[1]))


def small_games():
    forgetful = Fraction(lib.memoryless_value(2)).limit_denominator()
    best = lib.exact_threshold(2, 1), lib.exact_value(2)
    yield 2, *best, forgetful, lib.ranks_only_value(2)
    for n in (3, 4):
        decimals = lib.threshold(n), lib.value(n).value, lib.memoryless_value(n)
        yield n, *(f"{x:.6f}" for x in decimals), lib.ranks_only_value(n)


def memoryless_limit():
    return stored(14, r"\| as needed \| (\S+) \| (\S+) \|")


def readme():
    yield from small_games()
    yield 5, stored(11, r"v\(5\) &\\approx (\d\.\d{20})")
    ten = records.value(10)
    places = -Decimal(short(ten.error)).adjusted()
    yield 10, f"{ten.value:.{places}f}", short(ten.error)
    sampled = records.limit()
    yield *sampled.decimals(), f"{100 * sampled.confidence:.1f}"

    v = records.limit_enclosure()
    least, most = map(Fraction, memoryless_limit())
    yield down(v.lower, 3), up(v.upper, 3)
    yield down(least, 9), up(most, 9), down(least - v.upper, 3)

    yield MOST_TO_COME, LONGEST_HISTORY
    yield limits.MOST_TO_COME_WITH_A_LOSS, limits.LONGEST_HISTORY_WITH_A_LOSS
    yield f"{IF_LEVEL[2]:,}", IF_LEVEL[3], limits.MOST_TO_COME_FOR_ODDS
    grid_gb = math.ceil(8 * limits.MOST_ENTRIES / 1e9)
    yield grid_gb, limits.MOST_BYTES_IN_A_PROOF // 10**9, LONGEST


def library():
    # The even grid is the finer after so many values, wherever they lie.
    history = [k / 101 for k in range(1, 101)]
    for m in range(5, MOST_TO_COME + 1):
        quick = numerical._reach([], m, numerical._quick_entries([]))
        yield (
            m,
            short(max(quick, numerical._DEFAULT_TOLERANCE)),
            refused_below(lambda m: numerical.value(m, tol=0), m),
            refused_below(lambda m: numerical.value(m + 100, history, tol=0), m),
            refused_below(lib.enclose, m, 0),
        )

    games = f"{brackets._FEWEST_GAMES:,}", power(brackets._MOST_SAMPLED_GAMES)
    yield *games, power(brackets._MOST_SAMPLED_DRAWS), *games
    yield (short(tails._TRUST),)
    yield (power(loss._LARGEST_LOSS),)
    yield (f"{limits.LONGEST_GAME_WITH_A_LOSS:,}",)
    # tests/test_losses_on_grids.py holds the long games to this error.
    yield 2, f"{IF_LEVEL[2]:,}", "0.0001", 3, IF_LEVEL[3], "0.0001"
    yield limits.MOST_TO_COME_WITH_A_LOSS, limits.LONGEST_HISTORY_WITH_A_LOSS
    yield (power(_symbols._LARGEST_RATIO),)
    yield (short(quadrature._ERROR),)
    yield (short(quadrature._NO_REGRET),)
    yield short(_answers._ROUGHEST_BY_QUADRATURE), short(_answers._ROUGHEST_ON_A_GRID)
    yield MOST_TO_COME + 1, LONGEST
    yield LONGEST, _suggested.COARSEST, _suggested.FINEST
    yield _plan.MOST_STAGES, f"{_plan.MOST_CELLS:,}", f"{_plan._MOST_POINTS:,}", 5
    yield (LONGEST,)  # for the built-in rules


def check_it_yourself():
    v = records.limit_enclosure()
    least, most = memoryless_limit()
    yield headlines.QUICK_BOUNDS
    yield 4, f"{lib.value(4):.6f}"
    yield least, most
    yield (up(v.upper, 4),)
    yield (down(v.lower, 4),)
    yield (down(Fraction(least) - v.upper, 3),)


def most_allowed(name, call, *arguments):
    with pytest.raises(ValueError, match=f"{name} must be from") as refusal:
        call(*arguments, **{name: 0})
    return int(re.findall(r"\d+", str(refusal.value))[1])


def depth(counted, unit=100):
    """The page rounds each count of roundings up."""
    return unit * math.ceil(counted / unit)


def technical_notes():
    terms, deepest = _poisson_proof._TERMS, 10**8
    assert _poisson_proof.proved(1) == 1 + Fraction(2, deepest)
    cells = most_allowed("cells", lib.limit_upper_bound, 1)
    periods = most_allowed("periods", lib.limit_upper_bound, 1)
    in_a_band = most_allowed("cells", counting.upper_bound)
    assert periods == most_allowed("periods", counting.upper_bound)

    term, chance = depth(2 * terms), 1500
    assert term + (term + terms) + 1 <= chance
    some_point = depth(chance + terms)
    q = depth(chance + some_point + 1)
    period = depth(q + 2 * (cells + 1) + 6)
    assert periods * period < deepest
    for number in cells, chance, some_point, depth(some_point + 6), q, period, periods:
        yield (f"{number:,}",)

    surplus = depth(some_point + terms)
    mean = depth(surplus + 53)
    play, raise_ = depth(3 * mean + chance + 2), depth(mean + 100 + 34 + 5)
    raises = 5 * in_a_band
    assert 10 + periods * play + raises * raise_ < deepest
    for number in some_point, surplus, mean, play, raise_:
        yield (f"{number:,}",)
    yield [f"{number:,}" for number in (periods, in_a_band, raises, play, raise_)]

    yield from [(power(deepest),)] * 4
    magnified, operations = 10, 20
    yield power(10**magnified), power(10**operations), 10, 307 - magnified - operations
    yield from rounding_in_the_lower_bound()


def rounding_in_the_lower_bound():
    n, stages, cells = LONGEST_GAME, _plan.MOST_STAGES, _plan.MOST_CELLS
    yield LONGEST, stages, f"{cells:,}"
    phi, weight = 3 * n, depth(6 * n + 1, 10_000)
    w, blend, slope = phi + stages + 40 + 5 * n, weight + phi + 2, weight + n + 4
    counts = phi, w, weight, blend, slope
    for counted in counts:
        yield (f"{depth(counted, 10_000):,}",)
    players = 2 * stages * cells
    yield (power(players),)
    pieces = stages + 33 + cells + 2
    yield (f"{depth(2 * pieces + 3, 1000):,}",)
    assert 1e-10 < max(*counts, players) * 2.0**-53 < _tables.MARGIN / 5
    yield power(10**10), power(round(1 / _tables.MARGIN))
    yield (power(round(1 / Fraction(str(_tables.TINY)))),)


CLAIMS = {
    "README": readme,
    "library": library,
    "check-it-yourself": check_it_yourself,
    "technical-notes": technical_notes,
}


def faults(text, claims):
    """The claims that the text lacks, and the figures that no claim accounts for."""
    numbers = " ".join(["", *NUMBER.findall(NO_RESULT.sub(" ", text)), ""])
    missing = []
    for run in claims:
        spelt = " ".join(["", *map(str, run), ""])
        if spelt not in numbers:
            missing.append(run)
        numbers = numbers.replace(spelt, " | ", 1)
    return missing, FIGURE.findall(numbers)


@each([ROOT / "README.md", ROOT / "CONTRIBUTING.md", *APPENDICES])
def test_every_figure_is_the_result_that_it_states(path):
    assert faults(prose(path), CLAIMS.get(path.stem, list)()) == ([], [])


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("2.294 to 2.308", "2.305 to 2.308"),
        ("2.294 to 2.308", "2.295 to 2.308"),
        ("2.294 to 2.308", "2.308 to 2.294"),
        ("15/8", "17/8"),
        ("4e-5", "3e-5"),
        ("1.79130", "1.791301"),
        ("15/8", "15/8, or 0.018"),
    ],
)
def test_a_wrong_or_a_stray_figure_is_seen(right, wrong):
    text = prose(ROOT / "README.md")
    assert faults(text.replace(right, wrong), readme()) != faults(text, readme())
