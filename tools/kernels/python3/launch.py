"""The kernel that runs the notebooks for the build and the tests.

``isolation.py`` hides the settings in the reader's home. This skips those that no
variable can hide: the system's, the environment's and the working folder's.
"""

import gc
import os
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from typing import Any

from ipykernel.kernelapp import IPKernelApp
from traitlets.config import Config


def _figure_data(figure: object) -> tuple[object, object]:
    from drawings import drawings
    from plotted import plotted

    metadata: dict[str, object] = {"plotted": plotted(figure)}
    if "BOOK_DRAWINGS" in os.environ:
        metadata |= drawings(figure)
    return {}, metadata


class PlainKernel(IPKernelApp):
    def load_config_file(self, *_: object, **__: object) -> None:
        pass

    def _run_startup_files(self) -> None:
        shell: Any = self.shell
        shell.display_formatter.mimebundle_formatter.for_type_by_name(
            "matplotlib.figure", "Figure", _figure_data
        )


if __name__ == "__main__":
    # At Python's default of 700, collecting garbage takes a tenth of the time.
    gc.set_threshold(50_000)
    os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
    # Away from any matplotlibrc. A notice about the font cache reaches no cell either.
    with chdir(Path(__file__).parent):
        import_module("matplotlib.font_manager")
    # Kernels that run side by side would contend for the file of history.
    PlainKernel.launch_instance(config=Config({"HistoryManager": {"enabled": False}}))
