"""Prediction limits with retesting, and the verdicts of wells."""

from fractions import Fraction
from math import prod

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Status
from nonparam_core.distributions.extremes.retesting import PLANS
from nonparam_core.requests.outcome import run
from tests.core.limits_support import as_often_as, close

FAILING = {
    "1-of-1": [0, 1],
    "1-of-2": [0, 0, 1],
    "1-of-3": [0, 0, 0, 1],
    "1-of-4": [0, 0, 0, 0, 1],
    "modified-california": [0, 0, 0, 3, -2],
    "median-1-of-1": [0, 0, 3, -2],
    "median-1-of-2": [0, 0, 0, 0, 9, -12, 4],
}
"""The chance that a round fails, as a polynomial in the share beyond the limit."""


def risk_in_fractions(n, comparisons, plan, rank):
    passing, whole = np.array([1, *(-term for term in FAILING[plan][1:])], object), np.array([1], object)
    for _ in range(comparisons):
        whole = np.convolve(whole, passing)
    return 1 - sum(term * prod(Fraction(rank + i, n + 1 + i) for i in range(k)) for k, term in enumerate(whole))


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize(("n", "comparisons", "rank"), [(1, 1, 1), (8, 3, 8), (20, 10, 2), (200, 30, 1), (5000, 4, 7)])
def test_the_risk_is_the_sum_of_beta_moments(plan, n, comparisons, rank):
    expected = float(risk_in_fractions(n, comparisons, plan, rank))
    assert npc.prediction_risk(n, comparisons, plan=plan, rank=rank) == close(expected, 1e-10)


def test_the_size_needed_is_the_first_within_the_risk():
    n = npc.prediction_n(0.02, 12, plan="1-of-2")
    assert risk_in_fractions(n, 12, "1-of-2", 1) <= Fraction(2, 100) < risk_in_fractions(n - 1, 12, "1-of-2", 1)
    assert npc.prediction_risk(200, 1000) == close(1000 / 1200, 1e-10)


def test_the_limit_is_the_tightest_within_the_risk():
    assert npc.prediction_limit(range(1, 100), 1, risk=0.05) == (95, 5, close(0.05))
    assert npc.prediction_limit(range(1, 100), 1, risk=0.05, side="lower")[:2] == (5, 5)
    assert npc.prediction_limit(["<10", 3, 4], 1).limit == "below 10"
    assert npc.prediction_limit(["<1", "<1"], 1).risk is None
    with pytest.raises(npc.ImpossibleError, match="at least 19 background values"):
        npc.prediction_limit(range(10), 1, risk=0.05)


def site(background, **wells):
    values = [*background, *(value for own in wells.values() for value in own)]
    labels = ["BG"] * len(background) + [name for name, own in wells.items() for _ in own]
    return {"x": values, "wells": labels, "background": ["BG"]}


STEADY = [5, 9, 3, 10, 4, 8, 2, 7, 6, 1]


@pytest.mark.parametrize(
    ("plan", "values", "verdict"),
    [
        ("1-of-1", [10], "pass"),
        ("1-of-1", [10.1], "exceeds"),
        ("1-of-1", ["<20"], "pass"),
        ("1-of-1", [">10"], "exceeds"),
        ("1-of-2", [11], "resample"),
        ("1-of-2", [11, 9], "pass"),
        ("1-of-2", [11, 12], "exceeds"),
        ("1-of-3", [11, 12], "resample"),
        ("modified-california", [11, 9], "resample"),
        ("modified-california", [11, 9, 9], "pass"),
        ("modified-california", [11, 9, 12, 12], "exceeds"),
        ("median-1-of-1", [11, 9, 9], "pass"),
        ("median-1-of-2", [11, 12, 9], "resample"),
        ("median-1-of-2", [11, 12, 9, 11, 1, 12], "exceeds"),
    ],
)
def test_a_well_follows_its_plan(plan, values, verdict):
    result = npc.well_verdicts(**site(STEADY, A=values), plan=plan, risk=1e-9)
    assert (result.limit, result.verdicts) == (10, {"A": verdict})


@pytest.mark.parametrize("plan", ["1-of-1", "1-of-2", "modified-california", "median-1-of-2"])
def test_clean_sites_alarm_as_often_as_stated(plan):
    generator, alarms, trials = np.random.default_rng(16), 0, 700
    for _ in range(trials):
        wells = {name: generator.lognormal(size=6) for name in "ABCD"}
        result = npc.well_verdicts(**site(generator.lognormal(size=12), **wells), plan=plan, rounds=1, risk=0.3)
        alarms += "exceeds" in result.verdicts.values()
    assert alarms / trials == as_often_as(result.risk, trials)


def warnings(**given):
    return {c.title: c for c in run(ANALYSES["background"], given).checks if c.status is Status.WARNING}


def test_what_voids_the_promise_is_a_warning():
    assert not warnings(**site(STEADY, A=[4]))
    assert "rising" in warnings(**site(sorted(STEADY), A=[4]))["Trend"].text
    assert "900 (row 11)" in warnings(**site([*STEADY, 900], A=[4]))["Outlier"].text
    small = warnings(**site(STEADY, A=[4], B=[5]))["Background"]
    assert "needs 18 background values" in small.text
    assert small.fix.options == {"plan": "1-of-2"}


def test_a_clean_background_is_rarely_warned_about():
    generator = np.random.default_rng(3)
    assert sum(bool(warnings(**site(generator.lognormal(size=30), A=[1]))) for _ in range(300)) < 15


def test_substances_share_the_risk_and_only_the_latest_year_is_judged():
    given = site(STEADY, A=[50, 4])
    result = npc.well_verdicts(**given, time=[*range(2010, 2020), 2022, 2023], substances=5)
    assert (result.verdicts, result.accepted_risk) == ({"A": "pass"}, close(1 - 0.9**0.2))
    assert "A exceeds the limit" in run(ANALYSES["background"], given).sentence


def test_with_nothing_detected_a_measured_value_calls_for_a_resample():
    outcome = run(ANALYSES["background"], site(["<1"] * 8, A=[0.5], B=["<1"], C=[2, 3]))
    assert outcome.result.verdicts == {"A": "resample", "B": "pass", "C": "exceeds"}
    assert "no stated risk" in outcome.sentence
