"""What must not change a result, and tests that must agree with each other or with scipy."""

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc

OPPOSITE = {"two-sided": "two-sided", "less": "greater", "greater": "less"}
# Sizes and decimals that reach each engine, and the approximations past them.
SHAPES = [(7, 9, 0), (12, 10, 1), (25, 40, 9), (90, 150, 1), (6, 900, 2), (700, 600, 0)]
each_shape = pytest.mark.parametrize(("m", "n", "decimals"), SHAPES)
each_alternative = pytest.mark.parametrize("alternative", OPPOSITE)


def draw(m, n, decimals):
    generator = np.random.default_rng([m, n])
    return generator.normal(1 / m**0.5, 1, m).round(decimals), generator.normal(size=n).round(decimals)


def same(result):
    return pytest.approx(result.pvalue, rel=1e-9)


@each_shape
@each_alternative
@pytest.mark.parametrize("test", [npc.wilcoxon, npc.smirnov, npc.median])
def test_two_samples(test, alternative, m, n, decimals):
    x, y = draw(m, n, decimals)
    result = test(x, y, alternative=alternative)
    assert test(y, x, alternative=OPPOSITE[alternative]).pvalue == same(result)
    assert test(np.exp(x[::-1]), np.exp(np.sort(y)), alternative=alternative).pvalue == same(result)
    if test is not npc.median:  # Hemelrijk's rule prefers the larger upper group
        assert test(-x, -y, alternative=OPPOSITE[alternative]).pvalue == same(result)


@each_shape
def test_two_groups_make_every_test_wilcoxons(m, n, decimals):
    x, y = draw(m, n, decimals)
    result, labels = npc.wilcoxon(x, y), [0] * m + [1] * n
    for other in (npc.kruskal([x, y]), npc.kendall(labels, np.r_[x, y]), npc.spearman(np.r_[x, y], labels)):
        assert (other.pvalue, other.method) == (same(result), "exact")
    assert npc.terpstra([x, y]).pvalue == same(result)
    assert npc.jonckheere([x, y], alternative="greater").pvalue == same(npc.wilcoxon(x, y, alternative="less"))


@each_shape
@pytest.mark.parametrize("interval", [npc.shift_ci, npc.median_diff_ci])
def test_swapping_samples_mirrors_an_interval(interval, m, n, decimals):
    x, y = draw(m, n, decimals)
    estimate, low, high, confidence, _ = interval(x, y)
    assert interval(y, x)[:4] == (-estimate, -high, -low, pytest.approx(confidence))


@pytest.mark.parametrize(("n", "decimals"), [(10, 1), (18, 0), (200, 9), (300, 1)])
@pytest.mark.parametrize("test", [npc.kendall, npc.spearman, npc.signed_rank, npc.sign])
def test_pairs(test, n, decimals):
    x, y = draw(n, n, decimals)
    order, result = np.random.default_rng(1).permutation(n), test(x, y, alternative="greater")
    assert test(x[order], y[order], alternative="greater").pvalue == same(result)
    if test in (npc.kendall, npc.spearman):
        assert test(y, x**3, alternative="greater").pvalue == same(result)
        assert test(x, -y, alternative="less").pvalue == same(result)
    else:
        assert test(y, x, alternative="less").pvalue == same(result)


@pytest.mark.parametrize("test", [npc.kruskal, npc.terpstra])
@pytest.mark.parametrize("size", [4, 40])
def test_the_order_of_rows_and_groups_does_not_matter(test, size, monkeypatch):
    monkeypatch.setattr("nonparam_core.distributions.engines.null.draws_for", lambda _: 9_999)
    values, labels = draw(3 * size, 1, 1)[0], np.array(list("abc") * size)
    order = np.argsort(values)
    assert test(values[order], labels[order]).pvalue == same(test(values, labels))


@pytest.mark.parametrize("estimator", ["theil", "wald", "bartlett", "housner-brennan"])
def test_lines_ignore_row_order_also_with_tied_x(estimator):
    (y, x), order = draw(31, 31, 0), np.random.default_rng(1).permutation(31)
    assert npc.line_fit(y[order], x[order], estimator=estimator).slope == pytest.approx(
        npc.line_fit(y, x, estimator=estimator).slope
    )
    assert npc.theil_ci(y[order], x[order], kind="incomplete") == npc.theil_ci(y, x, kind="incomplete")


@each_alternative
def test_scipy_without_ties(alternative):
    (x, y), exact = draw(30, 30, 12), {"alternative": alternative, "method": "exact"}
    assert npc.wilcoxon(x, y[:22], **exact).pvalue == same(stats.mannwhitneyu(x, y[:22], **exact))
    assert npc.kendall(x, y, **exact).pvalue == same(stats.kendalltau(x, y, **exact))
    assert npc.signed_rank(x, y, **exact).pvalue == same(stats.wilcoxon(x, y, **exact))
    assert npc.sign(x, alternative=alternative).pvalue == same(
        stats.binomtest(int((x > 0).sum()), 30, alternative=alternative)
    )
    # scipy's directions are those of the distribution function.
    assert npc.smirnov(x, y[:22], **exact).pvalue == same(stats.ks_2samp(x, y[:22], OPPOSITE[alternative], "exact"))
    for name, parameters, frozen in [
        ("normal", {"a": 1, "b": 2}, stats.norm(1, 2)),
        ("uniform", {"a": 0.2, "b": 4}, stats.uniform(0.2, 3.8)),
        ("exponential", {"a": 2}, stats.expon(0, 2)),
        ("lognormal", {"a": 0.5, "b": 1.5}, stats.lognorm(1.5, 0, np.exp(0.5))),
    ]:
        expected = stats.ks_1samp(np.exp(x), frozen.cdf, alternative=OPPOSITE[alternative], method="exact")
        assert npc.kolmogorov(np.exp(x), name, **parameters, **exact).pvalue == same(expected)


