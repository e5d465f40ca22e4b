"""Habits of agencies and survey tools, in invented tables."""

import numpy as np
import pytest

from nonparam_core.errors import InputError
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.meaning.understanding import understand
from tests.core.meaning.support import dates, run, table_of

TREND = "mann-kendall --y ResultMeasureValue --time ActivityStartDate"
ABOVE = "Present Above Quantification Limit"


def portal(values, **more):
    count = len(values)
    return {
        "ActivityStartDate": dates(count),
        "CharacteristicName": ["Nitrate"] * count,
        "ResultMeasureValue": values,
        **more,
    }


def test_numbers_that_all_differ_are_no_upper_limits():
    outcome = run(portal([0.11 * at for at in range(1, 11)], ResultDetectionConditionText=[ABOVE] * 10), TREND)
    assert outcome.result.statistic == 45 and not outcome.result.data.has_limits
    assert any("taken as measured" in check.text for check in outcome.checks)


def test_a_number_that_comes_back_is_an_upper_limit():
    table = portal([3, 8, 5, 20, 9, 2420, 2420, 2420], ResultDetectionConditionText=[""] * 5 + [ABOVE] * 3)
    assert run(table, TREND).result.data.samples[0].marks.tolist() == [0] * 5 + [1] * 3


def test_non_detects_without_any_limit_are_given_none():
    table = portal([""] * 4 + [1.5, 2.5, 3.5, 4.5], ResultDetectionConditionText=["Not Detected"] * 4 + [""] * 4)
    outcomes = run(table | {"Site": list("AAAABBBB")}, f"{TREND} --by Site")
    assert "not detected" in [cell for row in outcomes.table.rows for cell in row]


@pytest.mark.parametrize(
    ("heading", "labels", "parts"),
    [
        ("USGSPCode", ["00618", "71851"], True),
        ("USGSPCode", ["00618", ""], False),
        ("MethodSpecificationName", ["as N", "as NO3"], True),
    ],
)
def test_nitrate_as_n_and_as_no3_are_two_series(heading, labels, parts):
    table = table_of(portal([1.5, 6.6, 2.5, 11.1], **{heading: labels * 2}))
    assert understand(table).series == ((heading,) if parts else ())


def test_the_number_of_a_substance_is_no_measurement():
    table = {
        "parnr": [1, 3] * 4,
        "par": ["Cl", "P"] * 4,
        "eenheid": ["mg/l", "ug/l"] * 4,
        "waarde": np.arange(8) * 3 % 7,
    }
    assert [column.name for column in understand(table_of(table)).values] == ["waarde"]


def test_times_in_plain_numbers():
    table = {
        "Time": [800 + 100 * (at * 5 % 9) + at * 7 % 60 for at in range(24)],
        "Time taken": [800 + at * 137 % 900 for at in range(24)],
        "Timepoint": [0, 5, 10] * 8,
        "COLLECTION_START": [20110315141500, 20120316093000] * 12,
    }
    understanding = understand(table_of(table))
    assert [column.name for column in understanding.values] == ["Time taken"]
    assert [column.name for column in understanding.times] == ["COLLECTION_START", "Timepoint"]


def test_an_e_marks_an_estimate_only_among_measurements():
    assert list(table_of({"TOC": ["1.2", "E.244", "0.7", "E3", "2"]}).column("TOC").cells) == [1.2, 0.244, 0.7, 3, 2]
    with pytest.raises(InputError, match="E2"):
        run({"Plot": ["1", "2", "3", "E2"]}, "quantile --x Plot")


def test_answers_that_open_with_their_number_have_an_order():
    assert likely_order(["4 - Very good", "1 - Poor", "2", "3 (fair)"]) == [
        "1 - Poor",
        "2",
        "3 (fair)",
        "4 - Very good",
    ]
    assert likely_order(["2-butanone", "1-propanol"]) is None


def test_answers_name_no_series_in_a_survey():
    table = {
        "Start Date": [f"2025-11-04 08:31:{10 + at // 2}" for at in range(12)],
        "End Date": ["2025-11-04 08:40:00"] * 12,
        "Response ID": [f"R_{at}x" for at in range(12)],
        "condition": ["told", "control"] * 6,
    }
    assert understand(table_of(table)).series == ()
