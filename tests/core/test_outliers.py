import math
import statistics

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from nonparam_core import ImpossibleError, TooLargeError
from nonparam_core.distributions.engines.null import SMALLEST_P
from nonparam_core.methods.exceedance.k_factors import exceedance_bounds, outlier_k
from nonparam_core.methods.outliers.in_sample import grubbs, grubbs_limit, outliers
from nonparam_core.methods.outliers.regression import regression_outliers
from tests.core.limits_support import EXAMPLES, FULL_COLUMN, as_often_as, close, sample_with, standardized, table

READINGS = [10.02, 9.98, 10.01, 9.99, 10.03, 9.97, 10.0, 10.01, 9.99, 10.02, 9.98]


def verdicts(result):
    return [suspect.verdict for suspect in result.suspects]


@pytest.mark.parametrize(("name", "k_u"), [("low", "k_u_N59"), ("high", "k_u")])
def test_the_ship_pressures_as_frequency_tables(name, k_u):
    example = EXAMPLES[f"levert-ship-{name}"]
    known, classes = example["recomputed"], [*example["class_midpoints"], example["suspect"]]
    result = outliers(classes, counts=[*example["class_counts"], 1], criterion="levert", method="levert")
    suspect = result.suspects[0]
    assert (suspect.row, suspect.value, suspect.verdict) == (len(classes), example["suspect"], "outlier")
    assert (suspect.expected, suspect.sd, suspect.limit) == close((known["mean"], known["s"], known[k_u]))
    assert verdicts(result) == ["outlier", "not an outlier"]
    assert not result.fit.is_poor


def test_the_ship_pressures_from_leverts_rounded_summaries():
    high, low = (EXAMPLES[f"levert-ship-{name}"]["recomputed"] for name in ("high", "low"))
    values = [*sample_with(426, 1010.8, 1.9), 1023.5]
    suspect = outliers(values, criterion="levert", method="levert").suspects[0]
    assert (suspect.k, suspect.threshold) == close((high["k"], high["upper"]))
    assert outliers(values, criterion="levert").suspects[0].limit == close(high["k_u_exact"])
    k = outliers([*sample_with(58, 1021.2, 2.8), 1007], criterion="levert").suspects[0].k
    assert k == close(low["k"])
    assert exceedance_bounds(k, 58, confidence=0.9, method="levert").high == close(low["P_upper"])
    assert 1021.2 - 2.8 * outlier_k(58, method="levert") == close(low["lower"])


def test_leverts_table_of_grubbs_limits():
    for row in table("levert-grubbs"):
        n = int(row["n"])
        limit = grubbs(range(n), alternative="greater").suspect.limit
        assert limit == close(float(row["with_divisor_n_minus_1"]))
        assert limit * math.sqrt(n / (n - 1)) == close(float(row["recomputed"]))


def test_an_outliers_effect_on_mean_and_sd_follows_the_corrected_addendum():
    result = outliers([*sample_with(19, 50, 2), 70])
    assert result.without_outliers == close((50, 2))
    assert result.with_all == close((50 + 20 / 20, math.sqrt(18 * 2**2 / 19 + 20**2 / 20)))


@given(st.lists(st.integers(-30, 30), min_size=6, max_size=25), st.lists(st.integers(-(10**14), 10**14), max_size=2))
def test_each_round_against_a_plain_repetition(ordinary, gross):
    values = ordinary + gross
    assume(len(set(ordinary)) > 4)
    left = list(values)
    for suspect in outliers(values, alpha=0.3).suspects:
        mean, n = statistics.mean(left), len(left)
        assert suspect.k == close(max(abs(value - mean) for value in left) / statistics.stdev(left), 1e-11)
        t = stats.t.isf(0.15 / n, n - 2)
        assert suspect.limit == close((n - 1) / math.sqrt(n) * t / math.sqrt(n - 2 + t * t))
        assert (suspect.verdict == "outlier") == (suspect.k > suspect.limit)
        assert values[suspect.row - 1] == suspect.value
        left.remove(suspect.value)
        assert suspect.sd == close(statistics.stdev(left), 1e-11)


def test_levert_repeats_with_the_limit_for_each_smaller_sample():
    values = [*sample_with(500, 0, 1), *(10.0**power for power in range(1, 30))]
    found = outliers(values, criterion="levert", alpha=0.01, risk=0.1).suspects
    assert [one.limit for one in found] == close([outlier_k(529 - gone, alpha=0.01, risk=0.1) for gone in range(30)])


def test_rows_count_headings_and_blanks():
    assert outliers(["Mass", *READINGS[:4], None, 12.5, *READINGS[4:]]).suspects[0].row == 7


@pytest.mark.parametrize("gross", [1000.4, 1e15, -1e25])
def test_a_gross_outlier_keeps_its_p_value(gross):
    t = stats.ttest_ind([gross], READINGS).statistic
    assert grubbs([*READINGS, gross]).pvalue == close(24 * stats.t.sf(abs(t), 10))


