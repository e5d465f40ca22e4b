"""One result: the sentence first, then the plot, the numbers and the checks."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QLayout, QWidget

from desktop.ui import prompts
from desktop.ui.data.clipboard import copy_cells
from desktop.ui.document import Cancelled
from desktop.ui.jobs import Job, Jobs
from desktop.ui.result.about import reasons
from desktop.ui.result.grades import GridView
from desktop.ui.result.listing import ListingView
from desktop.ui.result.plot_view import PlotView
from desktop.ui.widgets import Part, Sheet, button, card, clear, fill, frame, label, order_tabs, pill, row, stack
from nonparam_core.catalog.model import AnyAnalysis, Check, Fix, Plot, Status
from nonparam_core.cells.values import counted
from nonparam_core.errors import Code, NonparamError
from nonparam_core.requests.grades import grid_of
from nonparam_core.requests.lines import in_unit, lines_of
from nonparam_core.requests.outcome import Listed, Outcome
from nonparam_core.requests.paragraph import paragraph_of
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.series import Outcomes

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
    copy = button(
        "Copy",
        lambda: copy_cells(
            (one.label, in_unit(one), *filter(None, [one.unit.text])) for one in outcome.rows if one.for_people
        ),
        "link",
    )
    copy.setAccessibleName("Copy the numbers")
    return _titled("The numbers", copy, table)


def _listing(listed: Listed) -> QWidget:
    return _copyable(listed.title, ListingView(listed))


def _copyable(title: str, view: ListingView | GridView, *notes: str) -> QWidget:
    copy = button("Copy", view.copy, "link")
    copy.setAccessibleName(f"Copy {title}")
    return _titled(title, copy, stack(view, *(label(note, "hint") for note in notes)))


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
    fix_wanted = Signal(Fix)
    apart_wanted = Signal(str)

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(margin=18, widest=960)
        self.setAccessibleName("Result")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._jobs = jobs
        self.outcome: AnyOutcome | None = None
        """None unless the page shows the result of the present data and options."""
        self.shown: Outcome | None = None
        """The one series whose full result is in view."""
        self.title, self.plot = label(role="heading"), PlotView(jobs)
        self._all, self._top, self._rest = stack(spacing=12), stack(spacing=12), stack(spacing=12)
        self._content = frame(stack(self._all, self._top, self.plot, self._rest, spacing=12))
        self.plot.said.connect(self.said)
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
        self.outcome = self.shown = None
        self._jobs.drop(self)
        self._greying.stop()
        self._busy.hide()
        self._content.setEnabled(True)
        for part in (self._all, self._top, self._rest):
            clear(part)

    def _grey(self) -> None:
        self._busy.show()
        self._content.setEnabled(False)

    def show_result(self, result: AnyOutcome | Exception | None) -> None:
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
            self.title.setText(result.title)
            if isinstance(result, Outcome):
                self._show_one(result)
            else:
                self._show_all(result)
        order_tabs(self)

    def _show_one(self, outcome: Outcome) -> None:
        self.shown = outcome
        self._top.addWidget(self._answer(outcome))
        self.plot.show_outcome(outcome)
        fill(self._rest, self._details(outcome))

    def _show_all(self, outcomes: Outcomes) -> None:
        table = ListingView(outcomes.table, choosing=True)
        table.chosen.connect(partial(self._choose_series, outcomes))
        self._all.addWidget(self._answer(outcomes))
        notes = [
            check.text for check in outcomes.checks if check.status is Status.NOTE and check not in outcomes.more_checks
        ]
        if grid := grid_of(outcomes):
            view = GridView(outcomes, grid)
            view.chosen.connect(table.choose)
            view.chosen.connect(lambda: self._scroll_to(self._top))
            marked = ["* has a caution. Click it to read on."] if any(one.warnings for one in outcomes.series) else []
            self._all.addWidget(_copyable("The grid", view, *marked, *notes))
        hint = "Choose a row for its full result, or a heading to sort."
        self._all.addWidget(_copyable(outcomes.table.title, table, hint, *([] if grid else notes)))
        self.plot.show_outcome(outcomes)

    def _choose_series(self, outcomes: Outcomes, position: int | None) -> None:
        """None goes back to the small charts of all."""

        def show(outcome: Outcome | Exception | None) -> None:
            self.shown = None
            clear(self._top)
            clear(self._rest)
            self.plot.show_outcome(outcomes if outcome is None else None if isinstance(outcome, Exception) else outcome)
            if position is not None:
                back = button("All charts", partial(self._choose_series, outcomes, None), "link")
                heading = row(label(outcomes.series[position].subject, "heading"), back)
                heading.setStretch(0, 1)
                self._top.addLayout(heading)
            if isinstance(outcome, Outcome):
                self._show_one(outcome)
            elif outcome is not None:
                self._top.addWidget(card("", label(prompts.explain(outcome), "lead", selectable=True), role="alert"))
            order_tabs(self)

        series = None if position is None else outcomes.series[position]
        if series and not series.error:
            self._jobs.start(self, Job("Computing", lambda _: (one := series.outcome) and one.complete(), show, show))
        else:
            self._jobs.drop(self)
            show(series.error if series else None)

    def _scroll_to(self, part: QLayout) -> None:
        self.verticalScrollBar().setValue(part.geometry().top() or self._all.geometry().bottom())

    def _refusal(self, error: Exception) -> QWidget:
        message = label(prompts.explain(error), "lead", selectable=True)
        if isinstance(error, Cancelled):
            return card(
                "", message, row(button("Compute again", self.again_wanted.emit, "primary"), None), role="answer"
            )
        advice: Part = label("Change the options or the data at the left, and the result appears by itself.", "muted")
        if not isinstance(error, NonparamError):
            advice = row(button("Show details", lambda: prompts.show_error(self, error)), None)
        elif error.code is Code.UNITS and error.column:
            advice = row(button(f"For each {error.column}", partial(self.apart_wanted.emit, error.column)), None)
        return card("No result yet", message, advice, role="alert")

    def _caution(self, check: Check) -> Part:
        text = label(
            f"{check.title}: {check.text}", "problem" if check.status is Status.WARNING else "", selectable=True
        )
        return (
            stack(text, row(button(check.fix.label, partial(self.fix_wanted.emit, check.fix)), None), spacing=4)
            if check.fix
            else text
        )

    def _answer(self, outcome: AnyOutcome) -> QWidget:
        sentence, cautions = label(outcome.sentence, "lead", selectable=True), outcome.warnings
        actions = row(button("Copy for a paper", partial(self.copy_paragraph, outcome)))
        if outcome is self.outcome:
            actions.addWidget(button("Copy as formula", self.formula_wanted.emit))
        if isinstance(outcome, Outcome) and Plot.NOMOGRAM in outcome.analysis.plots:
            actions.addWidget(button("Explore the chart", self.chart_wanted.emit))
        actions.addStretch(1)
        if isinstance(outcome, Outcomes):
            cautions = [*(check for check in outcome.more_checks if check not in cautions), *cautions]
        elif outcome.checks:
            summary = counted(len(cautions), "caution") if cautions else "No cautions"
            actions.addWidget(button(f"{summary} ↓", self._show_checks, "link"))
        return card("", sentence, *map(self._caution, cautions), actions, role="answer")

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
            *(_listing(listed) for listed in outcome.listings if listed.rows),
            *([_checks(outcome)] if outcome.checks else []),
            card("What only you can judge", *assumptions),
            card(
                "Why this method",
                *reasons(analysis, self.other_wanted.emit),
                label(f"Source: {analysis.source}", "hint"),
            ),
        ]

    def copy_paragraph(self, outcome: AnyOutcome | None = None) -> None:
        if (outcome := outcome or self.outcome) is not None:
            QApplication.clipboard().setText(paragraph_of(outcome))
            self.said.emit("Copied the methods and the results, with any warnings.")
