"""Set up .venv with the pinned packages and the library, without a compiler.

Any arguments go to pip in the place of the pins.
"""

# An old Python must get as far as the message about its version.
from __future__ import annotations

import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
# Names the folder that .venv was set up for. The Makefile reads it too.
READY = VENV / ".ready"
PINNED = ["--only-binary=:all:", "-r", "requirements.txt"]
OLDEST, NEWEST = (3, 11), (3, 15)
# The Pythons for which every pin has a wheel. numba sets the narrower ranges.
PYTHONS = {
    "linux-x86_64": (OLDEST, NEWEST),
    "linux-aarch64": (OLDEST, NEWEST),
    "macosx-arm64": (OLDEST, NEWEST),
    "macosx-x86_64": (OLDEST, (3, 13)),
    "win-amd64": (OLDEST, NEWEST),
    "win-arm64": ((3, 12), (3, 14)),
}


def this_system() -> str:
    # Python's own, which under emulation is not the processor's.
    name = sysconfig.get_platform()
    if name.startswith("macosx"):  # One build can hold both kinds of code.
        return f"macosx-{platform.machine()}"
    if name.startswith("linux") and platform.libc_ver()[0] != "glibc":
        return f"{name} without glibc"
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return f"{name} with free threading"
    return name


def obstacle(system: str, version: tuple[int, int]) -> str | None:
    """Why the pins cannot be installed from wheels, if they cannot."""
    if system not in PYTHONS:
        known = ", ".join(PYTHONS)
        return f"The pinned packages have no wheels for {system}, only for {known}."
    oldest, newest = PYTHONS[system]
    if oldest <= version <= newest:
        return None
    first, last, this = (f"{a}.{b}" for a, b in (oldest, newest, version))
    return (
        f"On {system} the pinned packages need Python {first} to {last}, not {this}. "
        "Use one of those: with make, add PYTHON=/path/to/python."
    )


def _reason_to_renew() -> str | None:
    settings = VENV / "pyvenv.cfg"
    if not settings.exists():
        return None
    lines = settings.read_text(encoding="utf-8").splitlines()
    made = dict(line.partition(" = ")[::2] for line in lines)
    if READY.exists() and READY.read_bytes():
        is_ours = READY.read_bytes() == os.fsencode(ROOT)
    else:  # Not every tool records its command. With no evidence, keep what is there.
        command = made.get("command", f" {VENV}").rstrip('"')
        is_ours = command.endswith((f" {VENV}", f'"{VENV}'))
    if not is_ours:
        return "belongs to another folder, whose library and programs it would run"
    version = made.get("version") or made.get("version_info")
    if version and version.split(".")[:2] != [*map(str, sys.version_info[:2])]:
        return "was made by another version of Python"
    return None


def _run(*command: object) -> None:
    status = subprocess.call([str(word) for word in command], cwd=ROOT)
    if status:
        sys.exit(status)


def main(packages: list[str]) -> None:
    problem = obstacle(this_system(), sys.version_info[:2])
    if problem and (not packages or sys.version_info < OLDEST):
        sys.exit(problem)
    reason = _reason_to_renew()
    if reason:
        print(f".venv {reason}. Making it afresh.", flush=True)
        if VENV.is_symlink():  # What it points to is not ours to empty.
            VENV.unlink()
    # This also adds pip where it is missing. Windows cannot replace a running program.
    if reason or os.name != "nt" or Path(sys.prefix).resolve() != VENV.resolve():
        # Not the Python inside .venv, which may be about to go.
        outside = getattr(sys, "_base_executable", sys.executable)
        _run(outside, "-m", "venv", *["--clear"] * bool(reason), VENV)
    READY.unlink(missing_ok=True)
    python = VENV / ("Scripts" if os.name == "nt" else "bin") / "python"
    install = python, "-m", "pip", "install", "--quiet"
    print("Installing the packages into .venv, which takes a minute or so.", flush=True)
    _run(*install, *(packages or PINNED))
    _run(*install, "--no-deps", "--no-build-isolation", "-e", ".")
    READY.write_bytes(os.fsencode(ROOT))


if __name__ == "__main__":
    main(sys.argv[1:])
