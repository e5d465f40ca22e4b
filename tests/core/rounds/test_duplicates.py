"""The rows of one day are one sample."""

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core.errors import InputError
from nonparam_core.requests.duplicates import likely_duplicates
from tests.core.meaning.support import asked, check_of, dates, run

DAYS = """\
Date,Type,Y
2020-01-15 09:00,Field_D,4
2020-01-15 09:05,Normal,2
2020-01-15,Interlab_D,<10
2021-01-15,Normal,<5
2021-01-15,Field_D,<1
2022-01-15,Normal,n/a
2022-01-15,Field_D,7
2023-01-15,Normal,8
2023-01-15,Field_D,>9
2024-01-15,Normal,3
"""
TREND = "mann-kendall --y Y --time Date"


def written(sample):
    return [f"{'< >'[mark + 1].strip()}{value:g}" for value, mark in zip(sample.values, sample.all_marks, strict=True)]


@pytest.mark.parametrize(
    ("rule", "values", "duplicates"),
    [
        ("max", ["4", "<1", "7", ">9", "3"], [3, 4, 5, 9]),
        ("mean", ["3", "<1", "7", ">8.5", "3"], [4, 5]),
        ("first", ["2", "<5", "7", "8", "3"], [2, 4, 6, 10]),
    ],
)
def test_each_rule(rule, values, duplicates):
    outcome = run(DAYS, f"{TREND} --duplicates {rule}")
    y, time = outcome.result.data.samples
    assert (written(y), np.diff(time.values).tolist()) == (values, [366, 365, 365, 365])
    left_out = {reason.partition(" (")[0]: rows.tolist() for reason, rows in outcome.ledger.left_out.items()}
    assert left_out == {"marked as missing": [7], "as duplicates": duplicates}
    assert outcome.ledger.cells == 10 and not check_of(outcome, "Repeated times")


def test_a_duplicate_hides_no_text():
    with pytest.raises(InputError, match='Row 3 of Y: "spilt"'):
        run(DAYS.replace("Normal,2", "Normal,spilt"), f"{TREND} --duplicates max")


def test_without_the_flag_all_rows_stay_and_the_rule_is_offered():
    outcome = run(DAYS, TREND)
    assert len(outcome.result.data.samples[0]) == 9
    assert [check.fix.request for check in outcome.warnings if check.fix] == [{"duplicates": "max"}]


def test_sites_of_one_day_are_no_duplicates():
    table = {"Well": list("ABC") * 4 + ["A"], "Date": [*sorted(dates(4) * 3), dates(1)[0]], "Y": [*range(1, 13), 0.5]}
    assert run(table, "quantile --x Y --duplicates max").result.data.values[0].tolist() == list(range(1, 13))


def test_it_is_preselected_for_a_laboratory_and_never_for_a_logger():
    logged = {"Date": [f"2020-01-{1 + at // 24:02} {at % 24}:00" for at in range(96)], "Analyte": ["O2"] * 96}
    assert likely_duplicates(*asked(DAYS, TREND)) == "max"
    assert likely_duplicates(*asked(logged | {"Y": np.arange(96.0) % 7}, TREND)) == ""
    assert likely_duplicates(*asked({"Date": dates(5), "Y": ["<1", 2, 3, 4, 5]}, TREND)) == ""


@pytest.mark.parametrize(("take", "first"), [("max", "4"), ("median", "3"), ("mean", "3"), ("min", "2")])
def test_a_high_limit_hides_no_detection_in_its_period(take, first):
    outcome = run(DAYS, f"{TREND} --per year --take {take}")
    assert written(outcome.result.data.samples[0])[0] == first
    assert outcome.ledger.left_out["with a limit above all that was measured in their period"].tolist() == [4]


def test_a_round_without_a_duplicate_is_complete():
    table = {"Date": sorted(dates(8) * 2)[:-1], "Y": np.arange(15.0)}
    assert not check_of(run(table, f"{TREND} --per month"), "Incomplete months")


def wells(*later):
    """Twenty background values, from 1 to 20, and then one well."""
    days = [f"2024-{month:02}-{day:02}" for month, day, _ in later]
    return (
        [*range(1, 21), *(value for *_, value in later)],
        ["BG"] * 20 + ["W"] * len(later),
        [*dates(14), *(f"2009-0{m}-01" for m in range(1, 7)), *days],
    )


def verdict(*later, plan="1-of-2", **options):
    x, labels, time = wells(*later)
    return npc.well_verdicts(x, labels, "BG", time=time, plan=plan, rank=1, **options).verdicts["W"]


def test_a_duplicate_is_no_resample():
    assert verdict((3, 1, 30), (3, 1, 31), (4, 1, 5)) == "pass"
    assert verdict((3, 1, 30), (3, 1, 5)) == "resample"
    assert verdict((3, 1, 0.5), (3, 1, 5), side="lower") == "resample"
    assert verdict((3, 1, 30), (3, 1, 5), (3, 1, 31), plan="median-1-of-1") == "exceeds"


@pytest.mark.parametrize(
    ("values", "plan", "expected"),
    [
        ((24.2, "<28.8"), "1-of-2", "inconclusive"),
        ((24.2, "<28.8", 5), "1-of-2", "pass"),
        ((24.2, "<28.8", 25), "1-of-2", "exceeds"),
        ((24.2, "<28.8", 25), "1-of-3", "inconclusive"),
        ((24.2, "<20"), "1-of-2", "pass"),
        (("<28.8",), "1-of-2", "pass"),
        ((24.2, 5, "<28.8", 6), "modified-california", "pass"),
    ],
)
def test_a_resample_under_a_high_limit_shows_nothing(values, plan, expected):
    assert verdict(*((month, 1, value) for month, value in enumerate(values, 1)), plan=plan) == expected
