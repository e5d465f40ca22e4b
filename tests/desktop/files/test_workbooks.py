"""Workbooks in each format, and those that cannot be read."""

import datetime
import struct
import zipfile

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from desktop.files.formats import grid, workbooks
from desktop.files.reading import read_table
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.errors import InputError, TooLargeError
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request
from tests.desktop.files.support import DATA, all_notes, save_book, values

ROWS = [["Site", "Zinc"], ["A", 1.5], ["B", 2.5], ["C", 7]]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_one_workbook_as_libreoffice_saves_it_in_each_format(suffix):
    """It has a cover, a title, merged headings, a hidden row, formulas, an error and a row of sums."""
    path = DATA / f"wells.{suffix}"
    with pytest.raises(AmbiguousFile, match="is hidden"):
        read_table(path)
    table = read_table(path, ReadOptions(hidden_rows="exclude"))
    assert values(table) == {
        "Sampled": ["2024-01-15", "2024-02-03", "2024-04-05"],
        "Zinc before": [1.5, 2.5, 4],
        "Zinc after": [3, 5, 8],
        "Lead before": [0.25, "<0.1", 0.5],
        "Lead after": [0.45, "#DIV/0!", 0.1],
    }
    assert (table.sheet, table.rows.tolist(), table.columns[0].letter) == ("Wells", [5, 6, 8], "B")
    assert values(read_table(path, ReadOptions(hidden_rows="include")))["Zinc before"] == [1.5, 2.5, 9, 4]


def record(kind, body=b""):
    return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def test_xlsb(tmp_path):
    """Built from the records of [MS-XLSB], as no free program writes the format."""
    cells = [
        (6, wide("Zinc")),
        (5, struct.pack("<d", 1.5)),
        (5, struct.pack("<d", 9)),
        (3, b"\x07"),
        (5, struct.pack("<d", 4)),
    ]
    sheet = record(129) + record(148, struct.pack("<4I", 0, 4, 0, 0)) + record(145)
    for row, (kind, value) in enumerate(cells):
        sheet += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0x10 * (row == 2), 0, 0)) + record(
            kind, bytes(8) + value
        )
    book = (
        record(131) + record(143) + record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Wells")) + record(144)
    )
    links = '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    with zipfile.ZipFile(path := tmp_path / "wells.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", book + record(132))
        archive.writestr("xl/_rels/workbook.bin.rels", links)
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    assert values(read_table(path, ReadOptions(hidden_rows="exclude"))) == {"Zinc": [1.5, "#DIV/0!", 4]}


def test_merged_headings_over_numbers_stored_as_text(path):
    def merge(sheet):
        sheet.merge_cells("B1:C1")
        sheet.merge_cells("D1:E1")

    rows = [[None, "Measles", None, "Polio"], ["Names", *["2009-10", "2010-11"] * 2]]
    rows += [[name, "94.5", "NA", "90", f"9{at}"] for at, name in enumerate(["North", "East", "West"])]
    rows += [["2020 Target", "95", "95", "95", "95"], ["Median", "94.5", "NA", "90", "91"]]
    table = read_table(save_book(path, merge, Coverage=rows))
    assert values(table)["Polio 2010-11"] == [90, 91, 92]
    with pytest.raises(InputError, match='Several columns are headed "2009-10": B, D'):
        table.column("2009-10")


def test_cover_sheets_are_passed_over(path):
    contents = [["Sheet", "Title"], ["Table_1", "Mass by species"], ["Table_2", "Zinc by site"]]
    first = [["Mass by species"], ["Some shorthand is used: [c] = confidential"], ["Species", "Mass (g) [Note 1]"]]
    first += [["A", 3368.5], ["B", "[c]"], ["C", "8.66 [e]"], ["D", 4043]]
    save_book(path, Cover=[["Penguins"], ["Published 2023"]], Contents=contents, Table_1=first, Table_2=ROWS)
    assert values(read_table(path))["Mass (g)"] == [3368.5, "[c]", 8.66, 4043]
    assert (
        read_table(path, ReadOptions(sheet="table_2")).sheet
        == read_table(path, ReadOptions(sheet="4")).sheet
        == "Table_2"
    )
    with pytest.raises(InputError, match="Its sheets are: Cover, Contents, Table_1, Table_2"):
        read_table(path, ReadOptions(sheet="Results"))


