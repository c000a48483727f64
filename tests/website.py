"""The site, built from the stored outputs, which nbval checks separately."""

import os
import shutil
from functools import cache
from pathlib import Path
from unittest import mock

import yaml
from bs4 import BeautifulSoup
from click.testing import CliRunner

ROOT = Path(__file__).parents[1]
CHAPTERS = ROOT / "chapters"
NOTEBOOKS = sorted(path.stem for path in CHAPTERS.glob("*.ipynb"))
APPENDICES = sorted(path.stem for path in CHAPTERS.glob("*.md"))
PAGES = [*(f"chapters/{name}.html" for name in NOTEBOOKS + APPENDICES), "search.html"]


def copy_book(folder, *, only=None):
    no_caches = shutil.ignore_patterns(".*", "__pycache__")
    for name in ("chapters", "tools"):
        shutil.copytree(
            ROOT / name, folder / name, ignore=no_caches, dirs_exist_ok=True
        )
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    # This would rewrite the library's signatures, under the tests that follow.
    config["sphinx"]["config"]["autodoc_preserve_defaults"] = False
    (folder / "_config.yml").write_text(
        yaml.safe_dump(config, sort_keys=False), "utf-8"
    )
    shutil.copy(ROOT / "_toc.yml", folder)
    if only:
        (folder / "_toc.yml").write_text(f"format: jb-book\nroot: chapters/{only}")
    return folder


def build(folder, **environment):
    # In this process, so that the build and the tests derive each formula once.
    from jupyter_book.cli.main import main

    with mock.patch.dict(os.environ, environment):
        done = CliRunner().invoke(main, ["build", str(folder)])
    if done.exit_code:
        raise RuntimeError(done.output) from done.exception
    return folder / "_build" / "html"


@cache
def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
