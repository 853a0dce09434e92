"""What some tests need besides Python, and what happens when it is missing.

A test names its need as a fixture, and skips without it. The run names what is missing at its start,
and what it skipped at its end. With CI=true and the real data at hand, nothing may skip.
"""

import os
import shutil
from collections import Counter

import pytest

from tools.book.chromium import find as find_chromium

REASONS = {
    "chromium": "Chromium is not on PATH",
    "soffice": "LibreOffice is not on PATH",
    "git": "git is not on PATH, or this is not a git checkout",
    "shared": "the real data in ../shared is not beside this checkout",
}


def found(config):
    """Where each need is met, or None."""
    shared = config.rootpath.parent / "shared"
    return {
        "chromium": find_chromium(),
        "soffice": shutil.which("soffice"),
        "git": shutil.which("git") if (config.rootpath / ".git").exists() else None,
        "shared": shared if (shared / "data").is_dir() else None,
    }


def missing(config):
    return [name for name, place in found(config).items() if not place]


def may_skip(config):
    return os.environ.get("CI") != "true" or "shared" in missing(config)


def need(name, config):
    return found(config)[name] or pytest.skip(REASONS[name])


@pytest.fixture(scope="session")
def chromium(pytestconfig):
    return need("chromium", pytestconfig)


@pytest.fixture(scope="session")
def soffice(pytestconfig, tmp_path_factory):
    """The command that runs LibreOffice without a window."""
    profile = tmp_path_factory.mktemp("libreoffice").as_uri()
    return [need("soffice", pytestconfig), f"-env:UserInstallation={profile}", "--headless"]


@pytest.fixture(scope="session")
def git(pytestconfig):
    return need("git", pytestconfig)


@pytest.fixture(scope="session")
def shared(pytestconfig):
    """Real data and statements, which are not ours to ship."""
    return need("shared", pytestconfig)


def pytest_report_header(config):
    effect = "tests that need it skip" if may_skip(config) else "a test that needs it ends the run"
    return [f"missing: {REASONS[name]}; {effect}" for name in missing(config)]


@pytest.hookimpl(trylast=True)  # after -m and -k have chosen the tests
def pytest_collection_modifyitems(config, items):
    """If a missing program dooms the run, keep only a test for each one, which fails at once."""
    if may_skip(config):
        return
    absent = missing(config)
    doomed = {n: item for item in items for n in absent if n in getattr(item, "fixturenames", [])}
    if kept := [item for item in items if item in doomed.values()]:
        config.hook.pytest_deselected(items=[item for item in items if item not in kept])
        items[:] = kept


def reason_of(report):
    is_plain_skip = isinstance(report.longrepr, tuple)
    return report.longrepr[2].removeprefix("Skipped: ") if is_plain_skip else "expected to fail"


def failed_if_it_may_not_skip(report, config):
    if report.skipped and not may_skip(config):
        report.outcome, report.longrepr = "failed", f"Nothing may skip in CI: {reason_of(report)}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return failed_if_it_may_not_skip((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return failed_if_it_may_not_skip((yield), collector.config)


def pytest_terminal_summary(terminalreporter):
    reasons = Counter(map(reason_of, terminalreporter.stats.get("skipped", [])))
    if reasons:
        terminalreporter.section("not checked", yellow=True)
    for reason, count in reasons.most_common():
        terminalreporter.line(f"{count} skipped: {reason}")