def test_codes_for_missing_values_do_not_drown_the_rest():
    result = outliers([*READINGS, 1e299, -1e200])
    assert verdicts(result) == ["outlier", "outlier", "not an outlier"]
    assert result.without_outliers == close((statistics.mean(READINGS), statistics.stdev(READINGS)))


def test_directions_and_signs():
    values = np.array([*READINGS, 10.1])
    both, high, low = (grubbs(values, alternative=side) for side in ("two-sided", "greater", "less"))
    assert (high.suspect.value, low.suspect.value) == (10.1, 9.97)
    assert both.pvalue == close(2 * high.pvalue)
    assert grubbs(-values[::-1], alternative="less").pvalue == close(high.pvalue)


@pytest.mark.parametrize(("n", "sides", "alpha"), [(3, 2, 0.5), (5, 1, 0.3), (10, 2, 0.05), (60, 2, 0.05)])
def test_grubbs_p_by_simulation_and_exact_only_when_it_is(n, sides, alpha):
    samples = np.random.default_rng(1).normal(size=(40_000, n))
    scores = stats.zscore(samples, axis=1, ddof=1)
    scores, limit = np.abs(scores) if sides == 2 else scores, grubbs_limit(n, alpha / sides)
    assert (scores.max(axis=1) > limit).mean() == as_often_as(alpha, 40_000)
    nearest = grubbs(
        samples[np.abs(scores.max(axis=1) - limit).argmin()], alternative=["greater", "two-sided"][sides - 1]
    )
    assert nearest.pvalue == close(alpha, 0.005)
    assert (nearest.method == "exact") == ((scores > limit).sum(axis=1).max() == 1)


@pytest.mark.parametrize("n", [4, 20])
def test_leverts_false_alarms_are_as_stated(n):
    samples = np.sort(np.random.default_rng(2).normal(size=(40_000, n)))
    result = outliers(samples[0], criterion="levert")
    alarms = [
        np.abs(samples[:, end] - rest.mean(axis=1)) > result.suspects[0].limit * rest.std(axis=1, ddof=1)
        for end, rest in ((0, samples[:, 1:]), (-1, samples[:, :-1]))
    ]
    assert np.any(alarms, axis=0).mean() == as_often_as(result.false_alarms, 40_000)


def test_the_offset_of_a_real_outlier_is_covered():
    samples = np.random.default_rng(3).normal(size=(300, 8)) + np.eye(8)[0] * 9
    offsets = [grubbs(sample).offset for sample in samples]
    assert np.mean([offset.low <= 9 <= offset.high for offset in offsets]) >= 0.95


def test_twin_outliers_that_hide_each_other_are_pointed_out():
    hidden = outliers([*READINGS, 10.5, 10.5])
    assert (verdicts(hidden), hidden.masked) == (["not an outlier"], 2)
    assert outliers(READINGS).masked == 0


def test_others_without_spread_are_judged_by_their_last_digit():
    assert verdicts(outliers([10.0, 10.0, 10.1])) == ["undecided"]
    with pytest.raises(ImpossibleError, match="more digits"):
        grubbs([10.0, 10.0, 10.1])
    assert verdicts(outliers([0.1] * 6 + [5])) == ["outlier"]
    assert grubbs([0.1] * 6 + [5]).pvalue == SMALLEST_P


@pytest.mark.parametrize(
    ("values", "text"), [([0.1] * 7, "no spread"), ([0.3, 0.1 + 0.2, 0.3], "no spread"), ([1, 2], "3")]
)
def test_samples_that_cannot_be_judged(values, text):
    for method in (outliers, grubbs):
        with pytest.raises(ImpossibleError, match=text):
            method(values)


def points_with(n, x_mean, x_sd, slope, intercept, scatter):
    """Points whose least-squares line and scatter are exactly these."""
    even = standardized(np.arange(n, dtype=float))
    noise = np.sin(np.arange(n) * 2.4)
    x = x_mean + x_sd * even
    return intercept + slope * x + scatter * standardized(noise - np.polyval(np.polyfit(even, noise, 1), even)), x


def first_suspect(points, suspect, **given):
    y, x = points
    return regression_outliers([*y, suspect[1]], [*x, suspect[0]], **given).suspects[0]


def test_leverts_invented_harvests():
    known, slope = EXAMPLES["levert-regression-invented"]["recomputed"], 0.96 * 1.33 / 1.76
    points = points_with(10, 3.05, 1.76, slope, 2.8 - slope * 3.05, 1.33 * math.sqrt(1 - 0.96**2))
    point = first_suspect(points, (4, 6), criterion="levert", method="levert")
    before, after = point.line_with, point.line_without
    assert (point.row, point.verdict) == (11, "outlier")
    assert (point.expected, point.sd, point.limit) == close((known["fitted"], known["s_residual"], known["k_u_N11"]))
    assert (after.slope, after.intercept, after.slope_error) == close(
        (known["slope"], known["intercept"], known["slope_se"])
    )
    assert (before.slope, before.intercept, before.r) == close(
        (known["slope_with"], known["intercept_with"], known["r_with"])
    )


