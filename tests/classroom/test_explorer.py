import numpy as np
import pytest

from coclib import InputError
from coclib._jupyter import WIDGET_VIEW, keep_pictures
from coclib.classroom import Chart, Choice, Slider, explore, figures, table
from coclib.classroom.drawing import draw
from coclib.classroom.scene import fit_limits
from coclib.valuation import terminal_value


def model(flows, growth=0.02, divisor=1):
    value = terminal_value(flows[0], rate=0.10, growth=growth) / divisor
    chart = Chart("Value", x="Year", y="Euro", figures={"Value": f"{value:.0f}"})
    chart.line([0, 1], [0, value], "Value")
    return chart


def make(flows=None):
    growth, divisor = Slider("Growth (%)", 0, 0.12, 0.005), Choice("Divisor", [1, 0])
    return explore(model, flows=flows or [100], growth=growth, divisor=divisor)


def test_a_slider_in_percent_redraws_and_reset_restores():
    explorer = make()
    first = bytes(explorer._image.value)
    explorer.inputs["growth"].value = 6.0
    assert explorer.chart.figures == {"Value": "2500"}
    assert bytes(explorer._image.value) != first
    explorer._reset.click()
    assert bytes(explorer._image.value) == first


@pytest.mark.parametrize(
    ("settings", "sentence"),
    [
        ({"growth": 0.12}, "no finite value"),
        ({"growth": 0.095}, "within one point"),
        ({"divisor": 0}, "ZeroDivisionError"),
    ],
)
def test_trouble_is_a_sentence_that_goes_away(settings, sentence):
    explorer = make()
    explorer.set(**settings)
    assert sentence in explorer._caption.value
    explorer.reset()
    assert sentence not in explorer._caption.value


def test_explorers_share_nothing():
    flows = [100]
    one, other = make(flows), make(flows)
    flows[0] = 1
    one.set(growth=0)
    assert [one.chart.figures["Value"], other.chart.figures["Value"]] == ["1000", "1250"]


def where(picture, colour):
    """The rows and columns of the pixels that have this colour."""
    wanted = [int(colour[i : i + 2], 16) for i in (1, 3, 5)]
    return np.nonzero((np.asarray(picture) == wanted).all(axis=2))


@pytest.mark.parametrize(("log_x", "middle"), [(False, 50.5), (True, 10)])
def test_a_point_lies_where_its_values_say(log_x, middle):
    chart = Chart("Three points", xlim=(0.5, 200), ylim=(-1, 5), log_x=log_x)
    for x, y, colour in [(1, 0, "red"), (middle, 1, "green"), (100, 4, "blue")]:
        chart.points(x, y, colour=colour)
    picture = draw(chart, fit_limits(chart, None))
    first, second, third = (np.mean(where(picture, m.colour), axis=1) for m in chart.marks)
    assert third[0] < first[0] and third[1] > first[1]  # up, and to the right
    assert (second - first) / (third - first) == pytest.approx([0.25, 0.5], abs=0.005)


def test_gaps_and_endless_values_are_drawn_within_the_plot():
    chart = Chart("", xlim=(0, 4), ylim=(0, 1))
    chart.line([0, 1, 2, 3, 4], [0.5, 0.5, np.nan, 0.5, 0.5], colour="red")
    chart.line([0.5, 0.5], [0.6, 1e12], colour="green")
    chart.zone(3.5, np.inf)
    chart.columns([1, 3], [np.nan, np.nan])
    picture = draw(chart, fit_limits(chart, None))
    assert np.diff(np.unique(where(picture, chart.marks[0].colour)[1])).max() > 300  # the gap
    assert where(picture, chart.marks[1].colour)[0].min() > 40  # below the title


def test_a_reference_line_passes_behind_a_bars_figure():
    def drawn(rule):
        chart = Chart("Rates", xlim=(0, 10))
        chart.bars({"A": 5})
        chart.vline(rule, colour="red")
        return np.asarray(draw(chart, fit_limits(chart, None)))

    crossed, clear = drawn(5.3), drawn(9)
    middle = np.s_[198:208, 400:520]  # the figure's own pixels
    assert (clear[middle] < 100).any()
    assert np.array_equal(crossed[middle], clear[middle])


def test_saving_keeps_our_picture_and_other_peoples_widgets():
    data, metadata = make()._repr_mimebundle_()
    theirs = {"data": {WIDGET_VIEW: {}}, "metadata": {}}
    assert WIDGET_VIEW in data
    keep_pictures({"cells": [{"outputs": [{"data": data, "metadata": metadata}, theirs]}, {}]})
    assert set(data) == {"image/png", "text/plain"}
    assert WIDGET_VIEW in theirs["data"]


def test_a_misspelt_control_is_named():
    with pytest.raises(InputError, match="Did you mean 'growth'"):
        explore(model, flows=[1], growht=Slider("Growth (%)", 0, 0.1, 0.01))


def test_text_stays_text():
    for shown in [figures({"<b>": "<script>"}), table({"<script>": {"<script>": "<script>"}})]:
        assert "<script>" not in shown._repr_html_()
