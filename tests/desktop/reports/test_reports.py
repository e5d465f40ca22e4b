"""Reports: what they show, that they restore the work, and that saving loses nothing."""

import errno
import io
import re
import subprocess
import tempfile
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from PIL import Image

from desktop.charts import export
from desktop.files.reading import read_pasted
from desktop.reports import record
from desktop.reports.workbook import is_report, open_report, write_report
from excel_addin.calls import call
from excel_addin.incoming import RANGE_TAG
from nonparam_core import catalog
from nonparam_core.catalog.examples.ranks import PIGEONS
from nonparam_core.cells.table import Column, Table
from nonparam_core.errors import InputError
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, example_request, from_dataset
from nonparam_core.tables.filters import Filter
from nonparam_core.version import __version__
from tests.desktop.files.support import DATA, example_pvalue, example_table, values

DIETS = Request("wilcoxon", {"x": ("Diet I",), "y": ("Diet III",)})
ARGUMENT = re.compile(r"""('[^']*'![^,]*|"[^"]*"|\{[^}]*\}|[^,]*),""")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "report.xlsx"


@pytest.fixture
def quick_plots(monkeypatch):
    """Drawing takes most of the time, and the charts have tests of their own."""
    picture = io.BytesIO()
    Image.new("RGB", (72, 43)).save(picture, "png")
    monkeypatch.setattr(export, "plot_picture", lambda *_: export.Picture(picture.getvalue(), 490, 290))


def save(path, table, *requests, **settings):
    write_report(path, table, [(request, perform(table, request)) for request in requests], **settings)
    return openpyxl.load_workbook(path)


def labelled(sheet):
    """The first value beside each label."""
    return {row[0]: row[1] for row in reversed(list(sheet.values))}


def texts(sheet):
    return [cell for row in sheet.values for cell in row if isinstance(cell, str)]


def evaluate(book, formula):
    """Work out a formula as a spreadsheet would, from the report's own cells."""

    def argument(text):
        if "!" in text:
            sheet, area = text.split("!")
            rows = book[sheet.strip("'")][area]
            return [
                RANGE_TAG,
                [[cell.value for cell in row] for row in rows],
                len(rows),
                len(rows[0]),
                rows[0][0].row,
                1,
            ]
        if text.startswith("{"):
            return [[argument(item)] for item in text[1:-1].split(";")]
        return text[1:-1] if text.startswith('"') else float(text) if text else None

    name, _, inside = formula[1:-1].partition("(")
    return call(name, [argument(text) for text in ARGUMENT.findall(inside + ",")])


def formula_on(sheet):
    return next(text for text in texts(sheet) if text.startswith("="))


def test_what_a_report_shows(path):
    simulated = replace(DIETS, options={"method": "monte-carlo"})
    book = save(path, from_dataset(PIGEONS), DIETS, simulated, nomograms=[("tolerance", {"coverage": 0.95})])
    summary, first, second, nomogram, data, _ = book.worksheets
    assert {"Pigeons on three diets", f"{__version__}."} <= {*texts(summary), texts(summary)[1].split()[-1]}
    assert (labelled(first)["p-value"], labelled(first)["U"]) == (pytest.approx(11 / 273), 8)
    assert any(text.startswith("Wilcoxon's rank-sum test (Wilcoxon, 1945)") for text in texts(first))
    assert any("Seed of the simulation: 1952." in text for text in texts(second))
    assert formula_on(first) == "=WILCOXON_TEST(Data!B2:B9,Data!D2:D9)"
    assert evaluate(book, formula_on(nomogram)) == 93
    assert first._images
    assert nomogram._images
    assert [cell.value for cell in data["B"]] == ["Diet I", *PIGEONS.columns["Diet I"]]
    for sheet in book.worksheets[:-1]:
        assert sheet.freeze_panes
        assert sheet.print_area
        assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToWidth) == (True, 1)
        assert sheet.page_setup.fitToHeight == (sheet is not data)
        assert not any(cell.data_type == "f" for row in sheet for cell in row)


def test_an_analysis_without_a_function_says_so_and_is_restored(path, quick_plots):
    analysis = catalog.find("questionnaire")
    book = save(path, example_table(analysis), example_request(analysis), live_formulas=True)
    assert any("has no worksheet function" in text for text in texts(book.worksheets[1]))
    assert open_report(path).requests == (example_request(analysis),)


@pytest.mark.parametrize(
    "analysis", [one for one in catalog.ANALYSES.values() if one.functions], ids=lambda one: one.name
)
def test_every_analysis_is_reproduced_by_its_formula_and_restored(path, analysis, quick_plots):
    table, request = example_table(analysis), example_request(analysis)
    book = save(path, table, request, live_formulas=True)
    sheet = book.worksheets[1]
    answer = evaluate(book, formula_on(sheet))
    numbers = [cell for cell in np.ravel(np.array(answer, object)) if isinstance(cell, float)]
    stored = [cell for row in sheet.values for cell in row if isinstance(cell, int | float)]
    assert all(any(number == pytest.approx(cell) for cell in stored) for number in numbers if number)
    if (pvalue := example_pvalue(analysis)) is not None:
        assert numbers[0] == pytest.approx(pvalue, rel=1e-3)
    assert sum(isinstance(cell.value, ArrayFormula) for row in sheet for cell in row) == 1
    work = open_report(path)
    assert work.requests == (request,)
    assert (work.table and values(work.table)) == (table and values(table))


