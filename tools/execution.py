"""A Sphinx extension that runs the notebooks once, for both the site and the PDF.

Jupyter Book runs them one after another, and its cache looks at nothing but their own
code. This fills that cache first, and empties it when what they run on has changed.
"""

import hashlib
import shutil
import sys
from contextlib import closing
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from isolation import ROOT, TOOLS, isolate
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from notebooks import NotebookFault, run_all
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from sphinx.util import logging

LOGGER = logging.getLogger(__name__)
SOURCES = [ROOT / "robbins_lib", TOOLS]


class NotebookError(SphinxError):
    category = "A notebook failed"


def fingerprint() -> str:
    """Changes with the library, its records, these tools, Python and any package."""
    files = [
        (str(path), path.read_bytes())
        for folder in SOURCES
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    ]
    packages = {f"{package.name} {package.version}" for package in distributions()}
    everything = sys.version, sorted(files), sorted(packages)
    return hashlib.sha256(repr(everything).encode()).hexdigest()


def _current_cache(folder: Path) -> Any:
    stamp = folder / fingerprint()
    if not stamp.exists():
        if folder.exists():
            shutil.rmtree(folder)
        folder.mkdir(parents=True)
        stamp.touch()
    return get_cache(folder)


def _holds(cache: Any, path: Path) -> bool:
    try:
        cache.match_cache_file(str(path))
    except KeyError:
        return False
    return True


def _fill_cache(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    config = vars(env)["mystnb_config"]
    if config.execution_mode != "cache":
        return
    cache = _current_cache(Path(config.execution_cache_path))
    paths = [Path(env.doc2path(page)) for page in pages]
    stale = [p for p in paths if p.suffix == ".ipynb" and not _holds(cache, p)]
    try:
        with closing(run_all(stale, config.execution_timeout)) as runs:
            for path, notebook, seconds in runs:
                data = {"execution_seconds": seconds}
                bundle = CacheBundleIn(notebook, str(path), data=data)
                cache.cache_notebook_bundle(bundle, False, overwrite=True)
                LOGGER.info("ran %s in %.0f s", path.name, seconds)
    except NotebookFault as fault:
        raise NotebookError(fault) from None


def setup(app: Sphinx) -> dict[str, Any]:
    isolate()
    app.connect("env-before-read-docs", _fill_cache)
    return {"parallel_read_safe": True}
