"""The build's cache of executed notebooks never hides a change or a failure."""

import io
import os
import subprocess
import sys

import execution
import nbformat
import pytest
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.docutils import docutils_namespace

pytestmark = pytest.mark.very_slow

KERNEL = {"kernelspec": {"name": "python3", "display_name": "", "language": "python"}}
SETTINGS = {
    "extensions": ["myst_nb", "execution"],
    "nb_execution_mode": "cache",
    "include_patterns": ["index.ipynb"],
}
# Each run leaves a mark, and prints what the library holds.
CELL = "print(open('runs', 'a').write('|') * open('library/record.json').read())"


@pytest.fixture
def record(tmp_path, monkeypatch):
    """The one file of a stand-in for the library."""
    monkeypatch.setattr(execution, "SOURCES", [tmp_path / "library"])
    (tmp_path / "library").mkdir()
    return tmp_path / "library" / "record.json"


def write(folder, code, prose=""):
    new = nbformat.v4
    cells = [new.new_markdown_cell(f"# Title\n{prose}"), new.new_code_cell(code)]
    nbformat.write(
        new.new_notebook(cells=cells, metadata=KERNEL), folder / "index.ipynb"
    )


def build(folder, code, prose="", builder="text"):
    write(folder, code, prose)
    out = folder / "_build" / builder
    with docutils_namespace():
        Sphinx(
            folder, None, out, out, builder, SETTINGS, io.StringIO(), freshenv=True
        ).build()
    return next(out.glob("index.[tx]*")).read_text(encoding="utf-8")


def test_a_notebook_runs_again_only_if_its_code_or_the_library_changes(
    record, tmp_path
):
    def runs():
        return len((tmp_path / "runs").read_text())

    record.write_text("before")
    assert "before" in build(tmp_path, CELL)
    again = build(tmp_path, CELL, prose="Reworded.", builder="xml")
    assert ("before" in again, "Reworded." in again, runs()) == (True, True, 1)

    record.write_text("after!")
    # Windows could not delete the database while it is open.
    with next(tmp_path.glob("_build/**/global.db")).open("rb") as held:
        assert "after!" in build(tmp_path, CELL)
        assert os.fstat(held.fileno()).st_nlink
    assert "42" in build(tmp_path, f"{CELL}; 6 * 7")
    assert runs() == 3


def test_two_builds_that_start_together_share_one_run(tmp_path):
    write(tmp_path, "open('runs', 'a').write('|')")
    settings = "\n".join(f"{name} = {given!r}" for name, given in SETTINGS.items())
    (tmp_path / "conf.py").write_text(settings)
    sphinx = [sys.executable, "-m", "sphinx", "-M"]
    tools = os.environ | {"PYTHONPATH": str(execution.TOOLS)}
    builds = [
        subprocess.Popen([*sphinx, kind, ".", "_build"], cwd=tmp_path, env=tools)
        for kind in ("text", "xml")
    ]
    assert [each.wait() for each in builds] == [0, 0]
    assert (tmp_path / "runs").read_text() == "|"


def test_a_failing_cell_fails_every_build(record, tmp_path):
    for _ in range(2):
        with pytest.raises(SphinxError, match=r"(?s)index\.ipynb.*ZeroDivisionError"):
            build(tmp_path, "1 / 0; plt.show()")


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("import warnings; warnings.warn('no such font')", "stderr.*no such font"),
        ("import matplotlib.pyplot as plt; plt.show()", "gave no image"),
    ],
)
def test_a_silent_fault_fails_the_build(code, message, record, tmp_path):
    with pytest.raises(SphinxError, match=rf"(?s)index\.ipynb.*{message}"):
        build(tmp_path, code)


def test_a_new_package_empties_the_cache(record, tmp_path, monkeypatch):
    seen = {execution.fingerprint(), execution.fingerprint()}
    (tmp_path / "new-1.dist-info").mkdir()
    (tmp_path / "new-1.dist-info/METADATA").write_text("Name: new\nVersion: 1\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert len(seen | {execution.fingerprint()}) == 2
