"""Plays the reader's rule in the browser, so it may use only the standard library."""

import ast
import inspect
import io
import json
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from itertools import count, islice
from types import ModuleType
from typing import Any

Rule = Callable[[int, tuple[float, ...], float], bool]
Report = Callable[..., None]

_FILE = "<your rule>"
_FEWEST_GAMES = 100
_SECONDS_BETWEEN_REPORTS = 0.25
_MOST_PRINTED = 1000
_SCORERS = "simulate", "evaluate", "compare", "tally"


class Mistake(Exception):
    """One that Python itself would not notice."""


class _Output(io.TextIOBase):
    def __init__(self, report: Report) -> None:
        self._report, self._text = report, ""

    def write(self, text: str) -> int:
        if len(self._text) < _MOST_PRINTED:
            self._text = (self._text + text)[:_MOST_PRINTED]
            self._report(printed=self._text)
        return len(text)


class _OwnScopes(ast.NodeTransformer):
    """Feeds each comprehension from a generator, which has a scope of its own.

    Since 3.12, one that reuses the name x can hide an outer x from the rest of a nested
    function. That is CPython's bug 121377: delete this when Pyodide has the fix.
    """

    def visit_ListComp(self, node: ast.ListComp) -> ast.expr:
        self.generic_visit(node)
        return ast.List([ast.Starred(ast.GeneratorExp(node.elt, node.generators))])

    def visit_SetComp(self, node: ast.SetComp) -> ast.expr:
        self.generic_visit(node)
        return ast.Set([ast.Starred(ast.GeneratorExp(node.elt, node.generators))])

    def visit_DictComp(self, node: ast.DictComp) -> ast.expr:
        self.generic_visit(node)
        pairs = ast.GeneratorExp(ast.Tuple([node.key, node.value]), node.generators)
        # The reader may have a variable called dict.
        return ast.Call(ast.Attribute(ast.Dict([], []), "__class__"), [pairs], [])


def _uniform(state: int, step: int) -> Iterator[float]:
    """numpy's generator, PCG64, so that these are the games that the library plays."""
    while True:
        state = (state * 0x2360ED051FC65DA44385DF649FCCF645 + step) & (2**128 - 1)
        mixed, turn = (state >> 64 ^ state) & (2**64 - 1), state >> 122
        rotated = (mixed >> turn | mixed << 64 - turn) & (2**64 - 1)
        yield (rotated >> 11) / 2**53


def _library(thresholds: list[list[float]]) -> dict[str, Any]:
    """The part of ``robbins_lib`` that the reader's code has ready, and can import."""
    known = {len(row): tuple(row) for row in thresholds}

    def memoryless_thresholds(n: int) -> tuple[float, ...]:
        if n not in known:
            raise ValueError(f"n must be from 1 to {max(known)} in this box, not {n}")
        return known[n]

    def memoryless_rule(n: int, history: tuple[float, ...], x: float) -> bool:
        return x <= memoryless_thresholds(n)[len(history)]

    names = {each.__name__: each for each in (memoryless_thresholds, memoryless_rule)}
    sys.modules["robbins_lib"] = module = ModuleType("robbins_lib")
    vars(module).update(names)
    return names


def _takes_three_arguments(thing: Any) -> bool:
    try:
        inspect.signature(thing).bind(1, (), 0.5)
    except (TypeError, ValueError):
        return False
    return not inspect.isclass(thing)


def _helpers(code: ast.Module) -> set[str]:
    """The names that some other function of the code uses."""
    return {
        node.id
        for function in code.body
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.Name) and node.id != function.name
    }


def _chosen(code: ast.Module, names: dict[str, Any]) -> str:
    """The name of the function to score."""
    functions = [
        name
        for name, thing in names.items()
        if name == "rule" or getattr(thing, "__module__", None) == "__main__"
        if _takes_three_arguments(thing)
    ]
    rules = [name for name in functions if name not in _helpers(code)] or functions
    if not rules:
        raise Mistake("The code must define a function such as rule(n, history, x).")
    if len(rules) > 1 and "rule" not in rules:
        raise Mistake(
            f"There are several rules here: {', '.join(rules)}. "
            f"Choose one with a last line such as: rule = {rules[-1]}"
        )
    return "rule" if "rule" in rules else rules[0]


def _rank(rule: Rule, draws: tuple[float, ...]) -> int:
    n, kept = len(draws), draws[-1]
    for k, x in enumerate(draws[:-1]):
        keep: object = rule(n, draws[:k], x)
        if keep is True:
            kept = x
            break
        if keep is None:
            raise Mistake(
                "The rule ended with no answer. It must return True or False for "
                "every draw: is a last line “return False” missing?"
            )
        if keep is not False:
            raise Mistake(f"The rule must return True or False, not {keep!r:.60}.")
    return 1 + sorted(draws).index(kept)


def _described(problem: BaseException) -> str:
    if isinstance(problem, Mistake):
        return str(problem)
    frames = traceback.extract_tb(problem.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == _FILE]
    words = str(problem)[:300]
    if isinstance(problem, SyntaxError):
        lines, words = [problem.lineno], problem.msg
    if isinstance(problem, ImportError):
        words += ". Only Python's standard library and the memoryless rule are here."
    if isinstance(problem, NameError) and problem.name in _SCORERS:
        words += ". The box plays the games itself, so leave this line out."
    where = f"Line {lines[-1]}: " if lines else ""
    return f"{where}{type(problem).__name__}: {words}"


def _play(task: dict[str, Any], report: Report) -> None:
    names = {"__name__": "__main__", **_library(task["thresholds"])}
    memoryless_rule = names["memoryless_rule"]
    code = _OwnScopes().visit(ast.parse(task["source"], _FILE))
    exec(compile(ast.fix_missing_locations(code), _FILE, "exec"), names)
    rule = names[name := _chosen(code, names)]
    report(name=name)

    uniform = _uniform(*map(int, task["generator"]))
    sums, reported = {"rank": [0, 0], "behind": [0, 0]}, time.monotonic()
    for games in count(1):
        draws = tuple(islice(uniform, task["n"]))
        rank = _rank(rule, draws)
        behind = rank - _rank(memoryless_rule, draws)
        for totals, score in (sums["rank"], rank), (sums["behind"], behind):
            totals[0] += score
            totals[1] += score**2
        is_due = time.monotonic() > reported + _SECONDS_BETWEEN_REPORTS
        if is_due and games >= _FEWEST_GAMES:
            report(games=games, **sums)
            reported = time.monotonic()


def main(task: str, post: Callable[[str], None]) -> None:
    """Post the sums so far, as JSON, until the page ends this or the rule fails."""

    def report(**news: object) -> None:
        post(json.dumps(news))

    sys.stdin = io.StringIO()
    sys.stdout = sys.stderr = _Output(report)
    try:
        _play(json.loads(task), report)
    except BaseException as problem:  # The reader's code may even call exit().
        report(mistake=_described(problem))
