"""Approximate intervals and statistics against their formulas, written out plainly."""

import itertools

import numpy as np
import pytest
from scipy import optimize, stats

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import run
from tests.core import brute_force
from tests.core.test_catalog import as_given
from tests.core.trends import plainly

Z = stats.norm.ppf(0.975)
X, NOISE = np.random.default_rng(3).normal(size=(2, 24)).round(2)


def roots(function, middle, low, high):
    return optimize.brentq(function, low, middle), optimize.brentq(function, middle, high)


def test_the_bound_on_tau():
    tau = stats.kendalltau(X, (X + NOISE).round(2)).statistic
    limits = roots(lambda true: (tau - true) ** 2 - Z**2 * 2 * (1 - true**2) / 24, tau, -1, 1)
    assert npc.kendall_ci(X, (X + NOISE).round(2), method="bound")[1:3] == pytest.approx(limits)


def test_rho_has_at_least_the_variance_of_bonett_and_wright():
    result = npc.spearman(range(24), np.roll(np.arange(24).reshape(3, 8), 4, axis=1).ravel())
    rho = result.statistic
    assert result.interval.high == pytest.approx(np.tanh(np.arctanh(rho) + Z * np.sqrt((1 + rho**2 / 2) / 21)))


def test_the_chance_of_being_higher():
    x, y = X[:9] + 0.5, X[9:]
    wins = np.greater.outer(x, y) + np.equal.outer(x, y) / 2
    chance, variance = wins.mean(), wins.mean(axis=1).var(ddof=1) / 9 + wins.mean(axis=0).var(ddof=1) / 15
    tosses = (chance * (1 - chance) + 1 / 36) / (variance + 1 / (6 * 81))
    limits = roots(lambda p: tosses * (chance - p) ** 2 - stats.t.ppf(0.975, 22) ** 2 * p * (1 - p), chance, 0, 1)
    assert npc.wilcoxon(x, y).superiority_interval[1:3] == pytest.approx(limits)


def test_w_and_the_mean_rho():
    table = X.reshape(8, 3) + np.arange(3)
    w, rhos = stats.friedmanchisquare(*table.T).statistic / 16, [stats.spearmanr(row, range(3))[0] for row in table]
    margin = stats.t.ppf(0.975, 7) * np.sqrt((1 - w) / 7)
    assert npc.friedman(table).interval[1:3] == pytest.approx(np.clip(w**0.5 + np.array([-margin, margin]), 0, 1) ** 2)
    low, _ = stats.t.interval(0.95, 9, np.mean(rhos), np.std([*rhos, -1, 1]) / 8**0.5)
    assert npc.page(table).interval.low == pytest.approx(low)


@pytest.mark.parametrize("first", [[0, 9], [1, 8], [9, 0]])
def test_newcombes_interval_at_the_edges(first):
    one, other = (stats.binomtest(hits, 9).proportion_ci(method="wilsoncc") for hits in (first[0], 4))
    p, q = first[0] / 9, 4 / 9
    limits = p - q - np.hypot(p - one.low, other.high - q), p - q + np.hypot(one.high - p, q - other.low)
    assert npc.fisher_exact([first, [4, 5]]).difference[1:3] == pytest.approx(limits)


@pytest.mark.parametrize(
    ("table", "statistic"), [([[5, 1], [0, 7]], 1), ([[5, 9], [2, 7]], 49 / 11), ([[5, 0], [0, 7]], 0)]
)
def test_mcnemars_statistic(table, statistic):
    assert npc.mcnemar(table).statistic == pytest.approx(statistic)


def test_the_best_p_of_a_follow_up_is_that_of_groups_at_opposite_ends():
    groups = [[1, 2, 3], [4, 5, 6, 7, 8], [9, 10, 11, 12]]
    for procedure in ("wilcoxon", "dunn", "steel-dwass"):
        result = npc.kruskal(groups, procedure=procedure, adjust="none")
        assert result.pairwise.best_p(0, 2) == pytest.approx(result.comparisons[1].pvalue)
    for procedure in ("sign", "nemenyi", "dunn"):
        result = npc.friedman([[1, 2, 3, 4]] * 5, procedure=procedure, adjust="none")
        assert result.pairwise.best_p(0, 3) == pytest.approx(result.comparisons[2].pvalue)


def test_seasonal_tau_allows_for_ties_in_the_values_and_in_the_times():
    y, time = [1, 1, 2, 3, 5, 5, 5, 6], [1, 2, 3, 4, 1, 2, 3, 3]
    result = npc.mann_kendall(y, time, seasons=list("aaaabbbb"))
    assert (result.statistic, result.tau) == (5 + 2, pytest.approx(7 / np.sqrt((5 + 3) * (6 + 5))))


