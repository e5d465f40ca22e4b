"""What "Copy as formula" gives where a plain formula cannot say the same."""

import re

import pytest

from desktop.document import editing
from desktop.reports.formulas import NoFormula, formula_to_copy
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request
from nonparam_core.tables.filters import Filter
from tests.desktop.document.support import document_of, table_of

MEDIAN = Request("quantile", {"x": ("Result",)})
UNITS = "Result;Units / 1.5;mg/L / 2500;ug/L / 3.5;mg/L / 4.5;mg/L"


def copied(table, request):
    return formula_to_copy(table, request, perform(table, request))


@pytest.mark.parametrize(
    ("text", "request_", "expected"),
    [
        ("Result;Units / 1.5;mg/L / 2.5;mg/L / 3.5;mg/L", MEDIAN, "=QUANTILE_CI(A2:A4"),
        (UNITS, MEDIAN, '=NONPARAM_RUN(A1:B5,"quantile --x Result")'),
        ("Result;Flag / 1.5;< / 2.5; / 3.5; / 4.5;", MEDIAN, '=NONPARAM_RUN(A1:B5,"quantile --x Result")'),
        (
            "Title / Result;Type / 1.5;Sample / 0.1;Field blank / 3.5;Sample / 4.5;Sample",
            MEDIAN,
            '=NONPARAM_RUN(A2:B6,"quantile --x Result")',
        ),
        (
            "Date;Result / 2020-01-05;1.5 / 2020-01-09;2.5 / 2020-02-05;3.5 / 2020-03-05;4.5",
            Request("quantile", {"x": ("Result",)}, per="month"),
            '=NONPARAM_RUN(A1:B5,"quantile --x Result --per month")',
        ),
    ],
)
def test_the_whole_table_is_asked_only_where_a_range_would_not_do(text, request_, expected):
    assert copied(table_of(text), request_).startswith(expected)


def test_a_long_request_is_cut_into_texts_that_excel_takes():
    rule = Filter("Units", "!=", tuple(f"unit{number}" for number in range(60)))
    text = copied(table_of(UNITS), Request("quantile", MEDIAN.columns, filters=(rule,)))
    pieces = re.findall('"([^"]*)"', text)
    assert len(pieces) > 1 and max(map(len, pieces)) <= 255
    assert "|".join(rule.values) in "".join(pieces)


def test_no_formula_points_at_a_source_that_lacks_the_edits():
    document = document_of(UNITS)
    document.set_table("typing", editing.typed(document.table, 0, 0, "9"))
    with pytest.raises(NoFormula, match="edited"):
        copied(document.table, MEDIAN)


def test_no_formula_is_offered_whose_request_would_be_read_otherwise():
    table = table_of("Result;Units;Site / 1.5;mg/L;a|b / 2500;ug/L;a|b / 3.5;mg/L;a|b / 7.5;mg/L;a / 9.5;mg/L;b")
    with pytest.raises(NoFormula, match="differently"):
        copied(table, Request("quantile", MEDIAN.columns, filters=(Filter("Site", "=", ("a|b",)),)))
