"""A built site, served on loopback under a sub-path, and a browser to visit it."""

import os
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import yaml
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
SUB_PATH = "/some/book/"
# Chromium would otherwise render two hidden address-bar pages for every window.
NO_POPUPS = "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup"
NO_BROWSER = (
    "the browser tests need chromium: install it, or set BOOK_BROWSER to its path"
)


class Handler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        inside = path.removeprefix(SUB_PATH) if path.startswith(SUB_PATH) else "nowhere"
        return super().translate_path("/" + inside)

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """Build the site from the stored outputs, which nbval checks separately."""

    def built(*, only=None, **environment):
        folder = tmp_path_factory.mktemp("book")
        no_caches = shutil.ignore_patterns(".*", "__pycache__")
        shutil.copytree(ROOT / "chapters", folder / "chapters", ignore=no_caches)
        config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
        config["execute"]["execute_notebooks"] = "off"
        (folder / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
        shutil.copy(ROOT / "_toc.yml", folder)
        if only:
            (folder / "_toc.yml").write_text(f"format: jb-book\nroot: chapters/{only}")
        program = "from jupyter_book.cli.main import main; main()"
        done = subprocess.run(
            [sys.executable, "-c", program, "build", folder],
            env=os.environ | environment,
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise RuntimeError(done.stdout + done.stderr)
        return folder / "_build" / "html"

    return built


@pytest.fixture(scope="package")
def browser():
    names = ["chromium", "chromium-browser", "google-chrome"]
    if chosen := os.environ.get("BOOK_BROWSER"):
        names = [chosen]
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_BROWSER)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[NO_POPUPS])


@pytest.fixture(scope="package")
def site(browser, build):
    return ROOT / given if (given := os.environ.get("BOOK_SITE")) else build()


@pytest.fixture(scope="package")
def address(site):
    handler = partial(Handler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


@pytest.fixture
def visit(browser, address):
    """Open a page. The test then fails on a script error, on a missing file, and on a
    request that would leave the site, which is stopped."""
    contexts, faults = [], []

    def stop(route):
        faults.append(f"request for {route.request.url}")
        route.abort()

    def opened(name, *, width=1280, **options):
        context = browser.new_context(
            viewport={"width": width, "height": 900}, **options
        )
        contexts.append(context)
        context.route(lambda url: not url.startswith(address), stop)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: m.type == "error" and faults.append(m.text))
        page.on("response", lambda r: r.status >= 400 and faults.append(r.url))
        page.goto(address + name)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []
