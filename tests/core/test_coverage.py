"""Seeded simulation: each interval covers as often as it says, and each stated power or level is the real one."""

import math

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from benchmarks.coverage import coverage

RUNS = 500
LEVEL = {"confidence": 0.9}
X = np.array([1, 2, 2, 3, 5, 6, 6, 7, 9, 12, 13, 15, 16, 20.0])


def related(generator, n, rho):
    x, noise = generator.normal(size=(2, n))
    return x, rho * x + math.sqrt(1 - rho**2) * noise


def line(generator):
    return 3 + 2 * X + generator.standard_cauchy(len(X))


def shifted(generator, m, n, shift=1.0):
    return generator.exponential(size=m) + shift, generator.exponential(size=n)


def tau(rho):
    return 2 / math.pi * math.asin(rho)


def judged(generator, blocks):
    return generator.normal([0, 0.7, 1.4], size=(blocks, 3))


_MANY = stats.rankdata(judged(np.random.default_rng(0), 200_000), axis=1) - 2
_GROUP_RANKS = stats.rankdata(judged(np.random.default_rng(0), 200_000)).reshape(-1, 3)
QUICK = {"method": "asymptotic", **LEVEL}
INTERVALS = {
    "shift": (1, lambda g: npc.shift_ci(*shifted(g, 6, 9), **LEVEL)),
    "shift, tied": (1, lambda g: npc.shift_ci(g.poisson(3, 8) + 1, g.poisson(3, 9), **LEVEL)),
    "difference of medians": (1, lambda g: npc.median_diff_ci(*shifted(g, 7, 18), **LEVEL)),
    "median": (math.log(2), lambda g: npc.median_ci(g.exponential(size=13), **LEVEL)),
    "quantile": (math.log(5), lambda g: npc.quantile_ci(g.exponential(size=30), 0.8, **LEVEL)),
    "pseudo-median": (2, lambda g: npc.signed_rank(g.laplace(2, 1, 9), **QUICK).interval),
    "fraction": (0.2, lambda g: npc.fraction_ci(g.binomial(25, 0.2), 25, **LEVEL)),
    "slope": (2, lambda g: npc.theil_ci(line(g), X, **LEVEL)),
    "incomplete slope": (2, lambda g: npc.theil_ci(line(g), X, kind="incomplete", **LEVEL)),
    "seasonal slope": (2, lambda g: npc.mann_kendall(line(g) + [0, 50] * 7, X, seasons=[0, 1] * 7, **QUICK).interval),
    "tau": (tau(0.6), lambda g: npc.kendall_ci(*related(g, 12, 0.6), **LEVEL)),
    "high tau": (tau(0.95), lambda g: npc.kendall_ci(*related(g, 15, 0.95), **LEVEL)),
    "tau of a fan": (0, lambda g: npc.kendall_ci(x := g.normal(size=40), x * g.normal(size=40), **LEVEL)),
    "tau by the bound": (tau(0.6), lambda g: npc.kendall_ci(*related(g, 12, 0.6), method="bound", **LEVEL)),
    "difference of taus": (
        tau(0.8),
        lambda g: npc.kendall_compare(*related(g, 15, 0.8), *related(g, 12, 0), **LEVEL).interval,
    ),
    "rho": (3 * tau(0.3), lambda g: npc.spearman(*related(g, 15, 0.6), **QUICK).interval),
    "P(X > Y)": (1 - math.exp(-1) / 2, lambda g: npc.wilcoxon(*shifted(g, 8, 10), **QUICK).superiority_interval),
    "P(X > Y), unequal spreads": (
        0.5,
        lambda g: npc.brunner_munzel(g.normal(0, 9, 8), g.normal(size=30), **QUICK).interval,
    ),
    "D": (1 - math.exp(-1), lambda g: npc.smirnov(*shifted(g, 40, 50), **QUICK).interval),
    "W": ((_MANY.mean(axis=0) ** 2).sum() / 2, lambda g: npc.friedman(judged(g, 12), **QUICK).interval),
    "mean rho": ((_MANY @ [-1, 0, 1]).mean() / 2, lambda g: npc.page(judged(g, 10), **QUICK).interval),
    "epsilon squared": (
        _GROUP_RANKS.mean(axis=0).var() / _GROUP_RANKS.var(),
        lambda g: npc.kruskal(judged(g, 12), **QUICK).epsilon_interval,
    ),
}


def noise(chance, runs=RUNS):
    return 3.3 * math.sqrt(chance * (1 - chance) / runs)


