"""Verdicts on lots, their plans, capability, drift, and limits under a model. All data are invented."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from benchmarks.lots import drift_warnings
from nonparam_core.catalog import FUNCTIONS, find
from nonparam_core.cells.table import from_columns
from nonparam_core.requests.outcome import run
from nonparam_core.requests.paragraph import paragraph_of
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request

PROMISE = {"coverage": 0.95, "confidence": 0.95}
SPECIFIED = {"lower_spec": 9, "upper_spec": 11}


def lot(n, outside=0):
    values = np.random.default_rng(n).uniform(9.5, 10.5, n).round(3)
    values[5 : 5 + outside] = 12
    return values


def warned(outcome):
    return {check.title: check for check in outcome.warnings}


@pytest.mark.parametrize(
    ("n", "outside", "verdict"),
    [(59, 0, "meets"), (58, 0, "not shown either way"), (92, 1, "not shown either way"), (20, 4, "fails")],
)
def test_a_verdict_needs_no_tolerance_limits(n, outside, verdict):
    sure = stats.binom.cdf(outside - 1, n, 0.05) if verdict == "fails" else stats.binom.sf(outside, n, 0.05)
    row = FUNCTIONS["TOLERANCE_LIMITS"].answer(x=lot(n, outside), **PROMISE, **SPECIFIED)
    assert row == [[None, None, None, verdict, pytest.approx(sure)]]
    outcome = run(find("tolerance-limits"), {"x": lot(n, outside), **PROMISE, **SPECIFIED})
    assert ("The lot meets" in outcome.sentence) == (verdict == "meets")
    assert ("at least 59 values" in outcome.sentence) == (n == 58)
    assert any("needs at least 93 values" in check.text for check in outcome.checks)


@pytest.mark.parametrize(("failures", "n"), [(0, 59), (1, 93), (2, 124), (3, 153)])
def test_the_plans_and_their_operating_curves(failures, n):
    outcome = run(find("lot-plan"), {**PROMISE, "failures": failures})
    assert outcome.sentence.startswith(f"Measure {n},")
    good = stats.beta.ppf(0.05, failures + 1, n - failures)
    row = FUNCTIONS["LOT_PLAN"].answer(**PROMISE, failures=failures)
    assert row == [pytest.approx([n, stats.binom.sf(failures, n, 0.05), good])]
    shares, chances = np.array(outcome.listings[0].rows).T
    assert chances == pytest.approx(stats.binom.cdf(failures, n, shares))
    assert npc.tolerance_limits(lot(n, failures), **PROMISE, **SPECIFIED).lot.verdict == "meets"
    assert npc.tolerance_limits(lot(n - 1, failures), **PROMISE, **SPECIFIED).lot.verdict != "meets"


def test_the_operating_curve_of_a_small_lot_by_enumeration():
    plan = npc.lot_plan(0.7, 0.8, failures=1, lot_size=12)
    samples = list(itertools.combinations(range(12), plan.n))
    chances = [np.mean([sum(item < bad for item in one) <= 1 for one in samples]) for bad in range(13)]
    assert [plan.chance_to_accept(bad / 12) for bad in range(13)] == pytest.approx(chances)
    assert plan.share_accepted(0.4) == max(bad for bad in range(13) if chances[bad] >= 0.4) / 12


@pytest.mark.parametrize(("size", "failures"), [(5, 0), (100, 0), (100, 5), (210, 2)])
def test_a_plan_and_a_verdict_for_a_small_lot_agree(size, failures):
    sure = stats.hypergeom.sf(failures, size, size // 20 + 1, np.arange(size + 1))
    n = int(np.argmax(sure >= 0.95 - 1e-12))
    plan = npc.lot_plan(**PROMISE, failures=failures, lot_size=size)
    assert (plan.n, plan.confidence) == (n, pytest.approx(sure[n]))
    for count, verdict in ((n, "meets"), (n - 1, "not shown either way")):
        found = npc.tolerance_limits(lot(count, failures), **PROMISE, **SPECIFIED, lot_size=size).lot
        assert found[:2] == (verdict, pytest.approx(sure[count]))
    with pytest.raises(npc.ImpossibleError, match="Allow fewer"):
        npc.lot_plan(**PROMISE, failures=size // 20 + 1, lot_size=size)


@pytest.mark.parametrize("n", [30, 739, 740, 3000])
@pytest.mark.parametrize(("lower", "upper"), [(0.5, 14), (None, 9), (1.5, None), (6, 30)])
def test_capability(n, lower, upper):
    x = np.random.default_rng(n).gamma(4, size=n).round(2)
    low, median, high = np.quantile(x, [0.00135, 0.5, 0.99865], method="weibull")
    outside = int(((x < (lower or -math.inf)) | (x > (upper or math.inf))).sum())
    sides = [(upper - median) / (high - median)] if upper else []
    sides += [(median - lower) / (median - low)] if lower else []
    bound = stats.binomtest(outside, n, alternative="less").proportion_ci(0.9).high
    given = {"x": x, "lower_spec": lower, "upper_spec": upper, "confidence": 0.9}
    pp = (upper - lower) / (high - low) if lower and upper else None
    assert FUNCTIONS["CAPABILITY"].answer(**given) == [pytest.approx([outside / n, bound, min(sides), pp])]
    outcome = run(find("capability"), given)
    assert ("Ppk" in warned(outcome)) == (n < 740)
    said = float(outcome.sentence.split("at most ")[1].split("%")[0]) / 100
    assert bound <= said < 1.01 * bound


def test_capability_with_values_on_a_limit_ties_and_non_detects():
    assert npc.capability([9, 10, 11], 9, 11).outside == 0
    assert FUNCTIONS["CAPABILITY"].answer(x=[5] * 30, lower_spec=4, upper_spec=6)[0][2:] == [None, None]
    assert npc.capability([0, 0, 0, 0, 2], -1, 3).ppk == 1.5
    assert npc.capability(["<1", "<1", 2, 3, 4], upper_spec=8).ppk == 3
    unsure = run(find("capability"), {"x": ["<9", 1, 2, 3, 4], "upper_spec": 8})
    assert (unsure.result.share, unsure.result.bound) == (0, pytest.approx(stats.beta.ppf(0.95, 2, 4)))
    assert "Specification" in warned(unsure)
    with pytest.raises(npc.InputError, match="needs a specification"):
        npc.capability([1, 2, 3])
    with pytest.raises(npc.InputError, match="lies above the upper"):
        npc.capability([1, 2, 3], 5, 4)


@pytest.mark.parametrize("name", ["capability", "tolerance-limits"])
def test_drift_goes_by_the_dates_or_else_by_the_rows(name):
    values = (lot(100) - np.linspace(0, 0.6, 100)).round(3)
    options = SPECIFIED | (PROMISE if name == "tolerance-limits" else {})

    def stability(**columns):
        return warned(perform(from_columns(columns), Request(name, {"x": ("Bore",)}, options))).get("Stability")

    days, by_size = np.arange("2024-01-01", "2024-04-10", dtype="datetime64[D]").astype(object), np.argsort(values)
    assert "falling from row to row" in stability(Bore=values).text
    assert "falling over time, by Date" in stability(Bore=values[by_size], Date=list(days[by_size])).text
    assert "falling over time" in stability(Bore=values[::-1], Date=list(days[::-1])).text
    assert "falling from row" in stability(Bore=values, Date=[days[0]] * 100).text
    assert stability(Bore=lot(100)) is None
    assert stability(Bore=values[by_size]) is None
    assert stability(Bore=values[by_size[::-1]]) is None
    assert stability(Bore=np.sort(lot(100).reshape(2, 50)).ravel()) is None


def test_a_region_is_checked_for_drift_in_each_column_unless_one_is_sorted():
    table = {"Length": lot(200), "Weight": lot(201)[1:] + np.linspace(0, 1, 200)}
    assert "Weight drifts" in warned(run(find("tolerance-region"), {"table": table, **PROMISE}))["Stability"].text
    table["Length"] = np.sort(table["Length"])
    assert not run(find("tolerance-region"), {"table": table, **PROMISE}).warnings


def test_stable_lots_seldom_warn_and_drifting_ones_do():
    assert drift_warnings(59, 0, 150) <= 0.03
    assert drift_warnings(59, 2, 50) > 0.85


SKEWED = np.exp(stats.norm.ppf((np.arange(20) * 7 % 20 + 0.5) / 20) * 1.2).round(3)
K = stats.nct.ppf(0.95, 19, stats.norm.ppf(0.95) * 20**0.5) / 20**0.5


def test_a_small_sample_is_offered_the_models_that_fit():
    limit = np.exp(np.log(SKEWED).mean() + K * np.log(SKEWED).std(ddof=1))
    with pytest.raises(npc.ImpossibleError) as refusal:
        npc.tolerance_limits(SKEWED, **PROMISE, side="upper")
    assert list(refusal.value.offers.values()) == [{"model": "lognormal"}]
    for words in (
        f"a coverage of {math.floor(1000 * 0.05 ** (1 / 20)) / 10:g}%",
        f"largest value, {SKEWED.max()}, covers 95% with only {math.floor(1000 * (1 - 0.95**20)) / 10}%",
        f"the lognormal model fits, and gives {limit:.4g}",
    ):
        assert words in str(refusal.value)
    outcome = run(find("tolerance-limits"), {"x": SKEWED, **PROMISE, "side": "upper", "model": "lognormal"})
    assert (outcome.result.low, outcome.result.high) == (-math.inf, pytest.approx(limit))
    assert outcome.sentence.startswith("Under the lognormal model")
    assert not outcome.warnings


def test_a_model_that_does_not_fit_warns_and_never_decides_a_verdict():
    given = {"x": SKEWED, **PROMISE, "side": "lower", "model": "normal", "lower_spec": -99}
    outcome = run(find("tolerance-limits"), given)
    assert outcome.result.low == pytest.approx(SKEWED.mean() - K * SKEWED.std(ddof=1))
    assert warned(outcome)["Model fit"].fix.options == {"model": "lognormal"}
    assert outcome.result.lot.verdict == "not shown either way"


@pytest.mark.parametrize(
    ("x", "words"),
    [
        ([*np.linspace(1, 2, 10), *np.linspace(90, 91, 10)], "neither the normal nor the lognormal"),
        ([1, 2, 4], "cannot be checked"),
        (["<1", *SKEWED], "detection limit"),
        ([3] * 20, "neither"),
    ],
)
def test_no_model_is_offered_without_evidence(x, words):
    with pytest.raises(npc.ImpossibleError, match=words) as refusal:
        npc.tolerance_limits(x, **PROMISE, side="upper")
    assert not refusal.value.offers


def test_capability_names_a_slip_and_does_not_call_its_ppk_too_good():
    values = lot(70)
    assert set(warned(run(find("capability"), {"x": values, **SPECIFIED}))) == {"Ppk"}
    values[20] = 101.5
    warnings = warned(run(find("capability"), {"x": values, **SPECIFIED}))
    assert warnings["Ppk"].line.startswith("Ppk is unreliable")
    assert warnings["Outlier"].text.startswith("101.5 (row 21) stands far apart")
    assert "Outlier" not in warned(run(find("capability"), {"x": values, "lower_spec": 9}))


def test_the_capability_of_many_names_those_with_items_outside():
    values = [*lot(60).tolist(), *lot(60, 2).tolist(), "<10", *lot(59).tolist()]
    table = from_columns({"Part": ["Bore"] * 60 + ["Length"] * 60 + ["Cap"] * 60, "Size": values})
    outcome = perform(table, Request("capability", {"x": ("Size",)}, SPECIFIED, by=("Part",)))
    assert outcome.sentence == (
        "1 of 3 series has items outside the specification: Size in Length. "
        "Another 1 may have items outside: Size in Cap."
    )


def test_a_paper_on_many_lots_speaks_to_no_one_and_names_those_that_drift():
    lots = {name: np.linspace(9.5, 10.5, 70) + lot(70) / 10 - 1 for name in "ABCDE"} | {"F": lot(70, 1)}
    table = from_columns({"Lot": np.repeat(list(lots), 70).tolist(), "Size": np.concatenate([*lots.values()]).tolist()})
    text = paragraph_of(perform(table, Request("tolerance-limits", {"x": ("Size",)}, PROMISE | SPECIFIED, by=("Lot",))))
    assert 'The verdict was "meets" for 5 and "not shown either way" for 1.' in text
    assert f"there is only {math.floor(stats.binom.sf(1, 70, 0.05) * 1e4) / 100}% confidence that" in text
    assert f"values that drift ({'; '.join(f'Size in Lot {name}' for name in 'ABCDE')})." in text
