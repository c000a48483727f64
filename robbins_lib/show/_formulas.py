"""Displayed formulas."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy as sp
from IPython.display import Math

from .._base.bounds import Interval
from .._base.estimate import Estimate
from ._printer import bracketed, limits, terms, tex, with_signs
from ._width import filled, width

# In digits: what a phone shows in type of a readable size.
_LINE = 54
_NEW_LINE = r"\\[6pt]"


class _Formula(Math):
    def _repr_latex_(self) -> str:
        # Math's own $...$ would make it inline maths, which cannot carry a number.
        return f"$${self.data}$$"


def _formula(body: str, number: str | None) -> Math:
    tag = rf"\tag{{{number}}}" if number else ""
    return _Formula(body + tag)  # type: ignore[no-untyped-call]


def _aligned(lines: Sequence[str], number: str | None) -> Math:
    body = _NEW_LINE.join(lines)
    return _formula(rf"\begin{{aligned}}{body}\end{{aligned}}", number)


def _chain(
    name: str, stages: Sequence[Any], places: int | None, indent: int
) -> list[str]:
    """The lines of name = stage = stage, with ``indent`` digits left of the sign."""
    room, sides = _LINE - indent - 3, []
    for stage in stages:
        first, *others = filled(terms(stage), room)
        sign = r"\approx" if isinstance(stage, sp.Float) else "="
        side = [f"{sign} {first}", *(rf"\quad {{}}{line}" for line in others)]
        if side not in sides:
            sides.append(side)
    if places is not None and not isinstance(stages[-1], Estimate | Interval):
        sides.append([rf"\approx {sp.N(stages[-1], 30):.{places}f}"])
    lines: list[str] = []
    for side in sides:
        # A short last step needs no line of its own.
        follows = lines and side is sides[-1] and not lines[-1].startswith(r"\quad")
        if follows and len(side) == 1 and width(f"{lines[-1]} {side[0]}") <= room:
            lines[-1] += f" {side[0]}"
        else:
            lines += side
    return [f"{name} &{lines[0]}", *(f"&{line}" for line in lines[1:])]


def equations(
    named: Mapping[str, Any], *, places: int | None = None, number: str | None = None
) -> Math:
    r"""One equation for each TeX name, followed by its decimal if ``places`` is set.
    A tuple of equal things is printed as in ``steps``.

    >>> print(equations({"h": sp.sqrt(2)}, places=3).data)
    \begin{aligned}h &= \sqrt{2} \approx 1.414\end{aligned}
    """
    indent, lines = max((width(str(name)) for name in named), default=0), []
    for name, right in named.items():
        stages = right if isinstance(right, tuple) else [right]
        lines += _chain(name, stages, places, indent)
    return _aligned(lines, number)


def steps(
    name: str, *stages: Any, places: int | None = None, number: str | None = None
) -> Math:
    r"""A chain of equal things. A list is a sum in that order, and a string is TeX.

    >>> print(steps("v", [1, sp.Rational(1, 4)], sp.Rational(5, 4)).data)
    \begin{aligned}v &= 1 + \frac{1}{4} = \frac{5}{4}\end{aligned}
    """
    if not stages:
        raise ValueError("steps needs at least one stage after the name")
    return equations({name: stages}, places=places, number=number)


def _between_limits(integral: sp.Integral) -> str:
    [(variable, *ends)] = integral.limits
    primitive = sp.integrate(integral.function, variable)
    if primitive.is_polynomial(variable):
        primitive = sp.Poly(primitive, variable)
    return rf"\left[{tex(primitive)}\right]{limits(ends)}"


def worked(
    name: str,
    *parts: sp.Expr,
    antiderivatives: bool = False,
    places: int | None = None,
    number: str | None = None,
) -> Math:
    r"""A sum of ``Integral`` or ``Subs`` parts, then their values, then the total.

    >>> x = sp.Symbol("x")
    >>> print(worked("v", sp.Integral(2 * x, (x, 0, 1))).data)
    \begin{aligned}v &= \int_{0}^{1} 2 x\, dx = 1\end{aligned}
    """
    if not parts:
        raise ValueError("worked needs at least one part after the name")
    values = [sp.expand(part.doit()) for part in parts]
    stages: list[Any] = [list(parts)]
    if antiderivatives:
        stages.append([_between_limits(part) for part in parts])
    if len(parts) > 1:
        stages.append([bracketed(v) if len(terms(v)) > 1 else v for v in values])
    return steps(name, *stages, sp.Add(*values), places=places, number=number)


def solved(
    equation: sp.Basic,
    name: str,
    *roots: sp.Expr,
    places: int | None = None,
    number: str | None = None,
) -> Math:
    r"""An ``Eq``, or an expression set to zero, and under it the solutions given.

    >>> x = sp.Symbol("x")
    >>> print(solved(sp.Eq(2 * x, 6), "x", 3).data)
    \begin{gathered}2 x = 6\\[6pt]\Rightarrow\quad x = 3\end{gathered}
    """
    left, right = equation.args if isinstance(equation, sp.Eq) else (equation, 0)
    first, *others = terms(right)
    lines = filled([*terms(left), f"= {first}", *others], _LINE)
    for root in roots:
        lead = r"\Rightarrow" if root is roots[0] else r"\text{or}"
        decimal = "" if places is None else rf" \approx {sp.N(root, 30):.{places}f}"
        lines.append(rf"{lead}\quad {name} = {tex(root)}{decimal}")
    body = _NEW_LINE.join(f"{{}}{line}" if line[0] in "+-=" else line for line in lines)
    return _formula(rf"\begin{{gathered}}{body}\end{{gathered}}", number)


def cases(name: str, formulas: Mapping[str, Any], *, number: str | None = None) -> Math:
    r"""A function with one formula for each TeX condition.

    >>> print(cases("h", {"x < 1": 2}).data)
    h = \begin{cases}\displaystyle 2 & x < 1\end{cases}
    """
    rows = (rf"\displaystyle {tex(f)} & {where}" for where, f in formulas.items())
    body = r"\\[10pt]".join(rows)
    return _formula(rf"{name} = \begin{{cases}}{body}\end{{cases}}", number)


def long_sum(name: str, parts: Iterable[Any], *, number: str | None = None) -> Math:
    r"""An equation whose right side is the sum of ``parts``, each on a new line.

    >>> print(long_sum("v", [1, -sp.pi]).data)
    \begin{aligned}v ={}& 1\\[6pt]&- \pi\end{aligned}
    """
    room = _LINE - width(name) - 3
    lines = (line for part in parts for line in filled(terms(part), room))
    first, *others = with_signs(lines)
    return _aligned([f"{name} ={{}}& {first}", *(f"&{x}" for x in others)], number)
