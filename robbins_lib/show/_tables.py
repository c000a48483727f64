"""Tables and sentences, as Markdown."""

import re
from collections.abc import Iterable, Mapping, Sequence
from string import punctuation
from typing import TYPE_CHECKING, Any

import sympy as sp
from IPython.display import Markdown

from .._base.estimate import Estimate, with_error
from ._printer import terms, tex
from ._width import filled

if TYPE_CHECKING:  # It would load every rule.
    from .._play.comparison import Score

# In digits. A longer entry is set in parts, so that a narrow table can wrap it.
_PART = 20
# Markdown may give any punctuation but these two a meaning.
_ENTITIES = {ord(sign): f"&#{ord(sign)};" for sign in punctuation if sign not in "%,"}
_BAR = re.compile(r"(?<!\\)\|")


def inline(expression: Any) -> str:
    r"""A formula for a sentence or a heading.

    >>> print(inline(1 - sp.pi))
    $1 - \pi$
    """
    return f"${tex(expression)}$"


def text(sentence: str) -> Markdown:
    """A sentence of Markdown, to say what a result is."""
    return Markdown(sentence)


def _escaped(name: object) -> str:
    """Markdown that shows the name as it is."""
    escaped = str(name).translate(_ENTITIES)
    # MathJax reads the finished page, but pairs no delimiters across a tag.
    return re.sub("&#(36|92);", r"<span>\g<0></span>", escaped)


def _in_one_cell(entry: str) -> str:
    """A bar would end the cell, and a line break the row."""
    entry = re.sub(r"\$[^$]*\$", lambda maths: _BAR.sub(r"\\vert ", maths[0]), entry)
    return " ".join(_BAR.sub(r"\\|", entry).splitlines())


def _entry(entry: Any) -> str:
    if not isinstance(entry, sp.Basic):
        return _in_one_cell(str(entry))
    first, *others = filled(terms(entry), _PART)
    parts = [first, *(f"{{}}{part}" for part in others)]
    return _in_one_cell(" ".join(rf"$\displaystyle {part}$" for part in parts))


def table(headings: Sequence[str], rows: Iterable[Iterable[Any]]) -> Markdown:
    r"""A table in which sympy expressions are typeset, and the rest is Markdown.

    >>> print(table(["n", "v"], [[2, sp.pi]]).data)
    | n | v |
    | :-- | :-- |
    | 2 | $\displaystyle \pi$ |
    """
    lines = [headings, [":--"] * len(headings), *rows]
    return Markdown("\n".join(f"| {' | '.join(map(_entry, x))} |" for x in lines))


def estimate(number: Estimate) -> str:
    """A number with its error, for an entry of a table."""
    return with_error(number).replace(" ", "\N{NO-BREAK SPACE}")


def scores(
    named: Mapping[str, "Score"], columns: dict[str, str] | None = None
) -> Markdown:
    """The result of ``compare`` as a table, with one standard error on each entry.
    ``columns`` has a heading for each ``Score`` field to show. Two fit a phone.
    The rules' names are shown as they are, and not read as Markdown."""
    from .._play.comparison import headings

    columns = headings(named.values()) if columns is None else columns
    rows = []
    for name, score in named.items():
        entries = (with_error(getattr(score, field)) for field in columns)
        # The space before the sign may break, which lets a narrow table wrap.
        cells = [x.replace("± ", "±\N{NO-BREAK SPACE}") for x in entries]
        rows.append([_escaped(name), *cells])
    return table(["rule", *columns.values()], rows)
