"""Codes, fillers, bands, bare years and rows that only seem to be totals. All data are invented."""

import datetime

import pytest

from desktop.files.reading import read_table
from nonparam_core.cells.choices import AmbiguousFile
from nonparam_core.cells.text import Meaning, read_text
from tests.desktop.files.support import all_notes, all_warnings, save_book, values

CHLORIDE = [24.9, 22.8, 22.2, 30.0, 25.0, 23.1, 26.4]  # the fifth is the rounded mean of the first four


@pytest.mark.parametrize(
    "bands",
    [
        ["$0 - $19,999", "$20,000 - $59,999", "$60,000+"],
        ["unter 1.000 €", "1.000 bis 1.999 €", "2.000 € und mehr"],
        ["<20,000", "20,000–59,999", ">60,000"],
        ["£10,000 to £19,999", "£20,000 or more", "Prefer not to say"],
        ["de 1.000 a 1.999", "2.000 a 2.999", "3.000 o más"],
    ],
)
def test_bands_are_labels_and_raise_no_question(read, bands):
    table = read("Income;Visits\n" + "".join(f"{band};{at}\n" for at, band in enumerate(bands * 2)))
    assert values(table)["Income"] == bands * 2
    assert table.column("Income").kind == "text"


def test_amounts_with_two_readings_are_still_asked_about(read):
    with pytest.raises(AmbiguousFile, match="1,250"):
        read("Site;Count\nA;1,250\nB;2,500\nC;3,000+\n")


@pytest.mark.parametrize("code", ["888888", "988888", "777", "8888", "99997", "9999998", "-888", "666666"])
def test_a_code_that_fills_its_field_is_warned_of(read, code):
    table = read(f"Age\n23\n31\n{code}\n28\n35\n")
    assert f"holds {code}," in all_warnings(table)
    assert values(table)["Age"][2] == int(code)


def test_the_same_number_among_its_like_is_not(read):
    assert not all_warnings(read("Price\n650\n777\n888\n1200\n8888\n5400\n"))


@pytest.mark.parametrize("filler", [".....", "-----", "____", "--.-", "-,--", "?????", ". . .", "……", "////"])
def test_a_filled_field_is_missing(nonparam, filler):
    ran = nonparam("run quantile data.csv --x pH --json", f"No;pH\n1;{filler}\n2;7,3\n3;{filler}\n4;7,5\n5;{filler}\n")
    assert '"marked as missing": 3' in ran.out


@pytest.mark.parametrize("text", ["*****", "#####", "+++", "-.5", "- 5 -"])
def test_an_overflow_or_a_grade_is_not_missing(text):
    assert read_text(text).meaning is not Meaning.MISSING


def test_a_rule_under_the_table_is_no_row_of_it(read):
    assert values(read("A,B\n1,2\n3,5\n\n------,------\n"))["B"] == [2, 5]


@pytest.mark.parametrize("error", ["#NULL!", "#N/A", "#NV", "#¡NULO!", "#LEEG!"])
def test_an_error_value_stops_and_names_the_way_out(nonparam, error):
    data = f"Score,Group\n3,a\n{error},a\n2,a\n5,b\n7,b\n"
    ran = nonparam("run quantile data.csv --x Score", data)
    assert "Row 3" in ran.err
    assert "add --missing" in ran.err
    assert '"marked as missing": 1' in nonparam(f"run quantile data.csv --x Score --json --missing '{error}'").out


@pytest.mark.parametrize(
    ("written", "dates"),
    [
        (["1948-06", "1952", "1960-05-14", "1961-06-02"], ["1948-06-15", "1952-07-01", "1960-05-14", "1961-06-02"]),
        (
            ["1784", "1845", "1882", "14.05.1960", "02.06.1961"],
            ["1784-07-01", "1845-07-01", "1882-07-01", "1960-05-14"],
        ),
        (["1936", "1948-06", "Mar 1950", "1952"], ["1936-07-01", "1948-06-15", "1950-03-15", "1952-07-01"]),
    ],
)
def test_a_bare_year_among_dates_is_its_middle(read, written, dates):
    table = read("Date;Peak\n" + "".join(f"{date};{900 - 7 * at}\n" for at, date in enumerate(written)))
    assert values(table)["Date"][:4] == dates
    assert "1 July" in all_notes(table)


