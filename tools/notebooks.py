"""Run notebooks side by side, and store them with their outputs and numbers."""

import argparse
import os
import threading
import time
from collections.abc import Generator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

import pages
from isolation import ROOT, isolate
from labels import LabelError
from nbclient import NotebookClient
from nbclient.exceptions import CellControlSignal, DeadKernelError
from nbformat import NotebookNode
from pictures import copy_for_readme, keep_unchanged
from traitlets.config import Config

# Each kernel holds about 40 files open on macOS, which allows a process 256.
_MOST_AT_ONCE = 4
_CELL_SECONDS = 300


class NotebookFault(Exception):
    pass


class Run(NamedTuple):
    path: Path
    notebook: NotebookNode
    seconds: float


def _check(cell: NotebookNode, **_: object) -> None:
    """A cell can go wrong without raising anything."""
    if any(output.output_type == "error" for output in cell.outputs):
        return  # nbclient reports it, with its traceback.
    said = "".join(o.text for o in cell.outputs if o.get("name") == "stderr")
    if said:
        raise NotebookFault(
            f"This cell wrote to stderr:\n{cell.source}\n\n{said[:999]}"
        )
    has_alt_text = "image" in cell.metadata.get("mystnb", {})
    is_figure = has_alt_text or "plt.show()" in cell.source
    if is_figure and not any("image/png" in o.get("data", {}) for o in cell.outputs):
        raise NotebookFault(f"This figure's cell gave no image:\n{cell.source}")


def _run(
    path: Path, stored: NotebookNode, timeout: int, abandoned: threading.Event
) -> Run:
    def go_on(**_: object) -> None:
        if abandoned.is_set():
            raise InterruptedError

    start, notebook = time.perf_counter(), deepcopy(stored)
    try:
        NotebookClient(
            notebook,
            timeout=timeout,
            record_timing=False,
            coalesce_streams=True,
            resources={"metadata": {"path": str(path.parent)}},
            config=Config({"KernelManager": {"transport_encryption": "auto"}}),
            on_cell_start=go_on,
            on_cell_executed=_check,
        ).execute()
    except (
        NotebookFault,
        CellControlSignal,
        DeadKernelError,
        OSError,
        ValueError,
    ) as problem:
        raise NotebookFault(f"{path}\n{problem}") from None
    return Run(path, notebook, time.perf_counter() - start)


def run_all(
    notebooks: Mapping[Path, NotebookNode], timeout: int = _CELL_SECONDS
) -> Generator[Run, None, None]:
    """Each notebook with its fresh outputs, as it finishes."""
    # The long ones go first, so that no core is left alone with one at the end.
    order = sorted(notebooks, key=lambda p: (p.name[0].isdigit(), p.name))[::-1]
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_AT_ONCE))
    abandoned = threading.Event()
    try:
        runs = [pool.submit(_run, p, notebooks[p], timeout, abandoned) for p in order]
        for finished in as_completed(runs):
            yield finished.result()
    finally:
        # After a failure or Ctrl-C, the others stop at their next cell.
        abandoned.set()
        pool.shutdown(cancel_futures=True)


def _code(page: NotebookNode) -> list[str]:
    return [cell.source for cell in page.cells if cell.cell_type == "code"]


def renew(paths: list[Path]) -> None:
    """Run these, and any chapter whose code holds a number that has changed."""
    chosen = {path: pages.read(path) for path in paths}
    book = pages.tidied(ROOT) if chosen.keys() & pages.paths_in(ROOT) else {}
    for path, page in book.items():
        if path in chosen or _code(page) != _code(pages.read(path)):
            chosen[path] = page
        else:
            pages.store(path, page)
    for path, notebook, seconds in run_all(chosen):
        keep_unchanged(notebook, chosen[path])
        # This names the version of Python, which differs from author to author.
        notebook.metadata.update(chosen[path].metadata)
        pages.fold(notebook)
        pages.store(path, notebook)
        copy_for_readme(notebook, path.parent)
        print(f"ran {path.name} in {seconds:.0f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="by default, every chapter")
    paths = parser.parse_args().paths or ROOT.glob("chapters/*.ipynb")
    isolate()
    try:
        renew([path.resolve() for path in paths])
    except NotebookFault as fault:
        parser.exit(1, f"A notebook failed, and is left as it was: {fault}\n")
    except (LabelError, OSError, ValueError) as fault:
        parser.exit(1, f"{fault}\n")
    except KeyboardInterrupt:
        parser.exit(130, "interrupted\n")


if __name__ == "__main__":
    main()
