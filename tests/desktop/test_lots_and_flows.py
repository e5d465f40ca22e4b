"""Lots and flows from their files. All data are invented."""

import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import nonparam_core as npc
from desktop.charts import plots
from nonparam_core.catalog import find
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import run
from tests.desktop.charts.figures import assert_legible, shown_texts

DATA = Path(__file__).parents[1] / "data" / "lots"
FLOOD = "return-level data.csv --x Peak --period 100 --model gev"
LOT = "tolerance-limits data.csv --x Bore --coverage 0.95 --confidence 0.95"


@pytest.fixture
def answer(nonparam):
    def of(name, line):
        found = json.loads(nonparam(f"run {line} --json", (DATA / f"{name}.csv").read_text()).out)
        return found | {"warnings": " ".join(one["text"] for one in found["checks"] if one["status"] == "warning")}

    return of


def test_lots(answer, nonparam):
    steady = answer("fifty-nine-inside", f"{LOT} --lower-spec 9.9 --upper-spec 10.1")
    assert (steady["results"]["Verdict"], steady["results"]["Lower limit"], steady["warnings"]) == ("meets", None, "")
    assert "Use the normal model: --model normal" in nonparam(f"run {LOT}").err
    assert "rising from row to row" in answer("drifting-lot", f"{LOT} --lower-spec 9.9 --upper-spec 10.1")["warnings"]


def test_ranked_floods_go_by_their_dates(answer):
    assert "rising over time, by Date" in answer("ranked-floods", FLOOD)["warnings"]


def test_yearly_peaks_with_their_dates(answer):
    dated, peaks = (
        answer("water-year-peaks", f"{FLOOD} --time Date"),
        np.loadtxt(DATA / "water-year-peaks.csv", delimiter=",", skiprows=1, usecols=1),
    )
    assert dated["results"]["Level"] == npc.return_level_ci(peaks, 100, "gev").estimate
    assert "once in 100 years" in dated["sentence"]
    assert (
        "one value for each year from October already" in answer("water-year-peaks", f"{FLOOD} --per year")["warnings"]
    )
    assert answer("water-year-peaks", f"{FLOOD} --per year --year-start 10")["warnings"] == dated["warnings"]


def test_several_peaks_a_year(answer):
    assert "100 of them are about 25 years" in answer("peaks-over-threshold", FLOOD)["warnings"]
    yearly = answer("peaks-over-threshold", f"{FLOOD} --per year --take max")
    assert "once in 100 years" in yearly["sentence"]
    assert "Too few values" not in yearly["warnings"]


def test_three_peaks_in_two_years_are_not_yearly(nonparam):
    dates = np.datetime64("1980-01-01") + np.arange(45) * 245
    data = "Date,Peak\n" + "".join(f"{date},{100 + at * 17 % 45}\n" for at, date in enumerate(dates))
    out = nonparam(f"run {FLOOD}", data).out
    assert "once in 100 observations" in out and "about 1.5 values a year" in out


@pytest.mark.parametrize("days", ["0", "2.5", "week"])
def test_a_window_is_a_whole_number_of_days(nonparam, days):
    ran = nonparam(f"run {FLOOD} --window {days}", (DATA / "ranked-floods.csv").read_text())
    assert ran.status == 2 and "--window" in ran.err


def drawn(outcome, plot):
    figure = Figure(figsize=(7, 4))
    plots.draw(figure, outcome, plot)
    assert_legible(figure)
    return figure


def test_the_charts_of_capability_show_every_value_and_both_limits():
    x = [4, 5, 5, 6, 7, 5, 11, 6, 4.5, 0.5]
    outcome = run(find("capability"), {"x": x, "lower_spec": 1, "upper_spec": 9})
    (axes,) = drawn(outcome, Plot.SPECIFICATION).axes
    assert [sum(bar.get_height() for bar in bars) for bars in axes.containers] == [8, 2]
    assert [line.get_xdata()[0] for line in axes.lines if len(line.get_xdata())] == [1, 9]
    (axes,) = drawn(outcome, Plot.RUN).axes
    assert axes.collections[0].get_offsets().tolist() == [[row, value] for row, value in enumerate(x, 1)]
    assert [line.get_ydata()[0] for line in axes.lines] == [1, 9]


def test_the_operating_curve():
    figure = drawn(run(find("lot-plan"), {"coverage": 0.95, "confidence": 0.95}), Plot.OPERATING_CURVE)
    shares, chances = figure.axes[0].lines[0].get_data()
    assert chances == pytest.approx((1 - shares) ** 59)
    assert "5% outside: 4.8% of such lots pass" in [text for text, _ in shown_texts(figure)]


@pytest.mark.parametrize("line", ["capability --confidence 0.9", "tolerance-limits --coverage 0.95 --confidence 0.95"])
def test_each_characteristic_takes_its_limits_from_a_table(nonparam, line):
    Path("limits.csv").write_text("Characteristic,LSL,USL,Unit\nBore,9.9,10.1,mm\nLength,4,5.05,cm\n")
    steps = [at * 23 % 59 for at in range(59)]
    rows = [f"Bore,{9.97 + step / 1000:.3f},mm" for step in steps] + [f"Length,{45 + step / 10},mm" for step in steps]
    data = "\n".join(["Characteristic,Value,Unit", *rows])
    ran = nonparam(
        f"run {line.replace(' ', ' data.csv ', 1)} --x Value --by Characteristic --standards limits.csv --json", data
    )
    found = [one["results"] for one in json.loads(ran.out)["series"]]
    assert [one["Outside the specification"] for one in found] == [0, 3]  # 50.6, 50.7 and 50.8 mm


def test_a_logger_gets_a_mean_for_each_day_first(nonparam):
    days = np.arange("2000-01-01", "2006-01-01", dtype="datetime64[D]")
    rows = (f"{day} {hour}:00,{1 + at * 37 % 1009 + hour}" for at, day in enumerate(days) for hour in (10, 20))
    low = "return-level data.csv --x Flow --period 2 --model lp3 --tail lower --window 7 --per year --take min"
    assert "rows 2 and 3 are both of 2000-01-01" in nonparam(f"run {low}", "\n".join(["Time,Flow", *rows])).err
    means = np.split(16 + np.arange(len(days)) * 37 % 1009, np.cumsum([366, 365, 365, 365, 366]))
    lowest = [np.convolve(year, np.ones(7) / 7, "valid").min() for year in means]
    found = json.loads(nonparam(f"run {low} --duplicates mean --json").out)
    assert found["results"]["Location (mean, mean of ln, or mode)"] == pytest.approx(np.log(lowest).mean())
    assert found["ledger"]["used"] == 2 * len(days)