def test_live_values_stand_beside_the_stored_ones(path, quick_plots):
    book = save(path, from_dataset(PIGEONS), DIETS, live_formulas=True)
    sheet = book.worksheets[1]
    (live,) = (cell.value for row in sheet for cell in row if isinstance(cell.value, ArrayFormula))
    assert live.text == f'=IF(ISERROR(NONPARAM_VERSION()),"no add-in",INDEX({formula_on(sheet)[1:]},0,2))'
    beside = [(sheet.cell(cell.row, 1).value, sheet.cell(cell.row, 2).value) for (cell,) in sheet[live.ref]]
    for (label, stored), spilled in zip(beside, evaluate(book, formula_on(sheet)), strict=False):
        assert [label, stored] == pytest.approx(spilled)


def test_cells_that_were_chosen_or_recoded_get_a_sheet_of_their_own(path, quick_plots):
    table = read_pasted("Site,Metal,Value\nA,zinc,<1\nB,zinc,5\nA,zinc,2\nA,lead,9\nB,zinc,6\nB,zinc,7\n")
    where = (Filter("Metal", "=", ("zinc",)),)
    request = Request("wilcoxon", {"x": ("Value",), "groups": ("Site",)}, filters=where, tie_limits=True)
    book = save(path, table, request)
    assert list(book["Data 1"].values)[1:] == [(2, "<1", 3, 5), (4, 2, 6, 6), (None, None, 7, 7)]
    assert evaluate(book, formula_on(book.worksheets[1]))[0][1] == pytest.approx(2 / 10)
    assert open_report(path).requests == (request,)


@pytest.mark.filterwarnings("ignore:Glyph")
def test_a_users_text_stays_text(path):
    labels = ["=1+1", "+A1", "-x", "@SUM(A1)", "bell\x07 \ufffe", "_x0041_", "$\\frac{$", "long " * 8000]
    columns = (
        Column('=HYPERLINK("x")', "A", [float(at) for at in range(16)]),
        Column("\x00Group", "B", labels * 2, "text"),
    )
    table = Table(columns, np.arange(2, 18), "=source\x01.csv")
    book = save(path, table, Request("kruskal", {"values": ("A",), "groups": ("B",)}, {"method": "asymptotic"}))
    assert not any(cell.data_type in "fe" for sheet in book for row in sheet for cell in row)
    assert [cell.value for cell in book["Data"]["C"][1:5]] == labels[:4]
    assert max(len(text) for sheet in book for text in texts(sheet)) <= 32_767
    assert max(map(len, book.sheetnames)) <= 31
    with zipfile.ZipFile(path) as archive:
        assert all(len(ElementTree.fromstring(archive.read(n))) for n in archive.namelist() if "sheets/sheet" in n)
    assert values(open_report(path).table) == values(table)


def test_dates_are_dates_on_the_sheet(path):
    book = save(path, read_pasted("Day,V\n2024-03-01,1\n1850-06-30,2\n"))
    assert [str(cell.value) for cell in book["Data"]["B"][1:]] == ["2024-03-01 00:00:00", "1850-06-30"]


def test_a_report_of_format_1_opens():
    """Never save this file anew: it stands for the reports that users have."""
    work = open_report(DATA / "report_format_1.xlsx")
    assert values(work.table)["Sampled"][:2] == ["2024-01-15", "2024-01-16"]
    # Complete separation in each: 2 of the 20 splits of 3 and 3, and 2 of the 720 orders of 6.
    results = [perform(work.table, request).result for request in work.requests]
    assert (results[0].pvalue, results[1].pvalue, results[2].n) == (pytest.approx(2 / 20), pytest.approx(2 / 720), 93)
    assert work.nomograms == (("tolerance", {"coverage": 0.9, "confidence": 0.95}),)


def test_a_report_of_format_2_opens():
    """Never save this file anew either."""
    work = open_report(DATA / "report_format_2.xlsx")
    trends, pairs = (perform(work.table, request) for request in work.requests)
    assert [(row["Well"], row["p-value"], row["Slope, unit"]) for row in trends] == [
        (well, pytest.approx(2 / 120), "mg/L per year") for well in ("North", "South")
    ]
    assert pairs.result.pvalue == pytest.approx(2 / 32)
    assert work.requests[0].figure == {"log": True, "title": "Lead"}
    assert (work.about["author"], work.table.column("Day").role) == ("The laboratory", "time")


