"""Files as people have them: private, read-only, and named as on Windows."""

import stat

import pytest

from coclib._files.text import from_toml
from coclib._files.writing import write_whole
from coclib.accounts.reading.choices.choices_file import parse_choices
from coclib.cli import main
from tests.course import ROOT


def test_a_private_file_stays_private_and_a_read_only_one_stays(tmp_path):
    path = tmp_path / "marks.csv"
    path.write_text("old")
    path.chmod(0o600)
    write_whole(path, b"new")
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("new", 0o600)
    path.chmod(0o444)
    with pytest.raises(OSError, match="read-only"):
        write_whole(path, b"newer")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["new"]


@pytest.mark.parametrize(
    "written", [r'"C:\Users\new.csv"', r'"C:\\Users\\new.csv"', r"'C:\Users\new.csv'"]
)
def test_a_windows_path_in_toml(written):
    assert from_toml(f"plan = {written}  # mine") == {"plan": r"C:\Users\new.csv"}


def test_choices_take_backslashes_as_they_are_written():
    assert parse_choices("c.toml", rb'firm = "C:\Users\Rossi"').firm == r"C:\Users\Rossi"


def test_a_pattern_that_the_shell_left_alone(capsys):
    assert main(["read", str(ROOT / "casebook/data/exam*.csv")]) == 0
    assert "2024,5000000," in capsys.readouterr().out
