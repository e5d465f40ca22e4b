"""What the plots of experiments show is what the data hold."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from desktop.charts import plots
from desktop.charts.settings import Settings
from nonparam_core import catalog
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, example_request, from_dataset
from tests.core.experiments.support import outcome


def example(name, request=None):
    analysis = catalog.find(name)
    return perform(from_dataset(next(iter(analysis.example.values())).dataset), request or example_request(analysis))


def drawn(found, **settings):
    figure = Figure(figsize=(7.5, 4.5))
    plots.draw(figure, found, plots.available(found)[0], settings=Settings(**settings))
    return figure.axes[0]


def texts(axes):
    return [text.get_text() for text in axes.texts]


def test_the_grouped_figure_has_the_medians_and_brackets_of_its_cells():
    axes = drawn(example("factorial"), marks="bars", comparisons="brackets")
    bars = sorted((bar.get_x(), bar.get_height()) for group in axes.containers for bar in group)
    assert [height for _, height in bars] == [3.8, 6.5, 3.6, 4.2]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["Wild type", "Knockout"]
    assert "p = 0.00233" in texts(axes)  # twice 4 of 3,432 arrangements


def test_subjects_over_time_get_lines_of_medians():
    table = np.arange(24.0).reshape(8, 3) ** 2
    found = outcome("factorial", values=dict(zip((0, 1, 7), table.T, strict=True)), a=list("aaaabbbb"))
    line = drawn(found).lines[1]
    assert plots.available(found)[0] is Plot.PROFILES
    assert line.get_ydata() == pytest.approx(np.median(table[4:], axis=0))
    assert line.get_xdata() == pytest.approx([0, 1, 7], abs=0.1)


def test_the_numbers_at_risk_stand_under_their_times():
    axes = drawn(example("log-rank"))
    assert axes.get_xticks().tolist() == [0, 10, 20, 30, 40, 50, 60]
    assert " ".join(texts(axes)) == "At risk Control 8 8 4 2 1 0 0 Treated 8 8 7 6 4 3 2"
    assert axes.lines[0].get_ydata()[:4] == pytest.approx([1, 7 / 8, 6 / 8, 4 / 8])


def test_diverging_bars_have_the_neutral_answers_around_zero():
    by_item = drawn(example("questionnaire"))
    compared = drawn(example("questionnaire", Request("wilcoxon", {"x": ("It was easy",), "groups": ("Class",)})))
    for axes, row in ((by_item, 3), (compared, 1)):  # the evening class: 3, 4, 1, 0 and 0 of 8
        bars = [grade[row] for grade in axes.containers]
        assert [8 * bar.get_width() for bar in bars] == pytest.approx([3, 4, 1, 0, 0])
        assert bars[2].get_x() == pytest.approx(-1 / 16)


def test_the_squares_hold_their_numbers():
    assert texts(drawn(example("kappa"))) == list("830282027")
    assert texts(drawn(example("correlations")))[0] == ".83*"
