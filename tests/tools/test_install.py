"""Setting up .venv: when it is made afresh."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import install
import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """What the installer would run in a checkout at ``tmp_path``."""
    given = []
    monkeypatch.setattr(install, "ROOT", tmp_path)
    monkeypatch.setattr(install, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(install, "READY", tmp_path / ".venv" / ".ready")

    def run(*words, advice=None):
        given.extend(words)
        install.VENV.mkdir(exist_ok=True)

    monkeypatch.setattr(install, "_run", run)
    return given


def test_an_old_python_is_refused_before_anything_is_installed(commands, monkeypatch):
    monkeypatch.setattr(install, "OLDEST", (4, 0))
    with pytest.raises(SystemExit, match=r"Python 4\.0"):
        install.main([])
    assert commands == []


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
def test_make_notices_a_copied_environment(tmp_path, monkeypatch):
    monkeypatch.delenv("MAKEFLAGS", raising=False)  # of the make that runs the tests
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
