import datetime

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nonparam_core as npc
from excel_addin import udfs
from excel_addin.example_calls import example_arguments
from nonparam_core.cancelling import Handle, Stopped, watched_by
from nonparam_core.catalog import ANALYSES, FUNCTIONS
from nonparam_core.catalog.model import Layout, Picked
from nonparam_core.cells.table import from_columns
from nonparam_core.errors import InputError, TooLargeError
from nonparam_core.requests.grades import grid_of
from nonparam_core.requests.newer import carried_over, series_changes
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, example_request
from nonparam_core.tables import splitting

SERIES = {
    ("W1", "Lead"): [1, 2, 3, 4, 5],
    ("W1", "Zinc"): [9, 7, 8, "<5", "<5"],
    ("W2", "Lead"): ["<1"] * 5,
    ("W2", "Zinc"): [3, "lost", 5, 6, 7],
}
ROWS = [(well, what, 2001 + at, values[at]) for at in range(5) for (well, what), values in SERIES.items()]
WELLS = dict(zip(("Well", "Substance", "Year", "Result"), map(list, zip(*ROWS, strict=True)), strict=True))
TRENDS = Request("mann-kendall", {"y": ("Result",), "time": ("Year",)}, by=("Well", "Substance"))


def test_each_series_has_its_row_and_the_others_go_on():
    outcomes = perform(from_columns(WELLS), TRENDS)
    rows = list(outcomes)
    assert [(row["Well"], row["Substance"]) for row in rows] == list(SERIES)
    assert [row["S"] for row in rows] == [10, -7, None, None]
    assert [row["p-value"] for row in rows[:2]] == pytest.approx([2 / 120, 8 / 60])
    assert [row["Adjusted p-value"] for row in rows[:2]] == pytest.approx(
        stats.false_discovery_control([2 / 120, 8 / 60])
    )
    assert [row["Class"] for row in rows] == ["Increasing", "Probably decreasing", "Not detected", None]
    assert [(row["n"], row["Share detected"], row["Latest value"]) for row in rows[:3]] == [
        (5, 1, 5),
        (5, 0.6, "below 5"),
        (5, 0, "below 1"),
    ]
    assert (rows[0]["Slope"], rows[0]["Slope, unit"], rows[0]["Slope, low"], rows[0]["Slope, high"]) == (
        1,
        "per year",
        1,
        1,
    )
    assert 'Row 9 of Result: "lost"' in rows[3]["Remarks"]
    assert outcomes.series[0].outcome.sentence.startswith("Lead in W1 is rising")
    assert outcomes.sentence == (
        "1 of 4 series is increasing: Lead in W1. Of 2 tests, 1 is significant at 5%, and 1 after Benjamini and "
        "Hochberg's adjustment. 1 could not be answered; its row says why."
    )
    grid = grid_of(outcomes)
    assert (grid.rows, grid.columns) == (("W1", "W2"), ("Lead", "Zinc"))
    assert {place: grade.sign for place, (grade, _) in grid.cells.items()} == {(0, 0): "▲", (0, 1): "▽", (1, 0): "<"}


def test_a_wrong_option_is_one_error_and_not_a_row_each():
    with pytest.raises(InputError, match="alternative must be"):
        npc.for_each("mann-kendall", WELLS, by="Well", y="Result", alternative="up")


def test_each_column_against_the_groups():
    table = {"Diet": ["a"] * 4 + ["b"] * 4, "Fat": [1, 2, 3, 4, 5, 6, 7, 8], "Salt": [1, 8, 3, 6, 2, 7, 4, 5]}
    found = npc.for_each(npc.wilcoxon, table, each=["Fat", "Salt"], groups="Diet", across="holm").to_pandas()
    assert found["Column"].tolist() == ["Fat", "Salt"]
    assert found["Adjusted p-value"].tolist() == pytest.approx([4 / 70, 1])


def test_pandas_columns_and_dates():
    frame = pd.DataFrame(
        {"Site": list("AAAABBBB"), "Day": pd.to_datetime([f"{2020 + at}-01-01" for at in range(4)] * 2)}
    )
    frame["Flow"] = [1, 2, 3, 4, 8, 6, 4, None]
    named = npc.for_each(npc.mann_kendall, frame, by="Site", y="Flow", time="Day")
    loose = npc.for_each(npc.mann_kendall, by=frame["Site"], y=frame["Flow"], time=frame["Day"])
    assert list(named) == list(loose)
    assert [row["Slope"] for row in named] == pytest.approx([1, -2], rel=1e-3)


