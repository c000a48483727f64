"""Tell the pages where the repository and the site are, and drop unused files."""

import os
import re
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

ADDRESS = re.compile(r"(https://(?:github|gitlab)\.com/[\w.-]+/[\w.-]+?)(?:\.git)?/?")
UNUSED = re.compile("thebe|toggle(button|Hint|Open)|sphinx-design|design-tabs")


def _add_buttons(app: Sphinx, config: Config) -> None:
    # Jupyter Book's default is the address of its own repository.
    options = config.html_theme_options
    options["repository_url"] = ""
    if not (given := os.environ.get("BOOK_REPOSITORY")):
        return
    if not (address := ADDRESS.fullmatch(given)):
        raise ConfigError(
            "BOOK_REPOSITORY must look like https://github.com/OWNER/NAME, "
            "or the same on gitlab.com"
        )
    options.update(
        repository_url=address[1],
        repository_branch=os.environ.get("BOOK_BRANCH") or "main",
        use_repository_button=True,
        use_source_button=True,
        launch_buttons={
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    )


def _add_site_address(app: Sphinx, config: Config) -> None:
    given = os.environ.get("BOOK_URL", "")
    if given and not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", given):
        raise ConfigError("BOOK_URL must look like https://HOST/PATH, the site's root")
    config.html_context["book_url"] = given and given.rstrip("/") + "/"


def _drop_unused(
    app: Sphinx, name: str, template: str, context: dict[str, Any], page: Any
) -> None:
    """Each would delay the first paint. Thebe's are added twice, which is an error."""
    for files in (context["script_files"], context["css_files"]):
        files[:] = [
            f for f in files if not UNUSED.search(f"{f.filename}{f.attributes}")
        ]


def _plain_launch_icons(
    app: Sphinx, name: str, template: str, context: dict[str, Any], page: Any
) -> None:
    """Binder's logo would be fetched before the first paint, for a shut menu."""
    for group in context.get("header_buttons", []):
        if group.get("label") == "launch-buttons":
            for button in group["buttons"]:
                button["icon"] = "fas fa-play"


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _add_buttons, priority=100)
    app.connect("config-inited", _add_site_address)
    app.connect("html-page-context", _drop_unused)
    app.connect("html-page-context", _plain_launch_icons, priority=900)
    return {"parallel_read_safe": True}
