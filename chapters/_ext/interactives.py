"""Bring still figures to life on the website.

A cell tagged ``play-NAME`` makes its page load ``_static/play/NAME.js``, which puts an
interactive in the place of the cell's picture. The scripts hold no mathematics of
the game: they call ``formulas.js``, which is written here from the library.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, SupportsFloat

import numpy as np
import sympy as sp
from browser_python import copy_python
from docutils import nodes
from numpy.polynomial.chebyshev import Chebyshev, cheb2poly
from own_rule import box_data
from sphinx.application import Sphinx

from robbins_lib import exact, exact_threshold, five_draws, threshold, value
from robbins_lib.exact._closed_forms import LONGEST_RULE, cost_formula, has_closed_form
from robbins_lib.figures import _maps, _style
from robbins_lib.game import stop_line
from robbins_lib.piecewise import Piece

TAG = "tag_play-"
PAST = sp.symbols(f"x1:{LONGEST_RULE}")
X = sp.Symbol("x")
FIT_DEGREE, FIT_TOLERANCE = 7, 1e-12


class _Code(str):
    """JavaScript, as opposed to text for it to quote."""


def _function(formula: sp.Expr, arguments: Iterable[sp.Symbol]) -> _Code:
    formula = sp.sympify(formula)
    # A long closed form would lose digits in floats.
    body = repr(float(formula.evalf(30))) if formula.is_number else sp.jscode(formula)
    return _Code(f"({', '.join(map(str, arguments))}) => {body}")


def _javascript(item: Any) -> str:
    if isinstance(item, Mapping):
        fields = (f"{json.dumps(str(key))}: {_javascript(item[key])}" for key in item)
        return "{" + ",\n".join(fields) + "}"
    if isinstance(item, list):
        return "[" + ",\n".join(map(_javascript, item)) + "]"
    return item if isinstance(item, _Code) else json.dumps(item)


def _in_past(formula: sp.Expr, passed: int) -> sp.Expr:
    """Rename the sorted history, whose symbols are not JavaScript names."""
    return formula.subs(zip(exact.ordered_symbols(passed), PAST, strict=False))


def _fitted(function: Callable[[float], SupportsFloat]) -> sp.Expr:
    """Five draws: a function of x1, as one polynomial for each smooth strip."""
    pieces = []
    for left, right in pairwise(five_draws.strip_edges()):
        at = np.vectorize(lambda x: float(function(x)))
        fit = Chebyshev.interpolate(at, FIT_DEGREE, domain=[left, right])
        shift, scale = fit.mapparms()
        terms = enumerate(cheb2poly(fit.coef))
        polynomial = sum(c * (shift + scale * PAST[0]) ** k for k, c in terms)
        pieces.append((polynomial, PAST[0] <= right if right < 1 else True))
    return sp.Piecewise(*pieces)


def _best_play(n: int, passed: int) -> tuple[sp.Expr, sp.Expr]:
    """The threshold and the best cost."""
    if has_closed_form(n, passed):
        return exact_threshold(n, passed + 1), cost_formula(n, passed)
    if passed == 0:
        return five_draws.first_draw()
    return (
        _fitted(lambda x: threshold(n, [x], tol=FIT_TOLERANCE)),
        _fitted(lambda x: value(n, [x], tol=FIT_TOLERANCE)),
    )


def _turn(n: int, passed: int) -> dict[str, _Code]:
    past = PAST[:passed]
    below = sum(sp.Piecewise((1, each < X), (0, True)) for each in past)
    turn, cost = _best_play(n, passed)
    return {
        "threshold": _function(turn, past),
        "value": _function(cost, past),
        "keep": _function(stop_line(below, X, n - passed), [X, *past]),
    }


def _last_choice(passed: int) -> dict[str, Any]:
    past = PAST[:passed]
    return {
        "parabolas": [
            _function(_in_past(parabola, passed), [exact.h, *past])
            for parabola in exact.parabolas(passed)
        ],
        "cases": [
            {
                "name": case.name,
                "margin": _function(_in_past(case.margin, passed), past),
            }
            for case in exact.last_choice(passed)
        ],
    }


def _side(piece: Piece) -> str:
    """Where a piece of h2 lies against the diagonal, which no piece crosses."""
    if piece.formula == exact.x1:
        return "stuck"
    middle = float(piece.left + piece.right) / 2
    return "above" if piece.formula.subs(exact.x1, middle) > middle else "below"


def _second_draw() -> dict[str, Any]:
    """Four draws: the pieces of h2, and the cost of keeping on each side of x1."""
    return {
        "pieces": [
            {"left": float(p.left), "right": float(p.right), "side": _side(p)}
            for p in exact.second_draw(4).threshold
        ],
        "keepBelow": _function(stop_line(0, X, 3), [X]),
        "keepAbove": _function(stop_line(1, X, 3), [X]),
    }


def _corners(strip: exact.Strip, segment: exact.Segment) -> list[tuple[float, float]]:
    """Anticlockwise from the bottom left."""
    across = [strip.left, strip.right, strip.right, strip.left]
    edges = [segment.bottom, segment.bottom, segment.top, segment.top]
    return [
        (float(x), float(edge.subs(exact.x1, x)))
        for x, edge in zip(across, edges, strict=True)
    ]


@cache
def formulas() -> str:
    """The script that defines ``FORMULAS``. Its functions take a sorted history."""
    exported = {
        "turns": {
            n: [_turn(n, passed) for passed in range(n)]
            for n in range(2, LONGEST_RULE + 1)
        },
        "lastChoice": {passed: _last_choice(passed) for passed in (1, 2)},
        "threeDrawEdges": [
            {"at": float(edge), "name": str(edge)}
            for edge in exact.second_draw(3).threshold.breakpoints
        ],
        "secondDraw": _second_draw(),
        "regions": [
            {"name": segment.region, "corners": _corners(strip, segment)}
            for strip in exact.strips(4)
            for segment in strip.segments
        ],
        "regionNames": _maps._NAME_PLACES,
        "ownRule": box_data(),
        "colors": {"keep": _style.KEEP, "pass": _style.PASS, **_style.TINT},
    }
    return f"// Written by the build.\nconst FORMULAS = {_javascript(exported)};\n"


def _load_scripts(
    app: Sphinx, name: str, template: str, context: Any, page: nodes.document | None
) -> None:
    wanted = [
        tag.removeprefix(TAG)
        for cell in (page.findall(nodes.container) if page else ())
        for tag in cell["classes"]
        if tag.startswith(TAG)
    ]
    if wanted:
        target = Path(app.outdir, "_static", "play", "formulas.js")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(formulas(), encoding="utf-8")
        shared = ["formulas", "drawing", "positions", "regions"]
        if "own-rule" in wanted:
            copy_python(target.with_name("pyodide"))
            shared.append("own-rule-editor")
        app.add_css_file("play/play.css")
        for script in [*shared, *sorted({*wanted})]:
            app.add_js_file(f"play/{script}.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-page-context", _load_scripts)
    return {"parallel_read_safe": True}