def test_values_without_a_label_are_not_lost():
    table = {"G": ["a", "a", None, None, None], "V": [1, 2, 3, 4, None]}
    assert [row["G"] for row in npc.for_each("nondetect-summary", table, by="G", x="V")] == ["a", "(blank)"]


def test_too_many_series_are_refused_and_the_work_can_be_cancelled(monkeypatch):
    with watched_by(Handle(cancelled=True)), pytest.raises(Stopped):
        perform(from_columns(WELLS), TRENDS)
    monkeypatch.setattr(splitting, "MOST_SERIES", 3)
    with pytest.raises(TooLargeError, match="4 series"):
        perform(from_columns(WELLS), TRENDS)


@pytest.mark.parametrize("name", [name for name, one in ANALYSES.items() if one.layout is not Layout.NONE])
def test_every_analysis_answers_two_copies_of_its_example_as_it_does_one(name):
    analysis = ANALYSES[name]
    request, picked = example_request(analysis), [one for one in analysis.example.values() if isinstance(one, Picked)]
    columns = picked[0].dataset.columns
    height = max(map(len, columns.values()))
    doubled = {key: [*cells, *[None] * (height - len(cells))] * 2 for key, cells in columns.items()}
    fixed = {argument.name: 1 for argument in analysis.arguments if argument.counts_series} | dict(request.options)
    table = from_columns({**doubled, "Copy": ["one"] * height + ["two"] * height})
    single = perform(from_columns(columns), Request(name, request.columns, fixed))
    outcomes = perform(table, Request(name, request.columns, fixed, by=("Copy",)))
    numbers = [row for row in single.rows if not isinstance(row.value, str) and "row" not in row.label.lower().split()]
    for series in outcomes.series:
        assert set(numbers) <= set(series.outcome.rows)
    assert len(outcomes.texts()) == 3


def _column(values):
    return [[value] for value in values]


def test_in_a_cell():
    by = [["Well", "Substance"], *([well, what] for well, what, _, _ in ROWS), [None, None]]
    y, time = _column(["Result", *WELLS["Result"], None]), _column(["Year", *WELLS["Year"], None])
    heading, *rows = udfs.NONPARAM_BY("mann_kendall_p", by, y, time)
    assert heading == ["Well", "Substance", "p-value", "Adjusted p-value"]
    assert rows[0] == ["W1", "Lead", pytest.approx(2 / 120), pytest.approx(4 / 120)]
    assert [row[2] for row in rows[2:]] == ["#NUM!", "#VALUE!"]
    assert "lost" in rows[3][2].reason
    classes = udfs.NONPARAM_BY("TREND_CLASS", by, y, time)
    assert [row[2] for row in classes[1:4]] == ["Increasing", "Probably decreasing", "Not detected"]
    table = udfs.NONPARAM_BY("MANN_KENDALL_TEST", by, y, time, "greater")
    first, third = (dict(zip(table[0], table[at], strict=True)) for at in (1, 3))
    assert (first["S"], first["p-value"]) == (10, pytest.approx(1 / 120))
    assert "was detected" in third["Notes"]
    assert udfs.NONPARAM_BY("MANN_KENDALL_P", by[:-2], y, time) == "#N/A"
    assert udfs.NONPARAM_BY("NO_SUCH", by, y) == udfs.NONPARAM_BY("TOLERANCE_N", by, 0.9, 0.9) == "#VALUE!"


@pytest.mark.parametrize(
    "name", [name for name, f in FUNCTIONS.items() if any(a.kind.is_data and a.name in f.example for a in f.arguments)]
)
def test_every_function_spills_its_values_under_headings(name):
    function, arguments = FUNCTIONS[name], example_arguments(FUNCTIONS[name])
    is_data = [
        argument.kind.is_data and isinstance(one, list)
        for argument, one in zip(function.arguments, arguments, strict=False)
    ]
    height = max(len(one) for one, data in zip(arguments, is_data, strict=True) if data)
    padded = [
        one + [[None] * len(one[0])] * (height - len(one)) if data else one
        for one, data in zip(arguments, is_data, strict=True)
    ]
    heading, *rows = udfs.NONPARAM_BY(name, _column(["Site", *["here"] * (height - 1)]), *padded)
    assert all(isinstance(text, str) for text in heading)
    assert {len(row) for row in rows} == {len(heading)}
    wanted = function.expected if isinstance(function.expected, str) else pytest.approx(function.expected, rel=1e-4)
    assert any(value == wanted for row in rows for value in row)


