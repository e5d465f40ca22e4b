"""Each rule that gives a column its role, and the user's word over them."""

import pytest

from nonparam_core.errors import InputError
from nonparam_core.meaning.roles import RULES
from nonparam_core.meaning.understanding import corrected, understand
from nonparam_core.requests.understood import findings
from tests.core.meaning.support import dates, run, table_of

VARIED = [3.1, 2.4, 5.9, 1.2, 4.4, 2.8]
CASES = [
    ("Time", [800 + 100 * (at * 5 % 9) + at * 7 % 60 for at in range(24)], "other"),
    ("When", dates(6), "time"),
    ("Flag", [""] * 6, "qualifier"),
    ("Spare", [""] * 6, "other"),
    ("Sign", ["<", "", "<", "", "", ""], "qualifier"),
    ("Einheit", ["mg/l"] * 6, "unit"),
    ("Comments", ["rain", "rain", "fog", "", "", ""], "other"),
    ("Patient", ["a", "a", "a", "b", "b", "b"], "identifier"),
    ("Bottle", list("abcdef"), "identifier"),
    ("Project", ["x"] * 6, "other"),
    ("Soil", ["clay", "sand"] * 3, "label"),
    ("Censored", [1, 0, 0, 1, 1, 0], "qualifier"),
    ("Reporting limit", [1, 1, 2, 2, 5, 5], "limit"),
    ("Permit limit", [1, 1, 2, 2, 5, 5], "other"),
    ("Footnote", [1, 2, 1, 3, 1, 2], "other"),
    ("Depth", [2] * 6, "other"),
    ("Lead", ["<1"] * 6, "measurement"),
    ("Coliforms", ["<1", ">2400"] * 3, "measurement"),
    ("Age", ["<65", ">=65"] * 3, "label"),
    ("SampleDate", [40_300, 40_100, 40_200, 41_000, 40_000, 42_000], "time"),
    ("Jahr", [2003, 2001, 2002, 2004, 2006, 2005], "time"),
    ("Day", [0, 7, 14, 0, 7, 14], "time"),
    ("Plot no", [4, 2, 9, 7, 1, 3], "identifier"),
    ("Case", [1, 2, 3, 4, 5, 6], "identifier"),
    ("Diet", [1, 2, 1, 2, 1, 2], "label"),
    ("Küken", [number // 3 + 1 for number in range(45)], "identifier"),
    ("Score", sorted([1, 2, 3, 4, 5] * 4), "measurement"),
    ("Salinity", [15] * 8 + [35] * 8, "label"),
    ("Dichte", [1.1] * 4 + [1.2] * 3 + [1.3] * 5 + [1.1] * 4 + [1.2] * 4 + [1.3] * 4, "label"),
    ("Height", [171] * 4 + [165] * 4 + [180] * 4 + [176] * 4, "measurement"),
    ("trat", sorted([1, 2, 3, 4] * 3), "label"),
    ("mm", [*range(1, 13)] * 3, "time"),
    ("mm", [at * 5 % 12 + 1 for at in range(36)], "measurement"),
    ("id_foto", [4, 2, 9, 7, 1, 3], "identifier"),
    ("Unnamed", list(range(40)), "identifier"),
    ("Hours", [20_300, 20_100, 20_200, 21_000, 20_000, 22_000], "measurement"),
]


def guess(heading, cells):
    table = table_of({heading: cells, "Other": (VARIED * 8)[: len(cells)]})
    return understand(table).guess(table.columns[0])


@pytest.mark.parametrize(("heading", "cells", "role"), CASES)
def test_role(heading, cells, role):
    assert guess(heading, cells).role == role


def test_every_rule_has_a_case():
    assert {guess(heading, cells).why for heading, cells, _ in CASES} == {r.why for own in RULES.values() for r in own}


def test_a_guess_keeps_its_other_reading():
    assert guess("Diet", [1, 2, 1, 2, 1, 2]).otherwise == "measurement"


def test_a_correction_is_heeded_and_can_be_taken_back():
    table = table_of({"Case": [1, 2, 3, 4, 5, 6], "Lead": VARIED})
    said = corrected(table, "Case", "measurement")
    assert [column.name for column in understand(said).values] == ["Case", "Lead"]
    assert [column.name for column in understand(corrected(said, "Case", "")).values] == ["Lead"]
    with pytest.raises(InputError, match='"limit"'):
        corrected(table, "Case", "weight")


def test_a_column_that_is_called_a_limit_gives_the_limits():
    table = {"Lead": ["ND", 3, 4, "ND", 5], "LG": [1, 1, 1, 2, 2]}
    sample = run(table, "nondetect-summary --x Lead --role LG limit").result.data.samples[0]
    assert (sample.values.tolist(), sample.marks.tolist()) == ([1, 3, 4, 2, 5], [-1, 0, 0, -1, 0])


def test_a_standard_is_never_taken_for_a_detection_limit():
    table = {"Lead": ["", 3, 4, 6, 5], "Flag": ["U", "", "", "", ""], "Permit limit": [50] * 5}
    assert 50 not in run(table, "nondetect-summary --x Lead").result.data.samples[0].values


@pytest.mark.parametrize("start", [0, 19_000, 45_000])
def test_hours_are_no_dates_however_large(start):
    """The well exceeds early on. As dates, only its last calendar year would be judged."""
    hours = [start + 400 * step for step in range(20)]
    table = {"Well": ["BG"] * 20 + ["W"] * 20, "Hours": hours * 2, "Lead": [*range(1, 21), 90, *[2] * 19]}
    request = "background --x Lead --wells Well --time Hours --background BG"
    assert run(table, request).listings[0].rows[0][1] == "exceeds"
    if start:
        assert run(table, f"{request} --dates Hours").listings[0].rows[0][1] == "pass"


def test_numbers_under_a_heading_of_dates_are_dates():
    table = {"Sample date": [40_000 + 365.25 * year for year in range(6)], "Lead": [2, 4, 6, 8, 10, 12]}
    outcome = run(table, "mann-kendall --y Lead --time 'Sample date'")
    assert "2 per year" in outcome.sentence
    assert outcome.result.slope == pytest.approx(2 / 365.25)


def test_what_was_understood_is_told():
    table = table_of(
        {
            "Well": ["A", "B"] * 4 + ["Field blank"],
            "Date": [*sorted(dates(4) * 2), "2013-05-13"],
            "Result": [1, 2, 3, 4, 5, 6, 7, 8, 0.1],
            "Unit": ["mg/L"] * 8 + ["ug/L"],
            "Qualifier": ["U", *[""] * 8],
        }
    )
    assert [(one.topic, one.text, one.rows) for one in findings(table)] == [
        ("Values", "Result", ()),
        ("Time", "Date, from 2010-05-10 to 2013-05-13", ()),
        ("Series", "3, by Well", ()),
        ("Non-detects", "1, marked in Qualifier", (2,)),
        ("Units", "mg/L, ug/L, from Unit", ()),
        ("Set aside", "1 field blank", (10,)),
    ]
