"""What the box of "Your own rule" needs: its data, and a Python for the browser."""

import ast
import re
import shutil
from importlib.metadata import files
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from robbins_lib import memoryless_thresholds, records, value

CHAPTER = Path(__file__).parents[1] / "10-your-own-rule.ipynb"
STARTERS = {"rule": "a target rank", "my_rule": "first attempt", "mindful": "mindful"}
SEED = 1


def _starters() -> dict[str, str]:
    """Functions of the chapter, each renamed ``rule``."""
    cells = nbformat.read(CHAPTER, 4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    found = {
        node.name: re.sub(
            r"def \w+", "def rule", ast.get_source_segment(code, node) or ""
        )
        for node in ast.parse(code).body
        if isinstance(node, ast.FunctionDef)
    }
    return {title: found[name] + "\n" for name, title in STARTERS.items()}


def box_data() -> dict[str, Any]:
    start = np.random.default_rng(SEED).bit_generator.state["state"]
    return {
        "starters": _starters(),
        "games": {
            n: {
                "best": float(value(n) if n < 5 else records.value(n)),
                "thresholds": memoryless_thresholds(n),
            }
            for n in range(2, 11)
        },
        "generator": {"state": str(start["state"]), "step": str(start["inc"])},
    }


def copy_python(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for file in files("brython") or ():
        if file.name in ("brython.js", "brython_stdlib.js"):
            shutil.copyfile(file.locate(), folder / file.name)
