"""The built add-in's VBA, run in pyOpenVBA against xlwings' real CallUDF."""

import datetime
import re

import pytest
from openpyxl import load_workbook
from pyopenvba.interpreter._values import VBAErrorValue

from excel_addin.entries import entries
from excel_addin.example_calls import TOLERANCE, WITH_EXAMPLES, as_typed, checked_entry, example_arguments
from nonparam_core import __version__
from tests.addin.simulated_excel import Button, SimulatedExcel

NA, NUM, VALUE = map(VBAErrorValue, (2042, 2036, 2015))
PAIRS = [["x", "y"], [1, 2], [2, 1], [3, 4], [4, 3], [5, 5]]  # tau is (8 - 2) / 10
WHOLE = 'Range("A:A"), Range("B:B")'


@pytest.fixture
def excel(modules, server):
    simulated = SimulatedExcel(modules, server)
    simulated.put(PAIRS)
    return simulated


@pytest.fixture(scope="module")
def blank_excel(modules, server):
    return SimulatedExcel(modules, server)


@pytest.mark.parametrize("function", WITH_EXAMPLES.values(), ids=WITH_EXAMPLES)
def test_every_wrapper_gives_its_examples_value(blank_excel, function):
    blank_excel.execute("ActiveSheet.UsedRange.ClearContents")
    texts, left = [], 1
    for value in example_arguments(function):
        if isinstance(value, list):
            blank_excel.put(value, left=left)
            texts.append(f"Cells(1, {left}).Resize({len(value)}, {len(value[0])})")
            left += len(value[0])
        else:
            texts.append(as_typed(value))
    answer = blank_excel.evaluate(f"{function.name}({', '.join(texts)})")
    assert checked_entry(function, answer) == (
        function.expected
        if isinstance(function.expected, str)
        else pytest.approx(function.expected, rel=TOLERANCE, abs=0)
    )


def test_version(excel):
    assert excel.evaluate("NONPARAM_VERSION()") == __version__


def test_whole_columns_are_trimmed_and_follow_an_appended_row(excel):
    assert excel.evaluate(f"KENDALL_TAU({WHOLE})") == pytest.approx(0.6)
    assert [len(packed[1]) for packed in excel.windows.sent[-1][:2]] == [6, 6]
    excel.put([[6, 6]], top=7)
    assert excel.evaluate(f"KENDALL_TAU({WHOLE})") == pytest.approx((13 - 2) / 15)


def test_columns_of_two_sheets_stay_aligned(excel):
    excel.execute('Worksheets.Add(, Worksheets(1)).Range("C3:C9").Formula = "=-ROW()"')
    both = 'Worksheets(1).Range("B:B"), Worksheets(2).Range("C:C")'
    # Rows 3 to 6 are shared: 1, 4, 3, 5 against a fall.
    assert excel.evaluate(f"KENDALL_TAU({both})") == pytest.approx((1 - 5) / 6)


def test_each_series_of_whole_columns_from_two_sheets(excel):
    excel.put([["Well"], ["a"], ["b"], ["a"], ["b"], ["a"], ["b"]], left=4)
    excel.execute('Worksheets.Add(, Worksheets(1)).Range("C2:C6").Formula = "=ROW()"')
    excel.execute('Worksheets(2).Range("C1").Value = "Lead"')
    answer = excel.evaluate('NONPARAM_BY("MEDIAN_CI", Worksheets(1).Range("D:D"), Worksheets(2).Range("C:C"), 0.5)')
    assert {row[0]: row[1] for row in answer[1:]} == {"a": 4, "b": 4}


def test_a_mismatch_is_caught_although_trimming_hides_it(excel):
    assert excel.evaluate('KENDALL_TAU(Range("A:A"), Range("B1:B50000"))') == NA


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (f'KENDALL_P({WHOLE}, "sideways")', VALUE),
        (f"KENDALL_P({WHOLE}, CVErr(2042))", VALUE),
        ('KENDALL_TAU(Range("A2:A3,A5:A6"), Range("B2:B3"))', VALUE),
        ('KENDALL_TAU(Range("A:A"), Range("K:K"))', VALUE),
        ('KENDALL_TAU(Range("A2:A4"), Array(7, 7, 7))', NUM),
        ('KENDALL_TAU(Range("A2:A4"), Range("B2"))', NA),
    ],
)
def test_errors_are_real(excel, call, error):
    assert excel.evaluate(call) == error


def test_an_error_cell_in_a_range(excel):
    excel.execute('Range("A7").Formula = "=1/0"')
    assert excel.evaluate(f"WILCOXON_P({WHOLE})") == VALUE


def test_a_blank_cell_and_a_skipped_argument_mean_the_default(excel):
    assert excel.evaluate('TOLERANCE_N(0.95, 0.95, Range("K1"))') == 93
    assert excel.evaluate(f'KENDALL_P({WHOLE}, , "exact")') == pytest.approx(28 / 120)  # Kendall's table, n = 5, S = 6


@pytest.mark.parametrize(
    ("answer", "shown"),
    [("#NUM!", NUM), ([1.0, "#N/A"], [1, NA]), ([["a", "#N/A"], ["#N/A ", 2.0]], [["a", NA], ["#N/A ", 2]])],
)
def test_errors_are_real_in_answers_of_every_shape(excel, monkeypatch, answer, shown):
    monkeypatch.setattr(excel.windows.server, "call", lambda *_, **__: answer)
    assert excel.evaluate("NONPARAM_VERSION()") == shown