def test_tables_side_by_side(path):
    save_book(
        path, Data=[[*ROWS[0], None, "Site", "Lead"], [*ROWS[1], None, "A", 5], [*ROWS[2], None, "B", 6], ROWS[3]]
    )
    assert list(values(read_table(path))) == ["Site", "Zinc"]
    assert values(read_table(path, ReadOptions(table=2))) == {"Site": ["A", "B"], "Lead": [5, 6]}


def test_the_1904_date_system(path):
    rows = [["Day", "V"], [datetime.datetime(2024, 3, 1), 1], [datetime.datetime(2024, 3, 2, 6), 2]]
    save_book(path, lambda sheet: setattr(sheet.parent, "epoch", CALENDAR_MAC_1904), Data=rows)
    assert list(read_table(path).column("Day").cells) == [45352, 45353.25]


def test_a_formula_without_a_saved_value_is_named_and_stops_an_analysis(path):
    table = read_table(save_book(path, Data=[*ROWS[:3], ["C", "=B2*2"], ["D", 4]]))
    assert "No value was saved for 1 formula (B4)" in all_notes(table)
    with pytest.raises(InputError, match=r"Row 4 of Zinc.*formula without a saved value"):
        perform(table, Request("sign", {"x": ("Zinc",)}))


def test_the_source_is_never_changed(path):
    before = save_book(path, Data=ROWS).read_bytes()
    read_table(path)
    assert path.read_bytes() == before


class Cancelled(Exception):
    pass


@pytest.mark.parametrize("after", [0.1, 0.5, 0.8])
def test_progress_rises_and_can_cancel(path, after):
    seen = []

    def watch(fraction):
        seen.append(fraction)
        if fraction > after:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_table(save_book(path, Data=ROWS), progress=watch)
    assert seen == sorted(seen)


def test_a_file_goes_by_its_content_and_not_its_name(read, tmp_path):
    book = save_book(tmp_path / "book.xlsx", Data=ROWS).read_bytes()
    assert values(read(book, "book.csv")) == values(read(book, "book.xls")) == values(read(book, "book.xlsm"))
    table = read("Site\tZinc\nA\t1.5\n", "export.xls")
    assert (values(table)["Zinc"], "was read as text" in all_notes(table)) == ([1.5], True)
    with pytest.raises(InputError, match="not a workbook"):
        read("Access denied.\nPlease log in.\n", "download.xlsx")


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_workbook_that_was_cut_short(read, suffix):
    whole = (DATA / f"wells.{suffix}").read_bytes()
    with pytest.raises(InputError, match="damaged"):
        read(whole[: len(whole) // 2], f"wells.{suffix}")


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_password(suffix):
    with pytest.raises(InputError, match="protected by a password"):
        read_table(DATA / f"locked.{suffix}")


def test_another_kind_of_archive(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "letter.xlsx", "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    with pytest.raises(InputError, match="not a workbook"):
        read_table(path)


def test_a_sheet_that_is_filled_far_apart_is_refused_before_it_is_unfolded(path):
    save_book(path, lambda sheet: [sheet.cell(1_048_576 - at, 16_384, 1) for at in range(30)], Data=ROWS)
    with pytest.raises(TooLargeError, match="at most 30,000,000"):
        read_table(path)


def test_the_limits_on_rows_and_unpacked_size(read, tmp_path, monkeypatch):
    with pytest.raises(TooLargeError, match="2,000,001 rows"):
        read("1\n" * (grid.MAX_ROWS + 1))
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(TooLargeError, match="unpacks to"):
        read_table(save_book(tmp_path / "book.xlsx", Data=ROWS))
