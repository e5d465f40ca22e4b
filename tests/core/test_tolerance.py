import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from nonparam_core import ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.tolerance.future import future_plan, joint_plan, tolerance_future, tolerance_joint
from nonparam_core.methods.tolerance.plans import (
    coverage_curve,
    tolerance_confidence,
    tolerance_coverage,
    tolerance_cuts,
    tolerance_n,
    tolerance_plan,
)
from tests.core.limits_support import EXAMPLES, as_often_as, close

PERCENTS = st.integers(1, 99)


def binomial_confidence(n, cuts, coverage):
    return 1 - sum(math.comb(n, j) * (1 - coverage) ** j * coverage ** (n - j) for j in range(cuts))


def test_the_course_example_needs_35_values_not_the_printed_17():
    known = EXAMPLES["tolerance-sample-size"]["recomputed"]
    assert tolerance_n(0.75, 0.9, cuts=6) == known["n"]
    assert tolerance_n(0.75, 0.9, cuts=6, method="Scheffe-Tukey") == math.ceil(known["scheffe_tukey"])
    for n, key in ((35, "n"), (34, "n_minus_1"), (17, "17")):
        assert tolerance_confidence(n, 0.75, cuts=6) == close(float(Fraction(known[f"confidence_at_{key}_fraction"])))
    assert tolerance_coverage(17, 0.9, cuts=6) == close(EXAMPLES["tolerance-limits"]["recomputed"]["coverage"])


def test_wilks_95_95():
    known = EXAMPLES["tolerance-wilks"]["recomputed"]
    assert (tolerance_n(0.95, 0.95, cuts=1), tolerance_n(0.95, 0.95)) == (known["n_t1"], known["n_t2"])
    assert tolerance_n(0.95, 0.95, method="scheffe-tukey") == math.ceil(known["scheffe_tukey_t2"])
    assert tolerance_coverage(93, 0.95) == close(known["coverage_n93_t2"])
    assert tolerance_coverage(93, 0.95, method="murphy") == close(known["murphy_n93_t2"])


@given(PERCENTS, PERCENTS, st.integers(1, 6))
def test_n_and_cuts_are_the_extremes_that_exact_fractions_allow(coverage, confidence, cuts):
    share, wanted = Fraction(coverage, 100), Fraction(confidence, 100)
    n = tolerance_n(coverage / 100, confidence / 100, cuts=cuts)
    assert binomial_confidence(n, cuts, share) >= wanted
    assert n == cuts or binomial_confidence(n - 1, cuts, share) < wanted
    most = tolerance_cuts(n + 9, coverage / 100, confidence / 100)
    assert binomial_confidence(n + 9, most, share) >= wanted > binomial_confidence(n + 9, most + 1, share)


@pytest.mark.parametrize("coverage", ["0.1", "0.3", "0.5", "0.7", "0.8", "0.9"])
def test_a_confidence_that_is_met_exactly_is_met(coverage):
    for n, cuts in itertools.product(range(3, 9), (1, 2, 3)):
        confidence = float(binomial_confidence(n, cuts, Fraction(coverage)))
        assert tolerance_n(float(coverage), confidence, cuts=cuts) == n
        assert tolerance_cuts(n, float(coverage), confidence) == cuts
        assert tolerance_n(float(coverage), confidence + 1e-10, cuts=cuts) == n + 1


@given(st.integers(10, 10**7), PERCENTS, st.integers(1, 10))
def test_a_computed_coverage_leads_back_to_its_sample_size(n, confidence, cuts):
    assert tolerance_n(tolerance_coverage(n, confidence / 100, cuts=cuts), confidence / 100, cuts=cuts) == n


def test_many_nines_are_read_as_typed():
    with mpmath.workdps(40):
        needed = mpmath.ceil(mpmath.log(mpmath.mpf("0.05")) / mpmath.log(mpmath.mpf("0.999999999")))
    assert tolerance_n(0.999999999, 0.95, cuts=1) == int(needed)


def test_a_tiny_confidence_keeps_its_digits():
    assert tolerance_confidence(60, 0.999, cuts=50) == close(float(binomial_confidence(60, 50, Fraction(999, 1000))))


