"""Habits of forms, instruments and agencies. All data are invented."""

import pytest

from desktop.files.reading import read_pasted
from nonparam_core.meaning.ordering import likely_order
from tests.desktop.files.support import all_warnings, values


def read(*lines):
    return read_pasted("\n".join(lines))


@pytest.mark.parametrize("quote", ['"', ""])
def test_semicolons_between_ticked_answers_do_not_part_a_form(quote):
    rows = [("Sex", "Reads", "Where"), *[("f", "novels;poems", "home"), ("m", "news;comics;poems", "bus")] * 3]
    rows += [("f", "news", "bus"), ("m", "poems;news", "home"), ("f", "novels;news", "home")]
    table = read("Why?;How?", *(",".join(f"{quote}{cell}{quote}" for cell in row) for row in rows))
    assert values(table)["Reads"] == [row[1] for row in rows[1:]]


def test_a_number_between_semicolons_does_not_part_quoted_fields():
    table = read('"Name","Days"', '"a","mon;2;fri"', '"b","tue;3;sat"', '"c","wed;4;sun"')
    assert values(table)["Days"] == ["mon;2;fri", "tue;3;sat", "wed;4;sun"]


def test_a_time_zone_of_one_digit():
    table = read("Stamp,Score", "2024/02/19 10:20:18 AM GMT-3,4", "2024/02/19 6:04:51 PM GMT+1,5")
    assert values(table)["Stamp"] == ["2024-02-19 13:20:18", "2024-02-19 17:04:51"]


@pytest.mark.parametrize(
    ("cells", "is_warned"),
    [
        ([33.1, 35.2, -1, 34.7, 36.4, 31.9], True),
        ([0.4, 7.2, 3.3, 18.5, 1.1, *[-1] * 5], True),
        ([0.4, 7.2, 3.3, 18.5, 1.1, -1], False),
        ([33.1, 35.2, -1, -2.5, 34.7, 36.4, 31.9], False),
        ([-1, 1, 0, -1, 1, -1, -1, -1, -1], False),
    ],
)
def test_a_lone_minus_one_may_be_a_code(cells, is_warned):
    assert ("holds -1" in all_warnings(read("Ct", *map(str, cells)))) is is_warned


def test_lower_headings_that_part_a_wide_one():
    rows = [f"{'young' if at < 4 else 'old'},{'ab'[at % 2]},{at}.5,{at + 3}" for at in range(8)]
    table = read("Liver,,Mass,Cells", "Age,Line,,", *rows)
    assert list(values(table)) == ["Age", "Line", "Mass", "Cells"]
    assert len(table.rows) == 8


def test_two_lower_rows_of_headings():
    rows = [f"2020-01-1{at},{at}.5,8,1,{at + 2}.5,8,north,8" for at in range(6)]
    table = read("Date,Sun,Sun,Sun,Wind,Wind,Wind,Wind", ",,,,,,from,from", ",,grade,mast,,grade,,grade", *rows)
    assert values(table)["Sun"] == [0.5, 1.5, 2.5, 3.5, 4.5, 5.5]
    assert values(table)["mast"] == [1] * 6


def test_a_first_row_with_gaps_stays_data():
    table = read("Site,Soil,Mass", "Weir,peat,", *(f"Dam,clay,{at}.5" for at in range(6)))
    assert len(table.rows) == 7


@pytest.mark.parametrize(
    "scale",
    [
        ["Discordo totalmente", "Discordo", "Concordo", "Concordo totalmente"],
        ["nie zgadzam się", "raczej się nie zgadzam", "raczej się zgadzam", "zgadzam się"],
        ["2 - Poco", "4 - Abbastanza", "5 - Molto"],
        ["unter 18", "18–24", "25 bis 34", "35+"],
        ["abaixo de 20", "entre 20 e 30", "entre 30 e 40", "acima de 40"],
    ],
)
def test_scales_in_more_languages(scale):
    assert likely_order(sorted(scale, reverse=True)) == scale


@pytest.mark.parametrize("labels", [["1-4", "3-8"], ["1-2", "7-8"], ["1-5", "6-10", "8"], ["1-5", "6-10", "other"]])
def test_bands_that_do_not_join_up_have_no_order(labels):
    assert likely_order(labels) is None


def test_times_across_the_top_are_headings():
    table = read(",Change,,", "Time (hour),0,6,12", *(f"M-{at},0,{at}.5,{at + 7}.5" for at in range(1, 6)))
    assert values(table)["12"] == [8.5, 9.5, 10.5, 11.5, 12.5]
