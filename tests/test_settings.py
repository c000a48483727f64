"""The reader's settings for matplotlib, IPython and Jupyter change no output."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

pytestmark = pytest.mark.slow

STORE = [sys.executable, Path(__file__).parents[1] / "tools" / "notebooks.py"]
KERNEL = {"kernelspec": {"name": "python3", "display_name": "", "language": "python"}}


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
