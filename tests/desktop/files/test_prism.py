"""Look-alikes of GraphPad Prism's .pzfx. All numbers are invented."""

import pytest

from nonparam_core.cells.choices import AmbiguousFile
from nonparam_core.errors import InputError
from tests.desktop.files.support import all_notes, all_warnings, values


def column(title, *subcolumns, tag="YColumn"):
    """A star marks an excluded value."""
    parts = [f"<Title>{title}</Title>"]
    for cells in subcolumns:
        tags = [f'<d Excluded="1">{cell[:-1]}</d>' if "*" in cell else f"<d>{cell}</d>" for cell in cells.split("|")]
        parts.append(f"<Subcolumn>{''.join(tags)}</Subcolumn>")
    return f"<{tag}>{''.join(parts)}</{tag}>"


def table(*columns, title="Data 1", kind='TableType="OneWay"', tag="Table"):
    return f"<{tag} {kind}><Title>{title}</Title>{''.join(columns)}</{tag}>"


@pytest.fixture
def prism(read):
    def read_tables(*tables, **options):
        opening = '<?xml version="1.0"?><GraphPadPrismFile xmlns="http://graphpad.com/prism/Prism.htm">'
        return read(f"{opening}{''.join(tables)}<Template>eNrs</Template></GraphPadPrismFile>", "a.pzfx", **options)

    return read_tables


def test_a_column_table(prism):
    rich = '<TextAlign align="Center">Drug<BR/><B>10 mg</B></TextAlign>'
    found = prism(table(column("Control", "1.||2.5|4."), column("Empty", ""), column(rich, "7|8"), column("", "3")))
    assert values(found) == {
        "Control": [1, None, 2.5, 4],
        "Drug 10 mg": [7, 8, None, None],
        "Data Set D": [3, None, None, None],
    }
    assert not all_warnings(found)


def test_titles_that_are_numbers_are_still_headings(prism):
    assert values(prism(table(column("5", "4|6|5"), column("2.5", "3|2|1")))) == {"5": [4, 6, 5], "2.5": [3, 2, 1]}


def test_a_comma_is_always_a_decimal_mark(prism):
    assert values(prism(table(column("A", "1,234|2,|-3,5e-002"))))["A"] == [1.234, 2, -0.035]


def test_an_xy_table_with_replicates_and_row_titles(prism):
    rows, x = column("", "a|b|c", tag="RowTitlesColumn"), column("Hours", "0|1|2", tag="XColumn")
    found = prism(table(rows, x, column("Wild", "5|6|7", "4||9"), kind='YFormat="replicates"', tag="HugeTable"))
    assert values(found) == {"Row title": [*"abc"], "Hours": [0, 1, 2], "Wild 1": [5, 6, 7], "Wild 2": [4, None, 9]}


@pytest.mark.parametrize(
    ("own", "names"), [(0, ["A M1", "A M2", "B M1", "B M2"]), (1, ["A M1", "A M2", "B M3", "B 2"])]
)
def test_subcolumns_keep_their_titles(prism, own, names):
    titles = column("", "M1|M3", "M2", tag="SubColumnTitles").replace("Titles>", f'Titles OwnSet="{own}">', 1)
    assert list(values(prism(table(titles, column("A", "1|2", "3|5"), column("B", "4|4", "6|2"))))) == names


def test_dates_are_read_and_not_the_time_since_the_first(prism):
    x = column("Day", "0|0.5", tag="XColumn") + column("Day", "16-Jan-2020|17-Jul-2020", tag="XAdvancedColumn")
    found = prism(table(x, column("Y", "3|4"), kind='XFormat="date"'))
    assert values(found) == {"Day": ["2020-01-16", "2020-07-17"], "Y": [3, 4]}


def test_excluded_values_are_asked_about(prism):
    data = table(column("A", "1|90*|3"))
    with pytest.raises(AmbiguousFile, match="A3 is struck out"):
        prism(data)
    assert values(prism(data, struck_out="exclude"))["A"] == [1, None, 3]
    assert values(prism(data, struck_out="include"))["A"] == [1, 90, 3]


@pytest.mark.parametrize(
    ("layout", "parts"),
    [("SDN", ["mean", "SD", "N"]), ("low-high", ["mean", "plus error", "minus error"]), ("new", ["1", "2", "3"])],
)
def test_summaries_do_not_pass_for_replicates(prism, layout, parts):
    found = prism(table(column("A", "10|12|19", "1|2|2", "3|3|4"), kind=f'YFormat="{layout}"'))
    assert list(values(found)) == [f"A {part}" for part in parts]
    assert all("no single values" in one.warnings[0] for one in found.columns)


def test_the_codes_of_a_survival_table_are_warned_of(prism):
    found = prism(table(column("Days", "9|4|7", tag="XColumn"), column("Drug", "1|0|1"), kind='TableType="Survival"'))
    assert "Drug holds the codes of a survival table" in all_warnings(found)


def test_each_table_is_a_sheet(prism):
    tables = (
        table(title="Blank"),
        table(column("A", "1|2|4"), title="Liver"),
        table(column("A", "9|8|5"), title="Liver"),
    )
    assert 'The sheet "Liver" was read; the workbook also has Blank, Liver (3)' in all_notes(prism(*tables))
    assert values(prism(*tables, sheet="Liver (3)"))["A"] == [9, 8, 5]


def test_empty_and_damaged_files(prism):
    with pytest.raises(InputError, match="no rows of data"):
        prism()
    with pytest.raises(InputError, match="Prism file, but damaged"):
        prism("<Table>")
