"""Open each docstring's example with its imports, so that a copy of it runs.

Doctest lends an example the names of its module, and a reader's Python does not.
"""

import sys
from doctest import DocTestParser
from inspect import getmodule, ismodule
from symtable import symtable
from typing import Any

from sphinx.application import Sphinx

import robbins_lib


def _borrowed(docstring: str) -> list[str]:
    code = "".join(each.source for each in DocTestParser().get_examples(docstring))
    top = symtable(code, "example", "exec")
    used = {
        symbol.get_name()
        for scope in (top, *top.get_children())
        for symbol in scope.get_symbols()
        if symbol.is_global()
    }
    return sorted(used - {s.get_name() for s in top.get_symbols() if s.is_local()})


def _import(name: str, thing: Any, documented: str) -> str:
    """By the name that the page teaches, where there is one."""
    for module in (documented, robbins_lib.__name__):
        if getattr(sys.modules[module], name, None) is thing and not ismodule(thing):
            return f"from {module} import {name}"
    if ismodule(thing):
        alias = "" if name == thing.__name__ else f" as {name}"
        return f"import {thing.__name__}{alias}"
    return f"from {thing.__module__} import {name}"


def _add_imports(
    app: Sphinx, what: str, path: str, item: Any, options: Any, lines: list[str]
) -> None:
    prompts = [i for i, line in enumerate(lines) if line.lstrip().startswith(">>> ")]
    if not prompts:
        return
    while path not in sys.modules:
        path = path.rpartition(".")[0]
    lent = vars(getmodule(item) or sys.modules[path])
    indent = lines[prompts[0]].partition(">>> ")[0]
    names = [name for name in _borrowed("\n".join(lines)) if name in lent]
    imports = sorted(_import(name, lent[name], path) for name in names)
    lines[prompts[0] : prompts[0]] = [f"{indent}>>> {line}" for line in imports]


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("autodoc-process-docstring", _add_imports)
    return {"parallel_read_safe": True}
