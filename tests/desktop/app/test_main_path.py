import openpyxl
import pytest
from PySide6.QtWidgets import QApplication

from desktop.charts.nomograms import NOMOGRAMS


def test_from_a_file_by_the_wizard_and_a_nomogram_to_a_report_that_reopens(user, tmp_path, file_picker):
    data = file_picker(tmp_path / "pigeons.csv")
    data.write_text(
        "One;Three\n1,42;3,02\n2,22;3,42\n1,68;6,43\n1,68;2,93\n2,6;2,23\n2,54;7,85\n7,8;\n2,28;\n", encoding="utf-8"
    )
    user.click("Open a file")
    assert "8 rows, 2 columns" in user.reads

    user.click("Ask a question", "Do two groups differ?", "No, the groups are separate", "One group tends to be higher")
    user.click("Show the result")
    sentence = user.outcome.sentence
    assert sentence.startswith("One tends to be lower than Three (exact p = 0.0403)")
    assert sentence in user.reads
    assert user.window.workspace.result.plot.canvas.image is not None
    user.click("Copy as formula")
    assert QApplication.clipboard().text() == "=WILCOXON_TEST(A2:A9,B2:B9)"

    user.click("Welcome", NOMOGRAMS["tolerance"].title)
    user.type("Coverage", "75%")
    user.type("Confidence", "90%")
    user.type("One limit or two?", "6")
    assert "35" in user.reads  # the course's own example
    user.click("Add to report")

    report = file_picker(tmp_path / "report.xlsx")
    user.click("Save report", "Choose where to save…")
    assert not user.window.isWindowModified()
    cells = [cell for sheet in openpyxl.load_workbook(report) for row in sheet.values for cell in row]
    assert sentence in cells
    assert pytest.approx(11 / 273) in cells
    assert "=TOLERANCE_N(0.75,0.9,6)" in [cell.replace(" ", "") for cell in cells if isinstance(cell, str)]

    user.menu("New table")
    user.click("Welcome", "report.xlsx")
    assert user.outcome.sentence == sentence
    user.window.sidebar.items.setCurrentRow(1)
    user.wait()
    assert user.find("One limit or two?").text() == "6"