def test_whole_years_are_the_same_by_date_by_serial_number_and_by_year():
    years, seasons = np.repeat(np.arange(2001, 2007), 4), list("abcd") * 6
    days = (years - 1900) * 365.25 // 1 + np.tile([40, 130, 220, 310], 6)
    kept = np.r_[0:3, 7:24]  # so that the seasons alone do not show where the second year begins
    y = (X + np.repeat(NOISE[:6], 4))[kept]
    found = [npc.mann_kendall(y, time[kept], seasons=np.array(seasons)[kept], serial="years") for time in (years, days)]
    scores = [
        plainly.score(y, [order[at // 4] for at in kept], [at % 4 for at in kept])
        for order in itertools.permutations(range(6))
    ]
    assert [one.pvalue for one in found] == pytest.approx([plainly.chance(scores, scores[0], "two-sided")] * 2)


def test_prewhitening_widens_the_slopes_interval():
    y, time = (np.arange(40) / 10 + np.sin(np.arange(40) / 1.5)).round(3), np.arange(40)
    plain, white = (npc.mann_kendall(y, time, serial=serial).interval for serial in ("none", "prewhiten"))
    centred = y - y.mean()
    r, slopes = centred[1:] @ centred[:-1] / (centred @ centred), brute_force.slopes(y, time)
    depth = int((780 - Z * np.sqrt(40 * 39 * 85 / 18 * (1 + r) / (1 - r))) / 2)
    assert white[1:3] == pytest.approx((float(slopes[depth - 1]), float(slopes[-depth])), rel=0.03)
    assert white.low < plain.low < plain.estimate == white.estimate < plain.high < white.high


def test_the_interval_of_a_slope_with_limits_ends_where_the_test_turns():
    y, time = [9.1, 8.3, "<9", 6.4, 6.9, "<6", 3.2, "<5", 2.7, 0.4, 1.9], range(11)
    _, low, high, *_ = npc.theil_ci(y, time)

    def is_accepted(slope):
        left = [f"<{float(v[1:]) - slope * t}" if isinstance(v, str) else v - slope * t for t, v in enumerate(y)]
        return npc.mann_kendall(left).pvalue > 0.05

    assert [is_accepted(slope) for slope in (low - 1e-6, low + 1e-6, high - 1e-6, high + 1e-6)] == [0, 1, 1, 0]


def test_a_quartile_among_limits_takes_the_tightest_that_is_certain():
    def quartiles(cells):
        return {row.label: row.value for row in run(ANALYSES["nondetect-summary"], {"x": cells}).rows}

    assert quartiles(["<1", "<1", "<1", "<2", "<2", 5, 6, 7])["Lower quartile"] == "below 1"
    assert quartiles(["<1", "<2", "<2", "<2", "<2", 5, 6, 7])["Lower quartile"] == "below 2"
    assert quartiles([">9", ">9", ">9", ">8", ">8", 5, 6, 7])["Upper quartile"] == "above 9"


@pytest.mark.parametrize("power", [1, 1.6, 2, 3, 6])
def test_the_fit_has_the_p_value_of_a_simulation(power):
    values = (stats.norm.ppf(np.arange(1, 31) / 31) + 4) ** power + X[:15].repeat(2) * np.tile([0.1, -0.13], 15)
    expected = stats.goodness_of_fit(stats.norm, values, n_mc_samples=20_000, rng=1).pvalue
    assert npc.model_fit(values).pvalue == pytest.approx(expected, abs=0.03, rel=0.15)


@pytest.mark.parametrize("name", [name for name, one in ANALYSES.items() if Plot.NULL in one.plots])
@pytest.mark.parametrize("is_simulated", [False, True])
def test_the_drawn_null_distribution_is_that_of_the_statistic(name, is_simulated, monkeypatch):
    if is_simulated:
        monkeypatch.setattr("nonparam_core.distributions.engines.null.Cost.fits", lambda *_: False)
    result = run(ANALYSES[name], as_given(ANALYSES[name].example)).result
    shape = result.null_shape
    assert shape.chances.sum() == pytest.approx(1)
    assert shape.chances[shape.extreme].sum() == pytest.approx(result.pvalue, abs=0.02 if is_simulated else 0.005)
    if shape.basis == "exact":
        assert np.isclose(shape.outcomes[shape.extreme], result.statistic).any()


def test_without_a_calendar_a_year_begins_where_a_season_comes_round():
    seasons, years = list("abcd") * 6, np.repeat(np.arange(2001, 2007), 4)
    by_order, by_year = (npc.mann_kendall(X, time, seasons=seasons, serial="years") for time in (range(24), years))
    orders = itertools.permutations(range(6))
    scores = [sum(brute_force.pair_score(order, X[at::4]) for at in range(4)) for order in orders]
    assert [by_order.pvalue, by_year.pvalue] == pytest.approx([plainly.chance(scores, scores[0], "two-sided")] * 2)
