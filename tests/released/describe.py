"""``python -m tests.released.describe`` lists the lines of ``names.txt``.

Given the folder of a built site, it lists the lines of ``anchors.txt`` instead.
"""

import inspect
import re
import symtable
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules, resolve_name

import robbins_lib

from ..website import soup

PROTOCOLS = {"__call__", "__contains__", "__float__", "__getitem__", "__iter__"}


def public_modules(package):
    """By the names that readers use: a folder that offers nothing itself is skipped."""
    for found in iter_modules(package.__path__):
        if not found.name.startswith("_"):
            module = import_module(f"{package.__name__}.{found.name}")
            if found.ispkg and not hasattr(module, "__all__"):
                yield from public_modules(module)
            else:
                yield found.name


MODULES = sorted(public_modules(robbins_lib))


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
            ours = [c for c in item.__mro__ if c.__module__.startswith("robbins_lib")]
            members = {*inspect.get_annotations(item)}.union(*map(vars, ours))
            yield from lines(f"{prefix}{name}.", item, members)


def names():
    for path in ["robbins_lib", *(f"robbins_lib.{name}" for name in MODULES)]:
        module = import_module(path)
        yield from lines(f"{path}:", module, module_names(module))


def anchors(site):
    """Each page, each source offered for download, and each anchor of an article."""
    for file in sorted([*site.glob("*.html"), *site.glob("chapters/*.html")]):
        yield (page := file.relative_to(site).as_posix())
        article = soup(file).article
        yield from (
            f"{page}#{tag['id']}" for tag in (article(id=True) if article else ())
        )
    for file in sorted(site.glob("_sources/chapters/*")):
        if file.suffix != ".js":
            yield file.relative_to(site).as_posix()


if __name__ == "__main__":
    print(*(anchors(Path(sys.argv[1])) if sys.argv[1:] else names()), sep="\n")
