"""The test run itself: its quick tier, and what it does without a program or the real data."""

import shutil

import nbformat
import pytest

from tests.course import ROOT

pytestmark = pytest.mark.slow  # each test starts pytest anew

TESTS = """
import pathlib, pytest

@pytest.fixture(scope="session")
def run_of(): pass

@pytest.fixture(scope="module")
def server():
    pathlib.Path("slow work").touch()

@pytest.fixture(scope="module")
def page(server, chromium): pass

def test_formula(): pass
def test_data(shared): pass
def test_more_data(shared): pass
def test_lecture(run_of): pass
def test_browser(page): pass
def test_workbook(soffice): pass

@pytest.mark.slow
def test_long(): pathlib.Path("long work").touch()
"""


@pytest.fixture
def clone(pytester, monkeypatch):
    """A small project with our settings, on a machine with no program on PATH."""
    folder = pytester.mkdir("clone")
    (folder / "tests").mkdir()
    for name in ["pyproject.toml", "conftest.py", "tests/needs.py", "tests/tiers.py"]:
        shutil.copy(ROOT / name, folder / name)
    (folder / "tools/book").mkdir(parents=True)
    (folder / "tools/__init__.py").touch()
    (folder / "tools/book/chromium.py").write_text("def find(): pass")  # it looks beyond PATH
    (folder / "tests/test_some.py").write_text(TESTS)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PATH", str(pytester.mkdir("bin")))
    monkeypatch.delenv("CI", raising=False)
    return folder


@pytest.fixture
def in_ci(monkeypatch):
    monkeypatch.setenv("CI", "true")


@pytest.fixture
def with_data(clone):
    (clone.parent / "shared/data").mkdir(parents=True)


@pytest.mark.parametrize("ci", ["", "true"])
def test_a_lone_clone_passes_and_says_what_it_skipped(pytester, clone, monkeypatch, ci):
    monkeypatch.setenv("CI", ci)
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=3, skipped=4)
    assert result.ret == 0 and not (clone / "slow work").exists()
    result.stdout.fnmatch_lines(
        [
            "missing: Chromium is not on PATH; tests that need it skip",
            "*100%*",
            "*= not checked =*",
            "2 skipped: the real data in ../shared is not beside this checkout",
        ]
    )
    assert "1 skipped: LibreOffice is not on PATH" in result.outlines


def test_with_the_data_a_skip_passes_outside_ci(pytester, with_data):
    pytester.runpytest_subprocess("-n0").assert_outcomes(passed=5, skipped=2)


def test_in_ci_a_missing_program_fails_before_any_other_work(pytester, clone, in_ci, with_data):
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(errors=2)
    result.stdout.fnmatch_lines(
        ["missing: Chromium*ends the run", "*Nothing may skip in CI: Chromium is not on PATH"]
    )
    assert list(clone.glob("* work")) == []


@pytest.mark.parametrize(
    "skip", ["def test_it(): pytest.skip('lazy')", "pytest.skip('lazy', allow_module_level=True)"]
)
def test_in_ci_any_other_skip_fails_too(pytester, clone, in_ci, with_data, skip):
    (clone / "tests/test_some.py").write_text(f"import pytest\n{skip}")
    result = pytester.runpytest_subprocess("-n0")
    assert result.ret != 0 and "Nothing may skip in CI: lazy" in result.stdout.str()


def test_the_quick_tier_needs_no_program_and_runs_no_notebook(pytester, clone, in_ci, with_data):
    (clone / "tests/book").mkdir()
    (clone / "tests/book/test_site.py").write_text("def test_site(): pass")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1")])
    nbformat.write(notebook, clone / "tests/lecture.ipynb")
    result = pytester.runpytest_subprocess("-n0", "-m", "not slow")
    result.assert_outcomes(passed=3, deselected=6)


def test_tests_of_notebooks_share_one_worker(pytester, clone):
    for name in "abc":
        (clone / f"tests/test_{name}.py").write_text(TESTS)
    result = pytester.runpytest_subprocess("-v", "-k", "test_lecture")
    workers = [line.split()[0] for line in result.outlines if "PASSED" in line]
    assert workers in (["[gw0]"] * 4, ["[gw1]"] * 4)
