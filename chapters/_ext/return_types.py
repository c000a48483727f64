"""End each signature in the reference with its return type, as readers name it."""

import re
from inspect import isfunction, signature, unwrap
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.typing import stringify_annotation

_PLAINER: list[tuple[str, Any]] = [
    (r"numpy\.ndarray\[.*?numpy\.dtype\[[\w.]+\]\]|[\w.]*NDArray\[[\w.]+\]", "ndarray"),
    (r"[\w.]+\.(\w+)", lambda m: ("sympy." if m[0].startswith("sympy") else "") + m[1]),
    (r"^Any$", "number"),
]


def _with_type(
    app: Sphinx, what: str, name: str, item: Any, options: Any, arguments: str, _: Any
) -> tuple[str, str] | None:
    if not isfunction(unwrap(item)):
        return None
    text = stringify_annotation(signature(item, eval_str=True).return_annotation)
    for pattern, plainer in _PLAINER:
        text = re.sub(pattern, plainer, text)
    return arguments, text


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("autodoc-process-signature", _with_type)
    return {"parallel_read_safe": True}
