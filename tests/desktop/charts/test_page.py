"""The nomograms in the app's window, worked with real mouse and key events."""

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from desktop.charts import style
from desktop.charts.nomograms import NomogramQuestion
from desktop.reports.workbook import open_report, write_report
from nonparam_core.methods.exceedance import k_factors
from nonparam_core.methods.one_sample import quantiles
from nonparam_core.methods.planning import critical, power
from nonparam_core.methods.tolerance import plans

LEFT = Qt.MouseButton.LeftButton


class Reader:
    def __init__(self, user):
        self.user, self.page = user, user.window.nomograms
        self.canvas = self.page.canvas

    def settle(self):
        self.user.wait()
        while not self.page.is_settled:
            self.user.wait()

    def open(self, name, **values):
        self.user.window.go("nomograms")
        self.page.show_reading(NomogramQuestion(name, values))
        self.settle()

    def at(self, across, upward):
        """The pixel for two values on the axes; None stands for halfway."""
        scales = (ruler.scale for ruler in self.canvas.scene.backdrop.rulers)
        places = [
            0.5 if value is None else scale.place(value) for value, scale in zip((across, upward), scales, strict=False)
        ]
        return self.canvas.pixel(places).toPoint()

    def handle(self, index=0):
        return self.canvas.pixel(self.canvas.scene.marks.handles[index].at).toPoint()

    def drag(self, start, end, release=True):
        QTest.mousePress(self.canvas, LEFT, pos=start)
        for share in (0.3, 0.7, 1):
            QTest.mouseMove(self.canvas, start + (end - start) * share)
        if release:
            QTest.mouseRelease(self.canvas, LEFT, pos=end)
            self.settle()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(self.canvas, key, modifier)
        self.settle()

    @property
    def values(self):
        return self.page.reading.values

    @property
    def found(self):
        return self.canvas.scene.found


@pytest.fixture
def reader(user, qtbot):
    reader = Reader(user)
    yield reader
    reader.page.jobs.drop_all()
    qtbot.waitUntil(lambda: reader.page.jobs.is_idle, timeout=30_000)


def test_dragging_the_coverage_reads_the_sample_size(reader, user):
    reader.open("tolerance")
    reader.drag(reader.handle(), reader.at(None, 0.8))
    assert reader.values["coverage"] == 0.8 and user.find("Coverage", QLineEdit).text() == "80%"
    assert f"Measure {plans.tolerance_n(0.8, 0.95)} items" in user.reads
    user.click("Copy formula")
    assert QApplication.clipboard().text() == "=TOLERANCE_N(0.8,0.95,2)"


def test_a_marker_on_a_curve_follows_a_drag_either_way(reader):
    reader.open("tolerance")
    reader.drag(reader.handle(), QPoint(reader.at(480, None).x(), reader.handle().y()))
    assert (reader.values["coverage"], reader.found["n"]) == (0.99, 473)
    reader.open("prediction")
    reader.drag(reader.handle(), QPoint(reader.handle().x(), reader.at(None, 450).y()))
    assert (reader.values["comparisons"], reader.found["n"]) == (50, 450)


def test_round_values_draw_the_marker(reader):
    reader.open("tolerance", unknown="confidence")
    reader.drag(reader.handle(), reader.at(1000, 0.99) + QPoint(3, 3))
    assert (reader.values["n"], reader.values["coverage"]) == (1000, 0.99)


def test_the_marker_is_painted_where_the_reading_is_in_both_themes(reader):
    reader.open("tolerance", n=30)
    for theme in (style.LIGHT, style.DARK):
        reader.page.set_dark(theme is style.DARK)
        picture = reader.canvas.grab().toImage()
        assert picture.pixelColor(reader.at(30, 0.8514)) == QColor(theme.accent)
        assert picture.pixelColor(2, 2) == QColor(theme.paper)