def test_a_bare_year_among_the_dates_of_a_workbook(tmp_path):
    rows = [["Date", "Peak"], [1952, 860], [datetime.date(1960, 5, 14), 700], [datetime.date(1961, 6, 2), 720]]
    assert values(read_table(save_book(tmp_path / "peaks.xlsx", Peaks=rows)))["Date"][0] == "1952-07-01"


def test_one_date_does_not_turn_measurements_into_years(read):
    assert values(read("Flow\n1850\n1990\n2024-03-01\n2010\n"))["Flow"][:2] == [1850, 1990]


@pytest.mark.parametrize("name", ["Chloride, total", "Total", "Chlorid gesamt", "Subsoil total N"])
@pytest.mark.parametrize("row", ['MW-1,2020-01-{day},{value},"{name}"', '{value},"{name}"'])
def test_a_total_in_a_name_is_data(read, name, row):
    heading = "Well,Date,Result,Substance" if row.startswith("MW") else "Result,Substance"
    rows = [row.format(day=10 + at, value=value, name=name) for at, value in enumerate(CHLORIDE)]
    table = read("\n".join([heading, *rows]))
    assert values(table)["Result"] == CHLORIDE
    assert not all_warnings(table)


def test_a_sum_with_a_date_and_a_well_is_kept(read):
    rows = "MW-1,2020-01-10,o-Xylene,1.5\nMW-1,2020-01-10,m-Xylene,2.5\nMW-1,2020-01-10,{},4\n"
    named = read("Well,Date,Substance,Result\n" + rows.format("Xylenes total"))
    assert (values(named)["Result"], all_warnings(named)) == ([1.5, 2.5, 4], "")
    bare = read("Well,Date,Substance,Result\n" + rows.format("Total"))
    assert values(bare)["Result"] == [1.5, 2.5, 4]
    assert '"Total" sum up those above them. They were kept' in all_warnings(bare)


@pytest.mark.parametrize(("well", "name"), [("MW-{}", "Total iron"), ("{}", "Iron, total"), ("", "Iron (total)")])
def test_a_single_sample_that_equals_a_mean_by_chance_is_kept(read, well, name):
    samples = enumerate([(2, "Tin"), (4, "Zinc"), (3, name), (1, "Lead")])
    rows = [f"{well.format(at)};2020-01-1{at};{value};{substance}" for at, (value, substance) in samples]
    assert values(read("\n".join(["Well;Date;Result;Substance", *rows])))["Result"] == [2, 4, 3, 1]


def test_a_daily_total_over_all_wells_is_left_out(read):
    day = "2020-01-{0},W1,m3,{1}\n2020-01-{0},W2,m3,{2}\n2020-01-{0},Total,m3,{3}\n"
    table = read("Date,Well,Unit,Pumped\n" + day.format(10, 3, 4, 7) + day.format(11, 5, 1, 6))
    assert values(table)["Pumped"] == [3, 4, 5, 1]


@pytest.mark.parametrize(
    "last", ["A10\tS4\t\nA11\tS4\t\nA12\tS4\t\n", "A10\tS4\nA11\tS4\nA12\tNTC\n", "A10\nA11\nA12\n"]
)
def test_named_wells_without_a_value_are_rows(read, last):
    table = read("Pos\tName\tCp\nA1\tS1\t14.1\nA2\tS1\t13.9\nA3\tS2\t14.4\n" + last)
    assert values(table)["Cp"] == [14.1, 13.9, 14.4, None, None, None]


@pytest.mark.parametrize("label", ["North\x00\x00", "\x1b[32mNorth\x1b[0m"])
def test_unseen_padding_and_colours_make_no_second_group(read, label):
    assert values(read(f"Well,Zinc\n{label},1\nNorth,2\nSouth,4\n"))["Well"] == ["North", "North", "South"]
