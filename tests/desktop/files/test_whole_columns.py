"""What only a whole column, or the columns beside it, makes plain."""

import datetime

import pytest

import nonparam_core as npc
from desktop.files.reading import read_table
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.cells.text import read_text
from nonparam_core.errors import InputError
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request
from tests.desktop.files.support import all_notes, all_warnings, save_book, values


def column_of(*cells, name="X"):
    return f"Id;{name}\n" + "".join(f"S{at};{cell}\n" for at, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("-0:05", -300),
        ("−1:02:03", -3723),
        ("125:30:00", 451_800),
        ("61:02.5", 3662.5),
        ("2 days 03:00:00", 183_600),
        ("-1 day, 23:55:00", -300),
        ("1.02:00:00", 93_600),
        ("1h 30m", 5400),
        ("2 min 5 s", 125),
        ("-PT00H05M00S", -300),
    ],
)
def test_durations(text, seconds):
    assert read_text(text).value * 86_400 == pytest.approx(seconds, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("A;B\n58.1;1:01.05\n57.3;1:02.1\n", [58.1, 57.3], [61.05, 62.1]),
        ("A;B\n58.1;1:01.05\n1:00.3;1:02.1\n", [58.1, 60.3], [61.05, 62.1]),
        ("A;B\n58;1:04\n57;1:02\n", [58, 57], [64, 62]),
        ("A;B\n58:10;1:01:05\n57:30;1:02:10\n", ["00:58:10", "00:57:30"], ["01:01:05", "01:02:10"]),
        ("A;B\n1:05;9:15:20\n1:02.5;10:30\n", ["00:01:05", "00:01:02.500"], ["09:15:20", "10:30:00"]),
        ("A;B\n14:30;1:01:05\n15:10;1:02:10\n", ["14:30:00", "15:10:00"], ["01:01:05", "01:02:10"]),
        ("A;B\n1:00;55.5\n1:10;56.1\n1:20;55.2\n", ["01:00:00", "01:10:00", "01:20:00"], [55.5, 56.1, 55.2]),
    ],
)
def test_times_in_two_notations_get_one_unit(read, text, first, second):
    assert values(read(text)) == {"A": first, "B": second}


@pytest.mark.parametrize(
    ("written", "years"),
    [
        ("21 29 35 99", [1921, 1929, 1935, 1999]),
        ("99 35 29 21", [1999, 1935, 1929, 1921]),
        ("98 05 24", [1998, 2005, 2024]),
        ("05 98 24 85", [2005, 1998, 2024, 1985]),
        ("1918 19 20 1921", [1918, 1919, 1920, 1921]),
        (" ".join(f"{year % 100:02}" for year in range(1895, 2021, 5)), list(range(1895, 2021, 5))),
    ],
)
def test_the_century_of_two_digit_years(read, written, years):
    table = read(column_of(*(f"3/15/{year}" for year in written.split())))
    assert values(table)["X"] == [f"{year}-03-15" for year in years]
    assert bool(all_warnings(table)) == (min(years) < 1930)


def test_a_century_that_stays_open_is_asked(read):
    text = column_of("3/15/35", "3/15/21", "3/15/48", "3/15/29")
    with pytest.raises(AmbiguousFile, match="century") as asked:
        read(text)
    assert [choice.value for choice in asked.value.choices] == [1921, 1930]
    assert [day[:4] for day in values(read(text, first_year=1921))["X"]] == ["1935", "1921", "1948", "1929"]


def test_dates_that_excel_half_converted(tmp_path):
    def read(*days, **options):
        rows = [["Day", "V"], *([day, 1.5] for day in days)]
        return read_table(save_book(tmp_path / "a.xlsx", Data=rows), ReadOptions(**options))

    stored = datetime.date(2023, 11, 1), datetime.date(2023, 9, 2)
    table = read(*stored, "20/03/2023", datetime.date(2023, 7, 4))
    assert values(table)["Day"] == ["2023-01-11", "2023-02-09", "2023-03-20", "2023-04-07"]
    assert "swapped" in all_warnings(table)
    assert values(read("20/03/2023", *stored[::-1], "13/12/2023"))["Day"][1] == "2023-09-02"
    with pytest.raises(AmbiguousFile, match="may have swapped"):
        read(stored[0], "20/03/2023", stored[1])
    assert values(read(stored[0], "20/03/2023", stored[1], stored_dates="swap"))["Day"][2] == "2023-02-09"


