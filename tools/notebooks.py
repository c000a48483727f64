"""Run notebooks side by side, and store their outputs."""

import argparse
import os
import threading
import time
from collections.abc import Generator, Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple

import nbformat
from isolation import ROOT, isolate
from nbclient import NotebookClient
from nbclient.exceptions import CellControlSignal, DeadKernelError
from nbformat import NotebookNode
from traitlets.config import Config

_MOST_AT_ONCE = 8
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


def _run(path: Path, timeout: int, abandoned: threading.Event) -> Run:
    def go_on(**_: object) -> None:
        if abandoned.is_set():
            raise InterruptedError

    start = time.perf_counter()
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8"), 4)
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
    paths: Iterable[Path], timeout: int = _CELL_SECONDS
) -> Generator[Run, None, None]:
    """Each notebook with its fresh outputs, as it finishes."""
    # The long ones go first, so that no core is left alone with one at the end.
    order = sorted(paths, key=lambda p: (p.name[0].isdigit(), p.name), reverse=True)
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_AT_ONCE))
    abandoned = threading.Event()
    try:
        runs = [pool.submit(_run, path, timeout, abandoned) for path in order]
        for finished in as_completed(runs):
            yield finished.result()
    finally:
        # After a failure or Ctrl-C, the others stop at their next cell.
        abandoned.set()
        pool.shutdown(cancel_futures=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="by default, every chapter")
    paths = parser.parse_args().paths or ROOT.glob("chapters/*.ipynb")
    isolate()
    try:
        for path, notebook, seconds in run_all(paths):
            # A full disk must not leave half of a notebook in the place of a whole one.
            draft = path.with_suffix(".draft")
            draft.write_bytes(f"{nbformat.writes(notebook)}\n".encode())
            draft.replace(path)
            print(f"ran {path.name} in {seconds:.0f} s", flush=True)
    except NotebookFault as fault:
        parser.exit(1, f"A notebook failed, and is left as it was: {fault}\n")
    except KeyboardInterrupt:
        parser.exit(130, "interrupted\n")


if __name__ == "__main__":
    main()