@pytest.mark.parametrize(
    ("n", "cuts", "confidence"), [(10**9, 1000, 0.95), (10**9, 1000, 0.5), (10**7, 1000, 1e-6), (5, 4, 1e-30)]
)
def test_the_coverage_where_scipys_inverse_goes_wrong(n, cuts, confidence):
    with mpmath.workdps(60):
        coverage = mpmath.mpf(tolerance_coverage(n, confidence, cuts=cuts))
        assert float(binomial_confidence(n, cuts, coverage)) == close(confidence, 1e-6)


def test_a_confidence_next_to_nothing_gives_a_coverage_next_to_all():
    assert tolerance_coverage(1000, 1e-300, cuts=4) == close(1, 1e-15)


def test_the_coverage_curve_is_the_closed_form_for_one_cut():
    sizes = np.array([1, 2.5, 59, 1e6])
    assert coverage_curve(sizes, 0.95, cuts=1) == close(0.05 ** (1 / sizes), 1e-13)
    assert np.isnan(coverage_curve([3], 0.95, cuts=4)).all()


@given(st.data())
def test_a_finite_lot_against_every_possible_sample(data):
    lot = data.draw(st.integers(3, 12))
    n = data.draw(st.integers(2, lot))
    r = data.draw(st.integers(1, n))
    s, inside = data.draw(st.integers(0, n - r)), data.draw(st.integers(1, lot - 1))
    between = [(picked[-s] if s else lot) - picked[r - 1] - 1 for picked in itertools.combinations(range(lot), n)]

    def chance(items):
        return Fraction(sum(count >= items for count in between), len(between))

    assert tolerance_confidence(n, inside / lot, cuts=r + s, lot_size=lot) == close(float(chance(inside)), 1e-13)
    most = max(items for items in range(lot + 1) if chance(items) >= Fraction(4, 5))
    assert tolerance_coverage(n, 0.8, cuts=r + s, lot_size=lot) == most / lot


def test_lots_against_the_hypergeometric_and_the_endless_population():
    assert tolerance_confidence(30, 0.07, cuts=29, lot_size=100) == close(stats.hypergeom.sf(28, 100, 93, 30))
    assert tolerance_confidence(5000, 0.9, cuts=900, lot_size=10**5) == close(
        stats.hypergeom.sf(899, 10**5, 10**4, 5000)
    )
    assert tolerance_n(0.95, 0.95, cuts=1, lot_size=100) == 45  # the smallest n with C(95, n) <= 0.05 C(100, n)
    assert tolerance_n(0.95, 0.95, lot_size=10**12) == 93
    assert tolerance_n(0.95, 0.95, cuts=1, lot_size=20) == 19  # a chance of exactly 19 in 20
    assert tolerance_cuts(19, 0.95, 0.95, lot_size=20) == 1


def test_a_plan_solves_for_whichever_is_left_out():
    full = {"n": 93, "coverage": 0.95, "confidence": 0.95, "cuts": 2}
    for unknown, value in full.items():
        assert getattr(tolerance_plan(**{**full, unknown: None}), unknown) == close(value, 1e-4)


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda: tolerance_n(95, 0.95), InputError, "write 0.95"),
        (lambda: tolerance_n(0.95, 0.95, cuts=1.5), InputError, "whole number"),
        (lambda: tolerance_n(1 - 1e-15, 0.95), TooLargeError, "more than"),
        (lambda: tolerance_n(0.99, 0.95, lot_size=100), ImpossibleError, "whole lot"),
        (lambda: tolerance_n(0.9, 0.9, lot_size=100, method="scheffe-tukey"), InputError, "endless"),
        (lambda: tolerance_confidence(3, 0.9, cuts=4), ImpossibleError, "at least 4 values"),
        (lambda: tolerance_coverage(30, 0.9, lot_size=20), ImpossibleError, "includes the sample"),
        (lambda: tolerance_cuts(58, 0.95, 0.95), ImpossibleError, "at least 59 values.*94.9%"),
        (lambda: tolerance_plan(n=5, cuts=1), InputError, "three"),
        (lambda: tolerance_future(5, 3, 4), ImpossibleError, "cannot have 4"),
        (lambda: tolerance_joint(5, 3, 2, s=6), ImpossibleError, "rank s"),
        (lambda: tolerance_joint(5, 10**7, 2), TooLargeError, "at most"),
        (lambda: future_plan(n=5, future=3), InputError, "exactly one"),
        (lambda: future_plan(n=5, future=3, at_least=3, confidence=0.9), ImpossibleError, "at least 27"),
    ],
)
def test_refusals_say_why(call, error, text):
    with pytest.raises(error, match=text):
        call()


