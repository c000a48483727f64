"""What a name costs to import. `make lint` holds the direction of the imports."""

import subprocess
import sys
from types import ModuleType

import pytest

import robbins_lib

CORE = {"game", "piecewise", "_algebra", "exact", "quadrature", "_base"}
SLOW_TO_LOAD = {"IPython", "matplotlib", "numba", "scipy"}


def loaded_by(program):
    """The library's parts, and all the packages, that a fresh Python then has."""
    command = [sys.executable, "-c", f"{program}\nimport sys; print(*sys.modules)"]
    names = subprocess.check_output(command, text=True).split()
    parts = {name.split(".")[1] for name in names if name.startswith("robbins_lib.")}
    return parts, {name.split(".")[0] for name in names}


def test_the_derivation_loads_only_the_core():
    parts, packages = loaded_by("from robbins_lib import exact_value; exact_value(3)")
    assert parts == CORE - {"quadrature"}
    assert not packages & SLOW_TO_LOAD


@pytest.mark.slow
def test_an_exact_answer_or_its_figure_loads_no_later_chapters_machinery():
    parts, packages = loaded_by(
        "from robbins_lib import figures, show, value\n"
        "show.tex(value(3)), figures.three_draw_threshold()"
    )
    assert parts - CORE == {"_answers", "numerical", "figures", "show"}
    assert "numba" not in packages


def test_every_public_name_loads_and_a_star_brings_no_module():
    public = {name: getattr(robbins_lib, name) for name in dir(robbins_lib)}
    modules = {name for name in public if isinstance(public[name], ModuleType)}
    assert set(robbins_lib.__all__) == public.keys() - modules
    for name in modules:
        assert public[name].__name__ == f"robbins_lib.{name}"
