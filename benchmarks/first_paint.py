"""Time the first paint of the built site on a slow line, with nothing cached."""

import os
import shutil
import statistics
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

RUNS = 3
PAGES = ["index", "06-first-draw", "16-bounding-every-rule", "library"]
# 1.6 Mbit/s, in bytes, and a round trip in milliseconds.
LINE = {"downloadThroughput": 200_000, "uploadThroughput": 90_000, "latency": 150}
PAINTED = "performance.getEntriesByName('first-contentful-paint')[0]?.startTime"


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def seconds(browser: Browser, address: str) -> float:
    with browser.new_page() as page:
        session = page.context.new_cdp_session(page)
        session.send("Network.emulateNetworkConditions", {"offline": False, **LINE})
        page.goto(address, timeout=60_000)
        return float(page.wait_for_function(PAINTED).json_value()) / 1000


if __name__ == "__main__":
    site = Path(__file__).parents[1] / os.environ.get("BOOK_SITE", "_build/html")
    chromium = shutil.which(os.environ.get("BOOK_BROWSER", "chromium-headless-shell"))
    if not (site.is_dir() and chromium):
        sys.exit("This needs `make book` first, and chromium: see BOOK_BROWSER.")
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for name in PAGES:
            address = f"http://127.0.0.1:{server.server_port}/chapters/{name}.html"
            median = statistics.median(seconds(browser, address) for _ in range(RUNS))
            print(f"{name}: {median:.1f} s (median of {RUNS})")
