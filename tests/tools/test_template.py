"""The steps that CONTRIBUTING.md gives for a new chapter are all that it needs."""

import shutil
import subprocess
import sys

import pytest

from ..website import ROOT


@pytest.mark.very_slow
def test_a_copy_of_the_template_passes_the_tests_of_a_page(tmp_path):
    made = shutil.ignore_patterns(".*", "__pycache__", "_build")
    book = shutil.copytree(ROOT, tmp_path / "book", ignore=made)
    chapter = book / "chapters" / "99-copy.ipynb"
    shutil.copy(book / "tools" / "chapter-template.ipynb", chapter)

    subprocess.run(
        [sys.executable, "tools/notebooks.py", chapter], cwd=book, check=True
    )
    command = [sys.executable, "-m", "pytest", chapter, "tests/pages", "-k", "99-copy"]
    subprocess.run([*command, "-m", "not very_slow"], cwd=book, check=True)
