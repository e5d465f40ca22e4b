"""One result: the sentence first, then the plot, the numbers and the checks."""

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

from desktop.ui import prompts
from desktop.ui.data.clipboard import copy_cells
from desktop.ui.document import Cancelled
from desktop.ui.jobs import Jobs
from desktop.ui.result.about import reasons
from desktop.ui.result.listing import ListingView
from desktop.ui.result.plot_view import PlotView
from desktop.ui.widgets import Part, Sheet, button, card, clear, fill, frame, label, order_tabs, pill, row, stack
from nonparam_core.catalog.model import AnyAnalysis, Plot, Status
from nonparam_core.cells.values import counted
from nonparam_core.errors import NonparamError
from nonparam_core.requests.lines import lines_of
from nonparam_core.requests.outcome import Listed, Outcome

_STATUS_WORDS = {Status.FINE: "✓ Fine", Status.NOTE: "Note", Status.WARNING: "! Caution"}


def _titled(title: str, link: QWidget, body: Part) -> QWidget:
    heading = row(label(title, "heading"), link)
    heading.setStretch(0, 1)
    return card("", heading, body)


def _numbers(outcome: Outcome) -> QWidget:
    table = QGridLayout()
    table.setHorizontalSpacing(18)
    table.setVerticalSpacing(7)
    for at, line in enumerate(lines_of(outcome.rows, outcome.result)):
        value = label(line.text, "strong" if line.is_number else "", wrap=not line.is_number, selectable=True)
        basis = [pill(line.basis, "fine" if line.basis == "exact" else "note"), None] if line.basis else []
        table.addWidget(label(line.name, "muted"), at, 0)
        table.addLayout(row(value, *basis), at, 1)
    table.setColumnStretch(0, 1)
    table.setColumnStretch(1, 1)
    copy = button("Copy", lambda: copy_cells((one.label, one.value) for one in outcome.rows), "link")
    copy.setAccessibleName("Copy the numbers")
    return _titled("The numbers", copy, table)


def _listing(listed: Listed) -> QWidget:
    if not listed.rows:
        return card(listed.title, label("None.", "muted"))
    view = ListingView(listed)
    copy = button("Copy", view.copy, "link")
    copy.setAccessibleName(f"Copy {listed.title}")
    return _titled(listed.title, copy, view)


def _checks(outcome: Outcome) -> QWidget:
    table = QGridLayout()
    table.setSpacing(10)
    for at, check in enumerate(outcome.checks):
        table.addWidget(pill(_STATUS_WORDS[check.status], check.status.value), at, 0, Qt.AlignmentFlag.AlignTop)
        title = [] if check.title == "Note" else [label(check.title, "strong")]
        table.addLayout(stack(*title, label(check.text, selectable=True), spacing=1), at, 1)
    table.setColumnStretch(1, 1)
    made = card("Checks", table)
    made.setObjectName("checks")
    return made


class ResultPage(Sheet):
    formula_wanted = Signal()
    again_wanted = Signal()
    chart_wanted = Signal()
    other_wanted = Signal(str)
    said = Signal(str)

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(margin=18, widest=960)
        self.setAccessibleName("Result")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.outcome: Outcome | None = None
        """None unless the page shows the result of the present data and options."""
        self.title, self.plot = label(role="heading"), PlotView(jobs)
        self._top, self._rest = stack(spacing=12), stack(spacing=12)
        self._content = frame(stack(self._top, self.plot, self._rest, spacing=12))
        self._busy = pill("Computing…", "note")
        heading = row(self.title, self._busy)
        heading.setStretch(0, 1)
        self.show_parts(heading, self._content, None)
        # A quick result replaces the old one directly; only a slow one greys it first.
        self._greying = QTimer(self, singleShot=True, interval=150)
        self._greying.timeout.connect(self._grey)

    def begin(self, analysis: AnyAnalysis) -> None:
        """Empty the page for another analysis."""
        self.title.setText(analysis.title)
        self._empty()
        self.plot.show_outcome(None)
        self.plot.plot = None
        self.verticalScrollBar().setValue(0)

    def _empty(self) -> None:
        self.outcome = None
        self._greying.stop()
        self._busy.hide()
        self._content.setEnabled(True)
        clear(self._top)
        clear(self._rest)

    def _grey(self) -> None:
        self._busy.show()
        self._content.setEnabled(False)

    def show_result(self, result: Outcome | Exception | None) -> None:
        """None says that the result is being computed."""
        if result is None:
            self.outcome = None
            if not self._greying.isActive():
                self._greying.start()
        elif isinstance(result, Exception):
            self._empty()
            self.plot.show_outcome(None)
            self._top.addWidget(self._refusal(result))
        elif result is not self.outcome:
            self._empty()
            self.outcome = result
            self._top.addWidget(self._answer(result))
            self.plot.show_outcome(result)
            fill(self._rest, self._details(result))
        order_tabs(self)

    def _refusal(self, error: Exception) -> QWidget:
        message = label(prompts.explain(error), "lead", selectable=True)
        if isinstance(error, Cancelled):
            return card(
                "", message, row(button("Compute again", self.again_wanted.emit, "primary"), None), role="answer"
            )
        advice: Part = label("Change the options or the data at the left, and the result appears by itself.", "muted")
        if not isinstance(error, NonparamError):
            advice = row(button("Show details", lambda: prompts.show_error(self, error)), None)
        return card("No result yet", message, advice, role="alert")

    def _answer(self, outcome: Outcome) -> QWidget:
        sentence = label(outcome.sentence, "lead", selectable=True)
        actions = row(
            button("Copy for a paper", self.copy_paragraph), button("Copy as formula", self.formula_wanted.emit)
        )
        if Plot.NOMOGRAM in outcome.analysis.plots:
            actions.addWidget(button("Explore the chart", self.chart_wanted.emit))
        actions.addStretch(1)
        cautions = [check for check in outcome.checks if check.status is Status.WARNING]
        if outcome.checks:
            summary = counted(len(cautions), "caution") if cautions else "No cautions"
            actions.addWidget(button(f"{summary} ↓", self._show_checks, "link"))
        said = [label(f"{check.title}: {check.text}", "problem") for check in cautions[:2]]
        return card("", sentence, *said, actions, role="answer")

    def _show_checks(self) -> None:
        if checks := self.findChild(QWidget, "checks"):
            self.verticalScrollBar().setValue(checks.mapTo(self._content, QPoint()).y())

    def _details(self, outcome: Outcome) -> list[Part]:
        analysis = outcome.analysis
        assumptions = [row(label("•", wrap=False), label(text)) for text in analysis.assumptions]
        for line in assumptions:
            line.setStretch(1, 1)
            line.itemAt(0).setAlignment(Qt.AlignmentFlag.AlignTop)  # type: ignore[union-attr]
        return [
            _numbers(outcome),
            *map(_listing, outcome.listings),
            *([_checks(outcome)] if outcome.checks else []),
            card("What only you can judge", *assumptions),
            card(
                "Why this method",
                *reasons(analysis, self.other_wanted.emit),
                label(f"Source: {analysis.source}", "hint"),
            ),
        ]

    def copy_paragraph(self) -> None:
        if self.outcome is not None:
            QApplication.clipboard().setText(self.outcome.paragraph)
            self.said.emit("Copied a paragraph with the method and the result.")
