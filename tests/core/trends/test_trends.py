import datetime
import itertools

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from excel_addin import udfs
from nonparam_core import catalog
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.requests.outcome import run
from nonparam_core.requests.series import summed_up
from tests.core.trends import plainly


def trend(name="mann-kendall", **given):
    return run(catalog.find(name), given)


def warned(outcome):
    return [check.title for check in outcome.warnings]


def monthly(years):
    return [datetime.date(2000 + year, month, 15) for year in range(years) for month in range(1, 13)]


@pytest.mark.parametrize(("word", "length"), [("month", 1), ("Quarter", 3)])
def test_seasons_from_dates_are_those_of_labels(word, length):
    dates = [date for at, date in enumerate(monthly(3)) if at % 7]
    y = np.random.default_rng(0).normal(size=len(dates)).round(1).tolist()
    days, labels = [date.toordinal() - 693594 for date in dates], [(date.month - 1) // length for date in dates]
    result = npc.mann_kendall(y, dates, seasons=word)
    assert result.statistic == plainly.score(y, days, labels)
    assert result.slope == pytest.approx(plainly.crossing(y, days, labels))
    assert udfs.MANN_KENDALL_P([[v] for v in y], [[float(d)] for d in days], None, None, word) == result.pvalue


def test_seasons_by_month_need_dates():
    with pytest.raises(InputError, match="need a date"):
        npc.mann_kendall([1, 2, 3, 4], [2001, 2002, 2003, 2004], seasons="month")


@pytest.mark.parametrize("seed", range(6))
def test_whole_years_agree_with_enumeration(seed):
    generator = np.random.default_rng(seed)
    table = [plainly.with_limits(generator, 5) if seed % 2 else generator.integers(0, 9, 5).tolist() for _ in range(3)]
    cells = [(site, year) for site in range(3) for year in range(5) if (site, year) != (1, seed % 5)]
    y, sites = [table[site][year] for site, year in cells], [site for site, _ in cells]
    scores = [plainly.score(y, [order[year] for _, year in cells], sites) for order in itertools.permutations(range(5))]
    for alternative in ("two-sided", "greater"):
        result = npc.regional_kendall(y, [2010 + year for _, year in cells], sites, alternative=alternative)
        assert (result.statistic, result.method) == (scores[0], "exact")
        assert result.pvalue == pytest.approx(plainly.chance(scores, scores[0], alternative))
    assert result.variance == pytest.approx(np.var(scores))


def test_years_that_run_high_or_low_are_rarely_an_unwarned_trend():
    generator, dates, claims, noise = np.random.default_rng(2), monthly(8), 0, 0
    for _ in range(300):
        weather = trend(y=generator.normal(size=96) + generator.normal(size=8).repeat(12), time=dates, seasons="month")
        claims += weather.result.pvalue <= 0.05 and "Serial correlation" not in warned(weather)
        noise += bool(warned(trend(y=generator.normal(size=96), time=dates, seasons="month")))
    assert claims / 300 <= 0.075
    assert noise / 300 <= 0.1


def test_few_years_cannot_show_a_trend():
    outcome = trend(y=list(range(48)), time=monthly(4), seasons="month", serial="years")
    assert outcome.result.pvalue == pytest.approx(2 / 24)
    assert "at least 5 years" in outcome.warnings[0].text
    with pytest.raises(InputError, match="needs seasons"):
        npc.mann_kendall(range(9), serial="years")


def _lagged(values, lag):
    centred = values - values.mean()
    return centred[lag:] @ centred[:-lag] / (centred @ centred)


def test_corrections_follow_their_formulas():
    y, n = np.random.default_rng(5).normal(size=40).cumsum(), 40
    white = y[1:] - _lagged(y, 1) * y[:-1]
    s = plainly.score(white.tolist(), range(39))
    result = npc.mann_kendall(y, serial="prewhiten")
    assert (result.statistic, result.pvalue) == pytest.approx(
        (s, 2 * stats.norm.sf((abs(s) - 1) / (39 * 38 * 83 / 18) ** 0.5))
    )
    slope = stats.theilslopes(y).slope
    ranks = stats.rankdata(y - slope * np.arange(n))
    lags = [lag for lag in range(1, n) if abs(_lagged(ranks, lag)) > 1.959964 / n**0.5]
    factor = 1 + 2 * sum((n - k) * (n - k - 1) * (n - k - 2) * _lagged(ranks, k) for k in lags) / (
        n * (n - 1) * (n - 2)
    )
    other = npc.mann_kendall(y, serial="hamed-rao")
    z = (abs(plainly.score(y.tolist(), range(n))) - 1) / (factor * n * 39 * 85 / 18) ** 0.5
    assert other.pvalue == pytest.approx(2 * stats.norm.sf(z), rel=1e-2)  # the median pair ties with itself
    assert (result.slope, other.slope) == pytest.approx((slope, slope))
    assert result.p.basis == other.p.basis == "approximate"


def test_a_variance_that_is_not_positive_is_an_error():
    with pytest.raises(ImpossibleError, match="correction fails"):
        npc.mann_kendall([5, 7, 3, 8, 4, 6, 10, 1, 9, 2], serial="hamed-rao")


@pytest.mark.parametrize(
    ("y", "expected"),
    [
        ([1, 2, 3, 5, 4], "Increasing"),  # 5 of 120 orders
        ([2, 1, 3, 5, 4], "No trend"),  # 14 of 120
        ([1, 3, 2, 5, 4, 7, 6][::-1], "Decreasing"),
        ([2, 1, 4, 3, 7, 5], "Probably increasing"),  # 49 of 720
        (["<1", "<1", "<1", 4, 5], "Probably increasing"),  # 1 of 20: the bound is included
        ([7, 8, 3, 4, 1, 2], "Probably decreasing"),
        ([10, 12, 9, 11], "Stable"),
        ([4, 4, 4, 4], "Stable"),
        ([10, 120, 9, 11], "No trend"),
        ([-10, -12, -9, -11], "No trend"),
        (["<1", "ND", "<2", "<1"], "Not detected"),
        (["<1", 3, "<2", "<1"], "Too few"),
        ([1, 2, 3], "Too few"),
    ],
)
def test_classes(y, expected):
    assert npc.trend_class(y) == udfs.TREND_CLASS([[value] for value in y]) == expected


def test_every_number_of_a_seasonal_trend():
    dates = [datetime.date(2020 + year, month, 1) for year in range(3) for month in (1, 7)]
    rows = {row.label: row.value for row in trend(y=[10, 26, 12, 24, 14, 25], time=dates, seasons="quarter").rows}
    z = np.array([3, -1]) / (11 / 3) ** 0.5
    slope = (1 / 365 + 2 / 366) / 2
    assert (rows["S"], rows["Seasons"], rows["Latest value"], rows["Share detected"]) == (2, 2, 25, 1)
    assert (rows["Slope"], rows["Slope in percent"]) == pytest.approx((slope, 100 * slope * 365.25 / 19))
    assert rows["Seasons agree, chi-squared"] == pytest.approx(2 * z.var())
    assert rows["Seasons agree, p-value"] == pytest.approx(stats.chi2.sf(2 * z.var(), 1))


def test_ties_that_flatten_the_slope_are_said_to():
    y = [3, 2, 1] + [0] * 17
    outcome = trend(y=y)
    assert outcome.sentence.startswith("y is falling")
    assert outcome.sentence.endswith("of the pairs that differ, 100% fall.")
    assert "Equal values" in warned(outcome)
    assert "100% rise" in trend("theil", y=y[::-1], x=list(range(20))).sentence


def test_a_slope_that_non_detects_flatten_is_not_blamed_on_rounding():
    (text,) = (one.text for one in trend(y=[1, 1, 1] + ["<1"] * 22).warnings if one.title == "Equal values")
    assert text.startswith("With 22 of the 25 values beyond a detection limit")
    assert "rounding" not in text and "decimals" not in text


@pytest.mark.parametrize("seed", range(9))
def test_pettitt_agrees_with_enumeration(seed):
    generator = np.random.default_rng(seed)
    y = plainly.with_limits(generator, 7) if seed % 2 else generator.integers(0, 6, 7).tolist()
    time, alternative = (
        [1, 2, 3, 3, 4, 5, 6] if seed > 5 else list(range(7)),
        ("two-sided", "less", "greater")[seed % 3],
    )
    signs = np.array([[plainly.sign(plainly.bounds(a), plainly.bounds(b)) for b in y] for a in y])
    cuts = [at for at in range(1, 7) if time[at] > time[at - 1]]
    turn = {"two-sided": abs, "less": lambda u: -u, "greater": lambda u: u}[alternative]
    each = [
        [turn(signs[np.ix_(order[:at], order[at:])].sum()) for at in cuts] for order in itertools.permutations(range(7))
    ]
    ks = np.maximum(np.max(each, axis=1), 0)
    result = npc.pettitt(y, time, alternative=alternative)
    assert (result.statistic, result.change_after) == (ks[0], time[cuts[np.argmax(each[0])] - 1])
    assert (result.pvalue, result.method) == (pytest.approx((ks >= ks[0]).mean()), "exact")


def test_pettitt_says_when_and_which_way():
    y, years = [9, 8, 10, 9.5, 8.5, 3, 4, 2, 3.5, 2.5], list(range(2001, 2011))
    down, up = trend("pettitt", y=y, time=years), trend("pettitt", y=y[::-1], time=years)
    assert down.sentence == "y steps down after 2005 (exact p = 0.00794). The median is 9 before that, and 3 after."
    assert up.sentence.startswith("y steps up after 2005")
    assert [row.value for row in down.rows[2:]] == [25, 10, 2005, "2005", 9, 3, 5, 5, 0]
    assert npc.pettitt(y, method="asymptotic").pvalue == pytest.approx(2 * np.exp(-6 * 625 / 1100))


@pytest.mark.parametrize("options", [{}, {"alternative": "less", "confidence": 0.8}])
def test_series_worked_on_together_get_the_rows_that_they_get_one_by_one(options):
    generator, columns = np.random.default_rng(8), {"Well": [], "Date": [], "Lead (mg/L)": []}
    for well in range(300):
        n, digits = generator.choice([10, 11, 24]), generator.choice([0, 1, 2, 15])
        wander = generator.normal(size=n).cumsum() * generator.choice([0, 0, 1])
        columns["Lead (mg/L)"] += (
            (generator.normal(3 + wander + generator.normal() * np.arange(n) / 9)).round(digits).tolist()
        )
        columns["Date"] += [
            datetime.date(2000, 1, 1) + datetime.timedelta(int(day)) for day in generator.integers(1, 60, n).cumsum()
        ]
        columns["Well"] += [f"W{well}"] * n
    outcomes = npc.for_each("mann-kendall", columns, by="Well", y="Lead (mg/L)", time="Date", **options)
    assert sum(callable(series.full) for series in outcomes.series) > 100
    for series in outcomes.series:
        alone = summed_up(series.outcome)
        assert [row[:5] for row in series.rows] == [row[:5] for row in alone.rows]
        assert (series.grade, series.pvalue, list(series.warnings)) == (alone.grade, alone.pvalue, alone.warnings)


@pytest.mark.parametrize("options", [{}, {"alternative": "greater", "confidence": 0.9}])
def test_series_with_non_detects_get_the_same_rows_together(options):
    generator, columns = np.random.default_rng(9), {"Well": [], "Date": [], "Lead (mg/L)": []}
    for well in range(150):
        n, digits = generator.choice([6, 12, 25, 60]), generator.choice([0, 1, 3])
        days = generator.integers(20, 100, n).cumsum()[:: generator.choice([1, -1])]
        season = generator.choice([0, 0, 0, 1]) * np.sin(days / 58.1)
        values = generator.lognormal(generator.normal(1 + season) + generator.normal() * days / days.max(), 0.3)
        limits = generator.choice([1, 2, 5], n) * generator.choice([1, 1, 3])
        cells = zip(values.round(digits).tolist(), limits, strict=True)
        columns["Lead (mg/L)"] += [f"<{limit}" if value < limit else value for value, limit in cells]
        columns["Date"] += [datetime.date(2000, 1, 1) + datetime.timedelta(int(day)) for day in days]
        columns["Well"] += [f"W{well}"] * n
    outcomes = npc.for_each("mann-kendall", columns, by="Well", y="Lead (mg/L)", time="Date", **options)
    together = [series for series in outcomes.series if callable(series.full)]
    assert len(together) > 90
    for series in together:
        alone = summed_up(series.outcome)
        for ours, theirs in zip(series.rows, alone.rows, strict=True):
            assert ours[:5] == theirs[:5] or ours.value == pytest.approx(theirs.value, rel=1e-11, abs=0)
        assert (series.grade, list(series.warnings)) == (alone.grade, alone.warnings)
