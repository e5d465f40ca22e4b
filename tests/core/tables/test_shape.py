"""What Nonparam notices of a table, and that its fix gives the right answer."""

import datetime

import pytest

from nonparam_core.cells.table import from_columns
from nonparam_core.errors import InputError
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, with_fix
from nonparam_core.tables.filters import Filter

YEARS = list(range(2001, 2007))
TREND = Request("mann-kendall", {"y": ("Result",), "time": ("Year",)})
VISITS = {
    "Patient": [1, 2, 3, 4, 5, 6, 6, 5, 4, 3, 2, 1],
    "Visit": ["before"] * 6 + ["after"] * 6,
    "Score": [10, 20, 30, 40, 50, 60, 66, 55, 44, 33, 22, 11],
}


def fixed(columns, request, title):
    table = from_columns(columns)
    (check,) = (one for one in perform(table, request).warnings if one.title == title)
    outcome = perform(table, with_fix(request, check.fix))
    assert title not in [one.title for one in outcome.warnings]
    return outcome


def test_sites_that_were_pooled():
    columns = {
        "Id": list("abcdefghijkl"),
        "Site": ["N"] * 6 + ["S"] * 6,
        "Year": YEARS * 2,
        "Result": [6, 5, 4, 3, 2, 1, *range(20, 26)],
    }
    assert [(row["Site"], row["S"]) for row in fixed(columns, TREND, "Repeated times")] == [("N", -15), ("S", 15)]


def test_replicates():
    columns = {
        "Rep": [1, 2, 3] * 6,
        "Year": sorted(YEARS * 3),
        "Result": [v + d for v in (1, 2, 3, 4, 6, 5) for d in (0, 0.1, 9)],
    }
    assert fixed(columns, TREND, "Repeated times").result.data.values[0].tolist() == [1.1, 2.1, 3.1, 4.1, 6.1, 5.1]


def test_substances_that_were_pooled():
    columns = {"Analyte": ["lead", "zinc"] * 3, "Result": [1, 10, 2, 20, 3, 30]}
    outcomes = fixed(columns, Request("nondetect-summary", {"x": ("Result",)}), "Pooled rows")
    assert [row["Mean"] for row in outcomes] == pytest.approx([2, 20])


def test_the_same_subjects_in_both_groups():
    outcome = fixed(VISITS, Request("wilcoxon", {"x": ("Score",), "groups": ("Visit",)}), "Same subjects")
    assert outcome.result.pvalue == pytest.approx(2 / 64)
    assert outcome.sentence.startswith("before tends to be lower than after")


def test_blocks_in_long_form():
    columns = {"Rat": list("abc") * 3, "Diet": sorted("xyz" * 3), "Gain": [1, 10, 100, 2, 20, 200, 3, 30, 300]}
    outcome = fixed(columns, Request("kruskal", {"values": ("Gain",), "groups": ("Diet",)}), "Same subjects")
    assert outcome.result.pvalue == pytest.approx(6 / 6**3)


def test_a_subject_twice_in_a_group_is_named():
    request = Request("sign", {"x": ("Score",), "groups": ("Visit",)}, subject="Patient")
    with pytest.raises(InputError, match=r"Patient 1 has 2 values where Visit is before, in rows 2, 3"):
        perform(from_columns(VISITS | {"Patient": [1, 1, *VISITS["Patient"][2:]]}), request)


def test_newest_first():
    columns = {"Date": [datetime.date(year, 5, 1) for year in YEARS[::-1]], "Result": [6, 5, 4, 3, 2, 1]}
    assert fixed(columns, Request("mann-kendall", {"y": ("Result",)}), "Order of the rows").result.statistic == 15


def test_capitals_that_may_matter():
    columns = {"Line": ["Rr", "rr", "WT"] * 3, "Height": [1, 4, 7, 2, 5, 8, 3, 6, 9]}
    assert fixed(
        columns, Request("kruskal", {"values": ("Height",), "groups": ("Line",)}), "Labels"
    ).result.statistic == pytest.approx(7.2)


@pytest.mark.parametrize(
    ("columns", "request_"),
    [
        ({"Site": ["N"] * 6, "Year": YEARS, "Result": [3, 1, 4, 1.5, 9, 2.6]}, TREND),
        (
            {"Lab": list("AAABBB"), "Year": YEARS, "Result": [3, 1, 4, 1.5, 9, 2.6]},
            Request("mann-kendall", {"y": ("Result",)}),
        ),
        (VISITS | {"Patient": list(range(12))}, Request("wilcoxon", {"x": ("Score",), "groups": ("Visit",)})),
        (
            VISITS | {"Patient": ["m", "f"] * 6, "Rep": VISITS["Patient"]},
            Request("wilcoxon", {"x": ("Score",), "groups": ("Visit",)}),
        ),
    ],
)
def test_clean_tables_get_no_warning(columns, request_):
    assert perform(from_columns(columns), request_).warnings == []


@pytest.mark.parametrize(
    "columns",
    [
        {"Result": [1.2, 1.1, 950, "<900", 0.5, 0.4], "Unit": ["mg/L", "mg/l", "µg/L", "ug/l", "MG/L", "mg/L"]},
        {"Result": ["1.2 mg/L", "1.1 mg/L", "950 ug/L", "<900 ug/L", "0.5 mg/L", "0.4 mg/L"]},
        {
            "Result": [1.2, 1.1, 950, 900, 0.5, 0.4],
            "Flag": [None, "J", None, "U", None, None],
            "Units": ["mg/L"] * 2 + ["ug/L"] * 2 + ["mg/L"] * 2,
        },
        {"Result (mg/L)": [1.2, 1.1, 0.95, None, 0.5, 0.4], "Detected": list("YYYNYY"), "Reporting limit": [0.9] * 6},
    ],
)
def test_units_and_marks_wherever_they_stand(columns):
    outcome = perform(from_columns({"Year": YEARS, **columns}), TREND)
    y = outcome.result.data.samples[0]
    assert (y.values.tolist(), y.marks.tolist(), y.unit.lower()) == (
        [1.2, 1.1, 0.95, 0.9, 0.5, 0.4],
        [0, 0, 0, -1, 0, 0],
        "mg/l",
    )


def test_units_that_do_not_convert_are_named():
    table = from_columns({"Year": YEARS, "Result": [1, 2, 3, 4, 5, 6], "Unit": ["mg/L"] * 3 + ["mg/kg"] * 3})
    with pytest.raises(InputError, match="mg/L, mg/kg"):
        perform(table, TREND)
    assert perform(table, Request(TREND.analysis, TREND.columns, unit="none")).result.statistic == 15


def test_a_filter_names_what_was_analysed():
    table = from_columns(
        {
            "Well": ["MW-02"] * 6,
            "Constituent": ["Benzene"] * 6,
            "Year": YEARS,
            "Result": [9, 7, 6, 4, 2, 1],
            "Unit": ["ug/L"] * 6,
        }
    )
    filters = (Filter("Well", "=", ("mw-02",)), Filter("Constituent", "=", ("benzene",)))
    outcome = perform(table, Request(TREND.analysis, TREND.columns, filters=filters))
    assert outcome.sentence.startswith(
        "Benzene in MW-02 is falling (exact p = 0.00278). The slope is -1.667 ug/L per year"
    )
    assert outcome.title == "Mann-Kendall trend test: Benzene in MW-02 (ug/L)"
