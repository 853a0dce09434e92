"""`coclib lab`, and the package installed outside the checkout."""

import os
import shutil
import subprocess
import sys

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

from coclib.classroom.course import RECORD, copy_course
from coclib.cli import main
from tests.course import NOTEBOOKS, ROOT

LECTURE = "lectures/00_start_here.ipynb"


def test_a_second_run_keeps_changes_and_says_so(tmp_path, capsys):
    assert main(["lab", str(tmp_path), "--no-launch"]) == 0
    (tmp_path / LECTURE).write_text("my work")
    (tmp_path / "lectures/01_discount_rates.ipynb").unlink()
    assert main(["lab", str(tmp_path), "--no-launch"]) == 0
    assert (tmp_path / LECTURE).read_text() == "my work"
    assert (tmp_path / "lectures/01_discount_rates.ipynb").exists()
    assert f"Kept your changed {LECTURE}" in capsys.readouterr().out


@pytest.mark.parametrize("record_survives", [True, False])
def test_an_upgrade_replaces_only_files_known_to_be_untouched(tmp_path, record_survives):
    source, target = tmp_path / "new/lectures", tmp_path / "mine"
    source.mkdir(parents=True)
    for name in "ab":
        (source / name).write_text("first")
    copy_course(source.parent, target)
    (target / "lectures/b").write_text("my work")
    for name in "ab":
        (source / name).write_text("second")
    if not record_survives:
        (target / RECORD).write_text("[")
    for _ in range(2):
        copy_course(source.parent, target)
    assert (target / "lectures/a").read_text() == ("second" if record_survives else "first")
    assert (target / "lectures/b").read_text() == "my work"


def test_a_file_in_place_of_the_folder_is_refused(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", str(tmp_path / "notes"), "--no-launch"]) == 1
    assert "is a file" in capsys.readouterr().err


@pytest.mark.parametrize("builder", [WheelBuilder, SdistBuilder])
def test_a_package_holds_neither_the_exams_nor_a_users_files(builder, tmp_path):
    private = [
        "exams/final-solutions.md",
        "tests/test_exams.py",
        "casebook/.coclib-workbench/rossi/accounts.csv",
        "casebook/report.html",
        "lectures/.coclib-progress.json",
        "lectures/data/.ipynb_checkpoints/mine.csv",
        "lectures/exercises/__pycache__/lecture_00.pyc",
    ]
    needed = [LECTURE, "README.md", "jupyter-config/coclib.json", "labextension/entry.js"]
    for name in [*private, *needed]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    packed = {file.path for file in builder(str(tmp_path)).recurse_included_files()}
    assert [name for name in private if str(tmp_path / name) in packed] == []
    assert str(tmp_path / LECTURE) in packed


def run(folder, *words, **options):
    done = subprocess.run(words, capture_output=True, text=True, cwd=folder, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_it_carries_the_course(package, folder):
    site = folder / "site"
    options = ["--no-deps", "--no-build-isolation", "--target", site]
    run(folder, sys.executable, "-m", "pip", "install", *options, package)
    installed = {"env": os.environ | {"PYTHONPATH": str(site)}}
    where = "from coclib.classroom.course import course_root; print(course_root())"
    assert str(site) in run(folder, sys.executable, "-c", where, **installed)
    run(folder, sys.executable, "-m", "coclib", "lab", "course", "--no-launch", **installed)
    assert (folder / "course" / LECTURE).exists()
    assert (folder / "course/lectures/exercises/lecture_00.py").exists()
    assert (site / "etc/jupyter/jupyter_server_config.d/coclib.json").exists()
    assert (site / "share/jupyter/labextensions/coclib/entry.js").exists()
    assert not (site / "share/jupyter/lab").exists()  # settings there hold for every notebook


@pytest.mark.slow
def test_the_wheel_carries_the_course(tmp_path):
    run(tmp_path, sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    assert_it_carries_the_course(next(tmp_path.glob("*.whl")), tmp_path)
    for path in [*NOTEBOOKS, *ROOT.glob("*/data/*.*")]:
        assert (tmp_path / "course" / path.relative_to(ROOT)).read_bytes() == path.read_bytes()


def test_so_does_the_package_from_git(git, tmp_path):
    assert_it_carries_the_course(f"git+{ROOT.as_uri()}", tmp_path)