def test_unknown_days(read):
    table = read(column_of("1951-04-12", "1956-00-00", "1957-03-00", "1958-05", "??/06/1959"))
    assert values(table)["X"] == ["1951-04-12", "1956-07-01", "1957-03-15", "1958-05-15", "1959-06-15"]


@pytest.mark.parametrize("spelling", ["{y}.{m}", "{y}.{m:02}", "{m}.{y}"])
@pytest.mark.parametrize("stored", [False, True])
def test_months_written_as_decimals(read, tmp_path, spelling, stored):
    months = [(year, month) for year in (2019, 2020) for month in range(1, 13)]
    texts = [spelling.format(y=year, m=month) for year, month in months]
    rows = [["X"], *([float(text)] for text in texts)]
    table = read_table(save_book(tmp_path / "a.xlsx", Data=rows)) if stored else read(column_of(*texts))
    assert values(table)["X"] == [f"{year}-{month:02}-01" for year, month in months]


def test_fractions_of_a_year_stay_numbers(read):
    years = [round(2020 + tenth / 10, 1) for tenth in range(25)]
    assert values(read(column_of(*years, name="Time")))["Time"] == years


@pytest.mark.parametrize(
    ("cells", "numbers", "warns"),
    [
        (["10⁵", "10⁻²", "400"], [1e5, 0.01, 400], False),
        (["41", "38¹", "10²", "44"], [41, 38, 10, 44], True),
        (["2⁵", "2⁷", "2¹⁰"], [32, 128, 1024], False),
        (["9 J", "8", "7.5J", "6 J+"], [9, 8, 7.5, 6], False),
        ([" 120.00 ", " -   ", " (5.00)"], [120, 0, -5], True),
        (["$120.00", " $-   ", "$5.00"], [120, 0, 5], True),
        (["120.00", "-", "5.00"], [120, "-", 5], False),
        (["1", "2", "98", "5", "3", "99"], [1, 2, 98, 5, 3, 99], True),
        (["1", "2", "-9", "5", "3"], [1, 2, -9, 5, 3], True),
        (["1", "45", "98", "5", "3", "99"], [1, 45, 98, 5, 3, 99], False),
        (["1.5", "2", "-3.4028235e38"], [1.5, 2, -3.4028235e38], True),
        (["2C8A", "3C8A"], ["2C8A", "3C8A"], False),
        (["1A", "2A"], ["1A", "2A"], False),
        (["5V", "12V"], [5, 12], False),
        (["950 ug/L", "1.2 mg/L"], ["950 ug/L", "1.2 mg/L"], False),
    ],
)
def test_marks_and_codes(read, cells, numbers, warns):
    table = read(column_of(*cells))
    assert (values(table)["X"], bool(all_warnings(table))) == (numbers, warns)


def test_a_unit_is_kept_as_it_was_written(read):
    assert read(column_of("5 mM", "12 mM")).column("X").unit == "mM"
    table = read("Day,Zinc,Flow\nyyyy-mm-dd,[µg/L],m3/s\n2024-01-01,1.5,3\n2024-01-02,2.5,4\n")
    assert [column.unit for column in table.columns] == ["", "µg/L", "m3/s"]


@pytest.mark.parametrize(
    ("labels", "is_filled", "warns"),
    [((1, 2), True, False), ((0, 2.5), True, True), ((104, 87), True, True), ((24.5, 24.1), False, False)],
)
def test_a_number_written_once_for_its_block(read, labels, is_filled, warns):
    table = read("Sample,OD\n" + "".join(f"{label},0.4\n,0.5\n,0.6\n" for label in labels))
    assert values(table)["Sample"] == [cell for one in labels for cell in [one, *[one if is_filled else None] * 2]]
    assert bool(all_warnings(table)) == warns


def test_nested_labels_written_once(read):
    table = read("Site,Plot,V\nA,p,1\n,,2\n,q,3\n,,4\nB,p,5\n,,6\n,q,7\n,,8\n")
    assert values(table)["Plot"] == list("ppqqppqq")


