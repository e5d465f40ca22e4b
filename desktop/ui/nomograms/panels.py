"""What is said around a chart: the answer, the worked example and the table."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QSizePolicy, QTableWidget, QTableWidgetItem

from desktop.charts.nomograms import tables
from desktop.charts.nomograms.model import Step
from desktop.charts.nomograms.readings import OFF_CHART, Scene
from desktop.ui.formula_text import local_formula
from desktop.ui.widgets import button, label, named, row, stack
from nonparam_core.catalog import words
from nonparam_core.requests.outcome import Listed


class AnswerCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "answer")
        self.sentence, self.problem = label(selectable=True), label(role="problem")
        self.numbers, self.formula = label(role="muted", selectable=True), label(role="hint", selectable=True)
        self._copy = button("Copy formula", lambda: QApplication.clipboard().setText(self.formula.text()), "link")
        self._copy.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        parts = self.sentence, self.problem, self.numbers, self.formula, self._copy
        self.setLayout(stack(*parts, spacing=6, margin=12))

    def show_scene(self, scene: Scene) -> None:
        if (found := scene.answer) is None:
            self.say(scene.problem)
            return
        numbers = "\n".join(f"{one.label}: {words.shown(one.value, one.style)}" for one in found.results)
        numbers = "An estimate. The final value follows…" if scene.is_preview else numbers
        self.say(OFF_CHART if scene.off_chart else "", found.sentence, numbers, local_formula(found.formula))

    def say(self, problem: str, sentence: str = "", numbers: str = "", formula: str = "") -> None:
        texts = {self.problem: problem, self.sentence: sentence, self.numbers: numbers, self.formula: formula}
        for part, text in texts.items():
            part.setText(text)
            part.setVisible(bool(text))
        self._copy.setVisible(bool(formula))
        self.updateGeometry()  # or the panel around it may keep a height from halfway through these changes


class Lesson(QFrame):
    """A worked example, which the chart follows step by step."""

    stepped = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "answer")
        self._steps: Sequence[Step] = ()
        self._at = 0
        self.text, self._count = label(), label(role="muted", wrap=False)
        self._back = button("Back", lambda: self._go(self._at - 1))
        self._next = button("Next", lambda: self._go(self._at + 1), "primary")
        moves = "Drag the marker, or use the arrow keys. Shift takes ten steps; Space picks another marker."
        buttons = row(label(moves, "hint"), self._count, self._back, self._next)
        buttons.setStretch(0, 1)
        self.setLayout(stack(self.text, buttons, spacing=4, margin=10))
        self.hide()

    def begin(self, steps: Sequence[Step]) -> None:
        self._steps = steps
        self._go(0)
        self._next.setFocus()

    def _go(self, at: int) -> None:
        self._at = at
        self.setVisible(at < len(self._steps))
        if at < len(self._steps):
            self.text.setText(self._steps[at].text)
            self._count.setText(f"{at + 1} of {len(self._steps)}")
            self._back.setEnabled(at > 0)
            self._next.setText("Next" if at + 1 < len(self._steps) else "Done")
            self._next.setAccessibleName(self._next.text())
            self.stepped.emit(self._steps[at].values)


class TableView(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._table: Listed | None = None
        self._title, self.grid = label(role="strong"), named(QTableWidget(), "Critical values")
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setTabKeyNavigation(False)
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        heading = row(self._title, button("Copy table", self._copy, "link"))
        heading.setStretch(0, 1)
        self.setLayout(stack(heading, self.grid, margin=6))

    def show_table(self, table: Listed) -> None:
        if table is self._table:
            return
        self._table = table
        (corner, _), *columns = table.columns
        self._title.setText(table.title)
        self.grid.setRowCount(len(table.rows))
        self.grid.setColumnCount(len(columns))
        self.grid.setHorizontalHeaderLabels([heading for heading, _ in columns])
        self.grid.setVerticalHeaderLabels([f"{corner} = {line[0]}" for line in table.rows])
        for at, line in enumerate(table.rows):
            for place, (value, (_, style)) in enumerate(zip(line[1:], columns, strict=True)):
                item = QTableWidgetItem("–" if value is None else words.shown(value, style))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.grid.setItem(at, place, item)

    def _copy(self) -> None:
        if self._table is not None:
            QApplication.clipboard().setText(tables.as_text(self._table, "\t"))
