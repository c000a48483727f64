"""The cache of compiled kernels never runs old code, and never stops a run."""

import signal
import sys
from importlib import import_module, invalidate_caches

import pytest
from numba.core import config, event

from robbins_lib._jit import cache

pytestmark = pytest.mark.very_slow

FILES = {
    "constants.py": "STEP = 1",
    "unused.py": "",
    "inner.py": """
from robbins_lib._jit.compiled import inlined
from .constants import STEP
@inlined
def stepped(x):
    return x + STEP
""",
    "outer.py": """
from robbins_lib._jit.compiled import kernel
from . import inner
@kernel
def twice(x):
    return 2 * inner.stepped(x)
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
    cache._digest.cache_clear()
    invalidate_caches()
    return import_module("small.outer").twice


def answer_and_hits():
    kernel = fresh_kernel()
    return kernel(1), kernel.stats.cache_hits.total()


def test_only_an_edit_to_its_own_sources_renews_a_kernel(folder):
    assert [answer_and_hits(), answer_and_hits()] == [(4, 0), (4, 1)]
    (folder / "unused.py").write_text("STEP = 3")
    assert answer_and_hits() == (4, 1)
    (folder / "constants.py").write_text("STEP = 2")
    assert [answer_and_hits(), answer_and_hits()] == [(6, 0), (6, 1)]
    assert len([*folder.glob("__pycache__/*")]) == 2, "no old file is left"


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_file_cut_short_is_compiled_afresh_and_mended(folder, kind, kept):
    answer_and_hits()
    [file] = folder.glob(f"__pycache__/*.{kind}")
    file.write_bytes(file.read_bytes()[:kept])
    assert [answer_and_hits(), answer_and_hits()] == [(4, 0), (4, 1)]


@pytest.mark.skipif(sys.platform != "linux", reason="moves Linux's folder for caches")
def test_with_nowhere_to_write_it_compiles_every_time(folder, monkeypatch):
    (folder / "__pycache__").write_text("a file, in the way of the folder")
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "__pycache__"))
    assert [answer_and_hits(), answer_and_hits()] == [(4, 0), (4, 0)]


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
