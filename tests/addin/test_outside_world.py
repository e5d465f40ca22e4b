"""Where Excel, Windows and xlwings ask for care, each by its own documents."""

import atexit
import datetime
import io
import re
import sys
import time
import zipfile
from importlib import metadata
from types import SimpleNamespace

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from desktop.cli import main
from desktop.files.reading import read_table
from desktop.files.seals import is_untouched, seal_of_archive
from desktop.reports.formulas import formula_to_copy
from desktop.reports.sheets.cells import storable
from desktop.reports.workbook import write_report
from desktop.ui import prompts, recovery
from excel_addin import calls, escape, udfs
from excel_addin.excel import serve
from excel_addin.incoming import SHIFT_TAG
from nonparam_core.cancelling import checkpoint
from nonparam_core.cells.table import from_columns
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request
from nonparam_core.tables.filters import Filter
from tests.addin.simulated_excel import SimulatedExcel

# Both months rise in each of three years, so S = 3 + 3 and p = 2 / (3! 3!). March lies far below February.
DAYS = [datetime.date(year, month, day) for year, day in ((2015, 1), (2016, 15), (2017, 1)) for month in (2, 3)]
VALUES = [11.0, 1.0, 12.0, 2.0, 13.0, 3.0]
TABLE = [["Date", "Y", "Well"], *([float((d - datetime.date(1904, 1, 1)).days), y, "A"] for d, y in zip(DAYS, VALUES))]  # noqa: B905
SEASONAL_P = pytest.approx(2 / 36)
RUN = "mann-kendall --y Y --time Date --seasons month"


def from_1904(*columns):
    return SHIFT_TAG, 1462, [[row[at] for at in columns] for row in TABLE]


def test_dates_from_1904_in_excel(modules, server):
    excel = SimulatedExcel(modules, server)
    excel.put(TABLE)
    plain = 'Range("B:B"), Range("A:A"), , , "month"'
    assert excel.evaluate(f"MANN_KENDALL_P({plain})") != SEASONAL_P
    excel.count_from_1904()
    assert excel.evaluate(f"MANN_KENDALL_P({plain})") == SEASONAL_P
    assert excel.evaluate(f'NONPARAM_BY("MANN_KENDALL_P", Range("C:C"), {plain})')[1][1] == SEASONAL_P
    assert excel.evaluate(f'NONPARAM_RUN(Range("A:C"), "{RUN}", "numbers")')[1][1] == SEASONAL_P
    assert excel.evaluate('MANN_KENDALL_P(Range("B1:B7").Value2, Range("A1:A7").Value2, , , "month")') == SEASONAL_P


def test_dates_from_1904_in_calc(calc):
    calc.do("count_from", 1904, 1, 1)
    calc.do("put", "A1", TABLE)
    assert calc.evaluate('=MANN_KENDALL_P(B1:B7;A1:A7;;;"month")') == SEASONAL_P
    assert calc.evaluate('=INDEX(NONPARAM_BY("MANN_KENDALL_P";C1:C7;B1:B7;A1:A7;;;"month");2;2)') == SEASONAL_P
    assert calc.evaluate(f'=INDEX(NONPARAM_RUN(A1:C7;"{RUN}";"numbers");2;2)') == SEASONAL_P


def test_written_dates_meet_those_from_1904_and_results_stay_in_the_workbooks_own_days():
    mixed = from_1904(0)
    mixed[2][3] = ["2016-02-15"]
    assert udfs.MANN_KENDALL_P(from_1904(1), mixed, seasons="month") == SEASONAL_P
    assert udfs.MEDIAN_CI(mixed, 0.5)[0][0] == (TABLE[3][0] + TABLE[4][0]) / 2
    years = [[float(day.year)] for day in DAYS]
    sites = [[f"Site {day.month}"] for day in DAYS]
    together = udfs.REGIONAL_KENDALL_P([[y] for y in VALUES], (SHIFT_TAG, 1462, years), sites)
    assert together == pytest.approx(2 / 6), "years are no days; two of their six orders are this steady"
    ledger = udfs.NONPARAM_RUN(from_1904(0, 1), "quantile --x Y --where Date>=2016-03-01", "ledger")
    assert ledger.startswith("3 of 6")


