"""Set up .venv with the pinned packages and the library, without a compiler.

Any arguments go to pip in the place of the pins.
"""

# An old Python must get as far as the message about its version.
from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
# Names the folder that .venv was set up for. The Makefile reads it too.
READY = VENV / ".ready"
PINNED = ["--only-binary=:all:", "-r", "requirements.txt"]
OLDEST = (3, 11)
CHOOSING = "With make, choose a Python by adding PYTHON=/path/to/python."
NO_WHEEL = (
    "If pip found no version of a package, it may have no wheel for this Python and "
    f"system: chapters/reproducing.md lists those that work. {CHOOSING}"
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


def _run(*command: object, advice: str | None = None) -> None:
    status = subprocess.call([str(word) for word in command], cwd=ROOT)
    if status:
        sys.exit(advice or status)


def main(packages: list[str]) -> None:
    if sys.version_info < OLDEST:
        sys.exit(f"This needs Python {OLDEST[0]}.{OLDEST[1]} or later. {CHOOSING}")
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
    _run(*install, *(packages or PINNED), advice=NO_WHEEL)
    _run(*install, "--no-deps", "--no-build-isolation", "-e", ".")
    READY.write_bytes(os.fsencode(ROOT))


if __name__ == "__main__":
    main(sys.argv[1:])
