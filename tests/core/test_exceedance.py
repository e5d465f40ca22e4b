import math

import numpy as np
import pytest
from scipy import stats

from nonparam_core import ImpossibleError, InputError
from nonparam_core.methods.exceedance.fitting import model_fit
from nonparam_core.methods.exceedance.models import check_fit, fit_model
from nonparam_core.methods.exceedance.tails import (
    exceedance,
    exceedance_ci,
    free_bands,
    return_level,
    return_level_ci,
    return_period_ci,
)
from nonparam_core.tables.samples import Sample
from tests.core.limits_support import EXAMPLES, FULL_COLUMN, as_often_as, close, sample_with

WINTERSWIJK = sample_with(74, 75, 39)
POPULATIONS = {"normal": stats.norm(5, 2), "lognormal": stats.lognorm(0.7, scale=3), "gumbel": stats.gumbel_r(30, 8)}


@pytest.mark.parametrize("name", ["120mm", "200mm", "5mm"])
def test_wet_and_dry_augusts_in_winterswijk(name):
    example = EXAMPLES[f"levert-winterswijk-{name}"]
    known, given = example["recomputed"], {"confidence": 0.9, "tail": example["tail"]}
    for method, suffix in (("levert", ""), ("exact", "_exact")):
        found = exceedance_ci(WINTERSWIJK, example["W"], method=method, **given)
        assert found[:3] == close((known["P_point"], known[f"P_lower{suffix}"], known[f"P_upper{suffix}"]))
    period = return_period_ci(WINTERSWIJK, example["W"], "normal", method="levert", **given)
    assert period[:3] == close((1 / known["P_point"], known["return_period_short"], known["return_period_long"]))


def test_the_design_level_for_winterswijk():
    known = EXAMPLES["levert-winterswijk-design-level"]["recomputed"]
    assert return_level_ci(WINTERSWIJK, 100, "normal", confidence=0.9, method="levert").high == close(known["level"])
    level = return_level_ci(WINTERSWIJK, 100, "normal", confidence=0.9)
    assert (level.estimate, level.high) == close((stats.norm.isf(0.01, 75, 39), known["level_exact"]))


def test_without_a_model_the_chance_is_the_course_fraction():
    example = EXAMPLES["tolerance-fixed-limits"]
    found = exceedance_ci(example["data"], example["L2"], confidence=0.8, tail="lower", model="free")
    assert found[:3] == close((0.5, example["recomputed"]["lower_bound"], example["recomputed"]["upper_bound"]))


def test_without_a_model_nothing_is_claimed_beyond_the_data():
    period = return_period_ci(range(20), 99, "free")
    assert (period.estimate, period.high) == (math.inf, math.inf)
    assert period.low == close(1 / (1 - 0.025 ** (1 / 20)))
    with pytest.raises(ImpossibleError):
        return_level_ci(range(20), 100, "free")


def test_a_value_on_the_threshold_does_not_pass_it_whatever_the_binary_noise():
    for tail in ("upper", "lower"):
        result = exceedance([0.1, 0.3, 0.1 + 0.2, 0.5], 0.7 - 0.4, model="free", tail=tail)
        assert result.chance.estimate == 0.25
        assert "(2 here)" in result.notes[-1]


def test_free_levels_are_order_statistics_in_both_tails():
    upper, lower = (return_level_ci(range(1, 102), 10, "free", tail=tail) for tail in ("upper", "lower"))
    assert (upper.estimate, lower.estimate) == close((91, 11))
    assert (lower.low, lower.high) == (102 - upper.high, 102 - upper.low)


@pytest.mark.parametrize("model", POPULATIONS)
@pytest.mark.parametrize("tail", ["upper", "lower"])
def test_levels_and_periods_are_each_others_inverse(model, tail):
    values = POPULATIONS[model].rvs(30, random_state=1)
    level = return_level_ci(values, 50, model, tail=tail)
    near, far = (level.low, level.high) if tail == "upper" else (level.high, level.low)
    assert return_period_ci(values, level.estimate, model, tail=tail).estimate == close(50)
    assert return_period_ci(values, near, model, tail=tail).high == close(50)
    assert return_period_ci(values, far, model, tail=tail).low == close(50)


