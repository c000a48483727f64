"""Run the notebooks side by side, and once for both the site and the PDF.

Jupyter Book runs them one after another, and its cache looks at nothing but their own
code. This fills that cache first, and empties it when what they run on has changed.
"""

import hashlib
import os
import shutil
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_cache.executors.utils import single_nb_execution
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from sphinx.util import logging

import robbins_lib

LOGGER = logging.getLogger(__name__)
MOST_AT_ONCE = 8
SETTINGS = ("IPYTHON", "JUPYTER", "MATPLOTLIB", "MPL")
# At Python's default of 700, collecting garbage takes a tenth of the time.
COLLECT_LESS_OFTEN = "--IPKernelApp.exec_lines=__import__('gc').set_threshold(50_000)"


class NotebookError(SphinxError):
    category = "A notebook failed"


def fingerprint() -> str:
    """Changes with the library, its records, any package, and the tools' variables."""
    library = Path(robbins_lib.__file__).parent
    files = [
        (str(path), path.read_bytes())
        for path in library.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    ]
    packages = {f"{package.name} {package.version}" for package in distributions()}
    settings = [item for item in os.environ.items() if item[0].startswith(SETTINGS)]
    everything = sys.version, sorted(files), sorted(packages), sorted(settings)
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


def _run(path: Path, timeout: int, abandoned: threading.Event) -> CacheBundleIn:
    def check(**_: object) -> None:
        if abandoned.is_set():
            raise InterruptedError

    notebook = nbformat.reads(path.read_text(encoding="utf-8"), 4)
    run = single_nb_execution(
        notebook,
        str(path.parent),
        timeout,
        allow_errors=False,
        on_cell_start=check,
        extra_arguments=[COLLECT_LESS_OFTEN],
    )
    if run.err:
        raise NotebookError(f"{path}\n{run.err}")
    return CacheBundleIn(notebook, str(path), data={"execution_seconds": run.time})


def _fill_cache(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    config = vars(env)["mystnb_config"]
    if config.execution_mode != "cache":
        return
    cache = _current_cache(Path(config.execution_cache_path))
    paths = [Path(env.doc2path(page)) for page in pages]
    stale = [p for p in paths if p.suffix == ".ipynb" and not _holds(cache, p)]
    # The long ones go first, so that no core is left alone with one at the end.
    stale.sort(key=lambda path: (path.name[0].isdigit(), path.name), reverse=True)
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_AT_ONCE))
    timeout, abandoned = config.execution_timeout, threading.Event()
    try:
        runs = [pool.submit(_run, path, timeout, abandoned) for path in stale]
        for finished in as_completed(runs):
            bundle = finished.result()
            cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            seconds = bundle.data["execution_seconds"]
            LOGGER.info("ran %s in %.0f s", Path(bundle.uri).name, seconds)
    finally:
        # After a failure or Ctrl-C, the others stop at their next cell.
        abandoned.set()
        pool.shutdown(cancel_futures=True)


def setup(app: Sphinx) -> dict[str, Any]:
    # The kernels fill every core already, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    app.connect("env-before-read-docs", _fill_cache)
    return {"parallel_read_safe": True}
