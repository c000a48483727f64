import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import matplotlib
import pytest
from filelock import FileLock
from hypothesis import settings

from .website import ADDRESSES, ROOT, build, copy_book

matplotlib.use("Agg")

# No deadline: the first example pays for the derivation.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60
)
settings.load_profile("seeded")


class Counting(ThreadPoolExecutor):
    """Counts the batches that finish. The one numbered ``failing`` raises."""

    def __init__(self, workers=1, failing=None):
        super().__init__(workers)
        self.failing, self.given, self.finished = failing, 0, []

    def submit(self, work, *arguments):
        self.given += 1
        return super().submit(self._run, partial(work, *arguments), self.given)

    def _run(self, work, number):
        if number == self.failing:
            raise MemoryError
        result = work()
        self.finished.append(number)
        return result


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Built once, by whichever process needs it first."""
    if given := os.environ.get("BOOK_SITE"):
        return ROOT / given
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "book"
    with FileLock(f"{folder}.lock"):
        if not (folder / "built").exists():
            build(copy_book(folder), **ADDRESSES)
            (folder / "built").touch()
    return folder / "_build" / "html"


@pytest.fixture(scope="session")
def site_with_no_address(tmp_path_factory):
    """As `make book` builds it on a reader's computer. Chapter 2 is its front page."""
    book = copy_book(tmp_path_factory.mktemp("local"), only="02-two-draws")
    return build(book, **dict.fromkeys(ADDRESSES, ""))


@pytest.fixture
def counting():
    return Counting


@pytest.fixture
def own_settings(tmp_path):
    """The variables of a reader who has changed every setting, in every place."""
    looks = "font.family: Absent\nlines.markersize: 30\naxes.facecolor: black"
    habits = (
        "c.InlineBackend.figure_format = 'svg'\n"
        "c.InteractiveShell.ast_node_interactivity = 'all'"
    )
    start = "import sympy; sympy.init_printing(); print('Hello')"
    other_kernel = {"argv": ["absent"], "display_name": "", "language": "python"}
    files = {
        "matplotlibrc": looks,
        "home/matplotlibrc": looks,
        "home/profile_default/ipython_kernel_config.py": habits,
        "home/profile_default/startup/start.py": start,
        "home/kernels/python3/kernel.json": json.dumps(other_kernel),
        "home/jupyter_config.py": "c.ClearOutputPreprocessor.enabled = True",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    home = tmp_path / "home"
    folders = ["IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_PATH", "MPLCONFIGDIR"]
    return {
        **os.environ,
        **dict.fromkeys([*folders, "MATPLOTLIBRC"], str(home)),
        "PYTHONSTARTUP": str(home / "profile_default/startup/start.py"),
        "JUPYTER_NO_CONFIG": "",
        "MPLBACKEND": "svg",
    }


@pytest.fixture
def ctrl_c():
    """Presses it, even if the tests run as a background job, which ignores it."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield partial(signal.raise_signal, signal.SIGINT)
    signal.signal(signal.SIGINT, usual)
