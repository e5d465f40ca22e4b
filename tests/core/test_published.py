"""The papers' examples and tables, at their recomputed values."""

import csv
import functools
import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.gaps.smirnov import limit_tail
from nonparam_core.distributions.groups.friedman import Concordance
from nonparam_core.distributions.rank_sums.rank_sum import RankSum
from nonparam_core.distributions.rank_sums.shifted import shifted_cumulants, uniform_chances
from nonparam_core.methods.one_sample.quantiles import order_depth

DATA = Path(__file__).parents[1] / "data" / "ranks"
EXAMPLES = {example["id"]: example for example in json.loads((DATA / "examples.json").read_text())}
close = functools.partial(pytest.approx, rel=1e-8, abs=1e-14)


def table(name):
    with (DATA / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def examples(*methods):
    found = [
        pytest.param(e["inputs"], e["expected"], id=name) for name, e in EXAMPLES.items() if e["method"] in methods
    ]
    return pytest.mark.parametrize(("inputs", "expected"), found)


def assert_agree(expected, **found):
    """Not every example has every figure."""
    shared = [name for name in found if name in expected]
    assert shared
    assert {name: found[name] for name in shared} == {name: close(expected[name]) for name in shared}


def untied_rankings(m, n):
    return Concordance(np.tile(np.arange(1 - n, n, 2), (m, 1)))


@examples("kendall_tau", "kendall_tau_ties")
def test_kendall(inputs, expected):
    result = npc.kendall(**inputs)
    assert_agree(
        expected,
        S=result.s,
        tau=result.statistic,
        tau_a=npc.kendall_tau(**inputs, kind="a"),
        variance=result.null.variance,
        p_two_sided_exact=result.pvalue,
        p_one_sided_exact=npc.kendall(**inputs, alternative="greater").pvalue,
        p_one_sided_normal=npc.kendall(**inputs, alternative="greater", method="uncorrected").pvalue,
        p_two_sided_normal_continuity=npc.kendall(**inputs, method="asymptotic").pvalue,
        p_lower_tail_at_minus_S=result.null.exact(Tails(low=-result.s)),
    )


@examples("m_rankings")
def test_m_rankings(inputs, expected):
    result = npc.friedman(inputs["rows"])
    assert_agree(
        expected,
        column_totals=[standing.rank_total for standing in npc.consensus_ranks(inputs["rows"])],
        S=result.s,
        W=npc.kendall_w(inputs["rows"]),
        chi2=result.statistic,
        p_chi2=npc.friedman(inputs["rows"], method="chi-squared").pvalue,
        nu1=result.concordance.beta_degrees[0],
        p_F=result.curve_pvalue(corrected=False),
        p_exact=result.pvalue,
    )


def test_m_rankings_approximations_without_data():
    null = untied_rankings(20, 11)
    assert null.beta_p(0.1 * 20 * null.mean, "beta", corrected=False).value == close(
        EXAMPLES["m-rankings-F"]["expected"]["p_F"]
    )
    p = untied_rankings(28, 13).asymptotic(Tails(high=4 * 11440), corrected=False)
    assert p.value == close(EXAMPLES["m-rankings-chi2"]["expected"]["p_chi2"])


@examples("wilcoxon_two_sample")
def test_wilcoxon(inputs, expected):
    result, (m, n) = npc.wilcoxon(**inputs), map(len, inputs.values())
    untied = 2 * npc.wilcoxon_dist(min(result.statistic, m * n - result.statistic), m, n)
    assert_agree(
        expected,
        U=npc.wilcoxon_u(**inputs),
        p_exact_conditional_on_ties=result.pvalue,
        p_two_sided_exact=result.pvalue,
        p_lower_exact=npc.wilcoxon(**inputs, alternative="less").pvalue,
        p_exact_untied=untied,
        p_normal_continuity=2
        * npc.wilcoxon_dist(min(result.statistic, m * n - result.statistic), m, n, method="normal"),
        variance=result.null.variance / 4,
        abs_t=abs(result.student[0]),
        p_student=result.student[1],
    )
    if "U_min" in expected:
        assert result.pvalue_range == close([2 * npc.wilcoxon_dist(expected[end], m, n) for end in ("U_min", "U_max")])


@examples("terpstra_trend")
def test_terpstra_trend(inputs, expected):
    result = npc.jonckheere(inputs["groups"])
    assert_agree(
        expected,
        T=result.t,
        variance=result.null.variance / 4,
        p_two_sided_exact=result.pvalue,
        p_increasing_exact=npc.jonckheere(inputs["groups"], alternative="greater").pvalue,
        p_two_sided_normal=npc.jonckheere(inputs["groups"], method="uncorrected").pvalue,
    )


@examples("terpstra_k_sample")
def test_terpstra_k_sample(inputs, expected):
    result = npc.terpstra(inputs["groups"])
    found = {"U2": result.uncorrected, "df": result.degrees, "p_exact_tie_corrected": result.pvalue}
    assert_agree(expected, U2_tie_corrected=npc.terpstra_u2(inputs["groups"]), **found)


@examples("slope_estimates")
def test_lines(inputs, expected):
    found = {
        "complete_median": npc.theil_slope(**inputs),
        "incomplete_median": npc.theil(**inputs, kind="incomplete").slope,
    }
    for name in ("wald", "bartlett", "housner_brennan", "least_squares"):
        line = npc.line_fit(**inputs, estimator=name)
        found |= {name: line.slope, f"{name}_intercept": line.intercept}
    assert_agree(expected, **found)


@examples("theil_slope_interval")
@pytest.mark.parametrize("kind", ["complete", "incomplete"])
def test_theil_intervals(inputs, expected, kind):
    _, low, high, confidence, _ = npc.theil_ci(inputs["y"], inputs["x"], kind=kind)
    assert [low, high, 1 - confidence] == close([expected[f"{kind}_{part}"] for part in ("lower", "upper", "risk")])


@examples("theil_joint_region")
def test_theil_rectangle(inputs, expected):
    slope, intercept, confidence = npc.theil_region(inputs["y"], inputs["x"])
    limits = {"slope_lower": slope.low, "slope_upper": slope.high, "intercept_lower": intercept.low}
    assert_agree(expected, intercept_upper=intercept.high, joint_risk_bound=1 - confidence, **limits)


@examples("median_interval", "median_difference_interval")
def test_median_intervals(inputs, expected):
    found = npc.median_ci(inputs["data"]) if "data" in inputs else npc.median_diff_ci(inputs["x"], inputs["y"])
    assert_agree(expected, lower=found.low, upper=found.high, confidence=found.confidence, risk=1 - found.confidence)


def median_samples(inputs):
    if "x" in inputs:
        return inputs["x"], inputs["y"]
    m, n, r, u = (int(inputs[name]) for name in ("n1", "n2", "r", "u"))
    return [1] * u + [0] * (m - u), [1] * (r - u) + [0] * (n - r + u)


@examples("median_test", "lattice_path")
def test_median_test(inputs, expected):
    result = npc.median(*median_samples(inputs))
    assert_agree(
        expected,
        r=sum(result.above),
        u=result.statistic,
        p_two_sided=result.pvalue,
        median_test_p_two_sided=result.pvalue,
    )


@examples("median_test_normal")
def test_median_test_by_the_normal_curve(inputs, expected):
    p = {method: npc.median(*median_samples(inputs), method=method).pvalue for method in ("uncorrected", "asymptotic")}
    assert_agree(expected, p=p["uncorrected"], p_continuity=p["asymptotic"])


@examples("smirnov_two_sample")
def test_smirnov(inputs, expected):
    p = {method: npc.smirnov(**inputs, method=method).pvalue for method in ("exact", "asymptotic")}
    assert_agree(expected, d=npc.smirnov_d(**inputs), p_exact=p["exact"], p_asymptotic=p["asymptotic"])


@examples("u_null_distribution")
def test_kempermans_counts(inputs, expected):
    counts = [npc.wilcoxon_dist(u, inputs["m"], inputs["n"]) * expected["total"] for u in np.ravel(inputs["u"])]
    assert_agree(expected, cumulative_counts=counts, count=counts[0])


@examples("u_quantile_approximation")
def test_kempermans_quantile(inputs, expected):
    for method, name in (("kemperman", "u_uniform_eq41"), ("normal", "u_normal_eq42")):
        found = npc.wilcoxon_crit(inputs["m"], inputs["n"], alpha=inputs["epsilon"], alternative="less", method=method)
        assert found == math.floor(expected[name])


@examples("wilcoxon_power_uniform")
def test_power_under_a_shifted_uniform(inputs, expected):
    m, n, shift = inputs["m"], inputs["n"], inputs["shift"]
    chances = uniform_chances(m, n, abs(shift))[:: 1 if shift > 0 else -1]
    variance = shifted_cumulants(m, n, abs(shift), "uniform")[1].second
    assert_agree(
        expected, pmf=chances.tolist(), variance=variance, power=npc.wilcoxon_power(m, n, shift, distribution="uniform")
    )


@examples("wilcoxon_moments_normal")
def test_moments_under_a_shifted_normal(inputs, expected):
    mean, cumulants = shifted_cumulants(**inputs, distribution="normal")
    assert_agree(expected, mean=mean, variance=cumulants.second)


def test_table_of_critical_s():
    for row in table("kendall-critical-values"):
        arguments = {"n": int(row["n"]), "alpha": float(row["alpha"]), "alternative": "greater"}
        if row["expected"] == "none":
            with pytest.raises(npc.ImpossibleError, match="needs at least"):
                npc.kendall_crit(**arguments)
        else:
            assert npc.kendall_crit(**arguments) == int(row["expected"]), row


def test_tables_of_m_rankings():
    nulls = {"II.1": untied_rankings(3, 5), "II.2": untied_rankings(3, 3)}
    nulls["II.3"] = Concordance(np.array([[-2, 1, 1], [-2, 0, 2], [-2, 0, 2]]))
    for row in table("m-rankings-distributions"):
        (outcomes, chances), squares = nulls[row["table"]].table(), 4 * float(row["s"])
        wanted = outcomes == squares if row["quantity"] == "P(S=s)" else outcomes >= squares
        assert chances[wanted].sum() == close(float(row["expected"])), row
    for row in table("m-rankings-II4-exact-tails"):
        null = untied_rankings(int(row["m"]), int(row["n"]))
        assert null.exact(Tails(high=4 * float(row["s"]))) == close(float(row["expected"])), row
    for row in table("m-rankings-II4-approx-points"):
        null, squares = untied_rankings(int(row["m"]), int(row["n"])), 4 * float(row["expected"])
        by_z, by_chi = null.beta_p(squares, "z", corrected=True), null.asymptotic(Tails(high=squares), corrected=False)
        assert (by_chi if row["method"] == "chi_square" else by_z).value == pytest.approx(
            float(row["alpha"]), rel=1e-6
        ), row


def test_tables_of_u():
    for row in table("wilcoxon-small-distribution"):
        u, m, n = (int(row[name]) for name in "umn")
        is_count = row["quantity"] == "count"
        found = npc.wilcoxon_dist(u, m, n, cumulative=not is_count) * (math.comb(m + n, m) if is_count else 1)
        assert found == close(float(row["expected"])), row
    for row in table("wilcoxon-mu-sigma"):
        m, n = int(row["m"]), int(row["n"])
        null = RankSum(np.ones(m + n, np.int64), m)
        assert (null.extremes[1] if row["quantity"] == "mu" else math.sqrt(null.variance)) / 2 == close(
            float(row["expected"])
        )
    methods = {"exact": "exact", "normal_eq36": "normal", "uniform_sum_eq37": "kemperman"}
    for row in table("kemperman-comparison"):
        found = npc.wilcoxon_dist(*(int(row[name]) for name in "umn"), method=methods[row["method"]])
        assert found == close(float(row["expected"])), row
    for row in table("kemperman-a-coefficients"):  # up to u = m, they are the counts themselves
        n, h = int(row["n"]), int(row["h"])
        assert npc.wilcoxon_dist(h, 41, n) * math.comb(41 + n, n) == close(float(row["expected"])), row


def test_table_of_the_curvature_of_the_power():
    for row in table("wilcoxon-power-curvature"):
        if row["quantity"] == "wilcoxon":
            size, step = float(Fraction(row["size"])), 0.01
            gain = npc.wilcoxon_power(int(row["m"]), int(row["n"]), step, alpha=size) - size
            assert 2 * gain / step**2 == pytest.approx(float(row["expected"]), abs=1e-4), row


@pytest.mark.parametrize("name", ["binomial-confidence", "theil-incomplete-levels"])
def test_tables_of_order_statistics(name):
    for row in table(name):
        risk = float(row["expected"]) if name.startswith("theil") else 1 - float(row["expected"])
        depth, chance = order_depth(int(row["m"]), 0.5, risk / 2 + 1e-10)
        assert 2 * chance == pytest.approx(risk, abs=1e-9), row
        assert depth == int(row["r"]) or risk < 1e-8, row


def test_tables_of_the_median_and_smirnov_tests():
    for row in table("median-test-distribution"):
        shape = npc.median(*median_samples(row)).null_shape
        assert shape.chances[shape.outcomes == int(row["u"])] == close([float(row["expected"])])
    for row in table("smirnov-equal-samples"):
        x = np.arange(int(row["n"]))
        assert npc.smirnov(x, x + int(row["h"]) - 0.5, method=row["method"]).pvalue == close(float(row["expected"])), (
            row
        )
    for row in table("smirnov-limit-quantiles"):
        assert limit_tail(float(row["expected"]), "two-sided") == pytest.approx(
            float(row["tail_probability"]), rel=1e-7
        )
