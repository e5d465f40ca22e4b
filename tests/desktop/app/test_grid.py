import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QInputDialog

from desktop.document import editing
from desktop.ui import prompts
from desktop.ui.data.clipboard import split_cells
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import cell_text

pytestmark = pytest.mark.usefixtures("unpainted")


def shown(table):
    return {column.name: [cell_text(cell, column.kind) for cell in column.cells] for column in table.columns}


def drop(window, content):
    keys, offered = Qt.KeyboardModifier.NoModifier, Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
    event = QDropEvent(QPointF(5, 5), offered, content, Qt.MouseButton.LeftButton, keys)
    event.setDropAction(Qt.DropAction.MoveAction)
    window.dropEvent(event)
    return event


def test_typing_fills_an_empty_table_and_is_undone(user):
    user.click("Type it in")
    user.type_cell(0, 0, "1,5")
    user.type_cell(1, 1, "2024-03-31")
    typed = {"Column A": ["1.5", ""], "Column B": ["", "2024-03-31"]}
    assert shown(user.window.document.table) == typed
    user.menu("Undo typing")
    assert shown(user.window.document.table) == {"Column A": ["1.5"]}
    user.menu("Redo typing")
    assert shown(user.window.document.table) == typed


@pytest.mark.parametrize(
    ("text", "system_decimal", "cells"),
    [
        ("1.234\n2,5\n", ".", ["1234", "2.5"]),
        ("1,234\n2.5\n", ",", ["1234", "2.5"]),
        ("1,234\n", ",", ["1.234"]),
        ("1,234\n", ".", ["1,234"]),
        ("03/04/2024\n13/04/2024\n", ".", ["2024-04-03", "2024-04-13"]),
        ("03/04/2024\n", ".", ["03/04/2024"]),
        ("1\n\n3\n", ".", ["1", "", "3"]),
    ],
)
def test_a_pasted_column_is_read_as_a_whole_and_never_guessed(text, system_decimal, cells):
    assert shown(editing.pasted(editing.EMPTY, 0, 0, split_cells(text), system_decimal)) == {"Column A": cells}


def test_copied_columns_paste_back_with_their_headings(user):
    user.paste("a\tb\n1\t2\n3\t4\n")
    grid = user.window.workspace.grid
    grid.selectColumn(1)
    user.menu("Copy")
    assert QApplication.clipboard().text() == "b\n2\n4\n"
    grid.setCurrentIndex(grid.cells.index(0, 2))
    user.window.paste()
    assert shown(grid.table) == {"a": ["1", "3"], "b": ["2", "4"], "b (2)": ["2", "4"]}


def test_a_long_column_is_copied_and_pasted_in_the_background(user):
    user.paste("a\n1\n2\n3\n")
    grid, text = user.window.workspace.grid, "b\n" + "".join(f"{number}\n" for number in range(30_000))
    grid.paste(text, (0, 1))
    assert [job.title for job in user.window.jobs.shown] == ["Pasting"]
    user.wait()
    grid.selectColumn(1)
    user.menu("Copy")
    assert QApplication.clipboard().text() == text


def test_rows_and_columns_are_inserted_deleted_and_swapped(user):
    user.paste("Judge\tX\tY\nAnn\t1\t2\nBob\t3\t4\n")
    grid = user.window.workspace.grid
    user.menu("Insert row")
    assert shown(grid.table)["X"] == ["", "1", "3"]
    grid.selectRow(0)
    user.menu("Delete rows")
    user.menu("Swap rows")
    assert shown(grid.table) == {"Name": ["X", "Y"], "Ann": ["1", "2"], "Bob": ["3", "4"]}
    grid.selectColumn(1)
    user.press(Qt.Key.Key_Delete)
    assert shown(grid.table)["Ann"] == ["", ""]
    user.menu("Delete columns")
    assert list(shown(grid.table)) == ["Name", "Bob"]


def test_an_unreadable_cell_is_marked_and_found(user):
    user.paste("a\tb\n1\t2\n3\tbroken\n5\t6\n7\t8\n")
    grid = user.window.workspace.grid
    assert grid.cells.headerData(1, Qt.Orientation.Horizontal) == "b\nnumbers, 1 unread"
    user.click("Next unreadable cell")
    assert grid.currentIndex().data() == "broken"
    assert "not a number" in grid.currentIndex().data(Qt.ItemDataRole.ToolTipRole)


