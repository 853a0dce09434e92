"""The web book, built by its command once in a run, and a page of Chromium with no network."""

import functools
import http.server
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from filelock import FileLock

from tests import browser
from tests.course import ROOT


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site_folder(chromium, tmp_path_factory):
    """The built book. To test one that is already built, name its folder in COCLIB_BOOK."""
    if built := os.environ.get("COCLIB_BOOK"):
        return Path(built).resolve()
    run = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        run = run.parent  # the workers share it
    folder = run / "book"
    with FileLock(run / "book.lock"):
        if not folder.exists():
            words = ["-o", folder, "--settings", "300"]
            words += ["--repository", "https://github.com/owner/name.git"]
            subprocess.run([sys.executable, "-m", "tools.book", *words], cwd=ROOT, check=True)
    return folder


@pytest.fixture(scope="session")
def site(site_folder, tmp_path_factory):
    """Its address. It lies below the server's root, as on GitHub Pages."""
    root = tmp_path_factory.mktemp("server")
    (root / "book").symlink_to(site_folder, target_is_directory=True)
    handler = functools.partial(QuietHandler, directory=root)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/book/"
        server.shutdown()


@pytest.fixture
def page(site):
    """Fails if a page asks another site for anything, misses a file or has an error in a script."""
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    with browser.chromium_page() as opened:
        opened.route(lambda url: not url.startswith((site, "file:")), refuse)
        opened.on("response", lambda reply: reply.status < 400 or faults.append(reply.url))
        opened.on("pageerror", lambda error: faults.append(error.message))
        yield opened
    assert faults == []
