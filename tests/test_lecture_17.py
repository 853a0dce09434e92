"""The lecture's plain arithmetic and the report give one figure, to the euro."""

import contextlib

import pytest

from tests.course import ROOT, cells

PATH = ROOT / "lectures/17_example_by_hand.ipynb"


def run(*changes):
    source = "\n".join(cell.source for cell in cells(PATH, "code"))
    for old, new in changes:
        assert source.count(old) == 1
        source = source.replace(old, new)
    names = {}
    with contextlib.chdir(PATH.parent):
        exec(source, names)
    return names


def test_by_hand_is_the_report(run_of):
    names = run_of(PATH).variables
    assert names["ours"] == pytest.approx(names["theirs"], abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    "in_the_cells, for_the_report",
    [
        (("risk_free = 0.0284", "risk_free = 0.04"), ", risk_free=0.04"),
        (("= 0.2781, 0.1136", "= 0.24, 0.1136"), ", tax=0.24"),
        (("growth = 0.02", "growth = 0.01"), ", growth=0.01"),
    ],
)
def test_and_so_on_other_assumptions(in_the_cells, for_the_report):
    names = run(in_the_cells, ("stake=0.30", f"stake=0.30{for_the_report}"))
    assert names["ours"] == pytest.approx(names["theirs"], abs=0.01)


def test_the_figure_that_opens_the_lecture(run_of):
    report = run_of(PATH).variables["report"]
    assert f"**{report.equity:,.0f} euro**" in cells(PATH, "markdown")[0].source
