"""The library as someone outside the checkout gets it."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, **keywords):
    return subprocess.check_output(command, text=True, **keywords)


def as_wheel(source):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", source / "dist", source)
    [wheel] = (source / "dist").glob("*.whl")
    return wheel


def as_git_url(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    settings = ["user.name=test", "user.email=test@example.org", "commit.gpgsign=false"]
    git = ["git", *(word for setting in settings for word in ("-c", setting))]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add the library"]):
        run(*git, *step, cwd=source)
    return f"git+{source.as_uri()}"


def installed(packaged, folder):
    source, site = folder / "source", folder / "site"
    no_caches = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "robbins_lib", source / "robbins_lib", ignore=no_caches)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, packaged(source))
    return site


def contents(site):
    """Every file but the installer's notes and the caches."""
    files = (path for path in site.glob("*/**/*") if path.is_file())
    return {
        path.relative_to(site): path.read_bytes()
        for path in files
        if not re.search(r"__pycache__|\.dist-info", str(path))
    }


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return installed(as_wheel, tmp_path_factory.mktemp("wheel"))


def test_git_installs_the_same_files_as_a_wheel(site, tmp_path):
    assert Path("robbins_lib/records/limit.json") in contents(site)
    assert contents(installed(as_git_url, tmp_path)) == contents(site)


def test_an_installed_copy_derives_v4_and_runs_a_chapter(site, tmp_path):
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}

    command = shutil.which("robbins", path=site / "bin")
    assert "rank: 1.49329759337\n" in run(command, "4", **outside)

    stored = "from robbins_lib import records; print(records.value(10))"
    assert run(sys.executable, "-c", stored, **outside).startswith("1.7913")

    chapter = nbformat.read(ROOT / "chapters/02-two-draws.ipynb", 4)
    where = f"import robbins_lib; assert robbins_lib.__file__.startswith({str(site)!r})"
    chapter.cells.append(nbformat.v4.new_code_cell(where))
    nbformat.write(chapter, tmp_path / "downloaded.ipynb")
    run(sys.executable, "-m", "jupyter", "execute", "downloaded.ipynb", **outside)


def test_library_and_chapters_import_only_declared_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))[
        "project"
    ]
    declared = {re.match(r"\w+", name)[0] for name in project["dependencies"]}
    code = [
        path.read_text(encoding="utf-8") for path in ROOT.glob("robbins_lib/**/*.py")
    ]
    for path in ROOT.glob("chapters/*.ipynb"):
        code += [
            c.source for c in nbformat.read(path, 4).cells if c.cell_type == "code"
        ]
    imported = re.findall(
        r"^(?:import|from(?= \S+ import)) (\w+)", "\n".join(code), re.M
    )
    outside = {name.lower() for name in imported} - sys.stdlib_module_names
    assert outside == declared | {"robbins_lib"}


def test_solvers_load_neither_plots_nor_the_paper_nor_each_other():
    program = "import sys, robbins_lib; robbins_lib.value(4); print(*sys.modules)"
    loaded = set(run(sys.executable, "-c", program).split())
    assert "robbins_lib.small_games.exact" in loaded
    assert not loaded & {
        "matplotlib",
        "numba",
        "scipy",
        "robbins_lib.printed",
        "robbins_lib.published",
        "robbins_lib.small_games.quadrature",
        "robbins_lib.records",
    }
