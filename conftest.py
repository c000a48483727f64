"""What the tests of every folder share."""

import gc
import os

import pytest
from isolation import isolate
from pictures import change_in_data

NEED_NUMBA = {
    "10-your-own-rule",
    "11-five-draws",
    "12-more-draws",
    "13-the-limit",
    "15-remembering-a-little",
    "16-bounding-every-rule",
    "17-changing-the-game",
}
# These share a process, which then derives the five-draw rule once.
NEED_FIVE_DRAWS = {
    "five_draws",
    "test_figures",
    "test_five_draws",
    "test_rules",
}

isolate()
# The derivations reuse more expressions than the 1,000 that sympy keeps by default.
os.environ.setdefault("SYMPY_CACHE_SIZE", "50000")
# At Python's default of 700, collecting garbage takes a tenth of the time.
gc.set_threshold(50_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep together what shares a kernel, a derivation or an install. The other tests
    go last, one at a time, so that the processes finish together."""
    for item in items:
        if {item.path.parent.name, item.path.stem} & NEED_FIVE_DRAWS:
            item.add_marker(pytest.mark.xdist_group("five_draws"))
        elif item.path.suffix == ".ipynb" or item.path.stem == "test_package":
            item.add_marker(pytest.mark.xdist_group(item.path.name))


def _runs_in_kernel(item, code):
    reply = item.parent.kernel.kc.execute_interactive(
        code, silent=True, output_hook=lambda message: None
    )
    return reply["content"]["status"] == "ok"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """After each cell of a notebook, compare its figures' data with the stored ones,
    and make sure that it has not loaded numba."""
    is_cell = item.path.suffix == ".ipynb"
    result = yield
    if is_cell:
        change = change_in_data(item.test_outputs, item.cell.outputs)
        assert not change, "the figure's data differ from the stored ones"
    if is_cell and item.path.stem not in NEED_NUMBA:
        check = "assert 'numba' not in __import__('sys').modules"
        assert _runs_in_kernel(item, check), "this notebook has loaded numba"
    return result