@pytest.mark.parametrize(
    ("text", "column", "cells"),
    [
        ("\tT\t1\t2\n\t24.5\t0.9\t0.8\n\t\t0.5\t0.4\n\n\t\t1\t2\n\t\t0.3\t0.2\n\t\t0.1\t0.2\n", "1", [0.9, 0.5]),
        (",Id,Ag,Al\n1,S1,0.1,5.1\n2,S2,0.2,5.4\n,Id,Ce,Dy\n3,S4,84,4.4\n4,S5,24,2\n", "Ag", [0.1, 0.2]),
        ("[Rejected]\n1979,1979\n[End]\n[Values]\n1981,21.5\n1982,18.2\n1983,9\n[End]\n", "Column B", [21.5, 18.2, 9]),
        ("Area,All,\n,1980,1990\n\nNorth,7.3,14.6\nSouth,11.4,9.6\n", "1990", [14.6, 9.6]),
        ("Area,2019,2020,2021\nNorth,1500,2600,1400\nSouth,1140,960,3000\n", "2020", [2600, 960]),
        ('"before" "after"\n"1" 12.1 14.2\n"2" 13.5 NA\n', "before", [12.1, 13.5]),
        ('"site" "zinc"\n"a b" "North end" 14.2\n"c" "South" 13\n', "zinc", [14.2, 13]),
        ("before after\n1 12.1 14.2\n2 13.5 13.9\n", "before", [12.1, 13.5]),
        ('"before","after"\n"1",12.1,14.2\n"2",13.5,13.9\n', "before", [12.1, 13.5]),
    ],
)
def test_where_the_table_is(read, text, column, cells):
    assert values(read(text))[column] == cells


@pytest.mark.parametrize(
    ("page", "labels"),
    [
        ("cp1250", "Łódź Gdańsk"),
        ("cp1250", "Poznań Kraków"),
        ("cp1250", "Plzeň Třebíč"),
        ("cp1250", "Győr Pécs"),
        ("cp1250", "Šibenik Poreč Kovačić"),
        ("cp1250", "Braşov Iaşi"),
        ("cp1254", "Muğla Şanlıurfa"),
        ("cp1252", "Zürich Genève São Malmø Logroño Forlì Þórshöfn"),
        ("cp1252", "Besançon Crèvecœur"),
        ("cp1252", "Tromsø Ærø µg/L"),
        ("cp1251", "Москва Тверь"),
    ],
)
def test_a_few_labels_in_a_code_page(read, page, labels):
    table = read(("Town;V\n" + "".join(f"{label};1,5\n" for label in labels.split())).encode(page))
    assert (values(table)["Town"], "encoding" in all_notes(table)) == (labels.split(), True)


@pytest.mark.parametrize("period", ["{y}{m:02}", "{y}-{m:02}", "{y},M{m:02}", "{y},{m}"])
@pytest.mark.parametrize(("thirteenth", "is_left_out"), [(1278, True), (106.5, True), (113, False)])
def test_a_year_s_total_or_mean_as_month_13(read, period, thirteenth, is_left_out):
    year = [*range(101, 113), thirteenth]
    lines = [f"{period.format(y=y, m=m)},{value}\n" for y in (2020, 2021) for m, value in enumerate(year, 1)]
    table = read("Year," * ("," in period) + "Period,Output\n" + "".join(lines))
    assert values(table)["Output"] == year[: 13 - is_left_out] * 2
    assert ("month 13" in all_notes(table)) == is_left_out


def test_a_file_and_a_formula_read_flags_and_split_years_alike(read):
    years, zinc = ["1998/99", "1999/00", "2000-01", "2002/2003"], ["1", "3 J", "5*", "9"]
    table = read("Year,Zinc\n" + "".join(f"{year},{value}\n" for year, value in zip(years, zinc, strict=True)))
    from_file = perform(table, Request("mann-kendall", {"y": ("Zinc",), "time": ("Year",)})).result
    for result in (from_file, npc.mann_kendall(zinc, time=years)):
        assert (result.slope, result.statistic) == (2, 6)
        assert "without its flag" in " ".join(result.notes) and "as its first year" in " ".join(result.notes)
    assert values(table)["Year"] == years


def test_the_largest_number_of_a_computer_is_named():
    with pytest.raises(InputError, match="Row 2 of x is too large"):
        npc.wilcoxon([1, 1.7976931348623157e308], [2, 3])
