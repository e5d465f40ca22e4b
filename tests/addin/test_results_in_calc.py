"""Analyse, Edit and Refresh in a real Calc, from its menu's commands to the written sheet."""

import time
from dataclasses import replace
from functools import partial

import pytest

from desktop.files.reading import read_table
from desktop.in_workbook.task import Task
from desktop.ui.compact import LEAVE_ROWS, NEW_SHEET, PUT, TAKE_ROWS
from nonparam_core.errors import InputError
from nonparam_core.meaning.standards import Standard
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request

TREND = "Mann-Kendall trend test"
RISING = [["Taken", "Lead"], *([43_831 + 366 * year, value] for year, value in enumerate([1, 2, 4, 7, 8]))]
# Kendall's table: of the 120 orders of five values, 1 has S = 10 and 4 more have S = 8. Of the 720 of six, 1 and 5.
P_OF_FIVE, P_WITH_A_SWAP, P_OF_SIX_WITH_A_SWAP = map(pytest.approx, (2 / 120, 10 / 120, 12 / 720))
CHANGED = "The data have changed."


class Book:
    def __init__(self, calc, at_window):
        self.calc, self._at_window = calc, at_window
        self.put, self.act = partial(calc.do, "put"), partial(calc.do, "act")

    def dispatch(self, command):
        self.calc.do("dispatch", f"service:org.nonparam.Menu?{command}")

    def press(self, command, *answers):
        return self._at_window(partial(self.dispatch, command), *answers)

    def analyse(self, *selection, title=TREND):
        self.calc.do("select", *selection)
        user = self.press("analyse")
        user.choose(title)
        return user

    @property
    def sheets(self):
        return self.act("sheets.ElementNames")

    @property
    def result(self):
        return self.calc.do("everything")[self.sheets[-1]]

    @property
    def alert(self):
        return self.result[1][0]

    @property
    def pictures(self):
        return self.act("sheets[sheets.Count - 1].DrawPage.Count")

    @property
    def formulas(self):
        return " ".join(map(" ".join, self.act("sheets[sheets.Count - 1].getCellRangeByName('A1:Z99').FormulaArray")))

    def number(self, label):
        return next(row[1] for row in self.result if row[0] == label)


@pytest.fixture
def book(running_calc, at_window):
    running_calc.do("open", "private:factory/scalc", "")
    running_calc.do("put", "B3", RISING)
    running_calc.do("format", "B4:B20", "YYYY-MM-DD")
    return Book(running_calc, at_window)


def test_the_whole_way(book, tmp_path):
    before = book.calc.do("everything")
    book.analyse("C5").put()
    assert (book.number("p-value"), book.alert, book.pictures) == (P_OF_FIVE, "", 1)
    assert book.result[2][0].startswith("Lead is rising") and book.result[4][0] == "5 of 5 values used."
    assert book.calc.do("everything")["Sheet1"] == before["Sheet1"]
    written = book.calc.do("everything")
    book.act("document.UndoManager.undo()")
    assert book.calc.do("everything") == before
    book.act("document.UndoManager.redo()")
    assert (book.calc.do("everything"), book.pictures) == (written, 1)

    book.put("E1", [[f"=$'{book.sheets[1]}'.B8"]])
    book.put("C4", [[3], [2]])
    assert book.number("p-value") == book.calc.value("E1") == P_WITH_A_SWAP
    assert book.alert.startswith(CHANGED) and ["This figure shows the earlier data."] in [r[:1] for r in book.result]
    book.dispatch("refresh")  # in the real process, which needs nobody
    deadline = time.monotonic() + 120
    while book.alert and time.monotonic() < deadline:
        time.sleep(0.2)
    assert (book.alert, book.pictures, len(book.sheets), book.calc.value("E1")) == ("", 1, 2, P_WITH_A_SWAP)
    book.act("document.UndoManager.undo()")
    assert book.alert.startswith(CHANGED) and book.pictures == 1
    book.act("document.UndoManager.redo()")
    assert (book.alert, book.pictures) == ("", 1)

    for name in ("saved.ods", "saved.xlsx"):
        book.calc.do("save", (tmp_path / name).as_uri())
    for name in ("saved.ods", "saved.xlsx"):
        book.calc.do("open", (tmp_path / name).as_uri(), "")
        book.calc.do("recalculate")
        assert (book.alert, book.number("p-value")) == ("", P_WITH_A_SWAP)
        book.put("B9", [[46_000, 9]])
        assert book.alert.startswith("Rows were added")
        user = book.press("refresh", TAKE_ROWS)
        assert user.is_done and user.questions[0].startswith("Row 9 stands just below")
        assert (book.alert, book.pictures, book.calc.value("E1")) == ("", 1, P_OF_SIX_WITH_A_SWAP)