def test_a_copied_formula_holds_no_number_for_a_date_from_1904(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in [["Date", "Y"], *zip(DAYS, VALUES, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "mac.xlsx")
    table = read_table(tmp_path / "mac.xlsx")
    request = Request("quantile", {"x": ("Y",)}, filters=(Filter("Date", ">=", ("2016-01-01",)),))
    assert "Date>=2016-01-01" in formula_to_copy(table, request, perform(table, request))


def test_escape_stops_a_long_formula_and_those_that_wait_but_leaves_no_answer_behind(monkeypatch):
    def endless(*_):
        for _ in range(1000):
            time.sleep(0.01)
            checkpoint()

    with monkeypatch.context() as pressing:
        pressing.setattr(escape, "_stopped_at", float("-inf"))
        pressing.setattr(escape, "_STAYS_STOPPED", 60)
        pressing.setattr(escape, "is_pressed", lambda: True)
        pressing.setattr(calls, "read_arguments", endless)
        stopped = calls.call_from_a_sheet("TOLERANCE_N", [0.95, 0.95])
        pressing.setattr(escape, "is_pressed", lambda: False)
        assert stopped == calls.call_from_a_sheet("TOLERANCE_N", [0.9, 0.95]) == "#N/A" and "Esc" in stopped.reason
    assert calls.call_from_a_sheet("TOLERANCE_N", [0.95, 0.95]) == 93


def test_a_repeated_call_is_computed_once_and_a_changed_one_again(monkeypatch):
    computed = []
    monkeypatch.setattr(calls, "call", lambda _, values: computed.append(values) or float(len(computed)))
    cells = ([[1.0], ["a"]], [[1.0], ["a"]], [[True], ["a"]])
    assert [calls.call_from_a_sheet("REPEATED", [one]) for one in cells] == [1, 1, 2]


@pytest.mark.parametrize(
    ("answer", "shown"), [("x" * 400, "x" * 400), ([1.0, "x" * 400], [1, "x" * 252 + "..."])], ids=["alone", "table"]
)
def test_a_long_text_is_cut_inside_a_table_only(modules, server, monkeypatch, answer, shown):
    monkeypatch.setattr(server, "call", lambda *_, **__: answer)
    assert SimulatedExcel(modules, server).evaluate("NONPARAM_VERSION()") == shown


def test_xlwings_exit_hook_is_dropped(monkeypatch):
    """The name of the hook is read from xlwings' source, which imports on Windows only."""
    source, dropped = metadata.distribution("xlwings").locate_file("xlwings/_xlwindows.py").read_text("utf-8"), []
    assert re.findall(r"@atexit.register\ndef (\w+)", source) == ["cleanup"]
    monkeypatch.setitem(sys.modules, "xlwings", SimpleNamespace())
    monkeypatch.setitem(sys.modules, "xlwings._xlwindows", SimpleNamespace(cleanup=print))
    monkeypatch.setattr(atexit, "unregister", dropped.append)
    serve.import_xlwings()
    assert dropped == [print]


def test_csv_is_utf8_whatever_the_code_page(tmp_path, monkeypatch):
    path = tmp_path / "data.csv"
    path.write_text("What,Y\n" + "α-HCH,1\nα-HCH,2\nb,3\nb,4\n", encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), "cp1252"))
    assert main(["run", "mann-kendall", str(path), "--y", "Y", "--by", "What", "--csv"]) == 0
    assert "α-HCH" in written.getvalue().decode("utf-8")


def test_the_seal_outlives_a_part_that_sharepoint_adds_but_not_a_new_sheet(tmp_path):
    write_report(path := tmp_path / "report.xlsx", from_columns({"A": [1.0, 2.0]}), [])
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("customXml/item1.xml", "<properties/>")
    assert is_untouched(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/worksheets/sheet9.xml", "<worksheet/>")
    assert not is_untouched(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.comment = seal_of_archive(archive, ("",))
    assert is_untouched(path), "as version 1.1 sealed it"


def test_recovery_copies_do_not_roam(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Local"))
    settings = SimpleNamespace(fileName=lambda: tmp_path / "Roaming/Nonparam/Nonparam.ini")
    monkeypatch.setattr(prompts, "settings", lambda: settings)
    assert recovery._home() == tmp_path / "Local/Nonparam/recovery"


def test_a_cell_holds_32767_units_of_utf16():
    assert storable("\N{GRINNING FACE}" * 20_000) == "\N{GRINNING FACE}" * 16_383
