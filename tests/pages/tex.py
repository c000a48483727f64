"""Read the book's TeX, and work it out in floats.

sympy's own reader knows neither the sums over a history nor `g_{m-1}(S + x)`.
"""

import math
import operator
import re
from collections import ChainMap
from functools import cache
from itertools import pairwise

from lark import Lark
from scipy.integrate import quad

GRAMMAR = r"""
chain: sum (RELATION sum)*
sum: SIGN? product (SIGN product)*
product: (factor | over)+
over: "/" factor
?factor: atom | atom "^" script -> power | atom "_+" -> positive_part
?script: NUMBER -> number | "{" sum "}"
?atom: NUMBER -> number
    | NAME -> name
    | "(" sum ("," sum)* ")" -> brackets
    | "\\frac" "{" sum "}" "{" sum "}" -> fraction
    | "\\sqrt" "{" sum "}" -> root
    | "\\sqrt[3]" "{" sum "}" -> cube_root
    | "\\int_" script "^" script sum DIFFERENTIAL -> integral
    | "\\sum_{s \\in S}" "(" sum ")" -> total
    | "\\#\\{s \\in S :" chain "\\}" -> count
RELATION: "=" | "<" | ">" | /\\(le|ge|approx)\b/
SIGN: "+" | "-"
NUMBER: /\d+(\.\d+)?/
DIFFERENTIAL.2: /d[xy](_\d)?/
NAME: /(\\(?!frac|sqrt|int|sum|[lg]e\b|approx)[a-zA-Z]+|[a-zA-Z])(_(\w|\{[^{}]*\}))?'?/
%ignore /\s+/
"""
PARSER = Lark(GRAMMAR, start="chain", parser="lalr")
SPELLINGS = [
    (r"\\(begin|end)\{\w+\}|\\tag\{.*?\}|\\\\(\[\w+\])?|&|\{\}", " "),
    (r"\\(left|right|[bB]ig[lr]|quad|displaystyle|[,;])", " "),
    (r"[\s.,]+$", ""),
    (r"\\tfrac", r"\\frac"),
    (r"\\frac(\d)(\d)", r"\\frac{\1}{\2}"),
    (r"\\sqrt(\d)", r"\\sqrt{\1}"),
    (r"(?<!\\int)_\{(\w)\}", r"_\1"),
    (r"\^(\d)", r"^{\1}"),
    (r"\\operatorname\{(\w+)\}", r"\\\1"),
    (r"\\partial (\w) / \\partial x_(\d)", r"\1_\2"),
]
RELATIONS = {
    "=": lambda a, b: math.isclose(a, b, abs_tol=1e-7),
    "<": operator.lt,
    ">": operator.gt,
    r"\le": operator.le,
    r"\ge": operator.ge,
}


@cache
def parse(tex):
    for pattern, plain in SPELLINGS:
        tex = re.sub(pattern, plain, tex)
    return PARSER.parse(tex)


def names(tree):
    return {str(found.children[0]) for found in tree.find_data("name")}


def _product(factors, meanings):
    """Things side by side are multiplied, unless the first is a function."""
    found = []
    for factor in factors:
        if found and callable(found[-1]):
            found[-1] = found[-1](*(value(x, meanings) for x in factor.children))
        else:
            found.append(value(factor, meanings))
    return math.prod(found[1:], start=found[0])


def value(tree, meanings):
    """A number, or for a chain of relations, whether they all hold."""

    def of(part, **more):
        return value(part, ChainMap(more, meanings) if more else meanings)

    match tree.data, tree.children:
        case "chain", parts:
            sides = pairwise(map(of, parts[::2]))
            return all(
                RELATIONS[r](*two) for r, two in zip(parts[1::2], sides, strict=True)
            )
        case "sum", parts:
            parts = parts if len(parts) % 2 == 0 else ["+", *parts]
            signed = zip(parts[::2], map(of, parts[1::2]), strict=True)
            first, *others = (-term if sign == "-" else term for sign, term in signed)
            return sum(others, first)
        case "product", factors:
            return _product(factors, meanings)
        case "number", [digits]:
            return float(digits)
        case "name", [name]:
            return meanings[str(name)]
        case "integral", [bottom, top, inside, dx]:
            ends = of(bottom), of(top)
            return quad(lambda x: of(inside, **{dx[1:]: x}), *ends, limit=200)[0]
        case "total" | "count", [inside]:
            return sum(of(inside, s=s) for s in meanings["S"])
    return {
        "brackets": lambda x: x,
        "over": lambda x: 1 / x,
        "fraction": operator.truediv,
        "power": operator.pow,
        "positive_part": lambda x: max(x, 0),
        "root": math.sqrt,
        "cube_root": math.cbrt,
    }[tree.data](*map(of, tree.children))
