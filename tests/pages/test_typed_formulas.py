"""The formulas typed in chapters 1 to 7 are read, and compared with derived ones."""

import random
import re
from contextlib import suppress
from functools import cache, partial

import pytest
import sympy as sp
from lark import LarkError

from robbins_lib import exact, threshold, value
from robbins_lib.game import last_draw_cost, stop_cost, stop_line

from .reading import DISPLAYED, NOTEBOOKS, each, inline_formulas, output_text, prose
from .tex import names, parse
from .tex import value as worked_out

CORE = NOTEBOOKS[:7]
STICKS = r"h_2 = x_1 \quad\text{exactly when}"
KINDS = {"sum", "product", "power", "root"}


class History(tuple):
    def __add__(self, draw):
        return History([*self, draw])


def best(m, *history):
    history = history[0] if isinstance(history[0], History) else history
    return value(len(history) + m, history).value


def stop(history, x, m):
    return stop_cost(history if isinstance(history, History) else [history], x, int(m))


def slope(function, at):
    return (function(at + 1e-6) - function(at - 1e-6)) / 2e-6


def cost_of_threshold(history, h):
    point = dict(zip(exact.ordered_symbols(len(history)), sorted(history), strict=True))
    parabola = exact.parabolas(len(history))[sum(past < h for past in history)]
    return float(parabola.subs(point).subs(exact.h, h))


def regret(history, m, x):
    return stop(history, x, m) - best(m - 1, history + x)


def position(history, m, x):
    """What the symbols mean when x is on view, the first of m draws that are left."""
    history = History(history)
    n = len(history) + m
    G = partial(cost_of_threshold, history)
    return {
        **{f"x_{k}": past for k, past in enumerate(history, 1)},
        **{f"g_{k}": partial(best, k) for k in (1, 2, 3)},
        **{"S": history, "m": m, "x": x, "h": x, "h_1": threshold(n), "G": G},
        "g_m": partial(best, m),
        "g_{m-1}": partial(best, m - 1),
        "G'": partial(slope, G),
        "D": partial(regret, history, m),
        "v": lambda n: value(int(n)).value,
        r"\stop": stop,
        r"\min": min,
    }


def four_draws(x1):
    def h2(first):
        return threshold(4, [first])

    return position([x1], 3, 0) | {
        "h_2": h2,
        "h_2'": partial(slope, h2),
        # The two partial derivatives, on the curve.
        "D_1": slope(lambda first: regret(History([first]), 3, h2(x1)), x1),
        "D_2": slope(partial(regret, History([x1]), 3), h2(x1)),
        # Cardano's identity holds for any two numbers.
        **{r"\alpha_1": x1, r"\alpha_2": 0.77, "y": 0.77 - x1},
    }


EXAMPLE = [0.3, 0.7]
DRAWS = [0.15, 0.55, 0.85]
POINTS = {
    "01": [(position, EXAMPLE, 2, x) for x in DRAWS],
    "02": [(position, [], 2, x) for x in DRAWS],
    "03": [(position, [first], 2, x) for first in EXAMPLE for x in DRAWS],
    "04": [(position, EXAMPLE[::way], 2, x) for way in (1, -1) for x in DRAWS],
    "05": [(four_draws, x1) for x1 in (0.05, 0.2, 0.5, 0.7, 0.95)],
    "06": [(four_draws, x1) for x1 in (0.2, 0.7)],
}


@cache
def points(path):
    return [meanings(*where) for meanings, *where in POINTS[path.name[:2]]]


def is_right(path, tex):
    formula = parse(tex.replace(STICKS, ""))
    if STICKS not in tex:
        # The formulas for any m are tried with another m too.
        more = [position([0.3], 3, 0.55)] if "m" in names(formula) else []
        return min(worked_out(formula, at) for at in points(path) + more)
    # The one inequality is a condition: it must hold just where the threshold sticks.
    return all(
        worked_out(formula, position([x1], 3, 0)) == (threshold(4, [x1]) == x1)
        for x1 in (k / 200 for k in range(201))
    )


