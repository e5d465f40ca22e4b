"""Analyse, Edit and Refresh through the built add-in's VBA, in its interpreter, and xlwings' own CallUDF.

The interpreter's cells cannot call the add-in, so live formulas are only read here. Calc computes the same ones.
"""

from functools import partial
from pathlib import Path

import pytest

from desktop.ui.compact import PUT, TAKE_ROWS
from tests.addin.simulated_excel import Button, SimulatedExcel
from tests.addin.test_results_in_calc import P_OF_FIVE, P_OF_SIX_WITH_A_SWAP, RISING, TREND, check_the_looks


@pytest.fixture
def excel(modules, server, relay):
    server.use_window(relay.command())
    simulated = SimulatedExcel(modules, server)
    simulated.put(RISING, top=3, left=2)
    simulated.execute('Range("B4:B9").NumberFormat = "yyyy-mm-dd": Range("C5").Select: ActiveSheet.Name = "It\'s"')
    return simulated


@pytest.fixture
def press(excel, at_window, qtbot):
    def pressed(command, *answers):
        qtbot.waitUntil(lambda: excel.pass_a_second() or not excel.windows.due)
        return at_window(partial(excel.run, "NonparamButton", Button(command)), *answers, meanwhile=excel.pass_a_second)

    return pressed


def test_the_whole_way(excel, press):
    user = press("analyse")
    excel.run("NonparamButton", Button("edit"))
    assert "still open" in str(excel.dialogs.pop())
    user.choose(TREND)
    user.put()
    formula = excel.evaluate('Worksheets(2).Range("B8").FormulaArray')
    assert formula == '=NONPARAM_RUN(Nonparam_table,Nonparam_request,"numbers")'
    assert excel.evaluate('Worksheets(2).Names("Nonparam_table").RefersTo') == "='It''s'!$B$3:$C$8"
    own = 'Worksheets(2).Range("Nonparam_table"), Worksheets(2).Range("Nonparam_request")'
    assert excel.evaluate(f'NONPARAM_RUN({own}, "numbers")')[1][:2] == ["p-value", P_OF_FIVE]
    assert excel.evaluate('Worksheets(2).Range("A1").Font.Color') == excel.evaluate("RGB(0, 90, 142)")
    ((path, picture),) = excel.windows.pictures.items()
    assert picture.startswith(b"\x89PNG") and not Path(path).exists()

    excel.execute('Worksheets(1).Range("C4").Value = 3')
    excel.execute('Worksheets(1).Range("B9:C9").Value2 = Array(46000, 9)')
    user = press("edit", TAKE_ROWS)
    user.click("Live formulas")
    user.put()
    assert excel.evaluate('Worksheets(2).Range("B8").Value2') == P_OF_SIX_WITH_A_SWAP
    assert excel.evaluate("Array(Worksheets.Count, Worksheets(2).Shapes.Count)") == [2, 1]
    assert press("refresh").is_done and not excel.dialogs


def test_text_stays_text_and_hidden_rows_are_asked_about(excel, press, no_figures):
    excel.execute('Range("E1:F1").Value2 = Array("\'=1+1", "\'1-2"): Range("E2:F6").Formula = "=ROW()*COLUMN()^3"')
    excel.execute('Rows(2).Hidden = True: Range("E1:E6,F1:F6").Select')
    user = press("analyse")
    assert "1 of the 5 rows is hidden or filtered out (2)." in user.says
    user.click("Use only the visible rows", "Open")
    user.choose("Describe my data")
    user.put()
    assert {"=1+1", "1-2"} <= {row[0] for row in excel.evaluate("Worksheets(2).UsedRange.Value2")}


@pytest.mark.parametrize(
    ("mishap", "message"),
    [
        ("ActiveWorkbook.Protect , True", "The structure of the workbook is protected."),
        ("Application.DisplayAlerts = False: Worksheets(1).Delete", "have been deleted, or their sheet has."),
        ("Workbooks.Add: Workbooks(1).Close False", "The workbook has been closed."),
    ],
)
def test_nothing_is_written_after_a_mishap(excel, press, no_figures, mishap, message):
    excel.execute("Worksheets.Add , Worksheets(1): Worksheets(1).Activate")
    user = press("analyse")
    user.choose(TREND)
    excel.execute(mishap)
    count = excel.evaluate("Worksheets.Count")
    user.click(PUT)
    assert message in user.says and excel.evaluate("Worksheets.Count") == count
    excel.run("StopPolling")
    assert not excel.windows.due


def test_a_window_that_does_not_start_is_reported(excel, server, qtbot):
    server.use_window(["false"])
    excel.run("NonparamButton", Button("analyse"))
    qtbot.waitUntil(lambda: excel.pass_a_second() or not excel.windows.due)
    assert "window did not open" in str(excel.dialogs)


@pytest.mark.usefixtures("no_figures")
def test_the_look_of_cells_counts_as_in_a_file(excel, relay, tmp_path):
    excel.put([["Well"], ["North"], [None], [None], ["South"]], top=3)
    excel.execute('Range("A4:A6").Merge: Range("A7:A8").Merge: Range("C4").NumberFormat = """<""0.0"')
    excel.execute('Range("C8").Font.Strikethrough = True: Range("A3:A8,C3:C8").Select')
    check_the_looks(relay.line_after(partial(excel.run, "NonparamButton", Button("analyse"))), tmp_path)
