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
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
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
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitattributes"):
        shutil.copy(ROOT / name, source)
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, packaged(source))
    return site


def contents(site):
    """The library's files. On Windows the command's launcher holds its install time."""
    files = (path for path in site.glob("robbins_lib/**/*") if path.is_file())
    return {
        path.relative_to(site): path.read_bytes()
        for path in files
        if "__pycache__" not in path.parts
    }


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return installed(as_wheel, tmp_path_factory.mktemp("wheel"))


@pytest.mark.very_slow
def test_git_installs_the_same_files_as_a_wheel(site, tmp_path, monkeypatch):
    as_on_windows = {"COUNT": "1", "KEY_0": "core.autocrlf", "VALUE_0": "true"}
    for name, setting in as_on_windows.items():
        monkeypatch.setenv(f"GIT_CONFIG_{name}", setting)
    assert Path("robbins_lib/records/limit.json") in contents(site)
    from_git = installed(as_git_url, tmp_path)
    assert contents(from_git) == contents(site)
    assert shutil.which("robbins", path=from_git / "bin")


@pytest.mark.very_slow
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


def dependencies():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    return [*map(Requirement, settings["project"]["dependencies"])]


def test_an_install_on_colab_replaces_none_of_its_packages():
    # From pip-freeze.txt in the repository googlecolab/backend-info, at 003ff57.
    there = {"ipython": "7.34.0", "matplotlib": "3.10.0", "mpmath": "1.3.0"}
    there |= {"numba": "0.61.2", "numpy": "2.1.3", "scipy": "1.16.3"}
    there |= {"sympy": "1.14.0", "tqdm": "4.67.3", "lazy-loader": "0.4"}
    assert [x for x in dependencies() if there[x.name] not in x.specifier] == []


def test_library_and_chapters_import_only_declared_dependencies():
    declared = {needed.name for needed in dependencies()}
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
    outside = set(imported) - sys.stdlib_module_names - {"robbins_lib"}
    assert {canonicalize_name(name) for name in outside} == declared
