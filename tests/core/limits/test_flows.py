"""Log-Pearson III, and low flows from a daily record. All data are invented."""

import datetime

import numpy as np
import pytest
from scipy import optimize, stats

import nonparam_core as npc
from benchmarks.lots import daily_flows, level_misses
from nonparam_core.catalog import find
from nonparam_core.cells.table import from_columns
from nonparam_core.distributions.extremes import pearson
from nonparam_core.requests.outcome import run
from nonparam_core.requests.paragraph import paragraph_of
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, with_fix

DAYS = [datetime.date(1999, 10, 1) + datetime.timedelta(at) for at in range(4383)]
FLOWS = daily_flows(np.random.default_rng(1), len(DAYS)).tolist()
LOW = {"period": 10, "model": "lp3", "tail": "lower"}
SEVEN = {"window": 7, "per": "year", "take": "min", "year_start": 4}


def fitted(values):
    logarithms = np.log10(values[values > 0])
    return stats.pearson3(stats.skew(logarithms, bias=False), logarithms.mean(), logarithms.std(ddof=1))


@pytest.mark.parametrize("skew", [-3, -0.4, -0.006, -0.004, 0, 0.004, 0.006, 1, 4])
def test_pearsons_distribution_is_scipys(skew):
    chances = np.array([1e-4, 0.01, 0.3, 0.5, 0.9])
    assert pearson.point(chances, skew) == pytest.approx(stats.pearson3.isf(chances, skew), abs=1e-7)
    scores = np.linspace(-4, 4, 9)
    assert pearson.tail(scores, skew) == pytest.approx(stats.pearson3.sf(scores, skew), rel=1e-5)


@pytest.mark.parametrize("zeros", [0, 3])
@pytest.mark.parametrize("tail", ["upper", "lower"])
def test_levels_and_chances_with_and_without_dry_years(zeros, tail):
    x = np.append(np.random.default_rng(2).gamma(2, size=30 - zeros), np.zeros(zeros))
    curve, dry = fitted(x), zeros / 30
    for period in (2, 5, 10, 100):
        below = 1 / period if tail == "lower" else 1 - 1 / period
        level = npc.return_level_ci(x, period, "lp3", tail=tail)
        assert level.estimate == pytest.approx(10 ** curve.ppf((below - dry) / (1 - dry)) if below > dry else 0)
        assert level.low <= level.estimate <= level.high
    below = dry + (1 - dry) * curve.cdf(0)
    result = npc.exceedance(x, 1, model="lp3", tail=tail)
    assert result.chance.estimate == pytest.approx(below if tail == "lower" else 1 - below)
    assert any("not Bulletin 17C" in note for note in result.notes)


def test_the_limits_are_those_of_a_plain_simulation():
    """Each uniform sample is given the parameters that reproduce the data's moments, by scipy's distribution."""
    x = np.exp(stats.pearson3.rvs(0.5, size=40, random_state=4))
    logarithms, levels = np.log(x), []
    for uniform in np.random.default_rng(5).random((200, 40)):
        skew = optimize.brentq(
            lambda g, u=uniform: stats.skew(stats.pearson3.ppf(u, g)) - stats.skew(logarithms), -6, 6, xtol=0.01
        )
        sample = stats.pearson3.ppf(uniform, skew)
        levels.append((stats.pearson3.ppf(0.99, skew) - sample.mean()) / sample.std())
    found = np.log(npc.return_level_ci(x, 100, "lp3", confidence=0.5)[1:3])
    shares = [np.mean(logarithms.mean() + np.array(levels) * logarithms.std() < end) for end in found]
    assert shares == pytest.approx([0.25, 0.75], abs=0.08)


@pytest.mark.parametrize(("model", "dry"), [("lp3", 0), ("lp3", 0.05), ("lognormal", 0.05)])
def test_the_limits_seldom_miss(model, dry):
    assert level_misses(model, 30, -0.5 if model == "lp3" else 0, dry, "lower", 5, 100).max() <= 0.07


def test_the_fit_check_tells_a_poor_fit_from_a_good_one():
    samples = np.exp(stats.pearson3.rvs(-0.7, size=(100, 30), random_state=1))
    assert np.mean([npc.model_fit(one, model="lp3").is_poor for one in samples]) <= 0.11
    assert npc.model_fit([*np.linspace(1, 2, 20), *np.linspace(90, 99, 20)], model="lp3").is_poor


def test_what_log_pearson_refuses():
    with pytest.raises(npc.ImpossibleError, match=r"row 3 of x is -2\."):
        npc.return_level([4, 0, -2, 5, 6, 9], 10, "lp3")
    with pytest.raises(npc.ImpossibleError, match="Beside its zeros"):
        npc.return_level([0, 0, 0, 1, 2, 3], 10, "lp3")


def asked(days=DAYS, flows=FLOWS, options=LOW, analysis="return-level", **settings):
    table = from_columns({"Date": list(days), "Flow": list(flows)})
    return perform(table, Request(analysis, {"x": ("Flow",)}, options, **settings))