@pytest.mark.parametrize("name", INTERVALS)
def test_interval(name):
    (truth, interval), generator = INTERVALS[name], np.random.default_rng(7)
    found = [interval(generator) for _ in range(RUNS)]
    covered, claimed = np.mean([one.low <= truth <= one.high for one in found]), min(one.confidence for one in found)
    assert claimed >= 0.9
    assert covered >= claimed - noise(claimed)
    if found[0].basis == "exact":
        assert covered <= claimed + noise(claimed)


@pytest.mark.parametrize(
    ("job", "shape", "n", "strength"),
    [
        ("Rho", "Heavy-tailed", 60, 0.5),
        ("Rho", "Heavy-tailed", 25, 0.9),
        ("Rho", "Mostly zero", 60, 0.9),
        ("Tau", "Mostly zero", 25, 0.5),
    ],
)
def test_correlations_cover_awkward_data(job, shape, n, strength):
    assert coverage(job, shape, n, strength, RUNS) >= 0.93


@pytest.mark.parametrize("marked", [[], ["<2", "<4", ">3"]])
def test_spearmans_jackknife_is_rho_without_each_row(marked):
    x, y = (values.tolist() for values in np.random.default_rng(1).integers(0, 6, (2, 12)))
    x[: len(marked)] = marked
    without = [npc.spearman_rho(x[:at] + x[at + 1 :], y[:at] + y[at + 1 :]) for at in range(12)]
    assert npc.spearman(x, y).jackknife.without == pytest.approx(without)


def test_theils_rectangle():
    generator = np.random.default_rng(7)
    found = [npc.theil_region(line(generator), X, **LEVEL) for _ in range(RUNS)]
    covered = np.mean([r.slope.low <= 2 <= r.slope.high and r.intercept.low <= 3 <= r.intercept.high for r in found])
    assert covered >= found[0].confidence >= 0.9


@pytest.mark.parametrize(
    ("m", "n", "shift", "distribution", "alternative"),
    [
        (6, 8, 1.2, "normal", "two-sided"),
        (11, 12, -0.8, "normal", "less"),
        (5, 9, 0.3, "normal", "less"),
        (40, 25, 0.6, "normal", "greater"),
        (2, 60, 1.5, "normal", "two-sided"),
        (70, 1, 2.5, "normal", "greater"),
        (12, 20, 0.3, "uniform", "greater"),
        (110, 100, 0.1, "uniform", "two-sided"),
    ],
)
def test_power(m, n, shift, distribution, alternative):
    draw, runs = getattr(np.random.default_rng(7), distribution), 40_000
    u = (
        stats.rankdata(np.hstack((draw(size=(runs, m)) + shift, draw(size=(runs, n)))), axis=1)[:, :m].sum(axis=1)
        - m * (m + 1) / 2
    )
    critical = npc.wilcoxon_crit(m, n, alternative=alternative)
    found = np.mean((u <= critical) & (alternative != "greater") | (u >= m * n - critical) & (alternative != "less"))
    power = npc.wilcoxon_power(m, n, shift, distribution=distribution, alternative=alternative)
    assert power == pytest.approx(found, abs=noise(found, runs))


@pytest.mark.parametrize(
    ("shift", "distribution"), [(0.4, "normal"), (1.7, "normal"), (0.35, "uniform"), (9, "normal")]
)
def test_no_smaller_sample_has_the_power(shift, distribution):
    n = npc.wilcoxon_n(shift, power=0.9, distribution=distribution)
    reached = [npc.wilcoxon_power(size, size, shift, distribution=distribution) >= 0.9 for size in range(1, n + 1)]
    assert reached.index(True) == n - 1


@pytest.mark.parametrize(
    ("distribution", "n", "given"),
    [
        ("normal", 12, {}),
        ("normal", 15, {"a": 5}),
        ("lognormal", 10, {"b": 3}),
        ("exponential", 2_000, {}),
        ("uniform", 9, {}),
    ],
)
def test_kolmogorovs_test_keeps_its_level_with_estimated_parameters(distribution, n, given):
    generator = np.random.default_rng(7)
    parameters = {"exponential": (4,), "uniform": (2, 9)}.get(distribution, (5, 3))
    samples = getattr(generator, distribution)(*parameters, size=(RUNS, n))
    pvalues = [npc.kolmogorov(sample, distribution, **given).pvalue for sample in samples]
    for level in (0.1, 0.5):
        assert np.mean(np.array(pvalues) <= level) == pytest.approx(level, abs=noise(level))
