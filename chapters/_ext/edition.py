"""Show the version, and the commit if it is known, on the site and in the PDF."""

import subprocess
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from robbins_lib import __version__


def _commit(folder: Path) -> str:
    # Git would otherwise answer for any repository that this folder was unpacked in.
    if not (folder / ".git").exists():
        return ""
    command = ["git", "describe", "--always", "--exclude=*", "--dirty= with changes"]
    try:
        found = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    except OSError:
        return ""
    return found.stdout.strip()


def _name_edition(app: Sphinx, config: Config) -> None:
    commit = _commit(Path(app.srcdir))
    edition = f"{__version__}, commit {commit}" if commit else __version__
    config.html_theme_options["extra_footer"] = f"<p>Version {edition}</p>"
    config.release = edition
    config.latex_elements["releasename"] = "version"


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _name_edition)
    return {"parallel_read_safe": True}