def lowest_means(days, flows, width=7):
    years = {}
    for day, flow in sorted(zip(days, flows, strict=True)):
        years.setdefault(day.year + (day.month >= 4), []).append(flow)
    whole = [own for year, own in years.items() if len(own) == 365 + (year % 4 == 0) and None not in own]
    return [min(sum(own[at : at + width]) / width for at in range(len(own) - width + 1)) for own in whole]


def checks(outcome, status="warning"):
    return {check.title: check for check in outcome.checks if check.status == status}


def test_seven_q_ten():
    outcome, lowest = asked(**SEVEN), np.array(lowest_means(DAYS, FLOWS))
    assert outcome.result.values == pytest.approx(lowest)
    assert outcome.result.level.estimate == pytest.approx(10 ** fitted(lowest).ppf(0.1))
    assert "the year's lowest 7-day mean of Flow falls below" in outcome.sentence
    assert "once in 10 years" in outcome.sentence and "7Q10" in outcome.sentence
    assert "2000 lacks 183 days, 2012 lacks 183 days" in checks(outcome, "note")["Incomplete years"].text
    assert (outcome.ledger.used, len(outcome.ledger.left_out["in incomplete years"])) == (4383 - 366, 366)
    assert not outcome.warnings
    assert f"{0.9**11:.1%} of records" in checks(outcome, "note")["Dry years"].text
    assert "Dry years" not in checks(asked(options=LOW | {"period": 2}, **SEVEN), "note")
    assert asked(DAYS[::-1], FLOWS[::-1], **SEVEN).result.level == outcome.result.level


def test_a_window_lies_within_its_year_and_a_dry_week_is_zero():
    flows, turn = list(FLOWS), DAYS.index(datetime.date(2004, 4, 1))
    flows[turn - 4 : turn + 3] = flows[3000:3007] = [0.0] * 7
    values = asked(flows=flows, **SEVEN).result.values
    assert values == pytest.approx(lowest_means(DAYS, flows))
    assert np.count_nonzero(values == 0) == 1


@pytest.mark.parametrize("is_blank", [False, True])
def test_a_year_that_lacks_a_day_is_left_out_and_named(is_blank):
    kept = [at for at, day in enumerate(DAYS) if is_blank or at != 1000]
    days, flows = [DAYS[at] for at in kept], [None if at == 1000 else FLOWS[at] for at in kept]
    outcome = asked(days, flows, **SEVEN)
    assert outcome.result.values == pytest.approx(lowest_means(days, flows))
    assert "2003 lacks 1 day," in checks(outcome)["Incomplete years"].text
    single_days = asked(days, flows, **SEVEN | {"window": 0})
    assert "2003 lacks 1 day." in checks(single_days)["Missing days"].text


def test_a_year_without_any_row_is_named():
    kept = [at for at, day in enumerate(DAYS) if day.year + (day.month >= 4) != 2005]
    days, flows = [DAYS[at] for at in kept], [FLOWS[at] for at in kept]
    assert "2005 lacks 365 days" in checks(asked(days, flows, **SEVEN))["Incomplete years"].text
    assert "no value in 2005" in checks(asked(days, flows, **SEVEN | {"window": 0}))["Missing years"].text


def test_without_periods_no_mean_spans_a_gap():
    days = [*DAYS[:5], *DAYS[6:8], *DAYS[9:12]]
    outcome = asked(days, range(1, 11), {"upper_spec": 99}, "capability", window=3)
    assert outcome.result.sample.values.tolist() == [2, 3, 4, 9]
    assert (outcome.ledger.used, sum(map(len, outcome.ledger.left_out.values()))) == (8, 2)
    assert "between 1999-10-05 and 1999-10-07" in checks(outcome)["Gaps"].text
    assert "Moving mean" in checks(outcome)


@pytest.mark.parametrize("settings", [SEVEN, {"per": "year", "take": "min"}, {"per": "year", "take": "max"}, {}])
def test_a_negative_flow_names_its_row(settings):
    table = from_columns({"Date": DAYS, "Flow": [*FLOWS[:500], -0.5, *FLOWS[501:]]})
    with pytest.raises(npc.NonparamError, match=rf"[Rr]ow {table.rows[500]} of Flow is -0\.5"):
        perform(table, Request("return-level", {"x": ("Flow",)}, LOW, **settings))


def test_equal_sums_give_tied_means():
    outcome = asked(options={"upper_spec": 99}, analysis="capability", window=7)
    sums = np.convolve(np.rint(np.array(FLOWS) * 100), np.ones(7), "valid")
    assert len(set(outcome.result.sample.values)) == len(set(sums))


def test_temperatures_may_be_negative():
    cold = [round(flow - 8, 2) for flow in FLOWS]
    outcome = asked(flows=cold, options=LOW | {"model": "gev"}, **SEVEN)
    assert outcome.result.values == pytest.approx(lowest_means(DAYS, cold))


