"""Setting up .venv: which systems are refused, and when it is made afresh."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import install
import pytest
import yaml
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """What the installer would run in a checkout at ``tmp_path``."""
    given = []
    monkeypatch.setattr(install, "ROOT", tmp_path)
    monkeypatch.setattr(install, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(install, "READY", tmp_path / ".venv" / ".ready")
    monkeypatch.setattr(install, "this_system", lambda: "linux-x86_64")
    monkeypatch.setitem(install.PYTHONS, "linux-x86_64", ((3, 0), (4, 0)))

    def run(*words):
        given.extend(words)
        install.VENV.mkdir(exist_ok=True)

    monkeypatch.setattr(install, "_run", run)
    return given


@pytest.mark.parametrize(
    ("system", "version", "advice"),
    [
        ("linux-x86_64", (3, 10), "3.11 to 3.15, not 3.10"),
        ("win-amd64", (3, 16), "3.11 to 3.15, not 3.16"),
        ("macosx-x86_64", (3, 14), "3.11 to 3.13, not 3.14"),
        ("win32", (3, 12), "no wheels for win32"),
    ],
)
def test_a_system_without_wheels_is_told_why(system, version, advice):
    assert advice in install.obstacle(system, version)


def test_it_is_told_before_anything_is_installed(commands, monkeypatch):
    monkeypatch.setattr(install, "this_system", lambda: "win32")
    with pytest.raises(SystemExit, match="no wheels"):
        install.main([])
    assert commands == []


@pytest.mark.parametrize(
    ("python", "system", "machine", "pins"),
    [
        ("3.13", "darwin", "x86_64", ["numba<0.63", "llvmlite<0.46", "numpy<2.4"]),
        ("3.11", "darwin", "x86_64", ["nbconvert<7.18", "argon2-cffi-bindings<26"]),
        ("3.13", "win32", "ARM64", ["nbconvert<7.18"]),
        ("3.15", "linux", "x86_64", ["numpy>=2.5", "scipy>=1.18"]),
    ],
)
def test_the_pins_are_those_with_wheels(python, system, machine, pins):
    there = {"python_full_version": f"{python}.0", "python_version": python}
    there |= {"sys_platform": system, "platform_machine": machine}
    _, *lines = (ROOT / "requirements.txt").read_text().splitlines()
    chosen = [
        r for r in map(Requirement, lines) if not r.marker or r.marker.evaluate(there)
    ]
    for wanted in map(Requirement, pins):
        [[pin]] = [r.specifier for r in chosen if r.name == wanted.name]
        assert pin.version in wanted.specifier


@pytest.mark.parametrize("stamp", [b"", None])
def test_only_an_environment_from_another_folder_is_emptied(commands, tmp_path, stamp):
    here, there = tmp_path / ".venv", tmp_path / "original" / ".venv"
    for made in (here, there):
        venv.create(made, symlinks=os.name != "nt")
        (made / ".ready").write_bytes(
            os.fsencode(made.parent) if stamp is None else stamp
        )
    install.main([])
    assert "--clear" not in commands
    shutil.rmtree(here)
    shutil.copytree(there, here, symlinks=True)
    install.main([])
    assert "--clear" in commands
    assert install.READY.read_bytes() == os.fsencode(tmp_path)


@pytest.mark.parametrize("newer", [0, 1])
def test_another_tools_environment_is_kept_if_its_python_fits(commands, newer):
    install.VENV.mkdir()
    major, minor = sys.version_info[:2]
    made = f"uv = 1\nversion_info = {major}.{minor + newer}.0\n"
    (install.VENV / "pyvenv.cfg").write_text(made)
    install.main([])
    assert ("--clear" in commands) == bool(newer)


@pytest.mark.skipif(os.name == "nt" or not shutil.which("make"), reason="needs make")
def test_make_notices_a_copied_environment(tmp_path):
    (tmp_path / ".venv").mkdir()
    for name in ("Makefile", "requirements.txt", "pyproject.toml"):
        shutil.copy2(ROOT / name, tmp_path)
    for owner, renewed in [(tmp_path, False), (ROOT, True)]:
        (tmp_path / ".venv" / ".ready").write_bytes(os.fsencode(owner))
        planned = subprocess.check_output(["make", "-n", "book"], cwd=tmp_path)
        assert (b"install.py" in planned) == renewed


def test_a_copy_runs_its_own_library_whichever_is_installed(tmp_path):
    (tmp_path / "tools").mkdir()
    shutil.copy(ROOT / "tools" / "isolation.py", tmp_path / "tools")
    (tmp_path / "robbins_lib.py").write_text("print('the copy')")
    program = (
        "import isolation, subprocess, sys; isolation.isolate(); import robbins_lib;"
        "subprocess.run([sys.executable, '-c', 'import robbins_lib'])"
    )
    shown = subprocess.check_output(
        [sys.executable, "-c", program], cwd=tmp_path / "tools"
    )
    assert shown.count(b"the copy") == 2


def workflow(name):
    return yaml.safe_load((ROOT / ".github" / "workflows" / name).read_text())


def test_a_disabled_schedule_takes_nothing_else_with_it():
    # YAML reads the key "on" as True.
    assert "schedule" not in workflow("book.yml")[True]
    assert workflow("weekly.yml")[True].keys() == {"schedule", "workflow_dispatch"}


def test_the_weekly_run_proves_the_headlines():
    assert {"run": "make verify"} in workflow("weekly.yml")["jobs"]["verify"]["steps"]


def test_a_job_runs_the_newest_python_that_is_promised():
    jobs = workflow("book.yml")["jobs"]["make"]["strategy"]["matrix"]["include"]
    assert "{}.{}".format(*install.NEWEST) in [job["python"] for job in jobs]


def test_the_jobs_on_other_systems_leave_out_only_the_browser():
    job = workflow("book.yml")["jobs"]["make"]
    assert {"run": "make test-all"} in job["steps"]
    assert job["env"] == {"PYTEST_ADDOPTS": "--ignore=tests/browser"}


def test_the_windows_job_follows_the_manual():
    steps = workflow("book.yml")["jobs"]["windows"]["steps"]
    commands = [step["run"] for step in steps if "run" in step]
    manual = (ROOT / "chapters" / "reproducing.md").read_text(encoding="utf-8")
    block = manual.split("```bat\n")[1].split("```")[0].splitlines()
    assert commands == [line for line in block if " lab " not in line]