@pytest.mark.parametrize(
    ("name", "start", "to", "moved", "core"),
    [
        (
            "tolerance",
            {"unknown": "confidence"},
            (20, 0.8),
            {"n": 20, "coverage": 0.8},
            lambda v: [plans.tolerance_confidence(v["n"], v["coverage"])],
        ),
        (
            "tolerance",
            {"unknown": "coverage", "lot_size": 200},
            (25, None),
            {"n": 25},
            lambda v: [plans.tolerance_coverage(v["n"], 0.95, lot_size=200)],
        ),
        (
            "exceedance",
            {},
            (None, 2.5),
            {"k": 2.5},
            lambda v: k_factors.exceedance_bounds(v["k"], 20, confidence=0.9)[1:3],
        ),
        (
            "exceedance",
            {"unknown": "k"},
            (3, None),
            {"kappa": 3},
            lambda v: k_factors.k_limits(v["kappa"], 20, confidence=0.9),
        ),
        ("exceedance", {"unknown": "outlier"}, (2.57, None), {"n": 10}, lambda v: [k_factors.outlier_k(v["n"])]),
        ("fraction", {}, (0.66, None), {"count": 13}, lambda v: quantiles.fraction_ci(v["count"], 20)[1:3]),
        (
            "power",
            {},
            (0.7, 0.6),
            {"shift": 0.7, "power": 0.6},
            lambda v: [power.wilcoxon_n(v["shift"], power=v["power"])],
        ),
        ("critical", {}, (25.3, None), {"n": 25}, lambda v: [critical.kendall_crit(v["n"])]),
        ("critical", {"statistic": "friedman"}, (6, None), {"m": 6}, lambda v: [critical.friedman_crit(v["m"], 5)]),
    ],
)
def test_a_drag_gives_the_cores_number(reader, name, start, to, moved, core):
    reader.open(name, **start)
    reader.drag(reader.handle(), reader.at(*to))
    assert {key: reader.values[key] for key in moved} == pytest.approx(moved, abs=0.021)
    assert list(reader.found.values()) == list(core(reader.values))


def test_a_moving_marker_shows_an_estimate_that_cannot_be_kept(reader, user):
    reader.open("power", unknown="power")
    reader.drag(reader.handle(), reader.at(1.5, None), release=False)
    assert "is about" in user.reads and not user.find("Add to report").isEnabled()
    QTest.mouseRelease(reader.canvas, LEFT)
    reader.settle()
    assert reader.found["power"] == power.wilcoxon_power(10, 10, reader.values["shift"])
    assert "is about" not in user.reads and user.find("Add to report").isEnabled()


def test_the_straight_edge_moves_by_either_pin_or_as_a_whole(reader):
    reader.open("alignment")
    reader.drag(reader.handle(0), reader.handle(0) + QPoint(0, 60))
    assert reader.values["confidence"] < 0.9 and reader.values["coverage"] == 0.95
    reader.drag(reader.handle(1), reader.handle(1) - QPoint(0, 60))
    before = dict(reader.values)
    reader.drag(reader.handle(2), reader.handle(2) - QPoint(0, 40))
    coverage, confidence = reader.values["coverage"], reader.values["confidence"]
    assert coverage > before["coverage"] > 0.95 and confidence > before["confidence"]
    assert reader.found["n"] == np.ceil(np.log(1 - confidence) / np.log(coverage))


def test_a_click_fetches_the_marker_and_a_drag_stops_at_the_edge(reader):
    reader.open("fraction")
    QTest.mouseClick(reader.canvas, LEFT, pos=reader.at(0.5, 0.7))
    assert reader.values["count"] == 10
    QTest.mouseClick(reader.canvas, LEFT, pos=QPoint(30, 10))
    assert reader.values["count"] == 10
    reader.drag(reader.handle(), reader.handle() + QPoint(2000, 0))
    assert reader.values["count"] == 20


