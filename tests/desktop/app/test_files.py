import zipfile

import openpyxl
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QMessageBox

from desktop.document import editing
from desktop.reports.workbook import open_report, write_report
from desktop.ui import prompts
from desktop.ui.app import open_window
from desktop.ui.data.clipboard import pasted_text
from tests.desktop.app.user import User
from tests.desktop.files.support import save_book

pytestmark = pytest.mark.usefixtures("unpainted")


def cells(user, name):
    return list(user.window.document.table.column(name).cells)


def hide_row_3(sheet):
    sheet.row_dimensions[3].hidden = True


def answer_next(user, text):
    """Press a button of the question that is about to block the test."""

    def press():
        (box,) = [one for one in user.window.findChildren(QMessageBox) if one.isVisible()]
        next(one for one in box.buttons() if one.text().replace("&", "") == text).click()

    QTimer.singleShot(0, press)


def test_an_ambiguous_file_opens_only_after_an_answer_that_the_preview_follows(user, tmp_path):
    path = tmp_path / "dates.csv"
    path.write_text("Day,Flow\n01/02/2024,5\n03/04/2024,6\n05/06/2024,8\n")
    user.open(path)
    assert not user.find("Open", QAbstractButton).isEnabled()
    user.click("Month first: 2024-01-02")
    assert user.find("Preview").model().index(1, 0).data() == "2024-03-04"
    user.click("Open")
    assert cells(user, "Day")[0] == 45293  # Excel's number for 2 January 2024


def test_the_sheet_is_chosen(user, tmp_path):
    user.open(save_book(tmp_path / "two.xlsx", North=[["a"], [1], [2], [3]], South=[["b"], [4], [5], [6]]))
    user.pick("This file holds several tables. Which one?", "South")
    user.click("Open")
    assert cells(user, "b") == [4, 5, 6]


def test_the_file_in_an_archive_is_chosen(user, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "wells.zip", "w") as archive:
        archive.writestr("north.csv", "a\n1\n2\n4\n")
        archive.writestr("south.csv", "b\n4\n5\n7\n")
    user.open(path)
    user.click("south.csv", "Open")
    assert cells(user, "b") == [4, 5, 7]


@pytest.mark.parametrize(("choice", "kept"), [("include", [1, 2, 3, 4]), ("exclude", [1, 3, 4])])
def test_the_user_decides_about_hidden_rows(user, tmp_path, choice, kept):
    user.open(save_book(tmp_path / "hidden.xlsx", hide_row_3, Data=[["a"], [1], [2], [3], [4]]))
    assert "hidden" in user.reads
    user.click({"include": "Use all rows", "exclude": "Use only the visible rows"}[choice], "Open")
    assert cells(user, "a") == kept


def test_a_missing_code_is_declared_afterwards(user):
    user.paste("a\n1\n-999\n3\n5\n")
    user.click("How it was read…")
    user.type("Codes that mean missing", "-999")
    user.click("Open")
    user.click("New analysis", "What is typical, and is it on target?", "Their median or a percentile, with a margin")
    user.click("+ More options")
    user.type("Confidence", "50%")
    user.click("Show the result")
    assert list(user.outcome.result.data.values[0]) == [1, 3, 5]


@pytest.mark.parametrize("content", [None, b"", b"PK\x03\x04 and then nothing of use"])
def test_a_bad_file_gets_one_message_and_the_data_stay(user, tmp_path, content):
    user.click("Pigeons on three diets")
    path = tmp_path / "bad.xlsx"
    if content is not None:
        path.write_bytes(content)
    user.open(path)
    assert "bad.xlsx" in user.front.text()
    assert not user.front.detailedText()
    assert cells(user, "Diet I")[0] == 1.42


def test_closing_with_unsaved_work_asks(user, tmp_path, file_picker):
    user.click("Pigeons on three diets", "Show it worked out")
    answer_next(user, "Cancel")
    assert not user.window.close()
    path = file_picker(tmp_path / "kept.xlsx")
    answer_next(user, "Save")
    assert not user.window.close()
    user.click("Choose where to save…")
    assert path.exists()
    assert not user.window.isVisible()


def test_saving_again_asks_nothing_but_a_reopened_report_is_not_replaced_unasked(user, tmp_path, file_picker):
    path = file_picker(tmp_path / "report.xlsx")
    user.click("Pigeons on three diets", "Show it worked out", "Save report", "Choose where to save…")
    user.pick("Direction", "Lower")
    user.click("Save report")
    user.open(path)
    assert user.outcome.result.alternative == "less"
    user.click("Save report")
    assert "Save a report" in user.reads


def test_a_report_never_replaces_its_source(user, tmp_path, file_picker):
    path = file_picker(save_book(tmp_path / "source.xlsx", Data=[["a"], [1], [2], [3]]))
    before = path.read_bytes()
    user.click("Open a file", "Save report", "Choose where to save…")
    assert "original data" in user.reads
    assert path.read_bytes() == before


def test_a_save_that_fails_leaves_the_work_unsaved(user, tmp_path, file_picker):
    file_picker(tmp_path / "no such folder" / "report.xlsx")
    user.click("Pigeons on three diets", "Show it worked out", "Save report", "Choose where to save…")
    assert "report.xlsx" in user.front.text()
    assert user.window.isWindowModified()


