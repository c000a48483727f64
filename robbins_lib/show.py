"""Typeset output for the chapters, the same on the site and in JupyterLab."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy as sp
from IPython.display import Markdown, Math

from .base._estimate import Estimate, with_error
from .play._comparison import Score

__all__ = ["equations", "estimate", "long_sum", "scores", "table"]


def _latex(expression: Any) -> str:
    return str(sp.latex(expression, inv_trig_style="power"))


def equations(named: Mapping[str, Any], *, places: int | None = None) -> Math:
    r"""One equation for each TeX name, followed by its decimal if ``places`` is set.

    >>> print(equations({"h": sp.sqrt(2)}, places=3).data)
    \begin{aligned}h &= \sqrt{2} \approx 1.414\end{aligned}
    """
    lines = []
    for name, expression in named.items():
        relation = r"\approx" if isinstance(expression, sp.Float) else "="
        line = f"{name} &{relation} {_latex(expression)}"
        if places is not None:
            line += rf" \approx {float(sp.N(expression, 30)):.{places}f}"
        lines.append(line)
    return _aligned(lines)


def long_sum(name: str, parts: Iterable[Any]) -> Math:
    r"""An equation whose right side is the sum of ``parts``, one to a line.

    >>> print(long_sum("v", [1, -sp.pi]).data)
    \begin{aligned}v ={}& 1\\[6pt]&- \pi\end{aligned}
    """
    first, *others = map(_latex, parts)
    signed = [part if part.startswith("-") else f"+ {part}" for part in others]
    return _aligned([f"{name} ={{}}& {first}", *(f"&{part}" for part in signed)])


def _aligned(lines: Sequence[str]) -> Math:
    return Math(r"\begin{aligned}" + r"\\[6pt]".join(lines) + r"\end{aligned}")


def table(headings: Sequence[str], rows: Iterable[Iterable[Any]]) -> Markdown:
    r"""A table in which sympy expressions are typeset, and the rest is Markdown.

    >>> print(table(["n", "v"], [[2, sp.pi]]).data)
    | n | v |
    | :-- | :-- |
    | 2 | $\displaystyle \pi$ |
    """

    def line(entries: Iterable[Any]) -> str:
        cells = (
            rf"$\displaystyle {_latex(entry)}$"
            if isinstance(entry, sp.Basic)
            else str(entry)
            for entry in entries
        )
        return f"| {' | '.join(cells)} |"

    return Markdown("\n".join(map(line, [headings, [":--"] * len(headings), *rows])))


def estimate(number: Estimate) -> str:
    """A number with its error, for an entry of a table."""
    return with_error(number).replace(" ", "\N{NO-BREAK SPACE}")


def scores(named: Mapping[str, Score]) -> Markdown:
    """The result of ``compare`` as a table, with one standard error on each entry."""
    return table(
        ["rule", "average rank", "behind the first", "share with rank 1", "value kept"],
        [
            [name, *map(estimate, [s.rank, s.behind, s.best, s.value])]
            for name, s in named.items()
        ],
    )