def test_keys_move_the_marker_by_round_steps(reader):
    reader.open("exceedance")
    reader.press(Qt.Key.Key_Up)
    reader.press(Qt.Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    assert (reader.values["k"], reader.values["n"]) == (1.61, 30)
    reader.open("alignment")
    reader.press(Qt.Key.Key_Space)
    reader.press(Qt.Key.Key_Down)
    assert (reader.values["coverage"], reader.values["confidence"]) == (0.949, 0.95)
    reader.open("power", unknown="power", shift=-1, alternative="less")
    reader.press(Qt.Key.Key_Right)
    assert reader.values["shift"] == -1.01


def test_typing_and_turning_the_question_around(reader, user):
    reader.open("tolerance")
    user.type("Coverage", "99")
    assert "Measure 473 items" in user.reads  # Wilks
    user.pick("Find", "Coverage")
    assert user.find("Sample size", QLineEdit).text() == "473" and "at least 99.001%" in user.reads
    user.click("Fraction", "Tolerance")
    assert reader.values["n"] == 473


def test_a_wrong_entry_takes_the_answer_away_until_it_is_mended(reader, user):
    reader.open("tolerance")
    user.type("One limit or two?", "two")
    assert 'must be a number, not "two"' in user.reads and "Measure" not in user.reads
    user.type("Coverage", "90%")
    assert "Measure" not in user.reads and not user.find("Add to report").isEnabled()
    user.type("One limit or two?", "1")
    assert "Measure 29 items" in user.reads


def test_an_impossible_reading_says_why_in_full(reader, user):
    user.window.set_theme("light")
    reader.open("tolerance", unknown="confidence", lot_size=200)
    reader.open("fraction", count=30)
    problem = reader.page.answer.problem
    assert "cannot be more" in user.reads and problem.height() >= problem.heightForWidth(problem.width())


def test_leaving_a_chart_in_the_middle_of_typing_is_harmless(reader, user):
    reader.open("tolerance")
    field = user.find("One limit or two?", QLineEdit)
    field.setFocus()
    QTest.keyClicks(field, "0")
    user.click("Fraction")
    assert "With 4 of 20" in user.reads


def test_the_worked_example_leads_the_chart(reader, user):
    reader.open("tolerance", n=500)
    user.click("How to read this")
    assert reader.found == {"n": 93}
    user.click("Next")
    assert reader.found == {"n": 59} and "2 of 3" in user.reads
    user.click("Next", "Done")
    assert not reader.page.lesson.isVisible()


def test_a_column_goes_on_the_chart(reader, user):
    user.paste("Lead $\n" + "\n".join(map(str, range(1, 21))))
    reader.open("fraction")
    user.type("Threshold", "15")
    user.click("Put it on the chart")
    user.type("Confidence", "90")
    assert "With 5 of 20" in user.reads and reader.values["sample"] == "Lead $ above 15"


def test_the_table_is_shown_copied_and_saved(reader, user, file_picker, tmp_path):
    reader.open("critical", statistic="wilcoxon")
    user.click("Show as a table", "Copy table")
    assert reader.page.table_view.grid.item(6 - 2, 8 - 2).text() == "8"  # Mann and Whitney
    assert QApplication.clipboard().text().splitlines()[5].split("\t")[7] == "8"
    path = file_picker(tmp_path / "table.xlsx")
    user.menu("Table…")
    assert openpyxl.load_workbook(path).active.cell(7, 8).value == 8


def test_a_reading_is_saved_and_goes_through_a_report(reader, user, file_picker, tmp_path):
    reader.open("exceedance", k=2, hyperbolas=True)
    path = file_picker(tmp_path / "chart.svg")
    user.menu("This reading…")
    assert "=EXCEEDANCE_BOUNDS(2,20,0.9)" in path.read_text(encoding="utf-8")
    user.click("Add to report")
    kept = list(user.window.document.state.items.values())
    write_report(tmp_path / "report.xlsx", None, [], nomograms=kept)
    assert [NomogramQuestion(*one) for one in open_report(tmp_path / "report.xlsx").nomograms] == [reader.page.reading]
    (sheet,) = (sheet for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") if sheet._images)
    assert reader.canvas.scene.answer.sentence in [cell for row in sheet.values for cell in row]