@pytest.mark.usefixtures("no_figures")
def test_edit_rewrites_in_place_and_plain_values_need_no_add_in(book):
    book.analyse("B3:C8").put()
    book.act("sheets[0].Rows.insertByIndex(0, 2)")
    book.put("B11", [[46_000, 9]])
    user = book.press("edit", LEAVE_ROWS)
    user.click("Live formulas")
    user.put()
    assert (len(book.sheets), book.number("p-value"), book.alert) == (2, P_OF_FIVE, "")
    assert "NONPARAM." not in book.formulas
    book.put("C6", [[1.000001]])
    assert book.alert.startswith(CHANGED) and "earlier result" in book.alert
    book.put("C6", [[1]])
    assert book.alert == ""
    book.put("C5", [["Zinc"]])
    assert book.alert.startswith(CHANGED)
    assert 'The column "Lead" is no longer in the data' in book.press("refresh").says


def test_many_series_give_a_live_grid_and_the_users_text_stays_text(book):
    wells = {"=1+1": [1, 2, 3, 4, 5], "1-2": [5, 4, 3, 2, 1]}
    rows = [["x", 2001 + at, value] for values in wells.values() for at, value in enumerate(values)]
    book.put("Wells!A1", [["Well", "Year", "Lead"], *rows])
    book.act(f"cells('Wells!A2:A11').setDataArray({tuple((well,) for well in wells for _ in range(5))})")
    book.analyse("Wells!A1:C1048576").put()
    assert [book.number(well) for well in wells] == ["▲ Increasing", "▼ Decreasing"]
    book.put("Wells!C2", [[9], [8], [7], [6]])
    assert book.number("=1+1") == "▼ Decreasing" and book.alert.startswith(CHANGED)
    user = book.press("edit")
    user.click("Live formulas")
    user.put()
    assert (book.number("=1+1"), book.number("1-2"), book.alert) == ("▼ Decreasing", "▼ Decreasing", "")
    book.act("cells('Wells!A11').setString('1-3')")
    assert book.alert.startswith(CHANGED)


@pytest.mark.usefixtures("no_figures")
def test_hidden_rows_are_asked_about(book):
    book.put("B9", [[46_000, 0]])
    book.put("B10", [[46_400, 9]])
    book.act("cells('A9').Rows.setPropertyValue('IsVisible', False)")
    book.calc.do("select", "B3:C10")
    user = book.press("analyse")
    assert "1 of the 7 rows is hidden or filtered out (9). Do they belong to the data?" in user.says
    user.click("Use only the visible rows", "Open")
    user.choose(TREND)
    user.put()
    assert book.number("p-value") == pytest.approx(2 / 720) and "NONPARAM." not in book.formulas
    assert any("because formulas would count the hidden rows" in str(row[0]) for row in book.result)
    book.act("cells('A9').Rows.setPropertyValue('IsVisible', True)")
    assert book.alert.startswith(CHANGED)


@pytest.mark.usefixtures("no_figures")
def test_dates_from_1904_and_a_table_without_headings_stay_live(book):
    book.calc.do("count_from", 1904, 1, 1)
    book.analyse("B4:C8").put()
    book.act("sheets[0].Columns.insertByIndex(0, 1)")
    book.put("D4", [[3]])
    assert book.number("p-value") == P_WITH_A_SWAP
    assert book.press("refresh").is_done and book.alert == "" and "Column D" in book.result[2][0]


@pytest.mark.usefixtures("no_figures")
def test_cells_that_change_while_the_window_is_open_are_shown_first(book):
    user = book.analyse("B3")
    user.click("Your data")
    user.type_cell(0, 1, "99")
    user.click("Back to the result")
    assert user.outcome.result.pvalue == P_OF_FIVE and "Change the cells in your workbook" in user.says
    book.put("C4", [[3]])
    user.click(PUT)
    assert book.sheets == ["Sheet1"] and user.outcome.result.pvalue == P_WITH_A_SWAP
    assert "The cells have changed" in user.says
    user.put()
    assert book.number("p-value") == P_WITH_A_SWAP


@pytest.mark.usefixtures("no_figures")
def test_a_note_of_the_users_on_the_result_is_never_overwritten(book):
    book.analyse("B3").put()
    first = book.sheets[1]
    book.put(f"{first}!K1", [["beside"]])
    assert book.press("refresh").is_done and book.calc.value(f"{first}!K1") == "beside"
    book.put(f"{first}!B6", [["Checked"]])
    user = book.press("refresh", NEW_SHEET)
    assert user.is_done and "B6" in user.questions[0]
    assert book.calc.value(f"{first}!B6") == "Checked" and book.sheets[1:] == [first, f"{first} (2)"]


@pytest.mark.usefixtures("no_figures")
@pytest.mark.parametrize(
    ("mishap", "message"),
    [
        (("act", "document.protect('')"), "The structure of the workbook is protected."),
        (("act", "sheets.removeByName('Sheet1')"), "have been deleted, or their sheet has."),
        (("open",), "The workbook has been closed."),
    ],
)
def test_nothing_is_written_after_a_mishap(book, mishap, message):
    book.put("Other!B3", RISING)
    user = book.analyse("B3")
    book.calc.do(*mishap)
    before = book.calc.do("everything")
    user.click(PUT)
    assert message in user.says and "Nothing was written." in user.says
    assert book.calc.do("everything") == before


