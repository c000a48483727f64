"""The built site, served on loopback under a sub-path, and a browser to visit it."""

import os
import shutil
import threading
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from typing import ClassVar

import pytest
from playwright.sync_api import sync_playwright

SUB_PATH = "/some/book/"
# Chromium would otherwise render two hidden address-bar pages for every window.
NO_POPUPS = "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup"
# A request that would leave this computer gets no address to go to.
NO_NETWORK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
NO_BROWSER = (
    "the browser tests need chromium: install it, or set BOOK_BROWSER to its path"
)


class Handler(SimpleHTTPRequestHandler):
    # As many servers do. A browser shows these types, but saves an unknown one.
    extensions_map: ClassVar = {".ipynb": "application/json", ".md": "text/plain"}

    def translate_path(self, path):
        inside = path.removeprefix(SUB_PATH) if path.startswith(SUB_PATH) else "nowhere"
        return super().translate_path("/" + inside)

    def log_message(self, *_):
        pass


@pytest.fixture(scope="package")
def browser():
    names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    if chosen := os.environ.get("BOOK_BROWSER"):
        names = [chosen]
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_BROWSER)
    with sync_playwright() as playwright:
        flags = [NO_POPUPS, NO_NETWORK, "--disable-gpu"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture(scope="package")
def address(browser, site):
    handler = partial(Handler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


@pytest.fixture(scope="package")
def tab(browser):
    """One tab for each kind of device. A new one would compile every script again."""

    @cache
    def for_device(**device):
        return browser.new_context(**device).new_page()

    return for_device


@pytest.fixture
def visit(tab, address):
    """Open a page. The test then fails on a script error, on a missing file, and on a
    request that would leave the site."""
    pages, faults = set(), []
    listeners = {
        "pageerror": lambda error: faults.append(str(error)),
        "console": lambda m: m.type == "error" and faults.append(m.text),
        "request": lambda r: r.url.startswith(address) or faults.append(r.url),
        "response": lambda r: r.status >= 400 and faults.append(r.url),
    }

    def opened(name, *, width=1280, color_scheme="light", **device):
        page = tab(**device)
        if page not in pages:
            pages.add(page)
            for event, listener in listeners.items():
                page.on(event, listener)
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(media="screen", color_scheme=color_scheme)
        page.goto(address + name)
        return page

    yield opened
    for page in pages:
        # The next test meets the site as a newcomer does.
        page.evaluate("localStorage.clear(); sessionStorage.clear()")
        page.mouse.move(0, 0)
        page.goto("about:blank")
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
    assert faults == []
