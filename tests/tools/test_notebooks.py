"""``make notebooks``, which runs the notebooks and stores them."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pages
import pytest

pytestmark = pytest.mark.very_slow

ROOT = Path(__file__).parents[2]
STORE = [sys.executable, ROOT / "tools" / "notebooks.py"]
KERNEL = {"kernelspec": pages.KERNEL}


def written(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=KERNEL), path)
    return path


def test_stored_outputs_are_the_same_under_any_settings(tmp_path, own_settings):
    notebook = written(
        tmp_path / "page.ipynb",
        "import matplotlib.pyplot as plt\nplt.plot(1, 1, 'o')\nplt.show()",
        "1\n[2]",
        "{k for k, v in plt.rcParamsDefault.items() if v != plt.rcParams[k]}"
        " - {'backend', 'interactive'}",
    )
    subprocess.run([*STORE, notebook], env=own_settings, cwd=tmp_path, check=True)
    [picture], [last], [changed] = (c.outputs for c in nbformat.read(notebook, 4).cells)
    assert picture.data.keys() == {"image/png", "text/plain"}
    assert (last.data, changed.data) == ({"text/plain": "[2]"}, {"text/plain": "set()"})


def test_a_notebook_with_a_fault_is_left_as_it_was(tmp_path):
    notebook = written(tmp_path / "page.ipynb", "import warnings; warnings.warn('Oh')")
    before = notebook.read_bytes()
    done = subprocess.run([*STORE, notebook], capture_output=True, text=True)
    assert (done.returncode, notebook.read_bytes()) == (1, before)
    assert "page.ipynb\nThis cell wrote to stderr" in done.stderr


def test_a_new_equation_changes_only_the_numbers_here_and_where_they_are_shown(
    tmp_path,
):
    for name in ("chapters", "tools"):
        shutil.copytree(ROOT / name, tmp_path / name)
    two, solution = (
        tmp_path / "chapters" / f"{x}.ipynb" for x in ("02-two-draws", "solution")
    )
    page = pages.read(two)
    new = "$$1 = 1 \\tag{?}$$\n\n<!-- label: equation-new -->"
    page.cells.insert(3, nbformat.v4.new_markdown_cell(new))
    page.metadata.language_info.version = "3.99"
    pages.store(two, page)
    before = {path: path.read_text(encoding="utf-8") for path in (two, solution)}
    subprocess.run([sys.executable, tmp_path / "tools/notebooks.py", two], check=True)

    def without_numbers(text):
        return re.sub(r'(?<=[("{])(2\.\d|\?)|"id": .*', "", text)

    for path, shown in [(two, r"\\tag{2.5}"), (solution, "| [(2.3)](02-two-draws")]:
        after = path.read_text(encoding="utf-8")
        assert (shown in before[path], shown in after) == (False, True)
        old, new = (without_numbers(x).splitlines() for x in (before[path], after))
        # Another version of matplotlib may draw another picture.
        assert all(a == b or "image/png" in a for a, b in zip(old, new, strict=True))


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such limit")
def test_many_cores_stay_within_the_open_files_of_a_mac(tmp_path):
    """Counted, since under a real limit a kernel may get through by retrying."""
    program = """
import concurrent.futures, os, time, notebooks
os.cpu_count = lambda: 8
work, peak = concurrent.futures.ThreadPoolExecutor().submit(notebooks.main), 0
while not work.done():
    peak = max(peak, len(os.listdir("/dev/fd")))
    time.sleep(0.02)
work.result()
print(peak)
"""
    paths = [written(tmp_path / f"{i}.ipynb", "1") for i in range(8)]
    said = subprocess.check_output(
        [sys.executable, "-c", program, *paths], cwd=ROOT / "tools"
    )
    # Where macOS holds 10 files for a kernel, Linux holds 7.
    most = 256 if sys.platform == "darwin" else 256 * 7 // 10
    assert most / 4 < int(said.split()[-1]) < most