@each_alternative
def test_scipys_approximations_with_ties(alternative):
    (x, y), a = draw(60, 60, 0), {"alternative": alternative}
    for method, corrected in (("asymptotic", True), ("uncorrected", False)):
        assert npc.wilcoxon(x, y, method=method, **a).pvalue == same(
            stats.mannwhitneyu(x, y, corrected, method="asymptotic", **a)
        )
        assert npc.signed_rank(x, y, method=method, **a).pvalue == same(
            stats.wilcoxon(x, y, correction=corrected, method="approx", **a)
        )
    assert npc.kendall(x, y, method="uncorrected", **a).pvalue == same(stats.kendalltau(x, y, **a))
    assert npc.spearman(x, y, **a).student_pvalue == same(stats.spearmanr(x, y, **a))
    assert npc.brunner_munzel(x, y, method="asymptotic", **a).pvalue == same(stats.brunnermunzel(x, y, **a))


def test_scipys_statistics_with_ties():
    x, y = draw(60, 60, 0)
    table = x.reshape(-1, 4)
    assert npc.kendall_tau(x, y, kind="c") == pytest.approx(stats.kendalltau(x, y, variant="c").statistic)
    assert npc.spearman_rho(x, y) == pytest.approx(stats.spearmanr(x, y).statistic)
    assert npc.kruskal(table, method="asymptotic").pvalue == same(stats.kruskal(*table.T))
    assert npc.friedman(table, method="asymptotic").pvalue == same(stats.friedmanchisquare(*table.T))
    assert npc.page(table).statistic == stats.page_trend_test(table).statistic
    assert npc.fraction_ci(7, 90, side="upper").high == pytest.approx(
        stats.binomtest(7, 90, alternative="less").proportion_ci().high
    )
    assert npc.quantile_ci(y, 0.2)[1:3] == tuple(stats.quantile_test(y, p=0.2).confidence_interval())


def test_follow_up_procedures_match_their_parametric_forms_on_ranks():
    table = draw(45, 1, 1)[0].reshape(-1, 3)
    ranks, first = stats.rankdata(table).reshape(-1, 3), {}
    for procedure in ("dunn", "conover", "steel-dwass"):
        first[procedure] = npc.posthoc(table, procedure=procedure, adjust="none")[0].pvalue
    gap = abs(ranks[:, 0].mean() - ranks[:, 1].mean()) / (2 / 15) ** 0.5
    assert first["dunn"] == pytest.approx(2 * stats.norm.sf(gap / ranks.std(ddof=1)))
    assert first["conover"] == pytest.approx(2 * stats.t.sf(gap / ranks.var(axis=0, ddof=1).mean() ** 0.5, 42))
    z = stats.norm.isf(stats.mannwhitneyu(table[:, 0], table[:, 1], False, method="asymptotic").pvalue / 2)
    assert first["steel-dwass"] == pytest.approx(stats.studentized_range.sf(z * 2**0.5, 3, np.inf))

    untied = draw(45, 1, 9)[0].reshape(-1, 3)
    ranks = stats.rankdata(untied, axis=1)
    gap, left = abs(ranks[:, 0].sum() - ranks[:, 1].sum()), ((ranks - ranks.mean(axis=0)) ** 2).sum() / 28
    nemenyi, conover = (
        npc.friedman_posthoc(untied, procedure=p, adjust="none")[0].pvalue for p in ("nemenyi", "conover")
    )
    assert nemenyi == pytest.approx(stats.studentized_range.sf(gap / (15 * 3 * 4 / 12) ** 0.5, 3, np.inf))
    assert conover == pytest.approx(2 * stats.t.sf(gap / (30 * left) ** 0.5, 28))


def test_adjustments():
    table = draw(48, 1, 9)[0].reshape(-1, 4) + np.arange(4) / 2
    found = {
        a: np.array([pair.adjusted for pair in npc.posthoc(table, adjust=a)])
        for a in ("none", "holm", "bonferroni", "bh")
    }
    plain = found["none"]
    assert found["bh"] == pytest.approx(stats.false_discovery_control(plain))
    assert found["bonferroni"] == pytest.approx(np.minimum(6 * plain, 1))
    assert found["holm"] == pytest.approx([min(1, max(q * (plain >= q).sum() for q in plain if q <= p)) for p in plain])


@pytest.mark.parametrize(
    ("test", "arguments"),
    [
        *((test, draw(9, 9, 0)) for test in (npc.wilcoxon, npc.smirnov, npc.median, npc.sign, npc.signed_rank)),
        *((test, draw(n, n, 0)) for test in (npc.kendall, npc.spearman) for n in (9, 24)),
        *((test, [draw(12, 1, 0)[0].reshape(-1, 3)]) for test in (npc.kruskal, npc.terpstra, npc.friedman, npc.page)),
    ],
)
def test_simulation_finds_the_exact_value_within_its_error(test, arguments, monkeypatch):
    monkeypatch.setattr("nonparam_core.distributions.engines.null.draws_for", lambda _: 39_999)
    simulated, exact = test(*arguments, method="monte-carlo"), test(*arguments, method="exact")
    assert simulated.method.startswith("monte-carlo")
    assert abs(simulated.pvalue - exact.pvalue) <= 4 * simulated.p.standard_error + 1e-12
    assert test(*arguments, method="monte-carlo").pvalue == simulated.pvalue
