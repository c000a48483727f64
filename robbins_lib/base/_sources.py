"""A digest of the source files that a module of the library rests on."""

import ast
import hashlib
from functools import cache
from pathlib import Path


@cache
def digest(file: Path) -> str:
    """Changes with the file, and with all that it imports, directly or not."""
    reached = [file]
    for each in reached:
        reached += [other for other in _imported(each) if other not in reached]
    return hashlib.sha256(b"\0".join(map(_source, reached))).hexdigest()[:16]


# Read once, like the module: an edit does not reach a process that is running.
@cache
def _source(file: Path) -> bytes:
    return file.read_bytes()


@cache
def _imported(file: Path) -> list[Path]:
    """Inside the library every import is relative."""
    places = set()
    for node in ast.walk(ast.parse(_source(file))):
        if isinstance(node, ast.ImportFrom) and node.level:
            start = file.parents[node.level - 1]
            origin = start.joinpath(*(node.module or "").split("."))
            places |= {origin, *(origin / alias.name for alias in node.names)}
    files = (f for p in places for f in (p.with_suffix(".py"), p / "__init__.py"))
    return sorted(filter(Path.is_file, files))
