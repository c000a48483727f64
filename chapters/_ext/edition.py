"""Show the version and the commit, on the site and in the PDF."""

import subprocess
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

from robbins_lib import __version__

LOGGER = logging.getLogger(__name__)


def _commit(folder: Path) -> str:
    # Git would otherwise answer for any repository that this folder was unpacked in.
    if not (folder / ".git").exists():
        return ""
    # In a container the checkout is another user's. We are running its code already.
    git = ["git", "-c", f"safe.directory={folder.resolve().as_posix()}"]
    command = [*git, "describe", "--always", "--exclude=*", "--dirty= with changes"]
    try:
        return subprocess.check_output(command, cwd=folder, text=True).strip()
    except (OSError, subprocess.CalledProcessError) as problem:
        # Not a warning, which is fatal: a reader may lack git.
        LOGGER.info("The book will name no commit, since git failed: %s", problem)
        return ""


def _name_edition(app: Sphinx, config: Config) -> None:
    commit = _commit(Path(app.srcdir))
    config.release = f"{__version__}, commit {commit}" if commit else __version__
    config.latex_elements["releasename"] = "version"


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _name_edition)
    return {"parallel_read_safe": True}
