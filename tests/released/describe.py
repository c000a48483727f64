"""Run this to list what the library makes public, in the form of ``names.txt``."""

import inspect
import re
import symtable
from importlib import import_module
from pkgutil import resolve_name

MODULES = [
    *("certified", "duality", "exact", "figures", "five_draws", "game", "improved"),
    *("memoryless", "numerical", "piecewise", "poisson", "printed", "published"),
    *("quadrature", "records", "show"),
]
PROTOCOLS = {"__call__", "__contains__", "__float__", "__getitem__", "__iter__"}


def arguments(function, only=None):
    """Names, order and defaults. ``only`` leaves out other optional arguments."""
    kept = [
        argument.replace(annotation=argument.empty)
        for argument in inspect.signature(function).parameters.values()
        if only is None or argument.name in only or argument.default is argument.empty
    ]
    return str(inspect.Signature(kept))


def still_holds(line):
    """Whether the library still offers what a line of ``names.txt`` describes."""
    module, path, given = re.fullmatch(r"(.+?):([\w.]+)(.*)", line).groups()
    *outer, name = path.split(".")
    owner = resolve_name(f"{module}:{'.'.join(outer)}")
    if not hasattr(owner, name):
        return name in inspect.get_annotations(owner) and bool(outer)
    item, known = getattr(owner, name), re.findall(r"\w+", given)
    if not given:
        return True
    # A new optional argument must not push an old one out of its place.
    in_order = given.split("*")[0].count(",") + ("*" not in given and given != "()")
    first = list(inspect.signature(item).parameters)[:in_order]
    return arguments(item, only=known) == given and set(first) <= set(known)


def module_names(module):
    """Its ``__all__``, and whatever else its own file defines."""
    symbols = symtable.symtable(inspect.getsource(module), "", "exec").get_symbols()
    defined = {symbol.get_name() for symbol in symbols if symbol.is_assigned()}
    return defined | {*getattr(module, "__all__", ())}


def lines(prefix, owner, names):
    for name in sorted(n for n in names if n in PROTOCOLS or not n.startswith("_")):
        item = getattr(owner, name, None)
        yield prefix + name + (arguments(item) if callable(item) else "")
        if inspect.isclass(item):
            members = {*vars(item), *inspect.get_annotations(item)}
            yield from lines(f"{prefix}{name}.", item, members)


if __name__ == "__main__":
    for path in ["robbins_lib", *(f"robbins_lib.{name}" for name in MODULES)]:
        module = import_module(path)
        print(*lines(f"{path}:", module, module_names(module)), sep="\n")
