import math

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from nonparam_core import ImpossibleError, InputError
from nonparam_core.distributions.extremes.noncentral_t import k_cdf, k_quantile, k_spread, kappa_for
from nonparam_core.methods.exceedance.k_factors import (
    exceedance_bounds,
    k_chance,
    k_limits,
    normal_tail,
    outlier_k,
    outlier_kappa,
    tolerance_k,
    upper_k,
    upper_kappa,
)
from tests.core.limits_support import EXAMPLES, as_often_as, close, table

COLUMNS = {"levert": "recomputed", "exact": "exact_noncentral_t"}


@pytest.mark.parametrize("method", COLUMNS)
def test_leverts_table_of_exceedance_limits(method):
    for row in table("levert-exceedance-limits"):
        sign = 1 if row["limit"] == "lower" else -1
        kappa = sign * upper_kappa(sign * float(row["k"]), int(row["N"]), float(row["one_sided_risk"]), method)
        assert normal_tail(kappa) == close(float(row[COLUMNS[method]]))


@pytest.mark.parametrize("method", COLUMNS)
def test_leverts_table_of_outlier_factors(method):
    for row in table("levert-ku"):
        assert outlier_k(int(row["N"]), method=method) == close(float(row[COLUMNS[method]]))
        assert outlier_kappa(int(row["N"]), 0.05) == close(float(row["kappa"]))


def test_leverts_table_of_the_k_distribution():
    for row in table("levert-k-distribution"):
        k, known = float(row["k0"]), float(row["recomputed"])
        if row["quantity"] == "sigma_z":
            assert 2.5 * k_spread(k, 20) == close(known)
        elif row["quantity"] == "standardised":
            assert k_chance(k, 1.6, 20, method="levert") == close(stats.norm.cdf(known))
        else:
            assert k_chance(k, 1.6, 20, method="levert") == close(known)
            assert k_chance(k, 1.6, 20) == close(float(row["exact_noncentral_t"]))


@pytest.mark.parametrize(("method", "suffix"), [("levert", ""), ("exact", "_exact")])
def test_leverts_worked_examples(method, suffix):
    known = EXAMPLES["levert-k-limits"]["recomputed"]
    assert k_limits(1.6, 20, confidence=0.9, method=method) == close(
        (known[f"k_lower{suffix}"], known[f"k_upper{suffix}"])
    )
    assert upper_k(1.6, 20, 0.5, method) == close(known[f"median{suffix}"])
    for name, k, confidence in (("exceedance-90", 1.6, 0.9), ("exceedance-98", 1.6, 0.98), ("figure-1", 1, 0.9)):
        known, found = (
            EXAMPLES[f"levert-{name}"]["recomputed"],
            exceedance_bounds(k, 20, confidence=confidence, method=method),
        )
        assert found[:4] == close((stats.norm.sf(k), known[f"P_lower{suffix}"], known[f"P_upper{suffix}"], confidence))
        assert found.basis == ("exact" if suffix else "nominal")


def test_the_outlier_curve_is_lowest_at_67():
    known, sizes = EXAMPLES["levert-ku-minimum"]["recomputed"], np.arange(5, 500)
    curve = upper_k(outlier_kappa(sizes, 0.05), sizes, 0.05, "levert")
    assert (sizes[curve.argmin()], curve.min()) == close((known["N_at_minimum"], known["k_u_at_minimum"]))


def test_alpha_and_risk_each_play_their_own_part():
    kappa = stats.norm.ppf(0.99 ** (1 / 30))
    assert outlier_k(30, alpha=0.01, risk=0.2) == close(stats.nct.isf(0.2, 29, kappa * 30**0.5) / 30**0.5)


def series_cdf(k, kappa, n):
    """The noncentral t as its sum of incomplete beta functions, with digits to spare for the cancelling."""
    with mpmath.workdps(160):
        t, delta, half = k * mpmath.sqrt(n), kappa * mpmath.sqrt(n), mpmath.mpf(n - 1) / 2
        x, total = t**2 / (t**2 + n - 1), 0
        for j in range(500):
            weight = (mpmath.sign(t) * delta / mpmath.sqrt(2)) ** j / mpmath.gamma(mpmath.mpf(j) / 2 + 1)
            total += weight * mpmath.betainc(mpmath.mpf(j + 1) / 2, half, 0, x, regularized=True)
        return float(mpmath.ncdf(-delta) + mpmath.sign(t) * mpmath.exp(-(delta**2) / 2) * total / 2)