def test_a_result_follows_a_renamed_column_and_misses_a_deleted_one(user, monkeypatch):
    user.click("Pigeons on three diets", "Show it worked out")
    user.window.workspace.tabs.setCurrentIndex(1)
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Maize", True))
    user.menu("Rename column")
    assert user.outcome.result.data.names == ("Maize", "Diet III")
    user.window.workspace.grid.selectColumn(0)
    user.menu("Delete columns")
    assert '"Maize" is no longer in the data' in user.reads


def test_a_dropped_file_is_opened_and_dropped_cells_are_copied_not_moved(user, tmp_path):
    path = tmp_path / "dropped.csv"
    path.write_text("a,b\n1,2\n3,4\n")
    file, cells = QMimeData(), QMimeData()
    file.setUrls([QUrl.fromLocalFile(path)])
    cells.setText("c\n5\n6\n")
    drop(user.window, file)
    user.wait()
    assert shown(user.window.document.table) == {"a": ["1", "3"], "b": ["2", "4"]}
    assert drop(user.window, cells).dropAction() == Qt.DropAction.CopyAction
    user.wait()
    assert shown(user.window.document.table) == {"c": ["5", "6"]}


def test_of_a_million_rows_only_those_in_view_are_read(user, monkeypatch):
    height = 1_000_000
    user.window.document.start(Table((Column("n", "A", np.arange(height, dtype=float)),), np.arange(height) + 2), None)
    user.click("Data")
    grid, read = user.window.workspace.grid, []
    monkeypatch.setattr("desktop.ui.data.painting.cell_text", lambda cell, _: read.append(cell) or "")
    grid.scrollTo(grid.cells.index(height - 1, 0))
    user.window.setUpdatesEnabled(True)
    grid.grab()
    assert height - 1 in read
    assert len(set(read)) < 100


def in_grid(user):
    return shown(user.window.document.table)


def test_a_table_is_typed_row_by_row_with_its_headings(user):
    user.click("Type it in")
    grid = user.window.workspace.grid
    grid.go_to_start()
    grid.setFocus()
    for line in (("Site", "Before", "After"), ("north", "1", "2"), ("south", "3", "4")):
        for at, text in enumerate(line):
            for key in (*text, Qt.Key.Key_Return if at == 2 else Qt.Key.Key_Tab):
                QTest.keyClick(grid.indexWidget(grid.currentIndex()) or grid, key)
            user.wait()
    assert in_grid(user) == {"Site": ["north", "south"], "Before": ["1", "3"], "After": ["2", "4"]}
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (2, 0)


def test_sorting_finding_and_inserting_can_be_undone(user):
    user.paste("Well\tLead\nb\t3\na\t<2\nc\t\nd\t10\ne\t2\n")
    grid, before = user.window.workspace.grid, in_grid(user)
    grid.setCurrentIndex(grid.cells.index(0, 1))
    user.menu("Sort from high to low")
    assert in_grid(user) == {"Well": list("dbeac"), "Lead": ["10", "3", "2", "<2", ""]}
    user.menu("Find in the data")
    user.type("Find in the data", "A")
    user.click("Find next")
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (3, 0)
    user.menu("Insert rows")
    user.menu("Insert columns")
    assert list(in_grid(user).items())[:2] == [("Column C", [""] * 6), ("Well", ["d", "b", "e", "", "a", "c"])]
    for _ in range(3):
        user.menu("Undo")
    assert in_grid(user) == before


def test_a_sort_asks_before_it_changes_a_trend_in_the_rows(user, unpainted, monkeypatch):
    asked = []
    monkeypatch.setattr(prompts, "ask", lambda _, title, *__: asked.append(title))
    user.paste("Level\n3\n1\n2\n5\n4\n")
    user.ask("Mann-Kendall trend test")
    user.click("Show the result", "Data")
    user.window.workspace.grid.go_to_start()
    user.menu("Sort from low to high")
    assert (asked, in_grid(user)["Level"]) == (["Sorting will change a result."], list("31254"))


def test_a_role_and_serial_dates_can_be_set(user, unpainted):
    user.paste("When\tLevel\n45000\t3\n45400\t1\n45200\t2\n")
    user.window.workspace.grid.go_to_start()
    user.menu("Dates, as serial numbers")
    assert in_grid(user)["When"][0] == "2023-03-15"
    user.ask("Mann-Kendall trend test")
    user.click("Show the result")
    assert "per year" in user.outcome.sentence
