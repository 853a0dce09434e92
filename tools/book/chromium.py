"""The browser that prints the PDF, and that the tests drive."""

import shutil

PROGRAMS = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def find() -> str | None:
    return next(filter(None, map(shutil.which, PROGRAMS)), None)