@pytest.mark.parametrize(
    "case", [(-1e6, 1, 2), (-3, 2, 3), (0.01, 3, 5), (-1, 1.6, 20), (-40, -1, 20), (-2, 0.3, 200), (0.2, 0.5, 200)]
)
def test_far_tails_against_a_series_in_high_precision(case):
    assert k_cdf(*case) == close(series_cdf(*case), 1e-11)


@pytest.mark.parametrize("n", [2, 3, 10, 300, 10**5])
def test_quantiles_against_scipy(n):
    kappas = np.array([-3, 0, 0.4, 2.33, 4.5])
    for chance in (0.0005, 0.3, 0.975):
        assert k_quantile(chance, kappas, n) == close(stats.nct.ppf(chance, n - 1, kappas * n**0.5) / n**0.5)


@pytest.mark.parametrize("n", [2, 5, 1000, 10**9])
def test_the_two_inverses_undo_each_other_at_extreme_arguments(n):
    kappas = np.array([-1e6, -30, -0.1, 2, 1e6])
    for chance in (1e-16, 1e-4, 0.5):
        assert kappa_for(chance, k_quantile(chance, kappas, n), n) == close(kappas, 1e-9)


def test_huge_samples_meet_the_hyperbola_and_huge_k_the_chi_squared():
    assert k_limits(3, 10**12) == close(k_limits(3, 10**12, method="levert"), 1e-11)
    assert k_limits(1e50, 10) == close(tuple(1e50 * np.sqrt(9 / stats.chi2.ppf([0.975, 0.025], 9))))
    assert exceedance_bounds(1e300, 5)[:3] == (0, 0, 0)


def test_k_falls_between_its_limits_as_often_as_they_say():
    samples = np.random.default_rng(1).normal(size=(40_000, 5))
    k, (low, high) = (1.2 - samples.mean(axis=1)) / samples.std(axis=1, ddof=1), k_limits(1.2, 5, confidence=0.9)
    assert (k < low).mean() == as_often_as(0.05, 40_000)
    assert (k > high).mean() == as_often_as(0.05, 40_000)


def two_sided_confidence(k, n, coverage):
    def given_mean(z):
        width = math.sqrt(stats.ncx2.ppf(coverage, 1, z**2 / n))
        return 2 * stats.norm.pdf(z) * stats.chi2.sf((n - 1) * (width / k) ** 2, n - 1)

    return integrate.quad(given_mean, 0, 9, epsabs=1e-11)[0]


@pytest.mark.parametrize(
    "case", [(2, 0.95, 0.95), (3, 0.999, 0.99), (10, 0.1, 0.2), (50, 0.9, 0.95), (10**6, 0.99, 0.9)]
)
def test_the_two_sided_factor_against_adaptive_integration(case):
    n, coverage, confidence = case
    assert two_sided_confidence(tolerance_k(*case), n, coverage) == close(confidence, 1e-9)


def test_the_two_sided_factor_covers_as_often_as_it_says():
    samples = np.random.default_rng(2).normal(size=(40_000, 4))
    mean, width = samples.mean(axis=1), tolerance_k(4, 0.9, 0.8) * samples.std(axis=1, ddof=1)
    assert (stats.norm.cdf(mean + width) - stats.norm.cdf(mean - width) >= 0.9).mean() == as_often_as(0.8, 40_000)


def test_one_sided_factors_and_the_words_for_sides():
    for sides in (1, 1.0, "1", "Lower", " upper "):
        assert tolerance_k(300, 0.99, 0.95, sides=sides) == close(2.521880800864465, 1e-12)
    assert tolerance_k(10, 0.95, 0.95, sides="both") == tolerance_k(10, 0.95, 0.95, sides=2.0)
    assert tolerance_k(10, 0.5, 0.95, sides=1) == close(stats.t.ppf(0.95, 9) / 10**0.5)


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda: k_limits(1, 2, method="levert"), ImpossibleError, "at least 3 values"),
        (lambda: exceedance_bounds(1, 1), InputError, "at least 2"),
        (lambda: outlier_k(10, risk=1e-200), InputError, "risk"),
        (lambda: tolerance_k(10, 0.9, 0.9, sides=3), InputError, "sides"),
    ],
)
def test_refusals_say_why(call, error, text):
    with pytest.raises(error, match=text):
        call()