@pytest.mark.parametrize("live", [False, True])
def test_live_formulas_are_an_option(user, tmp_path, file_picker, live):
    path = file_picker(tmp_path / "report.xlsx")
    user.click("Pigeons on three diets", "Show it worked out", "Save report")
    user.click(*["Add live formulas beside the stored numbers"] * live, "Choose where to save…")
    kinds = {cell.data_type for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row}
    assert ("f" in kinds) == live


def test_a_spreadsheet_selection_opens_in_the_wizard_as_one_table(qtbot, tmp_path):
    rows = [["a", None, "b"], [1, None, 4], [2, None, 5], [3, None, 6]]
    user = User(open_window(save_book(tmp_path / "Selection.xlsx", Data=rows), "wizard"))
    qtbot.addWidget(user.window)
    user.wait()
    assert "What do you want to know?" in user.reads
    assert (cells(user, "a"), cells(user, "b")) == ([1, 2, 3], [4, 5, 6])
    assert prompts.recent_files() == []


@pytest.mark.parametrize(
    ("answer", "files"), [("Save, and keep the old file beside it", 2), ("Replace it", 1), (None, 0)]
)
def test_saving_over_another_workbook_asks(user, tmp_path, file_picker, monkeypatch, answer, files):
    path = file_picker(save_book(tmp_path / "budget.xlsx", Budget=[[1]]))
    monkeypatch.setattr(prompts, "ask", lambda *_: answer)
    user.click("Pigeons on three diets", "Save report", "Choose where to save…")
    assert ("Budget" in openpyxl.load_workbook(path).sheetnames) == (answer is None)
    assert len(list(tmp_path.glob("budget*"))) == max(files, 1)


@pytest.mark.parametrize(("answer", "name"), [("Discard edits", "a"), (None, "Zinc")])
def test_reading_again_asks_before_it_drops_edits(user, monkeypatch, answer, name):
    user.paste("a\n1\n2\n3\n")
    user.window.document.rename_column(0, "Zinc")
    monkeypatch.setattr(prompts, "ask", lambda *_: answer)
    user.click("How it was read…", "Open")
    assert user.window.document.table.columns[0].name == name


def test_title_and_author_survive_saving_and_opening(user, tmp_path, file_picker):
    path, about = file_picker(tmp_path / "report.xlsx"), {"title": "Wells", "author": "The laboratory"}
    user.paste("a\n1\n2\n3\n")
    user.window.document.start(user.window.document.table, None, about=about)
    user.click("Save report", "Choose where to save…")
    user.window.files.new()
    user.open(path)
    assert user.window.document.state.about == about


def test_another_table_is_read_beside_the_open_work(user, tmp_path, file_picker):
    file_picker(save_book(tmp_path / "newer.xlsx", Data=[["b"], [4], [5], [6]]))
    user.paste("a\n1\n2\n3\n")
    taken = []
    user.window.files.choose_table(lambda table, _: taken.append(list(table.column("b").cells)))
    user.wait()
    assert (taken, cells(user, "a")) == ([[4, 5, 6]], [1, 2, 3])


@pytest.mark.parametrize(("answer", "files"), [("Save, and keep the old file beside it", 2), (None, 1)])
def test_a_report_that_another_window_saved_is_not_replaced_unasked(
    user, tmp_path, file_picker, monkeypatch, answer, files
):
    path, asked = file_picker(tmp_path / "report.xlsx"), []
    user.click("Pigeons on three diets", "Save report", "Choose where to save…")
    user.open(path)
    write_report(path, open_report(path).table, [], about={"title": "The other window's work"})
    monkeypatch.setattr(prompts, "ask", lambda _, title, *__: asked.append(title) or answer)
    user.click("Save report", "Choose where to save…")
    assert asked == ["report.xlsx has changed since you opened or saved it here."]
    titles = [open_report(one).about.get("title") for one in tmp_path.glob("report*")]
    assert (len(titles), titles.count("The other window's work")) == (files, 1)


def test_a_save_that_a_half_typed_cell_stops_says_that_nothing_was_saved(user, tmp_path, file_picker):
    path = file_picker(tmp_path / "report.xlsx")
    user.click("Pigeons on three diets", "Show it worked out", "Save report", "Choose where to save…")
    before, document = path.read_bytes(), user.window.document
    document.set_table("typing", editing.typed(document.table, 2, 0, "1.2.x"))
    user.window.save()
    user.wait()
    assert user.front.text().startswith("report.xlsx was not saved: ")
    assert "1.2.x" in user.front.text()
    assert (path.read_bytes(), user.window.isWindowModified()) == (before, True)


def test_a_copied_label_stays_text_for_others_and_comes_back_as_typed(user):
    user.paste("Line\tSize\n=2+3\t1\n+/+\t2\n")
    user.window.workspace.grid.selectAll()
    user.window.workspace.grid.copy()
    assert QApplication.clipboard().text() == "Line\tSize\n'=2+3\t1\n+/+\t2\n"
    assert pasted_text() == "Line\tSize\n=2+3\t1\n+/+\t2\n"


def test_a_result_is_copied_as_a_formatted_table_rounded_as_shown(user):
    user.click("Pigeons on three diets", "Show it worked out", "Copy the numbers")
    content = QApplication.clipboard().mimeData()
    assert content.text().splitlines()[1] == "p-value\t0.0403\texact"  # 11 / 273
    assert content.html().count("<tr>") == len(content.text().splitlines())
    assert ">0.0403</td>" in content.html()
