"""What the plots show, read back from the figure."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy import stats

from desktop.charts import outlier_plots, plots, tolerance_plots
from desktop.charts.nomograms import readings
from desktop.charts.nomograms.from_outcome import reading_for
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Picked, Plot
from nonparam_core.cells.ranges import Cells
from nonparam_core.meaning.standards import Standard
from nonparam_core.requests.outcome import run
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import example_request, from_dataset
from tests.desktop.charts.figures import assert_legible, shown_texts

X, Y = [1.4, 2.2, 1.7, 2.6, 2.5, 7.8, 2.3], [2.4, 2.9, 3.0, 3.4, 6.4, 7.9]
ODD = r"Dissolved phosphorus after filtration, in $\mu$g/L at the $ outflow of the northern basin \frac (lab B)"
NOISE = np.random.default_rng(1).normal(size=(40, 60))


def named(columns, names, dates=()):
    return Cells(tuple(np.asarray(column, float) for column in columns), tuple(names), dates=dates)


def drawn(name, plot, dark=False, **given):
    figure = Figure((7.5, 4.5))
    plots.draw(figure, run(ANALYSES[name], given), plot, dark=dark)
    return figure


def labelled(figure, start):
    handles, labels = figure.axes[0].get_legend_handles_labels()
    return next(handle for handle, label in zip(handles, labels, strict=True) if label.startswith(start))


def example(analysis):
    datasets = [value.dataset for value in analysis.example.values() if isinstance(value, Picked)]
    return perform(from_dataset(datasets[0]) if datasets else None, example_request(analysis))


def test_every_kind_of_plot_has_a_drawer():
    assert set(plots.DRAWERS) == {Plot.GRADES, *(plot for analysis in ANALYSES.values() for plot in analysis.plots)}


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, one in ANALYSES.items()
        if set(one.plots) - {Plot.NOMOGRAM, *tolerance_plots.DRAWERS, *outlier_plots.DRAWERS}
    ],
)
def test_each_example_is_drawn_legibly(name):
    outcome = example(ANALYSES[name])
    assert plots.available(outcome) == tuple(plot for plot in outcome.analysis.plots if plot is not Plot.SEASONS)
    for dark, plot in zip(itertools.cycle((False, True)), plots.available(outcome)):
        figure = Figure((7.5, 4.5))
        plots.draw(figure, outcome, plot, dark=dark)
        assert figure.axes
        assert_legible(figure)


@pytest.mark.parametrize("name", [name for name, one in ANALYSES.items() if Plot.NOMOGRAM in one.plots])
def test_a_calculators_chart_shows_its_answer(name):
    outcome = example(ANALYSES[name])
    found = readings.scene(reading_for(outcome)).found
    assert found and all(pytest.approx(value) in [row.value for row in outcome.rows] for value in found.values())


def test_an_approximation_gets_no_exact_chart():
    outcome = run(ANALYSES["exceedance-bounds"], {"k": 1.6, "n": 20, "method": "levert"})
    assert plots.available(outcome) == ()


def test_groups_show_every_tied_value_and_the_medians_interval():
    tied = [1, 2, 2, 2, 2, 3, 3, 4, 5]
    figure = drawn("wilcoxon", Plot.GROUPS, x=tied, y=[2, 3, 3])
    dots = figure.axes[0].collections[0].get_offsets()
    assert len(np.unique(dots, axis=0)) == 12 and sorted(dots[dots[:, 0] < 0.5, 1]) == tied
    assert list(labelled(figure, "Median").get_ydata()) == [2, 3]
    (segment,) = labelled(figure, "Its 95% interval").get_segments()
    assert list(segment[:, 1]) == [2, 4]  # the 2nd and the 8th of 9


def test_coinciding_points_share_a_larger_dot():
    dots = drawn("kendall", Plot.SCATTER, x=[1, 1, 1, 2, 3], y=[5, 5, 5, 6, 4]).axes[0].collections[0]
    assert list(dots.get_sizes() / dots.get_sizes().min()) == [3, 1, 1]


def test_pairs_are_joined_and_counted():
    figure = drawn("sign", Plot.PAIRED_LINES, x=[1, 1, 5, 4], y=[2, 2, 3, 4])
    rises, falls, stays = [one for one in figure.axes[0].collections if isinstance(one, LineCollection)][:3]
    assert [one.get_segments()[0][:, 1].tolist() for one in (rises, falls, stays)] == [[1, 2], [5, 3], [4, 4]]
    assert rises.get_linewidth()[0] == 2 * falls.get_linewidth()[0] and labelled(figure, "Rises: 2")


def test_rank_profiles_have_the_mean_midranks():
    rows = [[1, 5, 5], [9, 2, 4], [3, 1, 8], [2, 7, 6]]
    figure = drawn("friedman", Plot.RANK_PROFILES, table=named(np.transpose(rows), "abc"))
    assert labelled(figure, "Mean rank").get_ydata() == pytest.approx(stats.rankdata(rows, axis=1).mean(axis=0))


def test_seasons_and_non_detects_are_drawn_legibly():
    y = [*(NOISE[0, :20] + 5).round(1).tolist(), "<3", "<3", "<2", "<2"]
    for plot in (Plot.TREND, Plot.SEASONS):
        figure = drawn("mann-kendall", plot, y=y, seasons=4)
        assert_legible(figure)
        assert sorted(labelled(figure, "Below a detection limit").get_offsets()[:, 1]) == [2, 2, 3, 3]
        assert len(figure.axes[0].collections[0].get_offsets()) == 20


def test_theils_line_and_the_others_on_request():
    x, y = np.arange(12.0), np.arange(12) * 2 + NOISE[0, :12]
    xs, ys = labelled(drawn("theil", Plot.LINE, y=y, x=x), "Slope").get_data()
    fit = stats.theilslopes(y, x, method="joint")
    assert ys == pytest.approx(fit.intercept + fit.slope * xs)
    xs, ys = labelled(drawn("line-fit", Plot.LINES, y=y, x=x), "Least squares").get_data()
    assert ys == pytest.approx(np.polyval(np.polyfit(x, y, 1), xs))


@pytest.mark.parametrize(("ours", "scipys"), [("two-sided", "two-sided"), ("less", "greater"), ("greater", "less")])
def test_the_marked_gap_is_d(ours, scipys):
    gap = labelled(drawn("smirnov", Plot.DISTRIBUTIONS, x=X, y=Y, alternative=ours), "D =").get_ydata()
    assert np.ptp(gap) == pytest.approx(stats.ks_2samp(X, Y, alternative=scipys).statistic)
    figure = drawn("kolmogorov", Plot.MODEL_GAP, x=X, distribution="normal", a=3, b=2, alternative=ours)
    expected = stats.ks_1samp(X, stats.norm(3, 2).cdf, alternative=scipys).statistic
    assert np.ptp(labelled(figure, "D =").get_ydata()) == pytest.approx(expected)


def every_path():
    for places in itertools.combinations(range(13), 7):
        steps = np.isin(np.arange(13), places)
        yield np.column_stack([steps.cumsum(), (~steps).cumsum()])


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_the_share_of_paths_that_reach_the_barrier_is_the_p_value(alternative):
    given = {"x": X, "y": Y, "alternative": alternative}
    figure = drawn("median", Plot.MEDIAN_PATH, **given)
    barrier = set(map(tuple, labelled(figure, "Barrier").get_xydata()))
    assert barrier & set(map(tuple, labelled(figure, "The path").get_xydata()))
    share = np.mean([bool(barrier & set(map(tuple, path))) for path in every_path()])
    assert share == pytest.approx(run(ANALYSES["median"], given).result.pvalue)
    zones = [patch.get_path() for patch in drawn("smirnov", Plot.LATTICE_PATH, **given).axes[0].patches]
    share = np.mean(
        [
            any(zone.contains_points(path, radius=r).any() for zone in zones for r in (1e-6, -1e-6))
            for path in every_path()
        ]
    )
    assert share == pytest.approx(stats.ks_2samp(X, Y, alternative=alternative.replace("less", "greater")).pvalue)


def test_the_shaded_bars_add_up_to_the_p_value():
    figure = drawn("wilcoxon", Plot.NULL, x=X[:4], y=Y)
    expected = stats.mannwhitneyu(X[:4], Y, method="exact")
    assert sum(labelled(figure, "As extreme").datavalues) == pytest.approx(expected.pvalue)
    assert labelled(figure, "Yours").get_xdata()[0] == expected.statistic


def test_a_value_far_out_in_the_tail_is_pointed_to():
    assert labelled(drawn("sign", Plot.NULL, x=np.arange(1, 2001)), "Yours: 2000, far to the right")


@pytest.mark.parametrize(
    ("name", "plot", "given"),
    [
        ("kendall", Plot.SCATTER, {"x": named(NOISE[:1], [ODD]), "y": named(NOISE[1:2], [ODD + "$"])}),
        ("smirnov", Plot.DISTRIBUTIONS, {"x": named(NOISE[:1], [ODD]), "y": named(NOISE[1:2], ["_$b"])}),
        ("smirnov", Plot.LATTICE_PATH, {"x": named(NOISE[:1], [ODD]), "y": named(NOISE[1:2], [ODD])}),
        ("sign", Plot.PAIRED_LINES, {"x": named(NOISE[:1], [ODD]), "y": named(NOISE[1:2], [ODD + "2"])}),
        ("kruskal", Plot.GROUPS, {"values": named(NOISE[:3], [f"${at}$ {ODD}" for at in range(3)])}),
        ("kruskal", Plot.GROUPS, {"values": named(NOISE[:7], [f"$Site {at}$ north" for at in range(7)])}),
        ("kruskal", Plot.GROUPS, {"values": named(NOISE, [f"{at} $ {ODD}" for at in range(40)])}),
    ],
)
def test_odd_headings_and_many_groups_stay_plain_and_legible(name, plot, given):
    figure = drawn(name, plot, **given)
    assert_legible(figure)
    assert any("$" in text for text, _ in shown_texts(figure))


def test_dates_get_a_calendar():
    days = named([36526 + 61 * np.arange(60)], ["Day"], dates=(True,))  # from 1 January 2000
    figure = drawn("mann-kendall", Plot.LINE, y=NOISE[0], time=days)
    assert_legible(figure)
    axis = figure.axes[0].xaxis
    assert (
        dict(zip((one.get_text() for one in axis.get_ticklabels()), axis.get_ticklocs(), strict=True))["2000"] == 36526
    )


def test_dates_before_1900_get_a_calendar_too():
    days = named([-18260 + 1000 * np.arange(60)], ["Day"], dates=(True,))  # from 1 January 1850
    axis = drawn("mann-kendall", Plot.LINE, y=NOISE[0], time=days).axes[0].xaxis
    ticks = {one.get_text(): at for one, at in zip(axis.get_ticklabels(), axis.get_ticklocs(), strict=True)}
    assert (ticks["1880"], ticks["2000"]) == (-7303, 36526)


def test_large_samples_are_thinned_or_binned_and_keep_their_extremes():
    x, y = np.random.default_rng(2).normal(size=(2, 50_000))
    figure = drawn("median", Plot.GROUPS, x=x, y=y)
    dots = figure.axes[0].collections[0].get_offsets()[:, 1]
    assert len(dots) == 2000 and labelled(figure, "Large samples are thinned")
    assert (dots.min(), dots.max()) == pytest.approx((min(*x, *y), max(*x, *y)))
    assert np.mean(np.abs(dots) > 2) == pytest.approx(0.0455, abs=0.004)
    assert drawn("spearman", Plot.SCATTER, x=x, y=y).axes[0].collections[0].get_array().sum() == 50_000


def test_values_that_overflow_an_axis_get_a_sentence():
    figure = drawn("kendall", Plot.SCATTER, x=[-9.99e307, 1, 9.99e307], y=[1, 3, 2])
    assert [text for text, _ in shown_texts(figure)] == ["x holds a value that is too large to draw."]


@pytest.mark.parametrize(("upper", "is_in_view"), [(2, True), (15, True), (250, False)])
def test_a_trend_shows_its_standard_or_names_it_at_the_edge(upper, is_in_view):
    outcome = replace(run(ANALYSES["mann-kendall"], {"y": X}), standard=Standard("y", upper))
    figure = Figure((7.5, 4.5))
    plots.draw(figure, outcome, Plot.TREND)
    assert (figure.axes[0].get_ylim()[1] > upper) == is_in_view
    assert ("Standard 250 ↑" in [text.get_text() for text in figure.axes[0].texts]) != is_in_view
