"""The GEV model, dry years, and the cautions about return periods."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy import integrate, stats

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES, FUNCTIONS
from nonparam_core.catalog.model import Status
from nonparam_core.cells.ranges import Cells
from nonparam_core.methods.exceedance.fitting import fit_tail
from nonparam_core.requests.outcome import run
from nonparam_core.tables.samples import Sample
from tests.core.limits_support import as_often_as, close


def typical(population, n):
    """Its quantiles, in an order without a trend."""
    return population.ppf((np.arange(n) + 0.5) / n)[np.argsort(np.arange(n) * 0.618034 % 1)]


PEAKS = typical(stats.genextreme(-0.2, 300, 90), 40)
LOW_FLOWS = np.insert(typical(stats.lognorm(0.6), 27), [3, 12, 22], 0)


@pytest.mark.parametrize("k", [-0.3, 0, 0.4])
def test_the_fitted_gev_has_the_l_moments_of_the_sample(k):
    x = np.sort(stats.genextreme(k, 50, 9).rvs(14, random_state=3))
    second = np.mean([b - a for a, b in combinations(x, 2)]) / 2
    third = np.mean([c - 2 * b + a for a, b, c in combinations(x, 3)]) / 3
    result = npc.return_level(x, 50, "gev")
    fitted = stats.genextreme(-result.fitted.shape, result.fitted.location, result.fitted.scale)
    moments = [
        integrate.quad(lambda u, weight=weight: fitted.ppf(u) * np.polyval(weight, u), 0, 1)[0]
        for weight in ([1], [2, -1], [6, -6, 1])
    ]
    assert moments == close([x.mean(), second, third], 1e-6)
    assert result.level.estimate == close(fitted.isf(0.02))


@pytest.mark.parametrize(("x", "model", "tail"), [(PEAKS, "gev", "upper"), (LOW_FLOWS, "lognormal", "lower")])
def test_levels_and_periods_are_each_others_inverse(x, model, tail):
    level = npc.return_level_ci(x, 3, model, tail=tail)
    estimate, *ends = (npc.return_period_ci(x, value, model, tail=tail) for value in level[:3])
    near, far = ends if tail == "upper" else ends[::-1]
    assert [estimate.estimate, near.high, far.low] == close([3, 3, 3], 1e-6)


def test_minima_mirror_maxima():
    high, low = npc.return_level_ci(PEAKS, 20, "gev"), npc.return_level_ci(-PEAKS, 20, "gev", tail="lower")
    assert [-low.estimate, -low.high, -low.low] == close(list(high[:3]), 1e-6)


def misses(samples, model, tail, chance, truth):
    fits = (fit_tail(Sample("x", x, np.arange(len(x))), model, tail) for x in samples)
    low, high = np.transpose([replace(one, draws=799).level_limits(chance, 0.025) for one in fits])
    return np.mean(truth < low), np.mean(truth > high)


@pytest.mark.parametrize(("n", "k", "trials"), [(30, -0.2, 700), (400, 0.1, 150)])
def test_gev_limits_miss_as_rarely_as_stated(n, k, trials):
    population = stats.genextreme(k)
    for share in misses(population.rvs((trials, n), random_state=1), "gev", "upper", 0.01, population.isf(0.01)):
        assert share == as_often_as(0.025, trials)


def test_limits_with_dry_years_miss_as_rarely_as_stated():
    generator = np.random.default_rng(4)
    samples = generator.lognormal(size=(1500, 40)) * (generator.random((1500, 40)) > 0.12)
    truth = stats.lognorm(1).ppf((0.2 - 0.12) / 0.88)
    assert max(misses(samples[samples.min(axis=1) == 0], "lognormal", "lower", 0.2, truth)) < 0.04


def test_the_gev_is_called_a_poor_fit_one_time_in_twenty():
    samples = stats.genextreme(-0.1).rvs((400, 25), random_state=2)
    assert np.mean([npc.model_fit(x, model="gev").is_poor for x in samples]) == as_often_as(0.05, 400)
    assert npc.model_fit([*PEAKS, *(PEAKS + 2000)], model="gev").is_poor


def test_dry_years_are_set_apart_and_allowed_for():
    logs = np.log(LOW_FLOWS[LOW_FLOWS > 0])
    wet = stats.lognorm(logs.std(ddof=1), scale=np.exp(logs.mean()))
    assert npc.return_level_ci(LOW_FLOWS, 5, "lognormal", tail="lower").estimate == close(wet.ppf(0.1 / 0.9))
    assert npc.return_level_ci(LOW_FLOWS, 5, "lognormal").estimate == close(wet.isf(0.2 / 0.9))
    assert npc.exceedance_ci(LOW_FLOWS, 0.5, model="lognormal", tail="lower").estimate == close(
        0.1 + 0.9 * wet.cdf(0.5)
    )
    assert "is down to 0 " in outcome(LOW_FLOWS, 10, "lognormal", tail="lower").sentence
    assert npc.return_level_ci(LOW_FLOWS, 20, "gev", tail="lower").estimate == 0


def outcome(x, period, model, step="", **given):
    cells = Cells((x,), ("Flow",), step=step)
    return run(ANALYSES["return-level"], {"x": cells, "period": period, "model": model, **given})


def warnings(*given, **more):
    return {check.title: check for check in outcome(*given, **more).checks if check.status is Status.WARNING}


def test_a_sound_record_has_no_warning_and_the_usual_table():
    x = typical(stats.gumbel_r(300, 90), 60)
    found = outcome(x, 100, "gev", "year")
    assert not warnings(x, 100, "gev", "year")
    assert found.sentence.endswith("once in 100 years, on average.")
    table = FUNCTIONS["RETURN_LEVELS"].answer(x=x, model="gev")
    assert [row[1] for row in table[1:]] == close(
        stats.gumbel_r(300, 90).isf(1 / np.array([2, 5, 10, 25, 50, 100])), 0.02
    )
    assert table[1:] in [listing.rows for listing in found.listings]
    assert npc.return_levels(x, "free")[100] is None


def test_what_misleads_is_a_warning():
    short = warnings(typical(stats.lognorm(0.8), 20), 100, "gumbel")
    assert "record of 20" in short["Record"].text
    assert "lognormal" in short["Other models"].text
    assert "rising" in warnings(PEAKS + 12 * np.arange(40), 10, "gev")["Trend"].text
    assert "falling" in warnings(PEAKS - 12 * np.arange(40), 10, "gev")["Trend"].text
    assert "Trend" not in warnings(np.sort(PEAKS), 10, "gev")
    assert warnings(LOW_FLOWS, 10, "gumbel", tail="lower")["Below zero"].fix.options["model"] == "lognormal"
    assert warnings(PEAKS, 10, "gev", "day", tail="lower")["Period"].fix.request == {"per": "year", "take": "min"}


def test_advice_is_never_refused():
    fix = warnings(PEAKS, 100, "normal", method="levert")["Model fit"].fix
    assert "Model fit" not in warnings(PEAKS, 100, **fix.options)
    two_clouds = np.append(PEAKS, PEAKS + 2000)
    assert warnings(two_clouds, 100, "normal")["Model fit"].fix is None
    assert warnings(two_clouds, 5, "normal")["Model fit"].fix.options["model"] == "free"