def test_lognormal_is_normal_on_logarithms_and_minima_mirror_maxima():
    values = POPULATIONS["lognormal"].rvs(15, random_state=2)
    assert exceedance_ci(values, 9, model="lognormal")[:4] == close(exceedance_ci(np.log(values), math.log(9))[:4])
    for model in ("normal", "gumbel", "free"):
        assert exceedance_ci(-values, -4, model=model, tail="lower")[:4] == close(
            exceedance_ci(values, 4, model=model)[:4]
        )


@pytest.mark.parametrize(
    "values", [[1, 2], [0] * 50 + [1], [0] + [1] * 50, POPULATIONS["gumbel"].rvs(40, random_state=3)]
)
def test_gumbel_estimates_against_scipy(values):
    location, scale = stats.gumbel_r.fit(values)
    assert return_level_ci(values, 100, "gumbel").estimate == close(stats.gumbel_r.isf(0.01, location, scale), 1e-7)


@pytest.mark.parametrize(
    ("model", "n"), [("normal", 4), ("lognormal", 12), ("gumbel", 5), ("gumbel", 30), ("gumbel", 900)]
)
def test_each_limit_misses_as_often_as_it_says(model, n):
    population, trials = POPULATIONS[model], 800
    samples = population.rvs((trials, n), random_state=4)
    fits = [fit_model(Sample("x", sample, np.arange(n)), model) for sample in samples]
    # The limits in scores depend on n alone, so the first sample's serve all.
    level = return_level_ci(samples[0], 100, model, confidence=0.8)
    limits = np.array([fitted.value(fits[0].score([level.low, level.high])) for fitted in fits])
    assert (limits[:, 0] > population.isf(0.01)).mean() == as_often_as(0.1, trials)
    assert (limits[:, 1] < population.isf(0.01)).mean() == as_often_as(0.1, trials)


@pytest.mark.parametrize("model", POPULATIONS)
def test_the_chance_is_covered_as_often_as_it_says(model):
    population = POPULATIONS[model]
    samples = population.rvs((500, 10), random_state=5)
    found = [exceedance_ci(sample, population.isf(0.05), model=model, confidence=0.8) for sample in samples]
    assert np.mean([interval.low <= 0.05 <= interval.high for interval in found]) == as_often_as(0.8, 500)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_does_not_matter(unit):
    for model in ("normal", "gumbel"):
        assert exceedance_ci(WINTERSWIJK * unit, 150 * unit, model=model)[:3] == close(
            exceedance_ci(WINTERSWIJK, 150, model=model)[:3]
        )


def test_a_far_threshold_keeps_its_digits():
    assert exceedance_ci(WINTERSWIJK, 75 + 30 * 39).estimate == close(stats.norm.sf(30))
    beyond = exceedance(WINTERSWIJK, 1e300)
    assert (beyond.chance.high, beyond.period.low) == (0, math.inf)
    assert "too small" in beyond.notes[-1]


@pytest.mark.parametrize(("model", "name"), [("normal", "norm"), ("gumbel", "gumbel_r")])
def test_the_fit_statistic_against_scipy(model, name):
    values = stats.gamma.rvs(4, size=60, random_state=6)
    assert model_fit(values, model=model).statistic == close(
        stats.goodness_of_fit(getattr(stats, name), values, n_mc_samples=1).statistic, 1e-6
    )


@pytest.mark.parametrize("model", POPULATIONS)
@pytest.mark.parametrize("n", [8, 20])
def test_the_fit_check_raises_false_alarms_at_its_level(model, n):
    pvalues = np.array(
        [check_fit(sample, model).pvalue for sample in POPULATIONS[model].rvs((2000, n), random_state=7)]
    )
    for level in (0.01, 0.05, 0.5):
        assert (pvalues < level).mean() == as_often_as(level, 2000)


