"""Makes ``robbins_lib.game`` another name for ``robbins_lib.base.game``, and so on."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_FOLDERS = {
    "base": ["game"],
    "small_games": ["exact", "piecewise", "quadrature"],
    "simpler_rules": ["memoryless"],
    "more_draws": ["certified", "five_draws", "numerical"],
    "long_games": ["duality", "improved", "poisson"],
    "proofs": ["counting", "pace", "remembering", "tokens"],
}


class FrontDoor:
    """A finder and a loader. Their base classes are slow to import."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        package, _dot, rest = name.partition(".")
        for folder, modules in _FOLDERS.items():
            if package == __package__ and rest.partition(".")[0] in modules:
                return ModuleSpec(name, self, origin=f"{package}.{folder}.{rest}")  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(vars(module)["__spec__"].origin)


# First in line: a folder of stale caches with one of these names counts as a package.
sys.meta_path.insert(0, FrontDoor())