def test_what_a_window_refuses():
    with pytest.raises(npc.InputError, match="are both of 1999-10-03"):
        asked([*DAYS, DAYS[2]], [*FLOWS, 1], **SEVEN)
    with pytest.raises(npc.ImpossibleError, match="No year from April has a value for every day"):
        asked(DAYS[::2], FLOWS[::2], **SEVEN)
    with pytest.raises(npc.InputError, match="at most 365 days"):
        asked(**SEVEN | {"window": 400})


def test_single_days_are_not_taken_for_seven_q_ten():
    daily = checks(asked())["Period"]
    assert (daily.fix.request, daily.other_fix.request) == ({"per": "year", "take": "min"}, SEVEN)
    assert "single days" in asked(per="year", take="min").sentence


@pytest.mark.parametrize(("take", "tail"), [("min", "upper"), ("max", "lower"), ("median", "upper")])
def test_the_wrong_value_of_each_year(take, tail):
    table = from_columns({"Date": DAYS, "Flow": FLOWS})
    request = Request("return-level", {"x": ("Flow",)}, LOW | {"tail": tail}, per="year", take=take)
    fixed = with_fix(request, checks(perform(table, request))["Values taken"].fix)
    assert (fixed.take, fixed.options["tail"]) in (("min", "lower"), ("max", "upper"))


def test_years_that_turn_in_the_dry_season():
    seasonal = [
        round(2 + np.cos((day.timetuple().tm_yday - 196) / 58.13) + flow / 500, 3)
        for day, flow in zip(DAYS, FLOWS, strict=True)
    ]
    assert checks(asked(flows=seasonal, **SEVEN | {"year_start": 1}))["Years"].fix.request == {"year_start": 7}
    assert "Years" not in checks(asked(flows=seasonal, **SEVEN | {"year_start": 7}))


def test_each_station_from_python():
    data = {"Station": ["A"] * 4383 + ["B"] * 4383, "Date": DAYS * 2, "Flow": FLOWS + FLOWS[::-1]}
    levels = [row["Level"] for row in npc.for_each("return-level", data, by="Station", x="Flow", **LOW, **SEVEN)]
    assert levels == pytest.approx(
        [10 ** fitted(np.array(lowest_means(DAYS, own))).ppf(0.1) for own in (FLOWS, FLOWS[::-1])]
    )
    with pytest.raises(npc.InputError, match="Ask for each Station"):
        perform(from_columns(data), Request("return-level", {"x": ("Flow",)}, LOW, **SEVEN))


PEAKS = np.round(stats.lognorm(0.6, scale=9000).ppf((np.arange(100) * 0.618034 + 0.3) % 1))


def flood_warnings(peaks):
    return checks(run(find("return-level"), {"x": peaks, "period": 100, "model": "lp3"}))


def test_a_level_that_many_years_pass_does_not_agree_with_the_model():
    peaks = np.insert(PEAKS, 10, 1)
    passing = (peaks > 10 ** fitted(peaks).isf(0.01)).sum()
    assert passing > 20
    assert flood_warnings(peaks)["At this level"].text == (
        f"{passing} of the 101 values pass this level, but the model expects {101 / 100}."
    )


@pytest.mark.parametrize("slip", [1, 2_000_000])
def test_a_slip_that_moves_the_flood_is_named_with_the_level_without_it(slip):
    assert flood_warnings(np.insert(PEAKS, 10, slip))["Outlier"].line == (
        f"{slip} (row 11) stands far apart from the rest. "
        f"Without it, the level would be {10 ** fitted(PEAKS).isf(0.01):.0f}."
    )


def test_dry_years_and_clean_records_have_no_outlier():
    assert not flood_warnings(PEAKS)
    assert "Outlier" not in flood_warnings(np.insert(PEAKS, [10, 40], 0))
    assert "Outlier" not in flood_warnings(np.insert(PEAKS, [10, 40], PEAKS.max() * np.array([1.8, 2.5])))


def test_a_slip_in_a_daily_record_is_placed_by_its_year():
    flows = [*FLOWS[:1000], 9e6, *FLOWS[1001:]]
    outcome = asked(DAYS, flows, options={**LOW, "tail": "upper"}, per="year", take="max", year_start=10)
    first = DAYS.index(datetime.date(2001, 10, 1)) + 2
    assert checks(outcome)["Outlier"].text.startswith(f"9000000 (in the year of row {first}) stands")


def test_a_paper_explains_the_names_of_years_and_counts_the_means():
    text = paragraph_of(asked(**SEVEN))
    days = (datetime.date(2011, 4, 1) - datetime.date(2000, 4, 1)).days
    assert f"11 values from {days - 11 * 6:,} moving means" in text
    assert "named by the year in which it ends" in checks(asked(**SEVEN), "note")["Incomplete years"].text
