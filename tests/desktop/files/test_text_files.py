"""Delimited text: an ordinary file gives what a clean one does, and one with two readings is asked about."""

import codecs
import csv
import io
import random
import unicodedata

import pytest

from desktop.files.reading import read_pasted, read_table
from nonparam_core.cells.choices import AmbiguousFile
from nonparam_core.errors import InputError, NonparamError
from tests.desktop.files.support import all_notes, values

CLEAN = "Site,Zinc µg/L,Flow\nSüd,12.5,1520\nNord,9.25,980\nSüd,,2210\nNord,-0.5,760\n"
TABLE = {"Site": ["Süd", "Nord", "Süd", "Nord"], "Zinc µg/L": [12.5, 9.25, None, -0.5], "Flow": [1520, 980, 2210, 760]}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(read, encoding, line_end):
    assert values(read(CLEAN.replace("\n", line_end).encode(encoding))) == TABLE


@pytest.mark.parametrize(
    ("encoding", "places"),
    [
        ("cp1250", ["Łódź, źródło główne", "Świętokrzyskie", "Białystok południe", "Częstochowa, ujęcie"]),
        ("cp1251", ["Северная скважина", "Южный колодец", "Верхнее озеро", "Нижняя река"]),
        ("cp932", ["東京の川の上流", "大阪の井戸から", "京都の湖と水", "北海道の地下水です"]),
    ],
)
def test_other_code_pages_are_guessed_with_a_note(read, encoding, places):
    table = read(("Site;Value\n" + "".join(f"{place};1\n" for place in places)).encode(encoding))
    assert values(table)["Site"] == places
    assert "encoding" in all_notes(table)


def test_one_stray_byte_does_not_spoil_utf8(read):
    table = read(CLEAN.encode() + "Süd,1,2\n".encode("cp1252"))
    assert values(table)["Site"] == [*TABLE["Site"], "Süd"]


def test_accents_stored_apart_make_no_new_label(read):
    assert values(read(CLEAN.replace("Süd", unicodedata.normalize("NFD", "Süd"), 1))) == TABLE


def messy_copy(rng):
    """A random table, and its text under a random choice of ordinary habits."""
    height, separator = rng.randint(5, 12), rng.choice(",;\t|")
    decimal = "." if separator == "," else rng.choice(".,")
    table = {"Sample": [f"S{at}" for at in range(height)]}
    for name in rng.sample(["Zinc", "Lead (mg/L)", "Flow, mean", "pH", "T"], rng.randint(2, 4)):
        table[name] = [round(rng.uniform(-50, 5000), 2) for _ in range(height)]
        table[name][rng.randrange(height)] = None
    spell = rng.choice(["{:.2f}", "{:,.2f}", " {:.2f} ", "{:.8E}"])
    marks = str.maketrans({".": decimal, ",": "\xa0" if decimal == "," else ",", "-": rng.choice("-−")})
    rows = [
        [label, *("" if cell is None else spell.format(cell).translate(marks) for cell in cells)]
        for label, *cells in zip(*table.values(), strict=True)
    ]
    if rng.random() < 0.3:
        sums = [sum(filter(None, cells)) for cells in list(table.values())[1:]]
        rows.append(["Total", *(spell.format(total).translate(marks) for total in sums)])
    if rng.random() < 0.3:
        rows.insert(rng.randint(1, height - 1), [])
    above = rng.choice(
        [[], [["Results of 2024"]], [["Results"], []], [["# exported"], ["# by hand"]], [["Batch:", "7"], []]]
    )
    units = rng.choice([[], [["", *["mg/L"] * (len(table) - 1)]]])
    below = rng.choice([[], [[], ["Checked on 3 May"]], [["Source: own measurements"]], [[], []]])
    rows = [*above, list(table), *units, *rows, *below]
    if rng.random() < 0.5:  # as a spreadsheet saves it, perhaps with an empty first column
        indent = [""] * rng.randint(0, 1)
        rows = [indent + row + [""] * (len(table) - len(row)) for row in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])).writerows(rows)
    return table, rng.choice(["", f"sep={separator}\r\n"]) + text.getvalue()


def test_any_mix_of_ordinary_habits_gives_the_clean_table():
    for seed in range(300):
        table, text = messy_copy(random.Random(seed))
        assert values(read_pasted(text)) == table, text


def test_jumbled_text_gives_a_table_or_a_message():
    pieces = [
        "1",
        "2.5",
        "1,234",
        "x",
        "Total",
        "Mean",
        "2024",
        "01/02/2024",
        "<5",
        "NA",
        "",
        "",
        "# c",
        '"',
        "mg/L",
        "1:30",
    ]
    read = 0
    for seed in range(600):
        rng = random.Random(seed)
        separator, width = rng.choice([",", ";", "\t", " ", "   "]), rng.randint(1, 5)
        lines = [
            separator.join(rng.choices(pieces, k=rng.choice([0, 1, width, width]))) for _ in range(rng.randint(1, 9))
        ]
        try:
            table = read_pasted("\n".join(lines))
        except NonparamError:
            continue
        assert {len(column.cells) for column in table.columns} == {len(table.rows)}, lines
        read += 1
    assert read > 200