@pytest.mark.usefixtures("no_figures")
def test_refresh_says_what_it_lacks(book, tmp_path):
    assert "Go to the sheet with the result" in book.press("refresh").says
    book.analyse("B3").put()
    book.calc.do("save", (tmp_path / "book.ods").as_uri())
    book.act("sheets[1].protect('')")
    assert "The sheet with this result is protected." in book.press("refresh").says
    book.act("sheets[1].unprotect('') or sheets.removeByName('Sheet1')")
    assert "have been deleted" in book.press("edit").says
    book.calc.do("open", (tmp_path / "book.ods").as_uri(), "ReadOnly")
    assert "open for reading only" in book.press("refresh").says


def test_a_nomogram_reading(book):
    book.calc.do("select", "K30")
    book.press("nomograms").put()
    assert (book.number("Sample size"), book.pictures) == (93, 1)  # Wilks, 1941
    assert "TOLERANCE_N(0.95;0.95;2)" in book.formulas
    user = book.press("edit")
    user.window.nomograms.show_nomogram("fraction")
    user.wait()
    user.put()
    assert (book.number("Fraction, estimate"), book.pictures, len(book.sheets)) == (0.2, 1, 2)


@pytest.mark.usefixtures("no_figures")
def test_the_look_of_cells_counts_as_in_a_file(book, relay, tmp_path):
    book.put("A3", [["Well"], ["North"], [None], [None], ["South"]])
    book.act("cells('A4:A6').merge(True) or cells('A7:A8').merge(True)")
    book.calc.do("format", "C4", '"<"0.0')
    book.act("cells('C8').setPropertyValue('CharStrikeout', 1)")
    book.calc.do("select", "A3:A8", "C3:C8")
    check_the_looks(relay.line_after(partial(book.dispatch, "analyse")), tmp_path)


def check_the_looks(line, folder):
    task = Task(line.listen(), folder)
    line.close()
    path, options = task.origin()
    table = read_table(path, replace(options, struck_out="exclude"))
    assert task.selected_names(table) == ["Well", "Lead"] and table.column("Taken").kind == "date"
    assert list(table.column("Well").cells) == ["North"] * 3 + ["South"] * 2
    assert list(table.column("Lead").cells) == ["<1", 2, 4, 7, None]
    request = Request("mann-kendall", {"y": ("Lead",)})
    plan = task.plan_for(table, request, perform(table, request), is_live=True)
    assert "because a formula would read these cells differently" in str(plan) and "NONPARAM_RUN" not in str(plan)


def test_pieces_that_skip_cells_are_refused(book):
    book.calc.do("select", "B3:B8", "C3:C6")
    assert "Select one rectangle" in book.press("analyse").says


def test_a_plan_that_fails_halfway_is_taken_back(book, relay):
    before = book.calc.do("everything")
    line = relay.line_after(partial(book.dispatch, "analyse"))
    line.listen()
    with pytest.raises(InputError, match="Nothing was written"):
        line.offer([["add", "", "New"], ["values", "A1", [["x"]]], ["merge", "nowhere"]])
    line.close()
    assert book.calc.do("everything") == before


def test_standards_from_a_file_stay_with_the_live_result(book, relay, tmp_path):
    book.put("Wells!A1", [["Substance", "Year", "Result"], ["Lead", 2020, 4], ["Lead", 2021, 6], ["Zinc", 2021, 6]])
    book.calc.do("select", "Wells!A1")
    line = relay.line_after(partial(book.dispatch, "analyse"))
    task = Task(line.listen(), tmp_path)
    table, limits = read_table(*task.origin()), (Standard("Lead", 5.0), Standard("Zinc", 50.0))
    request = Request("standards", {"x": ("Result",), "time": ("Year",)}, by=("Substance",), standards=limits)
    assert line.offer(task.plan_for(table, request, perform(table, request), is_live=True)) is None
    line.close()
    assert (book.number("Lead"), book.number("Zinc")) == ("✗ 6", "✓ 6")
    book.put("Wells!C2", [[1], [1], [60]])
    assert (book.number("Lead"), book.number("Zinc")) == ("✓ 1", "✗ 60")


@pytest.mark.parametrize("change", [("C4", [[3], [2]]), ("B9", [[46_000, 9]])])
def test_undo_and_redo_leave_nothing_of_the_other_result(book, change):
    book.analyse("C5").put()
    book.put(*change)
    stale = book.result
    book.press("refresh", *([TAKE_ROWS] if book.alert.startswith("Rows") else []))
    fresh = book.result
    assert stale[1][0] and not fresh[1][0]
    for command, expected in [(".uno:Undo", stale), (".uno:Redo", fresh)] * 2:
        book.calc.do("dispatch", command)
        assert book.result == expected
    book.calc.do("dispatch", ".uno:Undo")
    assert book.press("refresh", *([TAKE_ROWS] if book.alert.startswith("Rows") else [])).is_done
    assert book.result == fresh