def tails(fractions):
    return [float(sum(map(Fraction, fractions[start:]))) for start in range(len(fractions))]


def test_the_enumerated_second_samples():
    one, two = (EXAMPLES[f"tolerance-{name}"]["recomputed"] for name in ("second-sample", "two-lower-limits"))
    assert [tolerance_future(6, 5, count) for count in range(6)] == close(tails(one["pmf_fractions"]), 1e-13)
    assert [tolerance_joint(5, 3, count, s=2) for count in range(4)] == close(tails(two["pmf_fractions"]), 1e-13)


@given(st.integers(1, 10**5), st.integers(1, 10**9))
def test_all_of_a_second_sample_above_the_smallest(n, future):
    assert tolerance_future(n, future, future, cuts=1) == close(n / (n + future), 1e-12)


def alternating_sum(n, future, at_least, r, s):
    """The course's (5.2.2) with its missing binomial factor, in fractions, where cancelling does no harm."""
    moments = [Fraction(1)]
    for power in range(future):
        moments.append(moments[-1] * (n - r + 1 + power) * (n - s + 1 + power) / (n + 1 + power) ** 2)
    return sum(
        math.comb(future, m) * (-1) ** h * math.comb(future - m, h) * moments[m + h]
        for m in range(at_least, future + 1)
        for h in range(future - m + 1)
    )


@pytest.mark.parametrize(
    "case", [(1, 1, 1, 1, 1), (4, 9, 1, 4, 4), (30, 120, 100, 2, 3), (100, 150, 135, 1, 5), (60, 150, 150, 55, 58)]
)
def test_two_limits_against_the_published_sum(case):
    n, future, at_least, r, s = case
    assert tolerance_joint(n, future, at_least, r=r, s=s) == close(float(alternating_sum(*case)), 1e-12)


def test_two_limits_for_a_million_approach_the_product_of_two_betas():
    # -n ln(UV) is a gamma variable of shape 2 when U and V are the shares above two smallest values.
    assert tolerance_joint(50, 10**6, 900_000) == close(stats.gamma.cdf(-50 * math.log(0.9), 2), 1e-5)


def test_two_limits_by_simulation():
    generator = np.random.default_rng(1)
    first, second = np.sort(generator.random((2, 20_000, 12))), generator.random((2, 20_000, 8))
    passed = ((second[0] > first[0][:, [1]]) & (second[1] > first[1][:, [0]])).sum(axis=1)
    assert (passed >= 6).mean() == as_often_as(tolerance_joint(12, 8, 6, r=2), 20_000)


@pytest.mark.parametrize(
    ("plan", "chance", "ranks"),
    [(future_plan, tolerance_future, {"cuts": 3}), (joint_plan, tolerance_joint, {"r": 1, "s": 2})],
)
def test_each_unknown_of_a_second_sample(plan, chance, ranks):
    def enough(*sizes):
        return chance(*sizes, **ranks) >= 0.9

    given = {"confidence": 0.9, **ranks}
    assert plan(future=20, at_least=17, **given).n == min(n for n in range(3, 200) if enough(n, 20, 17))
    assert plan(n=30, at_least=17, **given).future == min(m for m in range(17, 99) if enough(30, m, 17))
    assert plan(n=30, future=20, **given).at_least == max(m for m in range(21) if enough(30, 20, m))
    solved = plan(n=30, future=20, at_least=17, **ranks)
    assert solved.confidence == chance(30, 20, 17, **ranks)
    assert solved.expected == close(sum(chance(30, 20, count, **ranks) for count in range(1, 21)))


def test_the_cuts_for_a_second_sample_and_a_confidence_met_exactly():
    most = max(cuts for cuts in range(1, 81) if tolerance_future(80, 20, 16, cuts=cuts) >= 0.9)
    assert future_plan(n=80, future=20, at_least=16, confidence=0.9).cuts == (most,)
    assert future_plan(future=1, at_least=1, confidence=0.95).n == 39  # (n - 1) / (n + 1) = 0.95
