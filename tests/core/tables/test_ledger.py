"""Every cell is accounted for, and the ledger leads to its row."""

import pytest

from nonparam_core import catalog
from nonparam_core.catalog.model import Picked
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import example_request, from_dataset
from tests.core.meaning.support import check_of, dates, run


def rows_of(reasons):
    return {reason: sorted(rows.tolist()) for reason, rows in reasons.items()}


WELLS = """\
Well,Type,Date,Result,Unit
A,Normal,2010-05-01,<1,ug/L
A,Normal,2011-05-01,2,ug/L
A,Normal,2012-05-01,0.003,mg/L
A,Field blank,2012-05-01,0.1,ug/L
A,Normal,2013-05-01,,ug/L
A,Normal,,9,ug/L
A,Normal,2014-05-01,n/a,ug/L
A,Normal,2015-05-01,trace,ug/L
B,Normal,2010-05-01,4,ug/L
B,Normal,2011-05-01,lost,ug/L
C,Normal,2010-05-01,4,ug/L
"""
TREND = "mann-kendall --y Result --time Date --replace trace 0.5"


def test_each_reason_has_its_rows():
    outcome = run(WELLS, f"{TREND} --where Well=A")
    assert outcome.ledger.line == (
        "4 of 11 values used: 1 is a non-detect, 1 was given a number by you, 1 was converted from mg/L. "
        "Left out: 1 field blank, 1 blank, 1 marked as missing, 1 without a time, 3 filtered out."
    )
    assert rows_of(outcome.ledger.changed) == {
        "non-detects": [2],
        "given a number by you": [9],
        "converted from mg/L": [4],
    }
    assert rows_of(outcome.ledger.left_out) == {
        "field blanks": [5],
        "blank": [6],
        "marked as missing": [8],
        "without a time": [7],
        "filtered out": [10, 11, 12],
    }
    assert "3 filtered out (rows 10, 11, 12)" in check_of(outcome, "Cells").text


def test_many_series_add_up():
    outcomes = run(WELLS, f"{TREND} --by Well --where Well!=C")
    assert [one.ledger.cells for one in outcomes.series] == [8, 2]
    assert (outcomes.ledger.cells, outcomes.ledger.used) == (11, 4)
    assert rows_of(outcomes.ledger.left_out)["in a series without a result"] == [10, 11]


@pytest.mark.parametrize(
    ("table", "text", "used", "left_out"),
    [
        ({"A": [1, 2, 3, 4], "B": [5, 6, "", ""]}, "wilcoxon --x A --y B", 6, {}),
        ({"A": [1, 2, 3, 4], "B": [5, 7, 9, ""]}, "sign --x A --y B", 6, {"in an incomplete row": [5], "blank": [5]}),
        ({"Pos": list("abcde"), "Cp": [1, "", 3, "", ""]}, "describe --columns Cp", 2, {"blank": [3, 5, 6]}),
        (
            {"G": [*list("aabbcc"), ""], "Y": [1, 2, 3, 4, 5, 6, 7.5]},
            "wilcoxon --x Y --groups G --order a c",
            4,
            {"in other groups": [4, 5], "without a group": [8]},
        ),
        (
            {"Who": list("pqrspqr"), "G": list("aaaabbb"), "Y": [1, 2, 3, 4, 6, 8, 11]},
            "sign --x Y --groups G --subject Who",
            6,
            {"in an incomplete row": [5]},
        ),
        ({"X": [1, 2, 3, 4], "N": [5, 0, 4, 7]}, "quantile --x X --counts N", 3, {"with a count of 0": [3]}),
        (
            {"Y": [1, 2, "", 4, 6], "S": ["a", "b", "b", "b", "b"]},
            "mann-kendall --y Y --where S=b",
            3,
            {"blank": [4], "filtered out": [2]},
        ),
        (
            {"Site": [*"abcd", "Total"], "Y": [11, 25, 37, 42, 115]},
            "describe --columns Y",
            4,
            {"in rows of totals": [6]},
        ),
        (
            {
                "Date": [f"{y}-{m:02}-15" for y in (2020, 2021, 2022) for m in (1, 5, 9)] + ["2023-01-15"],
                "Y": range(10),
            },
            "mann-kendall --y Y --time Date --per year --complete-only",
            9,
            {"in incomplete years": [11]},
        ),
    ],
)
def test_layouts(table, text, used, left_out):
    ledger = run({name: list(cells) for name, cells in table.items()}, text).ledger
    assert (ledger.used, rows_of(ledger.left_out)) == (used, left_out)


def test_named_rows_at_the_end_count_as_blank_for_the_method_too():
    assert run({"Pos": list("abcde"), "Cp": [1, "", 3, "", ""]}, "quantile --x Cp").result.data.left_out == {"blank": 3}


def test_a_column_that_is_converted_to_another():
    ledger = run({"A (mg/L)": [1, 2, 3], "B (ug/L)": [1500, 2500, ""]}, "wilcoxon --x A --y B").ledger
    assert rows_of(ledger.changed) == {"converted from ug/L": [2, 3]}


def test_each_of_several_columns():
    table = {"Date": dates(5), "A": [1, 2, "", 4, 5], "B": [5, 4, 3, "<2", "<1"]}
    ledger = run(table, "mann-kendall --each A B --time Date").ledger
    assert ledger.line == "9 of 10 values used: 2 are non-detects. Left out: 1 blank."


WITH_DATA = [one for one in catalog.ANALYSES.values() if any(isinstance(v, Picked) for v in one.example.values())]


@pytest.mark.parametrize("analysis", WITH_DATA, ids=lambda one: one.name)
def test_no_value_of_an_example_goes_missing(analysis):
    dataset = next(value.dataset for value in analysis.example.values() if isinstance(value, Picked))
    outcome = perform(from_dataset(dataset), example_request(analysis))
    assert outcome.ledger.used > 0
    assert bool(outcome.ledger.left_out) == bool(outcome.result.data.left_out)
