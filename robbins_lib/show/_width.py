"""How wide TeX will be, roughly, in digits."""

import re
from collections.abc import Iterable

_SPELLED = [
    (r"\\left\((?=[^()]*\\frac)", "00"),
    (r"(_\{\d\})\^\{\d\}", r"\1"),
    (r"\\(left|right|big[lr]|Big[lr]|displaystyle|text|[,;])", ""),
    (r"\\(int|log|sinh|approx|le|quad|Rightarrow)(?![a-z])", "000"),
    (r"\\(?!frac|sqrt)[a-zA-Z]+", "0"),
    (r" ?[-+=] ", "000"),
    (r"\s", ""),
]
_INNERMOST = re.compile(
    r"\\frac\{([^{}]*)\}\{([^{}]*)\}|(\\sqrt(?:\[\d\])?|[_^])\{([^{}]*)\}"
)


def _filler(group: re.Match[str]) -> str:
    over, under, kind, inside = group.groups()
    if kind is None:
        return "0" * (max(len(over), len(under)) + 1)
    return "0" * (round(0.7 * len(inside)) if kind in "_^" else len(inside) + 2)


def width(tex: str) -> int:
    for pattern, filler in _SPELLED:
        tex = re.sub(pattern, filler, tex)
    while (flatter := _INNERMOST.sub(_filler, tex)) != tex:
        tex = flatter
    return len(re.sub(r"[{}_^]", "", tex))


def filled(terms: Iterable[str], room: int) -> list[str]:
    """The terms of a sum, as many to a line as fit."""
    lines: list[str] = []
    for term in terms:
        if lines and width(f"{lines[-1]} {term}") <= room:
            lines[-1] += f" {term}"
        else:
            lines.append(term)
    return lines
