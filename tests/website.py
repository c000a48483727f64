"""The site, built from the stored outputs, which nbval checks separately."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import yaml
from bs4 import BeautifulSoup

ROOT = Path(__file__).parents[1]
CHAPTERS = ROOT / "chapters"
NOTEBOOKS = sorted(path.stem for path in CHAPTERS.glob("*.ipynb"))
APPENDICES = sorted(path.stem for path in CHAPTERS.glob("*.md"))
PAGES = [f"chapters/{name}.html" for name in NOTEBOOKS + APPENDICES]
PAGES += ["search.html", "notices.html"]
ADDRESSES = {
    "BOOK_REPOSITORY": "https://github.com/OWNER/NAME",
    "BOOK_URL": "https://example.org/book",
}


def copy_book(folder, *, only=None, run=False):
    no_caches = shutil.ignore_patterns(".*", "__pycache__")
    for name in ("chapters", "tools"):
        shutil.copytree(
            ROOT / name, folder / name, ignore=no_caches, dirs_exist_ok=True
        )
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    if not run:
        config["execute"]["execute_notebooks"] = "off"
    (folder / "_config.yml").write_text(
        yaml.safe_dump(config, sort_keys=False), "utf-8"
    )
    shutil.copy(ROOT / "_toc.yml", folder)
    if only:
        (folder / "_toc.yml").write_text(f"format: jb-book\nroot: chapters/{only}")
    return folder


def build(folder, **environment):
    # Not in this process: an extension looks through every object there, dead or alive.
    program = "from jupyter_book.cli.main import main; main()"
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", program, "build", folder],
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise RuntimeError(done.stdout + done.stderr)
    return folder / "_build" / "html"


@cache
def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
