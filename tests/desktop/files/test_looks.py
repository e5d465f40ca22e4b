"""What a cell shows against what it stores, in every kind of container."""

import datetime
import quopri
import re
import zipfile

import pytest

from desktop.files.formats.looks import look_of
from desktop.files.reading import read_table
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.errors import InputError
from tests.desktop.files.support import DATA, all_notes, all_warnings, save_book, values

ROWS = [["Site", "Zinc"], ["A", 1.5], ["B", 2.5], ["C", 7]]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(path, change):
    """`change` gets the name and the content of each member, and gives both."""
    with zipfile.ZipFile(path) as archive:
        members = [change(name, archive.read(name)) for name in archive.namelist()]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members:
            archive.writestr(name, content)
    return path


def with_xml(path, pattern, new):
    return rewritten(path, lambda name, xml: (name, re.sub(pattern, new, xml) if name == SHEET else xml))


def formatted(code, column="B"):
    return lambda sheet: [setattr(cell, "number_format", code) for cell in sheet[column][1:]]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_one_sheet_as_libreoffice_saves_it_in_each_format(suffix):
    path = DATA / f"looks.{suffix}"
    with pytest.raises(AmbiguousFile, match="In Level, E3 is struck out"):
        read_table(path)
    table = read_table(path, ReadOptions(struck_out="exclude"))
    assert values(table) == {
        "Day": ["1885-03-01", "1899-06-30", "1950-01-01"],
        "Delay": ["-00:05:00", "00:12:00", "26:00:00"],
        "Lead": ["<0.5", 0.7, "<1.2340"],
        "Count": [100_000, 38, 0.002],
        "Level": [41, None, 40],
        "Old": [1, 2, 3],
    }
    assert [column.name for column in table.columns if column.warnings] == ["Count", "Old"]
    assert "Old (column F) is hidden" in all_warnings(table)
    assert values(read_table(path, ReadOptions(struck_out="include")))["Level"] == [41, 440, 40]


@pytest.mark.parametrize(
    ("code", "time"),
    [
        ("yyyy-mm-dd", "date"),
        ("mmm", "date"),
        ('[$-411]ggge"年"m"月"d"日"', "date"),
        ("h:mm AM/PM", "clock"),
        ("mm:ss.00", "clock"),
        ("[h]:mm", "duration"),
        ("d hh:mm", "duration"),
        ('0.0 "days"', ""),
        ("0.00E+00", ""),
        ("[Red]General", ""),
        (r"0\ \m\m", ""),
        ('_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_)', ""),
    ],
)
def test_which_number_formats_show_time(code, time):
    assert look_of(code).time == time


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        (r"\<0.0", ["<1.5", "<2.5", "<7"]),
        ('">"General', [">1.5", ">2.5", ">7"]),
        ('0.0" U"', ["1.5 U", "2.5 U", "7 U"]),
        ('[<2]"<2";0.0', ["<2", 2.5, 7]),
        ('[<2]"ND";[>5]">"0;0.0', ["ND", 2.5, ">7"]),
        ("[Red][<2]0.0;0.0", [1.5, 2.5, 7]),
    ],
)
def test_a_detection_limit_in_the_number_format(tmp_path, code, shown):
    assert values(read_table(save_book(tmp_path / "a.xlsx", formatted(code), Data=ROWS)))["Zinc"] == shown


@pytest.mark.parametrize("number", [14, 27, 31, 36, 57, 58])
def test_built_in_date_formats(tmp_path, number):
    path = save_book(tmp_path / "a.xlsx", formatted("mm-dd-yy"), Data=[["Site", "Day"], ["A", 36526], ["B", 36527]])
    rewritten(path, lambda name, xml: (name, xml.replace(b'numFmtId="14"', b'numFmtId="%d"' % number)))
    assert values(read_table(path))["Day"] == ["2000-01-01", "2000-01-02"]


def test_excel_s_first_days_follow_the_text_before_them(tmp_path):
    rows = [["V", "Day"], [5, "1899-12-31"], [6, 1], [7, 59], [8, 61]]
    table = read_table(save_book(tmp_path / "a.xlsx", formatted("yyyy-mm-dd"), Data=rows))
    days = [datetime.date(1899, 12, 31), *(datetime.date(1900, m, d) for m, d in ((1, 1), (2, 28), (3, 1)))]
    assert list(table.column("Day").cells) == [(day - datetime.date(1899, 12, 30)).days for day in days]


def test_durations_do_not_move_with_the_1904_system(tmp_path):
    path = save_book(tmp_path / "a.xlsx", formatted("h:mm"), Data=[["Line", "Delay"], ["A", -0.25], ["B", 1.25]])
    rewritten(path, lambda name, xml: (name, xml.replace(b"<workbookPr ", b'<workbookPr date1904="1" ')))
    assert list(read_table(path).column("Delay").cells) == [-0.25, 1.25]


