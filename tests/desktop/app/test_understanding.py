"""What was understood, the ledger and newer data, at the window. All data are invented."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from desktop.ui import prompts
from nonparam_core import catalog
from nonparam_core.requests.request import Request
from tests.desktop.document.test_understanding import CHICKS, LAB

pytestmark = pytest.mark.usefixtures("unpainted")


def paste(user, text):
    user.paste(text.replace(" / ", "\n"))


def choose(user, topic, text):
    menu = user.find(topic).menu()
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text().startswith(text)).trigger()
    user.wait()


def test_a_line_is_corrected_and_shows_its_rows(user):
    paste(user, LAB)
    assert user.front is user.window and user.window.workspace.grid.height() > 450
    assert user.find("Set aside").accessibleDescription() == "1 field blank"
    choose(user, "Set aside", "Show 1 row")
    assert user.find("Some rows").table.rows.tolist() == [15]
    choose(user, "Set aside", "Type")
    assert user.find("Set aside").accessibleDescription() == "nothing"
    assert user.window.grid_in_view
    user.menu("Undo correction")
    assert user.find("Set aside").accessibleDescription() == "1 field blank"


def test_a_row_of_totals_is_put_back(user):
    paste(user, "Item;A;B / a;1;2 / b;3;5 / c;9;1 / Total;13;8")
    choose(user, "Set aside", "Put the totals")
    assert list(user.window.document.table.column("A").cells) == [1, 3, 9, 13]


def test_the_ledger_leads_to_a_cell_by_the_keyboard(user):
    paste(user, LAB)
    user.window.show_item(user.window.document.add(Request("quantile", {"x": ("Result",)})))
    user.wait()
    ledger = user.find("Ledger")
    assert ledger.accessibleDescription().startswith("12 of 14 values used: 2 are non-detects.")
    ledger.setFocus()
    user.press(Qt.Key.Key_Tab)
    user.press(Qt.Key.Key_Return)
    assert user.find("Some rows").table.rows.tolist() == [2, 8]
    user.press(Qt.Key.Key_Down)
    user.press(Qt.Key.Key_Return)
    cell = user.window.workspace.grid.currentIndex()
    assert user.window.grid_in_view and (cell.row(), cell.data()) == (6, "11.5")
    user.click("Copy as formula")
    assert QApplication.clipboard().text() == '=NONPARAM_RUN(A1:G15,"quantile --x Result")'


def test_repeated_subjects_are_asked_about_once(user):
    paste(user, CHICKS)
    user.ask(catalog.find("wilcoxon").title)
    user.click("Show the result")
    user.find("The rows are independent")
    user.click("Take one median for each Chick")
    user.ask(catalog.find("kruskal").title)
    user.click("Show the result")
    assert user.outcome.result.pvalue == pytest.approx(2 / 70)
    user.pick("One median for each subject in", "Use every row")
    user.find("The rows are independent")


def test_newer_data_are_read_from_the_same_sheet_with_the_same_codes(user, tmp_path, file_picker, monkeypatch):
    def workbook(name, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, values in sheets.items():
            sheet = book.create_sheet(title)
            for row in [("Year", "Level"), *enumerate(values, 2001)]:
                sheet.append(row)
        book.save(file_picker(tmp_path / name))

    rising, falling = [1.5, 2.5, 3.5, 4.5, 5.5, 6.5], [9.5, 8.5, 777, 6.5, 5.5, 4.5]
    workbook("first.xlsx", North=rising, South=falling)
    user.click("Open a file")
    user.pick("This file holds several tables. Which one?", "South")
    user.type("Codes that mean missing", "777")
    user.click("Open")
    user.ask(catalog.find("mann-kendall").title)
    user.click("Show the result")
    workbook("second.xlsx", North=rising, South=[*falling, 3.5])
    user.menu("Use newer data")
    assert (user.outcome.result.statistic, user.outcome.warnings) == (-15, [])
    workbook("third.xlsx", East=rising, West=falling)
    monkeypatch.setattr(prompts, "ask", lambda *asked: asked[-1])
    user.menu("Use newer data")
    assert (user.window.document.table.sheet, user.outcome.result.statistic) == ("West", -10)
    workbook("fourth.xlsx", Levels=rising)
    user.menu("Use newer data")
    assert any('"West"' in check.text and check.text in user.reads for check in user.outcome.warnings)
    user.menu("Undo")
    assert user.window.document.source.content.name == "third.xlsx"
