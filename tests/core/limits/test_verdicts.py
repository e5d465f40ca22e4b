"""A quantile against a standard, a lot against its specification, and reference limits."""

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES, FUNCTIONS
from nonparam_core.catalog.model import Status
from nonparam_core.requests.outcome import run
from tests.core.limits_support import as_often_as, close

TWENTY = list(range(1, 21))
MOSTLY_UNSEEN = [*["<5"] * 16, 6, 7, 8, 9]


def outcome(name, **given):
    return run(ANALYSES[name], given)


def test_one_sided_limits_take_the_whole_risk():
    assert npc.quantile_ci(TWENTY, 0.5, confidence=0.9, side="lower")[1:4] == (
        7,
        np.inf,
        close(stats.binom.sf(6, 20, 0.5)),
    )
    assert npc.quantile_ci(TWENTY, 0.5, confidence=0.9, side="upper")[1:3] == (-np.inf, 14)


@pytest.mark.parametrize(
    ("x", "given", "verdict", "text"),
    [
        (
            TWENTY,
            {"standard": 5.5},
            "shown above",
            "above the standard of 5.5: you can be 97.93% sure that it is at least 6",
        ),
        (TWENTY, {"standard": 6}, "not shown either way", "not shown to lie above or below"),
        (TWENTY, {"standard": 16}, "shown below", "that it is at most 15"),
        (TWENTY, {"standard": 16, "side": "lower"}, "not shown either way", "not shown to lie above the"),
        (TWENTY, {"standard": 10, "q": 0.95}, "shown above", "at least 17"),
        (MOSTLY_UNSEEN, {"standard": 5}, "shown below", "is below 5 (95.9% interval: all below 5)"),
        (MOSTLY_UNSEEN, {"standard": 4}, "not shown either way", "is below 5"),
    ],
)
def test_a_quantile_against_a_standard(x, given, verdict, text):
    found = outcome("quantile", x=x, **given)
    assert found.result.judgement.verdict == verdict
    assert text in found.sentence


def test_a_verdict_out_of_reach_is_a_warning():
    checks = outcome("quantile", x=TWENTY, q=0.95, side="upper", standard=100).checks
    assert any(c.status is Status.WARNING and "at least 59 values" in c.text for c in checks)


def test_a_quantile_on_the_standard_is_shown_above_it_as_rarely_as_stated():
    generator, trials = np.random.default_rng(5), 2000
    given = {"q": 0.8, "confidence": 0.8, "side": "lower", "standard": np.log(5)}
    shown = [npc.estimate_quantile(generator.exponential(size=25), **given).judgement for _ in range(trials)]
    (confidence,) = {one.confidence for one in shown} - {None}
    assert np.mean([one.verdict == "shown above" for one in shown]) == as_often_as(1 - confidence, trials)


def test_tolerance_limits_among_non_detects():
    found = outcome("tolerance-limits", x=MOSTLY_UNSEEN, coverage=0.75, confidence=0.95)
    assert (found.result.low, found.result.high, found.result.basis) == ("below 5", 9, "at least")
    assert found.sentence.endswith("one is below 5, the other 9.")


HUNDRED = list(range(1, 101))


@pytest.mark.parametrize(
    ("low", "high", "verdict", "confidence", "text"),
    [
        (1, 100, "meets", 1 - 0.95**100, "The lot meets the specification (1 to 100): with 0 of"),
        (None, 99, "meets", stats.binom.sf(1, 100, 0.05), "(at most 99): with 1 of the 100 values outside"),
        (2, 99, "not shown either way", stats.binom.sf(2, 100, 0.05), "only 88.17% sure"),
        (11, None, "fails", stats.binom.cdf(9, 100, 0.05), "less than 95% lies within"),
        (200, None, "fails", 1, "with 100 of the 100"),
    ],
)
def test_a_lot_against_its_specification(low, high, verdict, confidence, text):
    given = {"x": HUNDRED, "coverage": 0.95, "confidence": 0.95, "lower_spec": low, "upper_spec": high}
    assert FUNCTIONS["TOLERANCE_LIMITS"].answer(**given)[0][3:] == [verdict, close(confidence)]
    assert text in outcome("tolerance-limits", **given).sentence


