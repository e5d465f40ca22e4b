"""Saving a report never destroys what someone else made."""

import datetime

import openpyxl
import pytest

from desktop.files.reading import read_table
from desktop.files.saving import Old
from desktop.reports.workbook import open_report, write_report
from nonparam_core.errors import InputError
from tests.desktop.files.support import save_book

ROWS = [
    ["Day", "Site", "Zinc", "Time", "Done"],
    [datetime.date(1890, 1, 2), "=A & <B>", 1.5, datetime.time(1, 2, 3), True],
    [datetime.date(2024, 1, 2), "two\nlines_x0041_", "<0.5", datetime.time(4), False],
    [datetime.datetime(2024, 1, 3, 5, 6), None, 1e-20, None, True],
]


@pytest.fixture
def table(tmp_path):
    return read_table(save_book(tmp_path / "source.xlsx", Data=ROWS))


@pytest.fixture
def path(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out" / "report.xlsx"


def edit(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)


def test_another_workbook_is_kept_each_time(path, table):
    kept = {}
    for number in (1, 2):
        content = save_book(path, Budget=[[number]]).read_bytes()
        kept[write_report(path, table, [])] = content
    assert [("replaced" in place.name, place.read_bytes()) for place in kept] == [(True, old) for old in kept.values()]
    assert (len(kept), len(open_report(path).table.rows)) == (2, 3)


def test_only_an_untouched_report_is_replaced(path, table):
    assert write_report(path, table, []) is write_report(path, table, []) is None
    assert list(path.parent.iterdir()) == [path]
    edit(path, lambda book: book.create_sheet("My notes"))
    assert "My notes" in openpyxl.load_workbook(write_report(path, table, [])).sheetnames


def test_overwrite_keeps_nothing(path, table):
    assert write_report(save_book(path, Budget=[[1]]), table, [], old=Old.REPLACE) is None
    assert list(path.parent.iterdir()) == [path]


def test_a_save_that_fails_at_the_last_step_leaves_no_copy(path, table, monkeypatch):
    def refuse(*_):
        raise PermissionError

    before = save_book(path, Budget=[[1]]).read_bytes()
    monkeypatch.setattr(type(path), "replace", refuse)
    with pytest.raises(InputError, match="No file was changed"):
        write_report(path, table, [])
    assert [one.read_bytes() for one in path.parent.iterdir()] == [before]


@pytest.mark.parametrize(
    ("cell", "value"),
    [("C2", "South"), ("C4", "South"), ("B3", 45000), ("D3", "<5"), ("D4", None), ("D5", 1), ("D1", "Lead"), ("G2", 1)],
)
def test_any_change_to_the_data_sheet_is_a_warning(path, table, cell, value):
    write_report(path, table, [])
    edit(path, lambda book: None)
    assert not open_report(path).table.warnings
    edit(path, lambda book: book["Data"].__setitem__(cell, value))
    assert "was changed" in open_report(path).table.warnings[0]
