"""Results as LaTeX tables, for a paper."""

from collections.abc import Iterable, Mapping, Sequence

from ._base.checks import described
from ._base.estimate import Estimate, supported_digits
from ._base.odds import Odds, odds_grade, written_digits
from ._play.comparison import Score, headings

_COMMANDS = {
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
    "'": "textquotesingle",
    "`": "textasciigrave",
}
_ESCAPES = (
    {sign: rf"\{command}{{}}" for sign, command in _COMMANDS.items()}
    | {sign: rf"\{sign}" for sign in "#$%&_{}"}
    # The default font has no straight double quote.
    | {'"': r"\texttt{\char34}"}
    # Alone in a group, these start no ligature, and no argument of the row above.
    | {sign: f"{{{sign}}}" for sign in "-,[]*"}
)


def as_latex(result: Mapping[str, Score] | Odds) -> str:
    r"""The result of ``compare`` or of ``odds`` as a ``tabular``, which needs no
    package. Each number is rounded to its error, and a rule's name stays text.

    >>> from robbins_lib import odds
    >>> print(as_latex(odds(2)))
    \begin{tabular}{lll}
    \hline
    $k$ & chance of rank $k$ & of keeping draw $k$ \\
    \hline
    1 & $0.7500000000$ & $0.5000000000$ \\
    2 & $0.2500000000$ & $0.5000000000$ \\
    \hline
    \multicolumn{3}{l}{exact, rounded}
    \end{tabular}
    """
    match result:
        case Odds():
            pairs = enumerate(zip(result.ranks, result.stops, strict=True), 1)
            rows = [
                [str(k), *(_maths(written_digits(chance)) for chance in pair)]
                for k, pair in pairs
            ]
            top = ["$k$", "chance of rank $k$", "of keeping draw $k$"]
            return _tabular(top, rows, odds_grade(result))
        case Mapping() if result and all(isinstance(s, Score) for s in result.values()):
            columns = headings(result.values())
            rows = [
                [_text(name), *(_sampled(getattr(score, each)) for each in columns)]
                for name, score in result.items()
            ]
            note = "sampled, with one standard error"
            return _tabular(["rule", *columns.values()], rows, note)
    raise TypeError(f"result must come from compare or odds, not {described(result)}")


def _text(name: object) -> str:
    printable = (sign if sign.isprintable() else " " for sign in str(name))
    return "".join(_ESCAPES.get(sign, sign) for sign in printable)


def _sampled(mean: Estimate) -> str:
    return _maths(supported_digits(mean))


def _maths(digits: Iterable[str]) -> str:
    """A number and any error, such as ("0.25", "3e-07")."""
    parts = []
    for number in digits:
        first, _, power = number.partition("e")
        parts.append(rf"{first} \times 10^{{{int(power)}}}" if power else first)
    return "$" + r" \pm ".join(parts) + "$"


def _tabular(top: Sequence[str], rows: Iterable[Sequence[str]], grade: str) -> str:
    first, *others = (" & ".join(row) + r" \\" for row in (top, *rows))
    lines = [
        rf"\begin{{tabular}}{{{'l' * len(top)}}}",
        *(r"\hline", first, r"\hline", *others, r"\hline"),
        rf"\multicolumn{{{len(top)}}}{{l}}{{{grade}}}",
        r"\end{tabular}",
    ]
    return "\n".join(lines)
