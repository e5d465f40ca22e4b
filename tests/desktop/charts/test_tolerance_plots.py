"""What the plots of limits, regions, exceedance and outliers show, read back from the figure."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path
from scipy import stats

from desktop.charts import plots, tolerance_plots
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Plot
from nonparam_core.methods.tolerance.regions import SHAPES, tolerance_region
from nonparam_core.requests.outcome import run
from tests.core.limits_support import close, sample_with

RAIN = sample_with(74, 75, 39)
READINGS = [10.02, 9.98, 10.01, 9.99, 10.03, 9.97, 10.0, 10.01, 9.99, 10.02, 9.98]


def drawn(name, plot, **given):
    figure = Figure((7.5, 4.5))
    plots.draw(figure, run(ANALYSES[name], given), plot)
    figure.draw_without_rendering()
    return figure


def labelled(figure, start):
    handles, labels = figure.axes[0].get_legend_handles_labels()
    return next(handle for handle, label in zip(handles, labels, strict=True) if label.startswith(start))


def ticks(axis):
    return dict(zip((label.get_text() for label in axis.get_ticklabels()), axis.get_ticklocs(), strict=True))


def span(patch):
    return patch.get_x(), patch.get_x() + patch.get_width()


def test_limits_are_shaded_and_a_single_one_runs_to_the_edge():
    given = {"x": range(1, 125), "coverage": 0.95, "confidence": 0.95}
    assert span(labelled(drawn("tolerance-limits", Plot.LIMITS, **given), "1 to 124: 95% coverage")) == (1, 124)
    figure = drawn("tolerance-limits", Plot.LIMITS, side="upper", **given)
    assert span(labelled(figure, "Up to 122")) == close((figure.axes[0].get_xlim()[0], 122))


def test_a_large_sample_is_a_histogram_in_which_a_lone_value_shows():
    values = [*np.repeat([1, 2, 3], [1000, 4000, 2000]), 9]
    bars = labelled(drawn("tolerance-limits", Plot.LIMITS, x=values, coverage=0.9, confidence=0.9), "Histogram")
    assert [bar.get_center()[0] for bar in bars] == close([1, 2, 3, 9])
    assert [bar.get_height() for bar in bars[:3]] == [0.25, 1, 0.5]
    assert bars[3].get_height() > 0.01


@pytest.mark.parametrize("shape", SHAPES)
def test_the_outline_of_a_region_holds_the_points_that_the_region_holds(shape):
    generator = np.random.default_rng(1)
    region = tolerance_region(generator.normal(size=(200, 2)).cumsum(axis=1), 0.8, 0.9, shape=shape, diagonal=1.5)
    points = generator.uniform(-4, 4, (5000, 2))
    inside = np.any([Path(corners).contains_points(points) for corners in tolerance_plots.outlines(region)], axis=0)
    assert (inside == region.holds(*points.T)).all()
    assert 0.05 < inside.mean() < 0.5


def test_a_box_in_more_dimensions_has_a_panel_per_column():
    table = np.arange(60)[:, None] * [1, -1, 10]
    figure = drawn("tolerance-region", Plot.REGION, table=table, coverage=0.85, confidence=0.85)
    assert [span(axes.patches[0]) for axes in figure.axes] == [(0, 59), (-58, -1), (20, 570)]


@pytest.mark.parametrize(("model", "distribution"), [("normal", stats.norm), ("gumbel", stats.gumbel_r)])
def test_chances_and_periods_stand_where_the_model_puts_them(model, distribution):
    axes = drawn("return-level", Plot.PROBABILITY_PAPER, x=RAIN, period=100, model=model).axes[0]
    assert ticks(axes.xaxis)["10%"] == close(distribution.isf(0.1))
    assert ticks(axes.child_axes[0].xaxis)["100"] == close(distribution.isf(0.01))
    assert axes.collections[0].get_offsets()[-1].tolist() == close([distribution.isf(1 / 75), RAIN.max()])


@pytest.mark.parametrize(("tail", "sign"), [("upper", 1), ("lower", -1)])
def test_the_band_is_the_noncentral_t_and_the_answer_spans_it(tail, sign):
    figure = drawn("return-level", Plot.PROBABILITY_PAPER, x=RAIN, period=100, model="normal", tail=tail)

    def limits(score):
        return sorted(75 + sign * 39 * stats.nct.ppf([0.025, 0.975], 73, score * 74**0.5) / 74**0.5)

    assert labelled(figure, "Once in 100").get_ydata()[::2].tolist() == close(limits(stats.norm.isf(0.01)))
    outline = labelled(figure, "95% band").get_paths()[0].vertices
    edge = outline[:, 0].max()
    assert np.unique(outline[outline[:, 0] == edge, 1]).tolist() == close(limits(edge))


def test_an_answer_beyond_the_paper_is_said_to_be_so_and_leaves_the_view_alone():
    figure = drawn("exceedance", Plot.PROBABILITY_PAPER, x=RAIN, threshold=1e6)
    assert labelled(figure, "Above").get_label() == "Above 1000000: practically 0%, off the paper"
    assert figure.axes[0].get_ylim()[1] < 200


def test_the_bands_without_a_model():
    figure = drawn("exceedance", Plot.FREE_BANDS, x=range(1, 21), threshold=5, model="free")
    scores, values = labelled(figure, "95% band by count").get_data()
    assert (stats.norm.sf(scores[0]), values[0]) == close((1 - 0.975 ** (1 / 20), 20))
    outline = labelled(figure, "95% band by rank").get_paths()[0].vertices
    assert stats.norm.sf(outline[outline[:, 1] == 20, 0].min()) == close(1 - 0.025 ** (1 / 20))


@pytest.mark.parametrize("name", ["outliers", "grubbs"])
def test_an_outlier_is_named_by_its_row_and_lies_outside_the_limits(name):
    given = {"x": ["Mass", *READINGS, 10.2]}
    figure = drawn(name, Plot.OUTLIER_LIMITS, **given)
    margin = stats.t.isf(0.025 / 12, 10) * np.std(READINGS, ddof=1) * (12 / 11) ** 0.5
    assert span(labelled(figure, "Within the limits")) == close((10 - margin, 10 + margin))
    assert labelled(figure, "Outlier in row 13").get_offsets().tolist() == [[10.2, 0]]
    on_paper = labelled(drawn(name, Plot.OUTLIER_PAPER, **given), "Outlier in row 13")
    assert on_paper.get_offsets()[0].tolist() == close([stats.norm.isf(1 / 13), 10.2])


@pytest.mark.parametrize(("criterion", "label"), [("levert", "Levert's"), ("prediction", "Prediction")])
def test_only_leverts_outlier_lines_are_parallel(criterion, label):
    x, y = np.arange(12), np.arange(12) + np.array([*READINGS, 11])
    figure = drawn("regression-outliers", Plot.OUTLIER_LINES, y=y, x=x, criterion=criterion)
    across, fitted = labelled(figure, "Line without").get_data()
    assert fitted == close(np.polyval(np.polyfit(x[:-1], y[:-1], 1), across))
    margins = labelled(figure, label).get_ydata() - fitted
    assert (np.ptp(margins) < 1e-12) == (criterion == "levert")
    assert labelled(figure, "Outlier in row 12").get_offsets().tolist() == [[11, 22]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("tolerance-limits", {"x": [7] * 400, "coverage": 0.9, "confidence": 0.9}),
        ("tolerance-region", {"table": np.ones((90, 2)), "coverage": 0.7, "confidence": 0.7, "shape": "polygon"}),
        ("tolerance-region", {"table": np.arange(90)[:, None], "coverage": 0.7, "confidence": 0.7}),
        ("return-level", {"x": [1, 1e6], "period": 1e12, "model": "lognormal", "confidence": 0.999}),
        ("return-period", {"x": {"$\\a$": [1, 2, 4]}, "threshold": -1e300, "model": "gumbel", "tail": "lower"}),
        ("exceedance", {"x": [5], "threshold": 5, "model": "free"}),
        ("outliers", {"x": [0.1] * 6 + [5]}),
        ("regression-outliers", {"y": [2, 4, 6, 80, 10, 12], "x": range(6)}),
    ],
)
def test_awkward_data_are_drawn_without_a_warning(name, given):
    for plot in ANALYSES[name].plots:
        axes = drawn(name, plot, **given).axes[0]
        assert np.isfinite([*axes.get_xlim(), *axes.get_ylim()]).all()