@pytest.mark.parametrize("year", [1947, 1938])
def test_the_oats_harvests_are_no_outliers_with_the_right_factor(year):
    example = EXAMPLES[f"levert-oats-{year}"]
    scatter, known = example["s_y"] * math.sqrt(1 - example["r"] ** 2), example["recomputed"]
    points = points_with(example["N_for_ku"] - 1, 23.1, 18, example["slope"], example["intercept"], scatter)
    point = first_suspect(points, example["suspect"], criterion="levert", method="levert")
    found = (point.k, point.limit, point.threshold)
    assert found == close((known["distance"] / known["s_residual"], known["k_u"], known["threshold"]))
    assert point.verdict == "not an outlier"


def test_the_prediction_interval_for_the_oats_of_1947():
    known = EXAMPLES["levert-oats-prediction"]["recomputed"]
    points = points_with(31, 23.1, math.sqrt(983 / 30), 0.085, 28.7, 2.71 * math.sqrt(29 / 30))
    point = first_suspect(points, (55, 23.6))
    assert point.margin / point.limit == close(known["se_prediction"])
    assert point.expected - known["t"] * point.margin / point.limit == close(known["lower"])
    assert point.limit == close(stats.t.isf(0.025 / 32, 29))  # he picked the point, yet used the t of a single one


def refitted(y, x, at, criterion):
    others, values = np.column_stack([np.ones(len(x) - 1), np.delete(x, at)]), np.delete(y, at)
    coefficients, (squares,), *_ = np.linalg.lstsq(others, values)
    point = np.array([1, x[at]])
    variance = (1 + point @ np.linalg.solve(others.T @ others, point)) / (len(x) - 3)
    return abs(y[at] - point @ coefficients) / math.sqrt(
        squares * (1 / (len(x) - 2) if criterion == "levert" else variance)
    )


@given(st.integers(5, 25), st.integers(0, 999), st.sampled_from(["prediction", "levert"]))
def test_each_round_against_leaving_out_every_point(n, seed, criterion):
    x, noise = np.random.default_rng(seed).standard_cauchy((2, n))
    y, rows = 2 * x + noise, list(range(1, n + 1))
    for point in regression_outliers(y, x, criterion=criterion).suspects:
        scores = [refitted(y, x, at, criterion) for at in range(len(x))]
        at = int(np.argmax(scores))
        assert (point.row, point.k) == close((rows.pop(at), scores[at]), 1e-7)
        assert point.line_with.slope == close(stats.linregress(x, y).slope)
        y, x = np.delete(y, at), np.delete(x, at)


@pytest.mark.parametrize("criterion", ["prediction", "levert"])
def test_false_alarms_with_one_remote_x_are_as_stated(criterion):
    x, noises = [*range(10), 30], np.random.default_rng(4).normal(size=(700, 11))
    results = [regression_outliers(noise, x, criterion=criterion) for noise in noises]
    rate, stated = np.mean([bool(result.outliers) for result in results]), results[0].false_alarms
    assert rate == as_often_as(stated, 700)
    assert (stated > 0.15) == (criterion == "levert")


def test_a_wild_x_is_found_and_a_lone_x_is_not_judged():
    y = np.arange(11) + np.array(READINGS)
    assert regression_outliers([*y, 15], [*range(11), 1e12]).outliers[0].row == 12
    assert regression_outliers([*READINGS, 99], [1] * 11 + [2]).suspects[0].row != 12


def test_a_prediction_beyond_the_range_of_numbers_is_refused():
    with pytest.raises(ImpossibleError, match="differ too much"):
        regression_outliers([1, 2, 4, 3, 100], [1e-200, 2e-200, 3e-200, 4e-200, 1e200])


def test_points_on_a_line_have_no_yardstick():
    x = np.arange(1, 11) / 7
    with pytest.raises(ImpossibleError, match="one line"):
        regression_outliers(0.1 * x + 3, x)
    assert verdicts(regression_outliers([2, 4, 6, 80, 10, 12], range(1, 7))) == ["outlier"]
    assert verdicts(regression_outliers([2, 4, 6, 9, 10, 12], range(1, 7))) == ["undecided"]


def test_a_full_column():
    values = np.random.default_rng(5).normal(size=FULL_COLUMN)
    values[[7, 900_000]] = 9, -12
    assert [one.row for one in outliers(values, criterion="levert").outliers] == [900_001, 8]
    x = np.arange(FULL_COLUMN)
    assert [one.row for one in regression_outliers(values + x / 1000, x).outliers] == [900_001, 8]
    with pytest.raises(TooLargeError, match="far from normal"):
        outliers(np.exp(3 * values[:200_000]))
