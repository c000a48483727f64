"""A Sphinx extension that runs the notebooks once, for both the site and the PDF.

Jupyter Book runs them one after another, and its cache looks at nothing but their own
code. This fills that cache first, and empties it when what they run on has changed.
"""

import hashlib
import os
import sys
from contextlib import closing
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import pages
from filelock import FileLock, Timeout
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
    folder.mkdir(parents=True, exist_ok=True)
    cache, stamp, current = get_cache(folder), folder / "fingerprint", fingerprint()
    if not stamp.exists() or stamp.read_bytes() != current.encode():
        # One by one: the cache keeps its database open, so Windows cannot delete that.
        for record in cache.list_cache_records():
            cache.remove_cache(record.pk)
        stamp.write_bytes(current.encode())
    return cache


def _holds(cache: Any, path: Path) -> bool:
    try:
        cache.match_cache_file(str(path))
    except KeyError:
        return False
    return True


def _fill_cache(app: Sphinx, env: BuildEnvironment, names: list[str]) -> None:
    config = vars(env)["mystnb_config"]
    if config.execution_mode != "cache":
        return
    cache = _current_cache(Path(config.execution_cache_path))
    paths = [Path(env.doc2path(name)) for name in names]
    stale = [p for p in paths if p.suffix == ".ipynb" and not _holds(cache, p)]
    notebooks = {path: pages.read(path) for path in stale}
    try:
        with closing(run_all(notebooks, config.execution_timeout)) as runs:
            for path, notebook, seconds in runs:
                data = {"execution_seconds": seconds}
                bundle = CacheBundleIn(notebook, str(path), data=data)
                cache.cache_notebook_bundle(bundle, False, overwrite=True)
                LOGGER.info("ran %s in %.0f s", path.name, seconds)
    except NotebookFault as fault:
        raise NotebookError(fault) from None


def _take_turn(app: Sphinx) -> None:
    """Builds share the cache and the parsed pages, so a second waits for the first."""
    lock = FileLock(Path(app.doctreedir).parent / ".lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        LOGGER.info("waiting for another build in this folder")
        lock.acquire()
    app.connect("build-finished", lambda *_: lock.release(), priority=900)


def setup(app: Sphinx) -> dict[str, Any]:
    isolate()
    os.environ["BOOK_DRAWINGS"] = "1"  # Only a build needs the figures' vector files.
    _take_turn(app)
    app.connect("env-before-read-docs", _fill_cache)
    return {"parallel_read_safe": True}
