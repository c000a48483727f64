"""Each figure in a Markdown page is written out here from the result that it states.

A decimal, a fraction, a power or a number with a comma must stand in one of these
phrases. The examples between fences are run by other tests.
"""

import math
import re
from decimal import Decimal
from fractions import Fraction

import headlines
import pytest

import robbins_lib as lib
from robbins_lib import numerical, published, quadrature, records
from robbins_lib.base import _loss
from robbins_lib.base._checks import _LONGEST_GAME, _LONGEST_HISTORY
from robbins_lib.base._limits import MOST_ENTRIES, MOST_TO_COME
from robbins_lib.long_games import _bracket, _parallel
from robbins_lib.play import _answers
from robbins_lib.proofs import _band, tokens
from robbins_lib.small_games.exact import _symbols

from .reading import APPENDICES, CHAPTERS, ROOT, each, output_text, prose

FIGURE = re.compile(r"\d*\.\d+|\d+/\d+|\d+e-?\d+|\d+,\d{3}|10\^\S+")
NO_RESULT = re.compile(
    r"```.*?```|`[^`]*`|\[[^][]*\]\([^)]*\)|Python 3\.\d+ to 3\.\d+|\(to 3\.\d+", re.S
)


def down(number, places):
    return Decimal(math.floor(Fraction(number) * 10**places)).scaleb(-places)


def between(bounds):
    return "{} to {}".format(*bounds.decimals())


def short(number):
    return f"{number:.0e}".replace("e-0", "e-")


def power(number):
    digits = round(math.log10(number))
    assert 10**digits == number
    return f"$10^{digits}$" if digits < 10 else f"$10^{{{digits}}}$"


def stored(chapter, pattern):
    """What takes seconds is read from the chapter's output, which nbval checks."""
    [path] = CHAPTERS.glob(f"{chapter}-*.ipynb")
    [found] = re.findall(pattern, output_text(path))
    return found


def claim(source, grade):
    wanted = ("v", source, grade)
    [found] = [c for c in published.CLAIMS if (c.quantity, c.source, c.grade) == wanted]
    return found


def refused_below(call, *arguments):
    with pytest.raises(ValueError, match="within reach") as refusal:
        call(*arguments)
    return short(float(re.search(r"at least (\S+),", str(refusal.value))[1]))


def small_games():
    forgetful = Fraction(lib.memoryless_value(2)).limit_denominator()
    best = f"{lib.exact_threshold(2, 1)} | {lib.exact_value(2)}"
    yield f"| 2 | {best} | {forgetful} | {lib.ranks_only_value(2)} |"
    for n in (3, 4):
        decimals = lib.threshold(n), lib.value(n).value, lib.memoryless_value(n)
        row = [n, *(f"{x:.6f}" for x in decimals), lib.ranks_only_value(n)]
        yield f"| {' | '.join(map(str, row))} |"


def readme():
    yield from small_games()
    twenty_places = stored(11, r"v\(5\) &\\approx (\d\.\d{20})")
    yield f"| v(5) | {twenty_places} |"
    ten = records.value(10)
    places = -Decimal(short(ten.error)).adjusted()
    yield f"| v(10) | {ten.value:.{places}f} ± {short(ten.error)} |"
    sampled = records.limit()
    yield f"| {between(sampled)} | sampled, at {sampled.confidence:.1%} confidence"

    v = records.limit_enclosure()
    least, most = map(Fraction, stored(14, r"\| as needed \| (\S+) \| (\S+) \|"))
    yield f"| v, Robbins' constant | {down(v.lower, 3)} to {-down(-v.upper, 3)} |"
    yield f"| V, with no memory | {down(least, 9)} to {-down(-most, 9)} |"
    yield f"what memory is worth | at least {down(least - v.upper, 3)} |"

    yield f"{MOST_TO_COME} draws to come, after at most {_LONGEST_HISTORY} passed"
    yield f"finest tolerances take up to {math.ceil(8 * MOST_ENTRIES / 1e9)} GB"
    yield f"the largest proofs {tokens._MOST_BYTES / 1e9:g} GB"
    yield f"go up to n = {_LONGEST_GAME:,}"


