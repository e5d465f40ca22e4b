"""NONPARAM_RUN, and where NONPARAM_BY once differed from the plain formula."""

import pytest

from excel_addin import udfs
from excel_addin.calls import ErrorValue

TABLE = [
    ["Well", "Sample date", "Result", "Unit", "Flag"],
    *(["A", 40_000.0 + 365.25 * at, value, "ug/L", None] for at, value in enumerate([2.0, 4.0, 6.0, 8.0])),
    ["A", 40_000 + 365.25 * 4, 0.01, "mg/L", None],
    [None] * 5,
    *(["Day's", 40_000.0 + 365.25 * at, 5.0 - at, "ug/L", "U"] for at in range(5)),
]
TREND = "mann-kendall --y Result --time 'Sample date'"


def test_units_qualifiers_and_dates_are_heeded():
    headings, *rows = udfs.NONPARAM_RUN(TABLE, f"{TREND} --by Well")
    rising, unseen = (dict(zip(headings, row, strict=True)) for row in rows)
    assert (rising["S"], rising["p-value"], rising["Slope"]) == (10, pytest.approx(2 / 120), pytest.approx(2))
    assert (rising["Slope, unit"], unseen["Class"], unseen["S"]) == ("ug/L per year", "Not detected", "")


def test_the_parts():
    def part(name, more="--by Well"):
        return udfs.NONPARAM_RUN(TABLE, f"{TREND} {more}", name)

    assert part("grid") == [["Well", "Class"], ["A", "Increasing"], ["Day's", "Not detected"]]
    assert "2 ug/L per year" in part("Sentence", "--where Well!=Day's")
    assert part("warnings") == [["none"]]
    assert any(text.endswith("--by Well") for (text,) in part("warnings", ""))
    assert part("ledger") == "10 of 10 values used: 5 are non-detects, 1 was converted from mg/L."
    assert part("grid", "--where Well=A") == "#NUM!"


@pytest.mark.parametrize(
    "request_",
    [
        "nonparam run mann-kendall --y C --time “Sample date” --where Well=A",
        [["mann-kendall", None], ["--y", "Result"], ["--time", "Sample date"], ["--where", "Well=A"]],
        [["mann-kendall --y Result"], ['--time "Sample date"'], ["--where"], ["Sample date<42000"], ["--by Well"]],
    ],
)
def test_ways_to_write_a_request(request_):
    headings, first, *_ = udfs.NONPARAM_RUN(TABLE, request_)
    assert first[headings.index("S")] == 10


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("--report out.xlsx", "no file"),
        ("--figure=out.png", "no file"),
        ("--by Well --take max wells.csv", "Name no file"),
        ("--sheet 2", "no flag --sheet"),
        ("--help", "no flag --help"),
        ("--by 'Well", "quote"),
        ("--by Site", 'no column "Site"'),
    ],
)
def test_refusals(more, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    answer = udfs.NONPARAM_RUN(TABLE, f"{TREND} {more}")
    assert isinstance(answer, ErrorValue) and answer == "#VALUE!" and cause in answer.reason
    assert not list(tmp_path.iterdir())


def test_by_converts_the_units_in_headings():
    x, y = [["A (mg/L)"], [1.0], [2.0], [3.0], [4.0]], [["B (ug/L)"], [100.0], [200.0], [300.0], [400.0]]
    answer = udfs.NONPARAM_BY("WILCOXON_P", [["Site"], *[["s"]] * 4], x, y, "greater")
    assert answer[1][1] == udfs.WILCOXON_P(x, y, "greater") == pytest.approx(1 / 70)


@pytest.mark.parametrize("headings", [True, False])
def test_by_takes_no_first_result_for_a_heading(headings):
    labels, results = [["Well"], *[["A"]] * 4, *[["B"]] * 3], [["Result"], ["trace"], *([float(at)] for at in range(6))]
    _, first, second = udfs.NONPARAM_BY("MANN_KENDALL_P", labels[not headings :], results[not headings :])
    assert first[1] == "#VALUE!" and '"trace"' in first[1].reason
    assert second[:2] == ["B", pytest.approx(2 / 6)]


def test_the_numbers_and_a_table_by_its_title():
    headings, *rows = udfs.NONPARAM_RUN(TABLE, f"{TREND} --where Well=A", "numbers")
    found = {name: rest for name, *rest in rows}
    assert headings == ["Numbers", "Value", "Low", "High", "Confidence", "Remarks"]
    assert found["p-value"] == [pytest.approx(2 / 120), "", "", "", "exact"]
    assert found["Slope"][:3] == pytest.approx([2, 2, 2]) and found["Slope"][4].startswith("ug/L per year")
    assert udfs.NONPARAM_RUN(TABLE, f"{TREND} --where Well=A", "the data in brief")[1][1:3] == [5, 6]
    assert udfs.NONPARAM_RUN(TABLE, f"{TREND} --by Well", "numbers") == "#NUM!"
