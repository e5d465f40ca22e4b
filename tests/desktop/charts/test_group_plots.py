"""Groups, pairs and rankings as the user's settings ask, and with detection limits."""

import itertools

import numpy as np
import pytest
from matplotlib.figure import Figure

from desktop.charts import plots
from desktop.charts.settings import COMPARISONS, MARKS, Settings
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import run
from tests.desktop.charts.figures import assert_legible, shown_texts
from tests.desktop.charts.test_plots import labelled

APART = [[1, 2, 3, 4, 5], [4.5, 6, 7, 8, 9], [10, 20, 30, 40, 500]]
MARKED = [["<1", "<1", "<2", 1.5, 3], ["<2", 4, 5, 6, 7], [8, 9, 12, 15, ">20"]]


def drawn(name, plot, given, **settings):
    figure = Figure((7.5, 4.5))
    plots.draw(figure, run(ANALYSES[name], given), plot, settings=Settings(**settings))
    return figure


def written(figure):
    return [text.get_text() for text in figure.axes[0].texts]


@pytest.mark.parametrize(("marks", "comparisons"), list(itertools.product(MARKS, COMPARISONS)))
def test_every_setting_is_legible(marks, comparisons):
    many = list(np.random.default_rng(0).lognormal(np.arange(10)[:, None] / 2, 0.5, (10, 9)))
    for values, log in ((MARKED, False), (many, True)):
        figure = drawn("kruskal", Plot.GROUPS, {"values": values}, marks=marks, comparisons=comparisons, log=log)
        assert_legible(figure)
        assert figure.axes[0].get_xscale() == ("log" if log else "linear")
        assert bool(written(figure)) == (comparisons != "none")


def test_a_non_detect_is_an_open_mark_and_never_a_dot_or_a_median():
    figure = drawn("kruskal", Plot.GROUPS, {"values": MARKED})
    below, above, dots = figure.axes[0].collections[:3]
    assert sorted(below.get_offsets()[:, 1]) == [1, 1, 2, 2] and not len(below.get_facecolors())
    assert list(above.get_offsets()[:, 1]) == [20]
    assert sorted(dots.get_offsets()[:, 1]) == [1.5, 3, 4, 5, 6, 7, 8, 9, 12, 15]
    np.testing.assert_equal(labelled(figure, "Median").get_ydata(), [np.nan, 5, 12])


def test_bars_reach_the_medians_and_boxes_the_quartiles():
    (bars,) = drawn("kruskal", Plot.GROUPS, {"values": APART}, marks="bars").axes[0].containers
    assert list(bars.datavalues) == [3, 7, 30]
    boxes = drawn("kruskal", Plot.GROUPS, {"values": APART}, marks="boxes").axes[0].patches
    assert [set(box.get_path().vertices[:4, 1]) for box in boxes] == [{2, 4}, {6, 8}, {20, 40}]


def test_brackets_carry_the_adjusted_p_values_and_letters_the_verdicts():
    given = {"values": APART, "adjust": "bonferroni"}
    texts = drawn("kruskal", Plot.GROUPS, given, comparisons="brackets").axes[0].texts
    assert {text.get_position()[0]: text.get_text() for text in texts} == {
        0.5: "p = 0.0476",
        1: "p = 0.0238",
        1.5: "p = 0.0238",
    }
    assert written(drawn("kruskal", Plot.GROUPS, given, comparisons="letters")) == ["c", "b", "a"]
    assert len(written(drawn("kruskal", Plot.GROUPS, given | {"control": "Group 1"}, comparisons="letters"))) == 2


def test_pairs_of_unknown_order_are_counted_apart():
    figure = drawn("sign", Plot.PAIRED_LINES, {"x": ["<5", "<5", 2, 4], "y": [3, 5, 1, 4]}, comparisons="brackets")
    assert all(
        labelled(figure, f"{word}: 1")
        for word in (
            "Rises",
            "Falls",
            "Stays",
            "Order unknown",
        )
    )
    assert written(figure) == ["p = 1"]


def test_a_logarithmic_axis_hides_no_zero():
    figure = drawn("wilcoxon", Plot.GROUPS, {"x": [0, 1, 2], "y": [3, 4]}, log=True)
    assert "0 or less" in shown_texts(figure)[0][0]


@pytest.mark.parametrize("x", [["<1", "<1", 2, 3], ["<1", "<4", 2, 3]])
def test_the_gap_with_detection_limits_is_d(x):
    given = {"x": x, "y": [2.5, 5, 6, ">7"]}
    gap = labelled(drawn("smirnov", Plot.DISTRIBUTIONS, given), "D =").get_ydata()
    assert np.ptp(gap) == pytest.approx(0.75)
    assert_legible(drawn("smirnov", Plot.LATTICE_PATH, given))