def library():
    yield f"{MOST_TO_COME} draws to come after at most {_LONGEST_HISTORY} values"
    yield f"keep a run under {math.ceil(8 * MOST_ENTRIES / 1e9)} GB"
    # The even grid is the finer after so many values, wherever they lie.
    history = [k / 101 for k in range(1, 101)]
    for m in range(5, MOST_TO_COME + 1):
        quick = numerical._reach([], m, numerical._quick_entries([]))
        limits = [
            short(max(quick, numerical._DEFAULT_TOLERANCE)),
            refused_below(lambda m: numerical.value(m, tol=0), m),
            refused_below(lambda m: numerical.value(m + 100, history, tol=0), m),
            refused_below(lib.enclose, m, 0),
        ]
        yield f"| {m} | {' | '.join(limits)} |"

    games = f"{_bracket._FEWEST_GAMES:,} | {power(_bracket._MOST_GAMES)}"
    yield f"| `n` | 1 | {_LONGEST_GAME:,} |"
    yield f"| `games` | {games}, and {power(_bracket._MOST_DRAWS)} draws in all |"
    yield f"| `poisson_games` | {games} |"
    yield f"Up to {_parallel._MOST_OUTSTANDING} batches"
    yield f"It takes n up to {_LONGEST_GAME:,}"
    yield f"at most {power(_loss._LARGEST)} in size"
    yield f"add up to at most {power(_symbols._LARGEST_RATIO)}"
    yield f"that error is {short(quadrature._ERROR)}"
    yield f"if it is under {short(quadrature._NO_REGRET)}"
    yield f"refuses an error over {short(_answers._ROUGHEST_FOR_A_LOSS)}"
    yield f"the first two take n up to {_LONGEST_GAME:,}"
    yield f"For N from {MOST_TO_COME + 1} to {_LONGEST_GAME:,}"
    with pytest.raises(ValueError, match="states must be from") as refusal:
        lib.lower_bound(3, states=0)
    least, most, _ = map(int, re.findall(r"\d+", str(refusal.value)))
    yield f"runs from {least:,} to {power(most)}"
    yield f"may have {_band._MOST_NODES:,} nodes"


def references():
    source = "Bruss and Ferguson 1993"
    yield f"their limit ${claim(source, 'proved').upper}$"
    yield f"the figure {claim(source, 'extrapolated').lower}"
    yield f"the upper bound {claim('Assaf and Samuel-Cahn 1996', 'numerical').upper}"
    theirs = claim("Goldenshluger and Malinovsky 2026", "numerical").upper
    yield f"{theirs}, and not {claim('Meier and Sögner 2017', 'numerical').upper}"


def check_it_yourself():
    v = records.limit_enclosure()
    least, most = stored(14, r"\| as needed \| (\S+) \| (\S+) \|")
    yield r"proves ${} \le v \le {}$".format(*headlines.QUICK_BOUNDS)
    yield rf"$v(4) \approx {lib.value(4):.6f}$"
    yield rf"$V \ge {least}$, $V \le {most}$"
    yield rf"$v \le {-down(-v.upper, 4)}$"
    yield rf"$v \ge {down(v.lower, 4)}$"
    yield rf"$V - v \ge {down(Fraction(least) - v.upper, 3)}$"


PHRASES = {
    "README": readme,
    "library": library,
    "references": references,
    "check-it-yourself": check_it_yourself,
}


def faults(text, phrases):
    """The phrases that the text lacks, and the figures that no phrase accounts for."""
    text, missing = " ".join(text.split()), []
    for phrase in phrases:
        text, count = re.subn(rf"{re.escape(phrase)}(?![.,]?\d)", " ", text, count=1)
        missing += [phrase] * (not count)
    return missing, FIGURE.findall(NO_RESULT.sub(" ", text))


@each([ROOT / "README.md", ROOT / "CONTRIBUTING.md", *APPENDICES])
def test_every_figure_is_the_result_that_it_states(path):
    assert faults(prose(path), PHRASES.get(path.stem, list)()) == ([], [])


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("2.248 to 2.308", "2.305 to 2.308"),
        ("2.248 to 2.308", "2.249 to 2.308"),
        ("15/8", "17/8"),
        ("4e-5", "3e-5"),
        ("1.79130", "1.791301"),
        ("are exact", "are exact to 0.018"),
    ],
)
def test_a_wrong_or_a_stray_figure_is_seen(right, wrong):
    text = prose(ROOT / "README.md")
    assert faults(text.replace(right, wrong), readme()) != faults(text, readme())