def test_newer_data_go_by_heading_and_name_what_changed():
    old = from_columns(WELLS)
    moved = {"result": WELLS["Result"], "Year": WELLS["Year"], "Substance": WELLS["Substance"]}
    new = from_columns(moved | {"Well": [name.replace("W2", "W3") for name in WELLS["Well"]]})
    request = carried_over(TRENDS, old, new)
    assert request.columns["y"] == ("result",)
    assert [check.text.partition(": ")[2] for check in series_changes(request, old, new)] == [
        "W3 / Lead, W3 / Zinc.",
        "W2 / Lead, W2 / Zinc.",
    ]
    with pytest.raises(InputError, match='no column "Well"'):
        carried_over(TRENDS, old, from_columns(moved))


def days(first, count):
    return [datetime.date.fromisoformat(first) + datetime.timedelta(at) for at in range(count)]


@pytest.mark.parametrize("take", ["median", "mean", "max", "min", "sum"])
@pytest.mark.parametrize(
    ("per", "start", "rule"), [("year", 1, "YS"), ("year", 10, "YS-OCT"), ("quarter", 1, "QS"), ("month", 1, "MS")]
)
def test_one_value_per_period_is_that_of_pandas(per, start, rule, take):
    dates, flow = days("2001-01-01", 1461), np.random.default_rng(0).lognormal(size=1461).round(3)
    request = Request("quantile", {"x": ("Flow",)}, per=per, take=take, year_start=start)
    outcome = perform(from_columns({"Date": dates, "Flow": flow}), request)
    expected = pd.Series(flow, pd.to_datetime(dates)).resample(rule).agg(take)
    assert outcome.result.data.values[0] == pytest.approx(expected.to_numpy())
    named = [check.text.partition(": ")[2].partition(".")[0] for check in outcome.warnings]
    assert named == ["2005 (92)" if take in ("median", "mean") else "2001 (273), 2005 (92)"] * (start == 10)


def test_a_period_with_non_detects_says_only_what_is_certain():
    table = from_columns(
        {"Year": [2001] * 3 + [2002] * 3 + [2003] * 3, "Lead": ["<1", 2, 3, "<1", "<2", 3, "<5", 2, 3]}
    )
    request = Request("nondetect-summary", {"x": ("Lead",), "time": ("Year",)}, per="year")
    sample = perform(table, request).result.data.samples[0]
    # In 2003, "<5" lies above all that was measured: it says nothing, and is left out.
    assert (sample.values.tolist(), sample.marks.tolist()) == (pytest.approx([2, 2, 2.5]), [0, -1, 0])


@pytest.mark.parametrize(
    ("names", "doubted"),
    [
        (("MW-1", "MW01"), True),
        (("Lead", "Lead."), True),
        (("BH3 P2", "BH3P2"), True),
        (("MW-4-A", "MW4A"), True),
        (("BH3 P2", "BH3 P3"), False),
        (("Vinyl chloride", "Vinyl-chloride"), True),
        (("MW-1", "MW-10"), False),
        (("A", "A-"), False),
        (("B1-2", "B12"), False),
        (("P0.1", "P1"), False),
    ],
)
def test_labels_that_may_be_slips_are_a_warning_for_their_own_series(names, doubted):
    table = {"Well": [name for name in (*names, "Other") for _ in range(6)], "Value": [1, 3, 2, 5, 4, 6] * 3}
    found = npc.for_each("mann-kendall", table, by="Well", y="Value")
    assert ["kept apart" in row["Remarks"] for row in found] == [doubted, doubted, False]


def test_the_columns_do_not_depend_on_which_series_comes_first():
    def headings(values):
        table = {"Well": [0] * 5 + [1] * 5, "Year": [2001, 2002, 2003, 2004, 2005] * 2, "Lead (ug/L)": values}
        return npc.for_each("mann-kendall", table, by="Well", y="Lead (ug/L)", time="Year").texts()[0]

    assert headings(["<1"] * 5 + [1, 2, 3, 4, 5]) == headings([1, 2, 3, 4, 5] + ["<1"] * 5)
