"""The cache of compiled kernels never runs old code, and never stops a run."""

import errno
import signal
import subprocess
import sys
from importlib import import_module, invalidate_caches

import pytest
from numba.core import caching, config, event

from robbins_lib.base import _kernel_cache

pytestmark = pytest.mark.very_slow

FILES = {
    "constants.py": "STEP = 1",
    "inner.py": """
from robbins_lib.base._compiled import inlined
from .constants import STEP
@inlined
def stepped(x):
    return x + STEP
""",
    "outer.py": """
from robbins_lib.base._compiled import kernel
from .inner import stepped
@kernel
def twice(x):
    return 2 * stepped(x)
""",
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(config, "CACHE_DIR", "")
    (tmp_path / "small").mkdir()
    for name, text in FILES.items():
        (tmp_path / "small" / name).write_text(text)
    return tmp_path / "small"


def fresh_kernel():
    """As a new process would load it."""
    for name in [name for name in sys.modules if name.partition(".")[0] == "small"]:
        del sys.modules[name]
    _kernel_cache._digest.cache_clear()
    invalidate_caches()
    return import_module("small.outer").twice


def answer_and_hits():
    kernel = fresh_kernel()
    return kernel(1), kernel.stats.cache_hits.total()


def test_an_edit_to_any_source_renews_the_kernel_and_leaves_no_old_file(folder):
    assert [answer_and_hits(), answer_and_hits()] == [(4, 0), (4, 1)]
    (folder / "constants.py").write_text("STEP = 2")
    assert [answer_and_hits(), answer_and_hits()] == [(6, 0), (6, 1)]
    assert len([*folder.glob("__pycache__/*")]) == 2


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_file_cut_short_is_compiled_afresh_and_mended(folder, kind, kept):
    answer_and_hits()
    [file] = folder.glob(f"__pycache__/*.{kind}")
    file.write_bytes(file.read_bytes()[:kept])
    assert [answer_and_hits(), answer_and_hits()] == [(4, 0), (4, 1)]


def refuse(*_):
    raise OSError(errno.ENOSPC, "No space left")


@pytest.mark.parametrize(
    ("owner", "name"),
    [
        (caching._CacheLocator, "ensure_cache_path"),
        (caching.IndexDataCacheFile, "_save_data"),
    ],
)
def test_with_nowhere_to_write_it_compiles_every_time(folder, owner, name, monkeypatch):
    monkeypatch.setattr(owner, name, refuse)
    assert [answer_and_hits(), answer_and_hits()] == [(4, 0), (4, 0)]


@pytest.mark.parametrize(
    "change",
    [
        "del caching.FunctionCache",
        "del caching.IndexDataCacheFile",
        "sys.modules['numba.core.caching'] = None",
        "caching.IndexDataCacheFile = lambda fewer_arguments: None",
        "caching.FunctionCache.__init__ = lambda self, _: None",
    ],
)
def test_without_numbas_private_names_it_compiles_with_no_cache(folder, change):
    program = f"""
import sys, numba
from numba.core import caching
numba.njit(lambda: 1)()  # So that numba has imported what it needs for itself.
{change}
from small.outer import twice
print(twice(1), len(twice.signatures))
"""
    shown = subprocess.check_output([sys.executable, "-c", program], cwd=folder.parent)
    assert shown.split() == [b"4", b"1"]
    assert not [*folder.glob("__pycache__/*.nb?")]


def test_ctrl_c_waits_for_the_compiler(folder, ctrl_c):
    class Pressing(event.Listener):
        def on_start(self, _):
            ctrl_c()

        def on_end(self, _):
            pass

    kernel = fresh_kernel()
    with (
        event.install_listener("numba:compile", Pressing()),
        pytest.raises(KeyboardInterrupt),
    ):
        kernel(1)
    assert len(kernel.signatures) == 1
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