@pytest.mark.parametrize(
    ("text", "field", "readings"),
    [
        ("A;B\nx;1,234\ny;12,500\n", "decimal", {".": [1234, 12500], ",": [1.234, 12.5]}),
        ("A;B\nx;1.234\ny;980\n", "decimal", {".": [1.234, 980], ",": [1234, 980]}),
        (
            "A,B\n1,01/02/2024\n2,03/02/2024\n",
            "date_order",
            {"day-first": ["2024-02-01", "2024-02-03"], "month-first": ["2024-01-02", "2024-03-02"]},
        ),
        (
            "A,B\n1,24-03-01\n2,24-03-15\n",
            "date_order",
            {"year-first": ["2024-03-01", "2024-03-15"], "day-first": ["2001-03-24", "2015-03-24"]},
        ),
        (
            "Rat,0.5,1.5\nA,110,120\nB,112,122\nC,111,119\n",
            "heading_row",
            {1: [120, 122, 119], 0: [1.5, 120, 122, 119]},
        ),
        ("1,5\n2,25\n", "separator", {"none": [1.5, 2.25], ",": [5, 25]}),
        ("0,10\n1.5,2.5\n1.1,2.7\n1.2,2.1\n", "heading_row", {1: [2.5, 2.7, 2.1], 0: [10, 2.5, 2.7, 2.1]}),
    ],
)
def test_two_readings_are_asked_about(read, text, field, readings):
    with pytest.raises(AmbiguousFile) as asked:
        read(text)
    assert (asked.value.field, [choice.value for choice in asked.value.choices]) == (field, list(readings))
    for answer, last_column in readings.items():
        assert list(values(read(text, **{field: answer})).values())[-1] == last_column


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234", "2,5"], [1.234, 2.5]),
        (["1,234", "1,234,567"], [1234, 1234567]),
        (["1.234", "1.234,5"], [1234, 1234.5]),
        (["<1,250", "2,5"], ["<1.25", 2.5]),
        (["01/02/2024", "13/02/2024"], ["2024-02-01", "2024-02-13"]),
        (["01/02/2024", "02/13/2024"], ["2024-01-02", "2024-02-13"]),
        (["Jan-24", "Feb-24", "Mar-24"], ["2024-01-01", "2024-02-01", "2024-03-01"]),
        (["Jan-24", "Jan-25", "Jan-26"], ["Jan-24", "Jan-25", "Jan-26"]),
        (["2023 Q4", "2024-Q1"], ["2023-10-01", "2024-01-01"]),
        (["2009-10", "2010-11"], ["2009-10", "2010-11"]),
        (["59:10", "1:02:11", "25:31"], ["00:59:10", "01:02:11", "00:25:31"]),
        (["1:40", "1:80"], ["1:40", "1:80"]),
        (["12 mg", "7,5 mg"], [12, 7.5]),
        (["1", "12 mg", "7 g"], [1, "12 mg", "7 g"]),
        (["1", "(12.5)", "3"], [1, -12.5, 3]),
        (["1", "8.66 [e]", "2.5*", "6.2 p", "1.2 J"], [1, 8.66, 2.5, 6.2, 1.2]),
        (["01594440", "01594500"], ["01594440", "01594500"]),
        (["1.5", "2024-03-01", "2.5"], [1.5, "2024-03-01 (a date among numbers)", 2.5]),
    ],
)
def test_the_whole_column_settles_its_cells(read, cells, expected):
    assert values(read("Id;Value\n" + "".join(f"S{at};{cell}\n" for at, cell in enumerate(cells))))["Value"] == expected


def test_a_separator_inside_a_value_stops_the_reading(read):
    with pytest.raises(AmbiguousFile, match="Line 2 has 3 fields under 2 headings"):
        read("Item,Cost\nA,1,200\nB,950\nC,2,400\n")


def test_an_open_quotation_mark_is_named(read):
    with pytest.raises(InputError, match="line 3"):
        read('Item,Cost\nA,1\n"B,2\nC,3\n')


def test_a_quoted_cell_may_hold_a_line_break(read):
    assert values(read('"Zinc\n(mg/L)",Remark\n1,"two\nlines"\n2,\n'))["Zinc (mg/L)"] == [1, 2]


def test_declared_codes_are_missing_and_undeclared_ones_are_pointed_out(read):
    text = "Day;Rain\n1;2,5\n2;-999,0\n3;0\n"
    assert "holds -999" in read(text).column("Rain").warnings[0]
    assert values(read(text, missing=("-999",)))["Rain"] == [2.5, "missing", 0]


def test_thousands_of_sample_codes_stay_text(read):
    codes = [f"S-{number}" for number in range(2500)]
    table = read("Code,Value\n" + "".join(f" {code} ,1.5\n" for code in codes))
    assert (table.column("Code").kind, values(table)["Code"]) == ("text", codes)


def test_cells_from_the_clipboard():
    assert values(read_pasted("Before\tAfter\r\n1,5\t2\r\n\t3,25\r\n")) == {"Before": [1.5, None], "After": [2, 3.25]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"A,B\n", "no rows of data"),
        (b"%PDF-1.7 ...", "a PDF document"),
        (b"<html><table>", "a web page"),
        (b'[{"a": 1}]', "JSON"),
        (bytes(range(256)) * 8, "neither a workbook nor text"),
        (codecs.BOM_UTF8 + b"A\n1\n\xff\n", "Line 3"),
    ],
)
def test_what_is_no_table_gets_its_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="There is no file"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_table(tmp_path)


def test_dashes_under_the_headings_are_units_unless_they_can_be_missing_values(read):
    assert values(read(CLEAN.replace("\n", "\n,-,-\n", 1))) == TABLE
    assert values(read("Old,New\n-,-\n1,2\n3,4\n")) == {"Old": ["-", 1, 3], "New": ["-", 2, 4]}
