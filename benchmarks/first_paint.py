"""Time the first paint of the built site on a slow line, with nothing cached."""

import gzip
import os
import shutil
import statistics
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import product
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

RUNS = 3
PAGES = ["index", "06-first-draw", "16-bounding-every-rule", "library"]
# 1.6 Mbit/s, in bytes, and a round trip in milliseconds.
LINE = {"downloadThroughput": 200_000, "uploadThroughput": 90_000, "latency": 150}
PAINTED = "performance.getEntriesByName('first-contentful-paint')[0]?.startTime"


class Host(SimpleHTTPRequestHandler):
    """Serves each file compressed, as a web host does, or else as `make serve` does."""

    compressing = True

    def do_GET(self) -> None:
        path = Path(self.translate_path(self.path))
        if not (self.compressing and path.is_file()):
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Encoding", "gzip")
        self.end_headers()
        self.wfile.write(gzip.compress(path.read_bytes(), 6))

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
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Host, directory=site))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for Host.compressing, name in product([True, False], PAGES):
            address = f"http://127.0.0.1:{server.server_port}/chapters/{name}.html"
            median = statistics.median(seconds(browser, address) for _ in range(RUNS))
            kind = "compressed" if Host.compressing else "plain"
            print(f"{name}, {kind}: {median:.1f} s (median of {RUNS})")
