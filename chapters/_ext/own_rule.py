"""The data for the box of "Your own rule"."""

import ast
from pathlib import Path
from typing import Any

import nbformat

from robbins_lib import memoryless_thresholds, records, value
from robbins_lib._play.arrays import stream

HERE = Path(__file__).parent
CHAPTER = HERE.parent / "10-your-own-rule.ipynb"
STARTERS = {"rule": "a target rank", "my_rule": "first attempt", "mindful": "mindful"}
SEED, MOST_DRAWS = 1, 10


def _starters() -> dict[str, str]:
    cells = nbformat.read(CHAPTER, 4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    found = {
        node.name: ast.get_source_segment(code, node)
        for node in ast.parse(code).body
        if isinstance(node, ast.FunctionDef)
    }
    return {title: f"{found[name]}\n" for name, title in STARTERS.items()}


def box_data() -> dict[str, Any]:
    start = stream(SEED).bit_generator.state["state"]
    return {
        "starters": _starters(),
        "best": {
            n: float(value(n) if n < 5 else records.value(n))
            for n in range(2, MOST_DRAWS + 1)
        },
        "referee": (HERE / "referee.py").read_text(encoding="utf-8"),
        "thresholds": [memoryless_thresholds(n) for n in range(1, MOST_DRAWS + 1)],
        # As text, since JavaScript would round them.
        "generator": [str(start["state"]), str(start["inc"])],
    }