def test_a_finite_lot_fails_by_the_hypergeometric_chance():
    lot = npc.tolerance_limits(HUNDRED, 0.9, 0.9, lot_size=300, upper_spec=85).lot
    assert lot[:3] == ("fails", close(stats.hypergeom.cdf(14, 300, 30, 100)), 15)


def test_a_non_detect_that_could_be_outside_counts_for_neither_verdict():
    assert npc.tolerance_limits(MOSTLY_UNSEEN, 0.75, 0.9, upper_spec=9).lot.verdict == "meets"
    assert npc.tolerance_limits(MOSTLY_UNSEEN, 0.75, 0.9, lower_spec=1).lot[::3] == ("not shown either way", 16)
    assert npc.tolerance_limits(MOSTLY_UNSEEN, 0.75, 0.9, lower_spec=5).lot[:3:2] == ("fails", 16)


def test_a_borderline_lot_gets_each_verdict_rarely():
    generator, trials = np.random.default_rng(2), 1500
    lots = [
        npc.tolerance_limits(generator.random(60), 0.8, 0.9, lower_spec=0.05, upper_spec=0.85).lot
        for _ in range(trials)
    ]
    assert np.mean([lot.verdict == "meets" for lot in lots]) == as_often_as(stats.binom.cdf(7, 60, 0.2), trials)
    assert np.mean([lot.verdict == "fails" for lot in lots]) == as_often_as(stats.binom.sf(16, 60, 0.2), trials)


@pytest.mark.parametrize("given", [{"lower_spec": 5, "upper_spec": 4}, {"lower_spec": 1, "side": "upper"}])
def test_a_specification_that_cannot_be_meant_is_refused(given):
    with pytest.raises(npc.InputError, match="specification"):
        npc.tolerance_limits(HUNDRED, 0.9, 0.9, **given)


@pytest.mark.parametrize("n", [39, 40, 119, 333])
def test_reference_limits_lie_at_the_ranks_of_weibull(n):
    x = np.random.default_rng(n).lognormal(size=n)
    limits = npc.reference_limits(x)
    assert [limits.lower, limits.upper] == close(np.quantile(x, [0.025, 0.975], method="weibull").tolist())


def test_the_intervals_of_reference_limits():
    sure = close(stats.binom.cdf(6, 120, 0.025) - 0.975**120)
    assert FUNCTIONS["REFERENCE_LIMITS"].answer(x=range(1, 121)) == [[3.025, 1, 7, sure], [117.975, 114, 120, sure]]
    generator, trials = np.random.default_rng(8), 1500
    found = [npc.reference_limits(generator.random(150)).upper_interval for _ in range(trials)]
    assert np.mean([one.low <= 0.975 <= one.high for one in found]) == as_often_as(found[0].confidence, trials)


def test_too_few_healthy_subjects():
    found = outcome("reference-limits", x=range(118))
    assert found.sentence.endswith("Their 90% intervals need 119 values.")
    assert FUNCTIONS["REFERENCE_LIMITS"].answer(x=range(1, 80)) == [[2, None, None, None], [78, None, None, None]]
    with pytest.raises(npc.ImpossibleError, match=r"at least 39 values, and their intervals 119"):
        npc.reference_limits(range(38))


@pytest.mark.parametrize("shape", [stats.norm(10, 3), stats.lognorm(0.5), stats.gamma(2)])
def test_healthy_subjects_are_rarely_called_outliers(shape):
    samples = np.abs(shape.rvs((200, 120), random_state=1))
    assert sum(len(npc.reference_limits(x).strays) > 0 for x in samples) < 10
    assert npc.reference_limits([*samples[0], 400]).strays.rows.tolist() == [121]
