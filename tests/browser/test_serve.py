"""``make serve``."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

MAKEFILE = Path(__file__).parents[2] / "Makefile"
SERVE = ["make", "--silent", f"--file={MAKEFILE}", f"PYTHON={sys.executable}", "serve"]

pytestmark = pytest.mark.skipif(
    os.name == "nt" or not shutil.which("make"), reason="needs make and a POSIX shell"
)


def test_the_site_is_served_on_loopback(site, browser, tmp_path):
    (tmp_path / "_build").mkdir()
    (tmp_path / "_build" / "html").symlink_to(site)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address = f"http://127.0.0.1:{port}/"
    with subprocess.Popen(
        [*SERVE, f"PORT={port}"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as server:
        try:
            assert address in server.stdout.readline()
            # Python reports the address that its socket is bound to.
            assert address in server.stdout.readline()
            with browser.new_page() as page:
                page.goto(f"{address}search.html?q=threshold")
                expect(page.locator("ul.search p").first).not_to_be_empty()
        finally:
            os.killpg(server.pid, signal.SIGTERM)


def test_a_missing_site_is_explained(tmp_path):
    done = subprocess.run(
        SERVE, cwd=tmp_path, capture_output=True, text=True, timeout=10
    )
    assert done.returncode
    assert "make book" in done.stderr