def with_one_slip(tex):
    """The formula with each coefficient in turn raised by one, or a sign changed."""
    for found in re.finditer(r"(?<![_\d])\d(?!\d*\}\s*$)(?!\.)|(?<= )[-+]", tex):
        wrong = {"+": "-", "-": "+"}.get(found[0]) or str((int(found[0]) + 1) % 10)
        yield tex[: found.start()] + wrong + tex[found.end() :]


def displayed(path):
    return [re.sub(r"\\tag\{.*\}", "", tex) for tex in DISPLAYED.findall(prose(path))]


@each(CORE)
def test_displayed_formulas_are_true(path):
    assert [tex for tex in displayed(path) if not is_right(path, tex)] == []


@pytest.mark.very_slow
@each(CORE)
def test_no_slip_in_a_displayed_formula_would_pass(path):
    passed = []
    for tex in (wrong for right in displayed(path) for wrong in with_one_slip(right)):
        # A slip may also ask for something meaningless, such as a draw above 1.
        with suppress(ValueError, KeyError):
            passed += [tex] * is_right(path, tex)
    assert passed == []


class Anywhere(dict):
    """A point at which different formulas have different values."""

    def __missing__(self, name):
        return random.Random(name).uniform(0.1, 0.2)


def fingerprint(part):
    return round(worked_out(part, Anywhere()), 10)


def printed(path):
    """Every sum, product, power and root in the chapter's outputs."""
    text, found = output_text(path), set()
    for tex in [*DISPLAYED.findall(text), *inline_formulas(text)]:
        for side in re.split(r"=|\\approx|\\Rightarrow|\\\\\[\w+\](?!&\\quad)", tex):
            with suppress(LarkError, ValueError, TypeError):
                parts = parse(side).iter_subtrees()
                found |= {fingerprint(p) for p in parts if p.data in KINDS}
    return found


def algebra(path):
    """The sides of inline formulas that have a coefficient, and a draw or a root."""
    for tex in inline_formulas(prose(path)):
        for side in re.split(r"=|<|>|\\(?:le|ge|approx)\b", tex):
            plain = re.sub(r"(?<=x)_\d|\\sqrt", "x", side)
            if re.fullmatch(r"(?=.*\d)(?=.*[a-z])[-+/^(){} \dxhsmny]+", plain):
                yield side.strip()


def is_root(part):
    return part.is_Pow and part.exp == sp.S.Half


def derived():
    """By chapter, what the prose has and no output does."""
    at = Anywhere()
    x, x1, x2, s, m, n, h = (at[name] for name in ["x", "x_1", "x_2", *"smnh"])
    beats = [last_draw_cost([past]) - 1 for past in (s, x1, x2)]
    unseen = stop_line(0, x, m) - 1
    [_, stuck, _] = exact.second_draw(3).cost
    h2 = exact.second_draw(4).threshold
    [pole] = sp.solve(sp.denom(h2[3].formula))
    [root], [last_root] = (h2[piece].formula.find(is_root) for piece in (4, 5))
    cubed, squared, *_ = sp.Poly(exact.first_draw(4).equation).all_coeffs()
    unshifted = (at["y"] - squared / 3) / cubed
    [centre] = sp.solve(last_root.base.diff())
    return {
        "01": [*beats, unseen, unseen / x, stop_line(0, x, n), stop_line(0, 1 / 2, n)],
        "02": beats,
        "03": [*beats, stuck.formula.subs(exact.x1, h) - stop_line(0, h, 3)],
        "06": [pole - x1, root.subs(exact.x1, x1), x1 - centre, unshifted],
    }


@each(CORE)
def test_inline_algebra_is_derived(path):
    others = derived().get(path.name[:2], [])
    known = printed(path) | {round(float(x), 10) for x in others}
    sides = algebra(path)
    assert [x for x in sides if fingerprint(parse(x).children[0]) not in known] == []


@each(CORE[1:3])
def test_inline_results_are_true(path):
    found = [
        x for x in inline_formulas(prose(path)) if re.match(r"(v\(\d\)|h_1) = ", x)
    ]
    assert found
    assert [tex for tex in found if not is_right(path, tex)] == []
