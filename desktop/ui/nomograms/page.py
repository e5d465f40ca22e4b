"""The nomograms' page. It holds one reading, from which the fields, the chart and the answer all follow."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QButtonGroup, QMenu, QPushButton, QStackedWidget, QWidget

from desktop.charts import export, style
from desktop.charts.nomograms import NOMOGRAMS, NomogramQuestion, readings, stepping, tables
from desktop.charts.nomograms.model import Values
from desktop.charts.nomograms.readings import Scene
from desktop.charts.nomograms.sketch import Handle
from desktop.document.results import explain
from desktop.ui import prompts
from desktop.ui.jobs import Job, Jobs
from desktop.ui.nomograms.canvas import Canvas
from desktop.ui.nomograms.inputs import Inputs, OwnSample
from desktop.ui.nomograms.panels import AnswerCard, Lesson, TableView
from desktop.ui.saving import ask_about_old, saving_job
from desktop.ui.widgets import Sheet, button, check_box, frame, label, order_tabs, row, stack, tip
from nonparam_core.cells.table import Table
from nonparam_core.errors import NonparamError
from nonparam_core.requests.outcome import Listed

_REFINING = "refining"


class NomogramPage(QWidget):
    add_to_report = Signal(object)
    """With the Reading."""

    def __init__(self, keeping: str = "Add to report") -> None:
        super().__init__()
        self._keeping = keeping
        self.reading = readings.completed(NomogramQuestion(next(iter(NOMOGRAMS)), {}))
        self._last_readings: dict[str, NomogramQuestion] = {}
        self._table: Table | None = None
        self.jobs = Jobs(self)
        self.canvas, self.table_view, self.lesson = Canvas(), TableView(), Lesson()
        self.inputs, self.answer, self.own_sample = Inputs(), AnswerCard(), OwnSample()
        self._patience = QTimer(self, singleShot=True, interval=250)
        self._resting = QTimer(self, singleShot=True, interval=150)
        self._lay_out()
        self._resting.timeout.connect(self._refine)
        self._patience.timeout.connect(lambda: self._withhold("Computing…"))
        self.canvas.dragged.connect(self._drag)
        self.canvas.nudged.connect(self._nudge)
        self.inputs.typing.connect(lambda: self._let_keep(False))
        self.inputs.edited.connect(self._edit)
        self.inputs.mode_chosen.connect(self._switch)
        self.own_sample.wanted.connect(self._place)
        self.lesson.stepped.connect(lambda values: self._go(NomogramQuestion(self.reading.name, values)))
        self.setFocusProxy(self.canvas)
        self._go(self.reading)

    def _lay_out(self) -> None:
        self._tabs, group = {name: self._tab(name) for name in NOMOGRAMS}, QButtonGroup(self)
        for tab in self._tabs.values():
            group.addButton(tab)
        save, self.save_menu = button("Save", lambda: None), QMenu(self)
        self._save_reading = self.save_menu.addAction("This reading…", lambda: self._save(export.PICTURES))
        self.save_menu.addAction("Blank chart, to print…", lambda: self._save(export.PICTURES[::-1], blank=True))
        self._save_table = self.save_menu.addAction("Table…", lambda: self._save(tuple(tables.WRITERS)[::-1]))
        save.setMenu(self.save_menu)
        save.setStyleSheet("QPushButton::menu-indicator { width: 0 }")
        self._add = button(self._keeping, lambda: self.add_to_report.emit(self.reading), "primary")
        teach = button("How to read this", lambda: self.lesson.begin(NOMOGRAMS[self.reading.name].lesson), "link")
        self._purpose = label(role="muted")
        self.as_table = check_box("Show as a table", False, lambda _: self._go(self.reading))
        side = Sheet(margin=0)
        side.show_parts(self._purpose, self.inputs, self.as_table, self.answer, self.own_sample, None)
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 50)
        self._views = QStackedWidget()
        self._views.addWidget(self.canvas)
        self._views.addWidget(self.table_view)
        chart = stack(self.lesson, frame(stack(self._views, margin=6), "card"))
        chart.setStretch(1, 1)
        top = row(row(*self._tabs.values(), spacing=0), None, teach, save, self._add)
        self.setLayout(stack(top, row(side, chart, spacing=14), spacing=10, margin=14))

    def _tab(self, name: str) -> QPushButton:
        tab = button(NOMOGRAMS[name].short_title, partial(self.show_nomogram, name), "tab")
        tab.setCheckable(True)
        tab.setToolTip(tip(NOMOGRAMS[name].title))
        return tab

    def show_nomogram(self, name: str) -> None:
        """As it was left, or else with its worked example."""
        self.show_reading(self._last_readings.get(name, NomogramQuestion(name, {})))

    def show_reading(self, reading: NomogramQuestion) -> None:
        self.lesson.hide()
        self._go(reading)

    def set_dark(self, dark: bool) -> None:
        self.canvas.theme = style.theme_for(dark)
        self.canvas.update()

    def set_table(self, table: Table | None) -> None:
        """The data from which a sample can be put on a chart."""
        self._table = table
        self.own_sample.offer(table, NOMOGRAMS[self.reading.name].mode(self.reading.values).placing)
        order_tabs(self)

    @property
    def is_settled(self) -> bool:
        """Whether nothing is being computed, or about to be."""
        return not self.jobs.wanted and not self._resting.isActive()

    # Changing the reading

    def _take(self, reading: NomogramQuestion) -> None:
        self.reading = self._last_readings[reading.name] = reading
        self._stop()

    def _stop(self) -> None:
        """What is being computed belongs to values that are gone."""
        self._resting.stop()
        self.jobs.drop(self)
        self.jobs.drop(_REFINING)

    def _go(self, reading: NomogramQuestion) -> None:
        self._take(readings.completed(reading))
        nomogram = NOMOGRAMS[reading.name]
        self._tabs[reading.name].setChecked(True)
        self._purpose.setText(nomogram.purpose)
        self.as_table.setVisible(nomogram.table is not None)
        self._save_table.setVisible(nomogram.table is not None)
        self.inputs.show_reading(self.reading)
        self.set_table(self._table)
        self._compute()

    def _edit(self) -> None:
        """The fields stay as they are, as the user may still be typing."""
        try:
            reading = readings.changed(self.reading, self.inputs.values())
        except NonparamError as error:
            self._stop()
            self._withhold(str(error))
        else:
            self._take(reading)
            self._compute()

    def _switch(self, mode: str) -> None:
        scene = self.canvas.scene
        found = scene.found if scene is not None and scene.reading == self.reading and not scene.is_preview else {}
        self._go(readings.switched(self.reading, mode, found))

    def _nudge(self, handle: Handle, steps: int, upright: bool) -> None:
        if all(grip.name in self.reading.values for grip in handle.grips):
            self._go(readings.changed(self.reading, stepping.nudged(self.reading, handle, steps, upright=upright)))

    def _drag(self, changes: Values) -> None:
        """At once, as whatever lies on the chart is quick to compute or has a preview."""
        if self in self.jobs.wanted or not self.canvas.is_current:
            return
        if (reading := readings.changed(self.reading, changes)) != self.reading:
            self._take(reading)
            self.inputs.show_reading(reading)
            self._show(readings.scene(reading, quick=True))

    def _place(self, columns: Sequence[str], threshold: float | None, tail: str) -> None:
        reading, table = self.reading, self._table
        assert table is not None
        work = partial(readings.placed, reading, table, columns, threshold, tail)
        self._start(lambda: readings.changed(reading, work()), self._go, self._refuse_sample)

    def _refuse_sample(self, error: Exception) -> None:
        self._compute()
        prompts.show_error(self, error)

    # Showing it

    def _start(self, work: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[Exception], None]) -> None:
        self._let_keep(False)
        self._patience.start()
        self.jobs.start(self, Job("", lambda _: work(), done, failed))

    def _compute(self) -> None:
        reading, wants_table = self.reading, self.as_table.isChecked()
        self._start(
            lambda: (readings.scene(reading, quick=True), readings.table_of(reading) if wants_table else None),
            lambda computed: self._show_with_table(*computed),
            self._fail,
        )

    def _refine(self) -> None:
        reading = self.reading
        self.jobs.start(_REFINING, Job("", lambda _: readings.scene(reading), self._show, self._fail))

    def _fail(self, error: Exception) -> None:
        self._withhold(explain(error))

    def _show_with_table(self, scene: Scene, table: Listed | None) -> None:
        if table is not None:
            self.table_view.show_table(table)
        self.table_view.setEnabled(True)
        self._views.setCurrentWidget(self.canvas if table is None else self.table_view)
        self._show(scene)

    def _show(self, scene: Scene) -> None:
        self._patience.stop()
        if scene.is_preview:
            self._resting.start()
        self.canvas.show_scene(scene)
        self.canvas.setAccessibleDescription(scene.answer.sentence if scene.answer else scene.problem)
        self.answer.show_scene(scene)
        self._let_keep(scene.answer is not None and not scene.is_preview)

    def _withhold(self, reason: str) -> None:
        """No answer may stay in view beside values that it does not belong to."""
        self._patience.stop()
        self.answer.say(reason)
        self.canvas.grey_out()
        self.table_view.setEnabled(False)
        self._let_keep(False)

    def _let_keep(self, is_answered: bool) -> None:
        self._add.setEnabled(is_answered)
        self._save_reading.setEnabled(is_answered)

    def _save(self, suffixes: Sequence[str], *, blank: bool = False) -> None:
        reading = self.reading
        path = prompts.file_to_save(self, "Save nomogram", f"{reading.name}{suffixes[0]}", suffixes)
        if path and (old := ask_about_old(self, path)):

            def write(_: Job) -> Path | None:
                return export.save_nomogram(path, reading, blank=blank, old=old)

            self.jobs.start(path, saving_job(self, path, write, lambda _: None))