def test_one_fixed_command_starts_the_server(excel):
    excel.evaluate(f"KENDALL_TAU({WHOLE})")
    excel.add_workbook()
    excel.evaluate("NONPARAM_VERSION()")
    assert excel.windows.loaded == [r"C:\A b\xlwings64-0.37.8.dll"]
    command = r'"C:\A b\pythonw.exe" -I -m excel_addin.excel.serve $(CLSID)'
    assert excel.windows.activated == [(command, 1)] * 2


def why(excel, monkeypatch, formula):
    """pyOpenVBA's formulas cannot call VBA, so the cell gets a stand-in, and Evaluate calls the wrapper."""
    excel.execute('Range("F1").Formula = "=NA()"')
    as_vba = re.sub(r"[A-Z]\d*:[A-Z]\d*", r'Range("\g<0>")', formula)
    evaluate = excel.workbook.vba_get("ActiveSheet").vba_member("Evaluate")
    monkeypatch.setattr(evaluate, "getter", lambda _, text: text == "=NA()" and excel.evaluate(as_vba))
    return excel.evaluate('NONPARAM_WHY(Range("F1"))')


def test_why_tries_the_cells_formula_again_and_names_the_sheets_row(excel, monkeypatch):
    excel.put([["oops"]], top=4)
    excel.evaluate("TOLERANCE_N(95, 0.95)")  # a later failure elsewhere
    assert why(excel, monkeypatch, "KENDALL_TAU(A2:A6, B2:B6)").startswith('Row 4 of x: "oops"')
    assert "must lie between" in why(excel, monkeypatch, "TOLERANCE_N(TOLERANCE_N(95, 0.95), 0.95)")
    assert why(excel, monkeypatch, "1").startswith("No Nonparam function failed")
    assert excel.evaluate('NONPARAM_WHY(Range("A2"))') == "That cell holds no error."
    assert "not 96" in excel.evaluate("NONPARAM_WHY(TOLERANCE_N(96, 0.95))")


def test_a_server_that_does_not_start_is_tried_once_and_explained(excel, monkeypatch):
    excel.windows.refuses = True
    assert [excel.evaluate("TOLERANCE_N(0.95, 0.95)") for _ in range(3)] == [VALUE] * 3
    assert len(excel.windows.activated) == 1
    assert re.search("Check installation.*Access is denied", why(excel, monkeypatch, "TOLERANCE_N(0.95, 0.95)"))


def test_without_settings_nothing_is_loaded(excel, monkeypatch):
    excel.windows.settings.clear()
    assert "Run its installer" in why(excel, monkeypatch, "NONPARAM_VERSION()")
    assert excel.windows.loaded == excel.windows.activated == []


def test_ribbon_buttons_start_the_app_and_the_doctor(excel):
    for tag in ("functions", "doctor"):
        excel.run("NonparamButton", Button(tag))
    assert excel.windows.started == [
        r'"C:\A b\pythonw.exe" -I -m desktop --page functions',
        r'"C:\A b\python.exe" -I -m excel_addin doctor --host excel --wait',
    ]


def test_the_add_in_of_version_1_1_can_still_hand_over_its_selection(server):
    day = datetime.datetime(2024, 3, 1)
    as_shown, as_stored = (("x",), (day,), (0.1235,)), (("x",), (45352.0,), (0.123456789,))
    path = server.call("save_selection", "Data", ((1, 2, as_shown, as_stored),), module="excel_addin.excel.handover")
    assert list(load_workbook(path)["Data"].values) == [(None, "x"), (None, day), (None, 0.123456789)]


def test_a_formula_that_cannot_be_tried_again_gets_the_latest_reason(excel):
    excel.evaluate('KENDALL_TAU(Range("A2:A4"), Range("B2"))')
    excel.execute('Range("F1").Formula = "=IF(1,NA(),""[@Lead]"")"')
    assert "The latest #N/A came from KENDALL_TAU" in excel.evaluate('NONPARAM_WHY(Range("F1"))')


def test_the_wizard_gets_help_for_every_function_and_argument(excel, modules):
    recorder = "Sub Record(Macro, Category, Description, Optional ArgumentDescriptions)\n{}\nEnd Sub"
    body = """If IsMissing(ArgumentDescriptions) Then ArgumentDescriptions = Array()
    Windows.Start Join(Array(Macro, Category, Description, Join(ArgumentDescriptions, vbTab)), vbLf)"""
    excel.add_module(recorder.format(body), name="Recorder")
    excel.add_module(modules["NonparamHelp"].replace("Application.MacroOptions", "Record"), name="NonparamHelp")
    excel.run("DescribeFunctions")
    for entry, record in zip(entries(), excel.windows.started, strict=True):
        name, category, summary, arguments = record.split("\n")
        texts = arguments.split("\t") if arguments else []
        assert (name, category, len(texts)) == (f"'Nonparam.xlam'!{entry.name}", "Nonparam", len(entry.arguments))
        assert entry.summary.startswith(summary.removesuffix("..."))
        assert all(0 < len(text) <= 255 for text in (summary, *texts))
        for argument, text in zip(entry.arguments, texts, strict=True):
            assert all(f'"{choice}"' in text for choice in argument.choices)