def test_formulas_that_hold_a_placeholder(tmp_path):
    rows = [["Zinc", "Twice", "Flag"], *([at, f"=A{at}*2", f"=N(A{at}>3)"] for at in (2, 3, 4))]
    path = with_xml(save_book(tmp_path / "a.xlsx", Data=rows), rb"<v ?/>|<v></v>", b"<v>0</v>")
    table = read_table(with_xml(path, rb"(A4&gt;3\)</f><v>)0", rb"\g<1>1"))
    assert "No value was saved for 3 formulas (B2, B3, B4)" in all_notes(table)
    assert values(table)["Flag"] == [0, 0, 1]
    rewritten(path, lambda name, xml: (name, xml.replace(b'fullCalcOnLoad="1"', b"")))
    assert values(read_table(path))["Twice"] == [0, 0, 0]


@pytest.mark.parametrize(("saved", "cell"), [(b"", "formula without a saved value"), (b"<v></v>", None)])
def test_a_formula_for_text_may_give_none(tmp_path, saved, cell):
    path = save_book(tmp_path / "a.xlsx", Data=ROWS)
    with_xml(path, rb'<c r="B3".*?</c>', b'<c r="B3" t="str"><f>B2</f>%b</c>' % saved)
    assert values(read_table(path))["Zinc"] == [1.5, cell, 7]


def test_cells_that_hold_no_number(tmp_path):
    path = with_xml(save_book(tmp_path / "a.xlsx", Data=[*ROWS, ["D", 8]]), rb"<v>2.5<", b"<v>NaN<")
    assert values(read_table(with_xml(path, rb"<v>7<", b"<v>-INF<")))["Zinc"] == [1.5, "NaN", "#NUM!", 8]


def test_cells_without_addresses_in_a_workbook_part_of_another_name(tmp_path):
    path = save_book(tmp_path / "a.xlsx", formatted('"<"0.0'), Data=ROWS)
    with_xml(path, rb' r="\w+"', b"")
    rewritten(path, lambda name, xml: (name.replace("workbook.", "book2."), xml.replace(b"/workbook.x", b"/book2.x")))
    assert values(read_table(path))["Zinc"] == ["<1.5", "<2.5", "<7"]


@pytest.mark.parametrize("address", ["XFD1048576", "C1048576", "XFD300"])
def test_a_stray_cell_far_away_is_left_out_and_named(tmp_path, address):
    table = read_table(save_book(tmp_path / "a.xlsx", lambda sheet: sheet.__setitem__(address, 1), Data=ROWS))
    assert values(table) == {"Site": ["A", "B", "C"], "Zinc": [1.5, 2.5, 7]}
    assert f"far from all other cells: {address}." in all_notes(table)


def test_a_stray_cell_in_an_ods():
    table = read_table(DATA / "stray.ods")
    assert (values(table)["Zinc"], "AZ1048576" in all_notes(table)) == ([1.5, 2.5, 7], True)


PAGE = """<html><head><meta charset="windows-1250"><style>td {color: red}</style></head><body>
<table><tr><td><img src="logo.png">Export of 3 March<table>
<tr><th rowspan=2>Site<th colspan=2>Zinc<tr><th>before<th>after
<tr><td>Łódź<td>1,5<td>10<sup>3</sup>
<tr><td>B&nbsp;2<td>&lt;0,5<td x:num="2.54">2,5
<tr style="display: none"><td>C<td>9<td>9
<tr><td>D<td><del>44</del> 4<td>
</table></table></body></html>"""
ARCHIVE = 'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\nContent-Type: text/html\n'
ARCHIVE += "Content-Transfer-Encoding: quoted-printable\n\n"


@pytest.mark.parametrize("archived", [False, True])
def test_a_web_page_saved_as_xls(read, archived):
    page = PAGE.encode("cp1250")
    content = ARCHIVE.encode() + quopri.encodestring(page) + b"\n--b--\n" if archived else page
    table = read(content, "export.xls", hidden_rows="exclude", struck_out="exclude")
    assert values(table) == {"Site": ["Łódź", "B 2", "D"], "before": [1.5, "<0,5", 4], "after": [1000, 2.54, None]}


XML = """<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
<Style ss:ID="d"><NumberFormat ss:Format="Short Date"/></Style>
<Style ss:ID="l"><NumberFormat ss:Format="&quot;&lt;&quot;0.0"/></Style></Styles>
<Worksheet ss:Name="Wells"><Table>
<Row ss:Index="2"><Cell><Data ss:Type="String">Day</Data></Cell><Cell><Data ss:Type="String">Zinc</Data></Cell></Row>
<Row><Cell ss:StyleID="d"><Data ss:Type="DateTime">2024-03-01T00:00:00.000</Data></Cell>
<Cell><Data ss:Type="Number">1.234</Data></Cell></Row>
<Row><Cell ss:Index="2" ss:StyleID="l"><Data ss:Type="Number">0.5</Data></Cell></Row>
</Table></Worksheet></Workbook>"""


def test_excel_2003_xml(read):
    table = read(XML, "export.xls")
    assert values(table) == {"Day": ["2024-03-01", None], "Zinc": [1.234, "<0.5"]}
    assert (table.sheet, table.rows.tolist()) == ("Wells", [3, 4])
    with pytest.raises(InputError, match="Excel 2003 XML, but damaged"):
        read(XML[:-40], "export.xls")
    with pytest.raises(InputError, match="defines entities"):
        read(XML.replace("?><", '?><!DOCTYPE Workbook [<!ENTITY name "text">]><', 1), "export.xls")