def test_a_report_of_format_3_opens():
    """Nor this one. Its invented wells have 2, 4, 6, 8, 12 and 9, 7, 5, 3, <2 ug/L, against a standard of 10."""
    work = open_report(DATA / "report_format_3.xlsx")
    latest, trends = (perform(work.table, request) for request in work.requests)
    assert [one.grade for one in latest.series] == ["exceeds", "meets"]
    assert [one.pvalue for one in trends.series] == pytest.approx([2 / 120, 2 / 120])
    assert trends.ledger.line == (
        "10 of 12 values used: 1 is a non-detect, 5 were converted from mg/L. "
        "Left out: 1 field blank, 1 as a duplicate (the highest was kept)."
    )
    assert (work.about["title"], work.table.column("Batch").role) == ("Invented wells", "other")


def test_one_slope_has_one_unit_and_its_interval_one_line(path, quick_plots):
    table = read_pasted("Date,Lead (mg/L)\n" + "".join(f"{2001 + 4 * at}-01-01,{at}\n" for at in range(6)))
    sheet = save(path, table, Request("mann-kendall", {"y": ("Lead (mg/L)",), "time": ("Date",)})).worksheets[1]
    (slope,) = (row for row in sheet.values if row[0] == "Slope")
    assert slope[1:6] == (*[pytest.approx(0.25)] * 3, pytest.approx(1 - 12 / 720), "mg/L per year")
    assert not [text for text in texts(sheet) if "per day" in text or "confidence is" in text]


def test_a_newer_format_gets_a_clear_message(path, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(record, "FORMAT", record.FORMAT + 1)
        save(path, from_dataset(PIGEONS))
    with pytest.raises(InputError, match="saved by a newer Nonparam"):
        open_report(path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (f'"format":{record.FORMAT}', '"format":"1"'),
        ('"rows":[2,', '"rows":['),
        ("1.42", "NaN"),
        ("1.42", "[1]"),
        ('"table"', ""),
    ],
)
def test_a_damaged_record(path, old, new):
    book = save(path, from_dataset(PIGEONS))
    cell = book[record.RECORD_SHEET]["A1"]
    cell.value = cell.value.replace(old, new)
    book.save(path)
    with pytest.raises(InputError, match="damaged"):
        open_report(path)


def test_a_change_to_the_data_sheet_is_pointed_out(path):
    book = save(path, from_dataset(PIGEONS))
    assert not open_report(path).table.warnings
    book["Data"]["B2"] = 14.2
    book.save(path)
    assert "was changed after it was saved" in open_report(path).table.warnings[0]


def test_only_a_report_is_a_report(path):
    assert not any(map(is_report, [path, DATA / "wells.xlsx", DATA / "lims.csv", DATA / "locked.xlsx", DATA]))
    with pytest.raises(InputError, match="not a Nonparam report"):
        open_report(DATA / "wells.xlsx")


def failing(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize(
    ("where", "error", "cause"),
    [
        ("os.fsync", OSError(errno.ENOSPC, "No space left on device"), "the disk is full"),
        ("zipfile.ZipFile.writestr", OSError(errno.ENOSPC, "No space left on device"), "the disk is full"),
        ("pathlib.Path.replace", PermissionError(errno.EACCES, "Access is denied"), "open in Excel"),
    ],
)
def test_a_failed_save_leaves_the_old_file_whole(path, monkeypatch, where, error, cause):
    path.write_bytes(b"the old report")
    monkeypatch.setattr(tempfile, "tempdir", str(path.parent))
    monkeypatch.setattr(where, failing(error))
    with pytest.raises(InputError, match=cause):
        save(path, from_dataset(PIGEONS))
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"the old report", [path])


def test_a_cancelled_save_leaves_nothing_behind(path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(path.parent))
    with pytest.raises(KeyboardInterrupt):
        save(path, from_dataset(PIGEONS), progress=failing(KeyboardInterrupt()))
    assert not list(path.parent.iterdir())


def test_where_a_report_cannot_go(path):
    path.touch()
    path.with_name(f"~${path.name}").touch()
    for target, cause in (
        (path, "is open in Excel"),
        (path / "a.xlsx", "no folder"),
        (path.with_suffix(".pdf"), "end in"),
    ):
        with pytest.raises(InputError, match=cause):
            write_report(target, None, [])


def test_libreoffice_prints_it_and_its_copy_still_opens(path, tmp_path):
    save(path, from_dataset(PIGEONS), DIETS, live_formulas=True)
    office = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    for kind in ("pdf", "xlsx"):
        subprocess.run([*office, "--convert-to", kind, "--outdir", tmp_path / "out", path], check=True, timeout=200)
    printed = subprocess.check_output(["pdftotext", "-layout", tmp_path / "out" / "report.pdf", "-"], text=True)
    assert re.search(r"p-value +0\.0403 +exact", printed)
    assert printed.count("\f") == 3  # the summary, the analysis and the data
    recalculated = openpyxl.load_workbook(tmp_path / "out" / "report.xlsx", data_only=True).worksheets[1]
    assert ("p-value", pytest.approx(11 / 273), "no add-in") in [
        (row[0], row[1], row[4]) for row in recalculated.values
    ]
    assert "#" not in printed
    assert "format" not in printed
    assert open_report(tmp_path / "out" / "report.xlsx").requests == (DIETS,)
