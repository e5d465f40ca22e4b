"""Rules in which a slip of one word would give a wrong answer that looks right."""

import datetime

import pytest

import nonparam_core as npc
from nonparam_core.cells.table import from_columns
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request


def test_a_bare_nd_takes_the_largest_limit():
    # Under "<5" it has no order against 2 or 3. The rises are 7 over all five, and 2 and 3 over "<1" and each other.
    result = npc.mann_kendall(["ND", "<1", "<5", 2, 3, 7])
    assert result.data.values[0][0] == 5
    assert result.statistic == 5 + 3


def test_a_zero_beside_a_qualifier_states_no_limit():
    table = from_columns({"Result": [0, 4, 5, 6, 7, 9], "Qualifier": ["U", "U", None, None, None, None]})
    sample = perform(table, Request("nondetect-summary", {"x": ("Result",)})).result.data.samples[0]
    assert (sample.values.tolist(), sample.marks.tolist()) == ([4, 4, 5, 6, 7, 9], [-1, -1, 0, 0, 0, 0])


def test_a_water_year_goes_by_the_year_in_which_it_ends():
    months = [datetime.date(2000 + (at + 9) // 12, (at + 9) % 12 + 1, 15) for at in range(41)]
    request = Request("mann-kendall", {"y": ("Flow",), "time": ("Date",)}, per="year", take="max", year_start=10)
    outcome = perform(from_columns({"Date": months, "Flow": list(range(41))}), request)
    assert [values.tolist() for values in outcome.result.data.values] == [[11, 23, 35, 40], [2001, 2002, 2003, 2004]]
    assert "2004" in outcome.warnings[0].text


def test_rounds_are_counted_from_the_year_before_too():
    dates = [datetime.date(2020, month, 1) for month in (1, 4, 7, 10)] + [datetime.date(2021, 1, 1)]
    result = npc.well_verdicts([3, 9, 4, 7, 5, *[1] * 5], [*"BBBBBWWWWW"], ["B"], time=dates * 2)
    assert (result.rounds, result.comparisons) == (4, 4)


@pytest.mark.parametrize(("unit", "in_ppb"), [("ppm", 1e3), ("‰", 1e6), ("%", 1e7)])
def test_parts_per_billion(unit, in_ppb):
    table = from_columns({"A (ppb)": [1, 2, 3], f"B ({unit})": [1, 2, 4]})
    first, second = perform(table, Request("wilcoxon", {"x": ("A (ppb)",), "y": (f"B ({unit})",)})).result.data.values
    assert second[0] / first[0] == pytest.approx(in_ppb)
