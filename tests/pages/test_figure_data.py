"""The comparison of a figure's data, which `conftest.py` adds to nbval."""

import shutil
import subprocess
import sys

import matplotlib.pyplot as plt
import nbformat
import pytest
from kernels.python3.plotted import plotted as digest

from robbins_lib import figures

from .reading import CHAPTERS, ROOT


def plotted(ax):
    plt.close(ax.figure)
    return digest(ax.figure)


def test_the_digest_follows_the_data_and_not_the_looks():
    usual = plotted(figures.keep_or_pass(3, [0.4], shade=True))
    assert plotted(figures.keep_or_pass(3, [0.41], shade=True)) != usual
    with plt.rc_context({"font.size": 20, "lines.linewidth": 5, "axes.ymargin": 0.3}):
        assert plotted(figures.keep_or_pass(3, [0.4], shade=True)) == usual


@pytest.mark.very_slow
def test_nbval_fails_a_wrong_figure_but_allows_for_rounding_and_settings(
    tmp_path, own_settings
):
    notebook = nbformat.read(CHAPTERS / "02-two-draws.ipynb", 4)
    [figure] = [cell for cell in notebook.cells if "outcomes(h1)" in cell.source]
    start = "import matplotlib.pyplot as plt; from robbins_lib import figures; h1 = 0.5"
    notebook.cells = [nbformat.v4.new_code_cell(start, execution_count=1)]
    for name, argument in {"rounded": "h1 + 1e-9", "wrong": "h1 / 5"}.items():
        source = figure.source.replace("h1", argument)
        notebook.cells.append(
            nbformat.from_dict({**figure, "id": name, "source": source})
        )
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    shutil.copy(ROOT / "conftest.py", tmp_path)
    command = [sys.executable, "-m", "pytest", "--nbval", "-rf", "changed.ipynb"]
    own_settings["PYTHONPATH"] = str(ROOT / "tools")
    done = subprocess.run(
        command, cwd=tmp_path, env=own_settings, capture_output=True, text=True
    )
    assert "1 failed, 2 passed" in done.stdout
    assert "FAILED changed.ipynb::Cell 2" in done.stdout
    assert "the figure's data differ" in done.stdout