def test_the_fit_check_sees_a_wrong_model_but_forgives_rounding():
    maxima = POPULATIONS["gumbel"].rvs(300, random_state=8)
    assert [model_fit(maxima, model=model).is_poor for model in ("normal", "gumbel")] == [True, False]
    assert model_fit(maxima, model="gumbel", tail="lower").is_poor
    assert not model_fit(np.round(sample_with(2000, 10, 2))).is_poor
    assert model_fit([0] * 30 + list(maxima[:30])).is_poor
    assert exceedance([1, 2, 4], 5).fit.verdict == "too few values"


def test_the_free_bands_against_scipy():
    bands = free_bands([5, 1, 3, 3, 9], confidence=0.9)
    assert (bands.values.tolist(), bands.reached.tolist()) == ([9, 5, 3, 1], [1, 2, 4, 5])
    counted = [stats.binomtest(count, 5).proportion_ci(0.9) for count in (1, 2, 4, 5)]
    assert np.column_stack(bands[2:4]) == close(np.array(counted))
    assert bands.position == close(np.array([1, 2, 3.5, 5]) / 6)
    assert (bands.rank_low[1], bands.rank_high[1]) == close(stats.beta.interval(0.9, 2, 4))
    assert free_bands([5, 1, 3, 3, 9], tail="lower").reached.tolist() == [1, 3, 4, 5]


def test_the_band_by_rank_covers_as_often_as_it_says():
    bands = free_bands(range(15), confidence=0.8)
    chances = np.sort(np.random.default_rng(9).random((20_000, 15)))
    assert ((bands.rank_low <= chances) & (chances <= bands.rank_high)).mean(axis=0) == pytest.approx(0.8, abs=0.01)


def test_a_frequency_table_equals_its_values():
    for model in ("normal", "lognormal", "gumbel", "free"):
        counted = exceedance_ci([3, 4, 5, 6], 5.5, model=model, counts=[2, 5, 4, 1])
        assert counted == exceedance_ci(np.repeat([3, 4, 5, 6], [2, 5, 4, 1]), 5.5, model=model)


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda: exceedance([0.1] * 7, 1), ImpossibleError, "no spread"),
        (lambda: exceedance([4], 1), ImpossibleError, "at least 2"),
        (lambda: exceedance([4, -1, 2], 1, model="lognormal"), ImpossibleError, "row 2"),
        (lambda: exceedance([4, 1, 2], -1, model="lognormal"), ImpossibleError, "threshold above 0"),
        (lambda: exceedance([4, 1, 9.99e307], 1), InputError, "Row 3"),
        (lambda: exceedance([4, 1], 1, model="gumbel", method="levert"), InputError, "normal and lognormal"),
        (lambda: exceedance([4, 1], 1, model="gumbel", confidence=0.9999), ImpossibleError, "0.999"),
        (lambda: return_level([4, 1], 0.01, "normal"), InputError, "write 100"),
        (lambda: return_level([1, 1e200], 1e9, "lognormal"), ImpossibleError, "beyond the range"),
        (lambda: return_level([4, 1], 10, "weibull"), InputError, "gumbel"),
    ],
)
def test_refusals_say_why(call, error, text):
    with pytest.raises(error, match=text):
        call()


def test_a_full_column():
    values = POPULATIONS["gumbel"].rvs(FULL_COLUMN, random_state=10)
    for model in ("gumbel", "free"):
        result = return_level(values, 100, model, confidence=0.99)
        assert result.level.low < POPULATIONS["gumbel"].isf(0.01) < result.level.high < result.level.low + 0.5
    assert result.bands(20).reached[[0, -1]].tolist() == [1, FULL_COLUMN]
    assert exceedance(values, 70).fit.is_poor
