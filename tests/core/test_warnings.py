"""Warnings that were missing or false, and statements that were untrue. All data are invented."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from benchmarks import flaws
from benchmarks.checks import ANY, warning_rates
from benchmarks.corners import case
from benchmarks.small_inputs import takes_data
from nonparam_core.catalog import ANALYSES, find
from nonparam_core.cells.ranges import Cells
from nonparam_core.errors import NonparamError
from nonparam_core.methods.trends.dependence import rising_fit
from nonparam_core.requests.lines import lines_of
from nonparam_core.requests.outcome import as_text, run


def from_file(analysis, name, options=(), **headings):
    with (Path(__file__).parents[1] / "data" / "checks" / f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))
    return run(find(analysis), {key: [row[one] for row in rows] for key, one in headings.items()} | dict(options))


def warned(outcome):
    return {check.title: check for check in outcome.warnings}


def test_three_outliers_do_not_hide_each_other():
    outcome = from_file("reference-limits", "three-outliers", x="Result")
    assert sorted(outcome.result.strays.values) == sorted(outcome.result.sample.values)[-3:]
    assert list(warned(outcome)) == ["Outlier"]
    wells = {"background": ["BG"], "plan": "1-of-2"}
    assert "Outlier" in warned(from_file("background", "outliers-in-background", wells, x="Result", wells="Well"))


@pytest.mark.parametrize("floor", ["<0.9", 0])
def test_outliers_are_found_above_non_detects_and_zeros(floor):
    values = np.exp(0.3 * stats.norm.ppf(np.arange(1, 121) / 121))
    cells = [floor if value < 0.9 else value for value in values]
    assert not len(npc.reference_limits(cells).strays)
    assert npc.reference_limits([*cells, 11, 12, 13]).strays.values.tolist() == [13, 12, 11]


def test_background_wells_that_differ():
    options = {"background": ["BG-1", "BG-2", "BG-3"], "plan": "1-of-2"}
    outcome = from_file("background", "background-wells-differ", options, x="Result", wells="Well")
    result = outcome.result
    wells = [result.sample.values[result.labels.codes == code] for code in range(3)]
    assert f"p = {stats.kruskal(*wells).pvalue:.2g}" in warned(outcome)["Background wells"].text


def test_coarse_results_get_an_interval_that_holds_the_true_slope():
    outcome = from_file("method-comparison", "coarse-results", y="New", x="Old")
    slope, _ = outcome.result.rows_without_rounding
    assert outcome.result.slope_interval[1:3] == (1, 1)
    assert slope.low < 1.04 < slope.high
    assert "Rounding" in warned(outcome)


@pytest.mark.parametrize(("noise", "noisier"), [((15, 3), "y"), ((3, 15), "x")])
def test_a_bias_that_noise_can_explain_names_the_noisier_method(noise, noisier):
    generator = np.random.default_rng(3)
    outcomes = [run(find("method-comparison"), flaws.methods(generator, noise=noise)) for _ in range(10)]
    texts = [warned(one)["Precision"].text for one in outcomes if "has a" in one.sentence]
    assert texts and all(f"if {noisier} is much the less precise" in text for text in texts)


def test_a_variance_that_the_correction_shrank():
    outcome = from_file("mann-kendall", "variance-shrunk", {"serial": "hamed-rao"}, y="Value", time="Year")
    assert warned(outcome)["Serial correlation"].fix.options == {"serial": "none"}


def test_decay_is_no_correlation_but_persistent_years_are():
    assert not from_file("mann-kendall", "decay-is-no-correlation", y="Benzene", time="Year").warnings
    assert (
        "step may be false" in from_file("pettitt", "step-in-persistent-years", y="Flow", time="Year").warnings[0].text
    )


def test_the_rising_fit_is_scipys():
    from scipy.optimize import isotonic_regression

    values = np.random.default_rng(1).normal(np.arange(50) / 20)
    assert rising_fit(values.tolist()) == pytest.approx(isotonic_regression(values).x)


def test_seasons_that_hide_a_trend_are_offered_and_show_it():
    (check,) = from_file("mann-kendall", "seasons-hide-a-trend", y="Value", time="Date").warnings
    assert check.fix.options == {"seasons": "month"}
    fixed = from_file("mann-kendall", "seasons-hide-a-trend", check.fix.options, y="Value", time="Date")
    assert fixed.result.pvalue < 0.05
    assert f"about {fixed.result.pvalue:.2g}" in check.text


@pytest.mark.parametrize("trial", flaws.TRIALS, ids=lambda trial: f"{trial.analysis}: {trial.words}")
def test_the_trials_of_the_checks_run(trial):
    for make in (trial.clean, *(flaw.make for flaw in trial.flaws if trial.cost == 1)):
        assert warning_rates(trial.analysis, make, 1)[1] == 1


def test_false_trends_are_caught_and_true_ones_let_through():
    caught, _ = warning_rates("mann-kendall", lambda g: flaws.series(g, 0, 0.6, 0.75), 120, if_claimed=True)
    assert caught["Serial correlation"] > 35
    assert warning_rates("mann-kendall", lambda g: flaws.series(g, -0.1), 60)[0][ANY] <= 5


def test_an_extreme_that_was_measured_is_not_said_to_lie_beyond_itself():
    def extremes(cells):
        row = run(find("mann-kendall"), {"y": cells}).listings[0].rows[0]
        return row[3], row[6]

    assert extremes([0.0016, "<0.001", 0.0006, 0.0029, ">0.002"]) == ("at most 0.0006", "at least 0.0029")
    assert extremes([0.0016, "<0.001", 0.001, 0.002, ">0.002"]) == ("below 0.001", "above 0.002")


def test_a_class_that_seems_to_contradict_the_p_value_is_explained():
    y = [9, 7, 8, 4, 6, 1, 5, 2.5, 5.5]
    one_sided = stats.kendalltau(range(9), y, alternative="less").pvalue
    assert 0.025 < one_sided < 0.05
    sentence = run(find("mann-kendall"), {"y": y}).sentence
    assert (
        f'"Decreasing", which goes by the one-sided p-value in the direction of the data, {one_sided:.2g}' in sentence
    )


def test_a_slope_per_day_has_its_percentage_per_day():
    days = Cells((45_000.0 + np.arange(11),), dates=(True,))
    outcome = run(find("mann-kendall"), {"y": 95 + np.arange(11), "time": days})
    lines = {line.name: line.text for line in lines_of(outcome.rows, outcome.result)}
    assert (lines["Slope"], lines["Slope in percent"]) == ("1 per day", "1 % of the median per day")
    assert outcome.result.slope_in_percent == pytest.approx(365.25)


def test_a_test_that_can_never_reject_has_the_level_0():
    outcome = run(find("wilcoxon-power"), {"m": 2, "n": 2, "shift": 1})
    assert "e-308" not in as_text(outcome)
    assert {line.name: line.text for line in lines_of(outcome.rows, outcome.result)}["Real significance level"] == "0"


def test_epsilon_squared_stops_where_the_data_would():
    apart = [list(range(start, start + size)) for start, size in ((0, 4), (4, 9), (13, 3))]
    near = [[0, 1, 2, 4], [3, *range(5, 13)], apart[2]]
    assert npc.kruskal(near).epsilon_interval.high == pytest.approx(stats.kruskal(*apart).statistic / 15)


@pytest.mark.parametrize("name", [name for name, analysis in ANALYSES.items() if takes_data(analysis)])
def test_huge_numbers_get_an_answer_or_a_reason(name):
    def huge(value):
        if isinstance(value, dict):
            return {key: huge(column) for key, column in value.items()}
        if not isinstance(value, list):
            return value
        return [cell * 1e292 ** (at % 3 > 0) if isinstance(cell, float) else cell for at, cell in enumerate(value)]

    given = {key: huge(value) for key, value in case(find(name), 0).items()}
    given |= {one.name: "asymptotic" for one in find(name).arguments if "asymptotic" in one.choices}
    try:
        assert "nan" not in run(find(name), given).sentence.split()
    except NonparamError as error:
        assert str(error).endswith(".")
