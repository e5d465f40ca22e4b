"""Whole jobs, from opening a file to the PDF. All data are invented."""

import datetime
import re
import subprocess

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QTableView
from scipy import stats

from desktop.reports.workbook import open_report
from desktop.ui import prompts

TREND = ("Ask a question", "Is it rising over the years?")
LIMITS = ("Ask a question", "Within what limits do 95% of my items fall?")
GROUPS = ("Do several groups differ?", "No, the groups are separate", "No, any group may stand out")


@pytest.fixture
def opens(user, tmp_path, file_picker):
    def open_rows(headings, rows, name="export.csv", by="Open a file"):
        file_picker(tmp_path / name).write_text(
            "\n".join([headings, *(",".join(map(str, row)) for row in rows)]), "utf-8"
        )
        user.click(by) if by == "Open a file" else user.menu(by)

    return open_rows


@pytest.fixture
def printed(user, tmp_path, file_picker):
    def pages():
        path = file_picker(tmp_path / "hand-in.pdf")
        user.click("Save as PDF")
        text = subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True)
        sheets = [" ".join(sheet.split()) for sheet in text.split("\f")[:-1]]
        starts = [at for at, sheet in enumerate(sheets) if "(continued)" not in sheet]
        return [" ".join(sheets[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=True)]

    return pages


def site(wells=("MW-01", "MW-02")):
    series = {
        "Benzene": ([90, 70, 50, 30, "ND<20", "ND<10"], [1, 2, 3, 4, 5, 6]),
        "Xylene": (["ND<1"] * 6, [5, 7, 4, 6, 5.5, 4.5]),
    }
    return [
        (well, what, 40000 + 365 * at, both[place][at], "ug/l", "")
        for at in range(6)
        for place, well in enumerate(wells)
        for what, both in series.items()
    ]


HEADINGS = "WellName,Constituent,SampleDate,Result,Units,Flags"


def test_a_consultant_gets_the_grid_of_trends_in_four_clicks(user, opens, printed):
    opens(HEADINGS, site())
    user.click(*TREND, "A series through time, or many", "Show the result")
    assert [(row["S"], row["Class"]) for row in user.outcome] == [
        (-14, "Decreasing"),
        (None, "Not detected"),
        (15, "Increasing"),
        (-3, "Stable"),
    ]
    assert user.find("The grid").model().index(1, 0).data() == "▲ Increasing"
    assert user.window.workspace.result.plot.canvas.image is not None
    grid, table, charts = printed()
    assert "MW-01 ▼ Decreasing < Not detected" in grid
    assert re.search(r"MW-02 Benzene 6 100% 6 15 0.00278 \S+ exact 1.001 ug/l per year", table)
    assert "A chart of each series" in charts


def test_the_table_of_series_is_sorted_copied_and_opened(user, opens, unpainted):
    opens(HEADINGS, site())
    user.click(*TREND, "A series through time, or many", "Show the result")
    table = user.find("Each series", QTableView)
    table.horizontalHeader().setSortIndicator(5, table.horizontalHeader().sortIndicatorOrder().DescendingOrder)
    user.click("Copy Each series")
    assert [line.split("\t")[5] for line in QApplication.clipboard().text().splitlines()] == [
        "S",
        "15",
        "-3",
        "-14",
        "",
    ]
    table.selectRow(0)
    user.wait()
    assert "Benzene in MW-02 is rising (exact p = 0.00278)" in user.reads
    table.selectRow(3)
    user.wait()
    assert "No value of Xylene in MW-01 was detected" in user.reads
    user.click("Copy as formula")
    assert QApplication.clipboard().text() == '=NONPARAM_BY("MANN_KENDALL_TEST",A2:B25,D2:D25,C2:C25)'


def test_newer_data_repeat_the_analyses_and_name_what_changed(user, opens, unpainted):
    opens(HEADINGS, site())
    user.click(*TREND, "A series through time, or many", "Show the result")
    opens(HEADINGS, site(("MW-01", "MW-07")), "next.csv", "Use newer data")
    assert "Not in the earlier data: MW-07 / Benzene, MW-07 / Xylene." in user.reads
    assert "Only in the earlier data: MW-02 / Benzene, MW-02 / Xylene." in user.reads
    user.menu("Undo")
    assert [row["WellName"] for row in user.outcome][2] == "MW-02"


def test_a_warning_is_mended_in_one_click(user, opens, unpainted):
    opens(
        "Patient,Visit,Score",
        [(who, visit, 10 * who + at * who) for at, visit in enumerate(("before", "after")) for who in range(1, 7)],
    )
    user.click("Ask a question", "Do two groups differ?", "No, the groups are separate", "One group tends to be higher")
    user.click("Show the result", "Match the rows by Patient")
    assert (user.outcome.analysis.name, user.outcome.result.pvalue) == ("signed-rank", pytest.approx(2 / 64))
    assert user.find("Subjects").currentText().startswith("Patient")


def test_a_landfills_operator_gets_a_verdict_for_each_well(user, opens, printed):
    background = np.random.default_rng(0).permutation(np.arange(1, 25)).tolist()
    rows = [
        (f"BG-{at % 2 + 1}", "Chloride", f"{2019 + at // 4}-{at % 4 * 3 + 1:02}-15", value)
        for at, value in enumerate(background)
    ]
    rows += [("CW-1", "Chloride", "2024-07-15", 24), ("CW-2", "Chloride", "2024-07-15", 31)]
    opens(
        "Well,Analyte,Date,Result",
        rows + [(well, "Sulfate", date, 25 - value if well < "C" else 3) for well, _, date, value in rows],
    )
    user.click(*LIMITS, "Background wells, and wells to judge")
    user.tick("Background wells", "BG-1", "BG-2")
    user.click("Show the result")
    grid, table, _ = printed()
    assert re.search(r"CW-1 ✓ pass( \*)? ✓ pass( \*)? CW-2 ✗ exceeds( \*)? ✓ pass", grid)
    assert "Chloride 24 100% 24 7.7%" in table  # 2 of the 26 values may be the largest


def test_a_hydrologist_gets_a_trend_a_step_and_a_flood_from_daily_flows(user, opens, printed):
    days = [datetime.date(2001, 1, 1) + datetime.timedelta(at) for at in range(4383)]
    flows = np.random.default_rng(1).lognormal(2, 0.5, len(days)).round(2) + [10 * (day.year > 2006) for day in days]
    opens("Date,Flow (m3/s)", zip(days, flows.round(2), strict=True))
    user.click(*TREND, "A series that follows the seasons", "+ One value per month or year")
    user.pick("One value per", "Month")
    user.click(
        "Show the result", "New analysis", TREND[1], "A series that may have jumped", "+ One value per month or year"
    )
    user.pick("One value per", "Year")
    user.click("Show the result", "New analysis", "How often will this level be passed?")
    user.click(
        "The level that is passed once in so many years",
        "Each year's highest value, or a daily record",
        "Show the result",
    )
    user.click(user.outcome.warnings[0].fix.label)
    maxima = [
        max(flow for day, flow in zip(days, flows, strict=True) if day.year == year) for year in range(2001, 2013)
    ]
    assert user.outcome.result.data.values[0] == pytest.approx(maxima)
    _, trend, step, flood = printed()
    assert "is rising, season by season" in trend
    assert "steps up after 2006 (exact p = 0.00216)" in step  # 2 of the 924 halvings
    assert "once in 100 years" in flood


def test_a_clinical_laboratory_gets_a_bias_and_reference_limits(user, opens, printed):
    old = np.random.default_rng(2).permutation(np.arange(1, 240))
    rows = [(f"S{at}", value, round(1.1 * value + (-0.5, 0, 0.5)[at % 3], 1)) for at, value in enumerate(old)]
    opens("Sample,Old (U/L),New (U/L)", rows)
    user.click("Ask a question", "Do two methods, or judges, agree?", "Two methods that measure the same thing")
    user.type("Decision levels", "100")
    user.click("Show the result", "New analysis", LIMITS[1], "Results of healthy subjects", "Show the result")
    _, comparison, limits = printed()
    assert "New (U/L) has a proportional bias against Old (U/L). The slope is 1.1 " in comparison
    assert "At 100 the bias is 10 " in comparison
    assert "The differences against the means." in comparison
    assert re.search(r"Lower limit 6 2 11 .*Upper limit 234 229 238 ", limits)  # the ranks that CLSI gives for 239


def test_a_bench_scientist_gets_letters_and_adjusted_p_values(user, opens, printed, tmp_path, file_picker):
    rows = [
        (f"m{5 * at + one}", dose, 10**at * (1 + one), 3 * one + at)
        for at, dose in enumerate(("none", "low", "high"))
        for one in range(5)
    ]
    opens("Mouse,Dose,IL-6 (pg/mL),Weight", rows)
    user.click("Ask a question", *GROUPS, "Show the result", "Try a logarithmic axis", "Edit figure")
    user.pick("Comparisons", "Letters")
    user.type("Title", "Figure 2")
    user.type("Width (mm)", "90")
    picture = file_picker(tmp_path / "figure.svg")
    user.menu("Save picture")
    texts = re.findall(r"<text[^>]*>([^<]*)<", picture.read_text("utf-8"))
    assert {"Figure 2", "a", "b", "c", "1", "10", "100"} <= set(texts)
    assert f'width="{90 / 25.4 * 72:.4f}'[:-1] in picture.read_text("utf-8")
    user.click("New analysis", *GROUPS)
    user.pick("Values", "Each of several columns")
    user.click("Show the result")
    pvalues = [row["p-value"] for row in user.outcome]
    assert pvalues[0] == pytest.approx(6 / 756_756)
    assert [row["Adjusted p-value"] for row in user.outcome] == pytest.approx(stats.false_discovery_control(pvalues))
    user.menu("Title, author and notes")
    user.type("Title", "Cytokines")
    user.type("Author", "The laboratory")
    user.click("Keep")
    assert printed()[0].startswith("Cytokines The laboratory.")
    report = file_picker(tmp_path / "report.xlsx")
    user.click("Save report", "Choose where to save…")
    assert open_report(report).requests[0].figure == {
        "log": True,
        "comparisons": "letters",
        "title": "Figure 2",
        "width": 90,
    }
    assert open_report(report).about == {"title": "Cytokines", "author": "The laboratory"}


def test_a_consultant_judges_a_round_against_standards_and_adds_the_next(user, opens, printed, monkeypatch):
    def rows(*years):
        return [
            (w, "Lead", f"{y}-05-15", y - 2015 + more, "ug/L") for y in years for w, more in (("MW-1", 0), ("MW-2", -3))
        ]

    headings = "Well,Analyte,Date,Result,Unit"
    opens(headings, [*rows(2020, 2021, 2022, 2023), ("MW-1", "Lead", "2023-05-15", 7.5, "ug/L")])
    user.click("Ask a question", "How often will this level be passed?", "Which results exceed their standards")
    QApplication.clipboard().setText("Name\tStandard\tUnit\nPb\t0.008\tmg/L")
    user.click("Paste the standards")
    user.pick("“Pb” is the standard for", "Lead")
    user.click("Show the result")
    assert [(row["n"], row["Verdict"]) for row in user.outcome] == [(4, "meets"), (4, "meets")]
    monkeypatch.setattr(prompts, "ask", lambda _, title, text, add, replace: "lacks 4 of the 4" in text and add)
    opens(headings, rows(2024), "next.csv", "Use newer data")
    assert [(row["n"], row["Verdict"]) for row in user.outcome] == [(5, "exceeds"), (5, "meets")]
    assert "New exceedances: Lead in MW-1." in user.reads
    pages = " ".join(printed())
    assert "New exceedances: Lead in MW-1." in pages and "9 ug/L" in pages
    user.menu("Undo")
    opens(headings, rows(2025), "later.csv", "Add a round")
    assert [row["Latest value"] for row in user.outcome] == [10, 7]
    user.click("New analysis", "Is it rising over the years?", "A series through time, or many", "Show the result")
    assert user.outcome.series[0].outcome.standard.upper == 8
