"""One result: the sentence first, then the plot, the numbers and the checks."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QLayout, QWidget

from desktop.document.results import (
    Caution,
    Remedy,
    answer_of,
    changes_table,
    details_of,
    explain,
    refusal_of,
    series_tables,
)
from desktop.ui import prompts
from desktop.ui.data.clipboard import Copied, put_cells
from desktop.ui.jobs import Job, Jobs
from desktop.ui.result import cards
from desktop.ui.result.cautions import Cautions
from desktop.ui.result.choosing import choosers
from desktop.ui.result.grades import GridView
from desktop.ui.result.listing import ListingView
from desktop.ui.result.plot_view import PlotView
from desktop.ui.widgets import Part, Sheet, button, card, clear, fill, frame, label, order_tabs, pill, row, stack
from nonparam_core.catalog.model import AnyAnalysis, Fix
from nonparam_core.requests.choosing import GROUPED_BY, ONLY, chosen
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.paragraph import formatted, paragraph_of
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import Outcomes


class ResultPage(Sheet):
    formula_wanted = Signal()
    again_wanted = Signal()
    chart_wanted = Signal()
    other_wanted = Signal(str)
    said = Signal(str)
    fix_wanted = Signal(Fix)
    rows_wanted = Signal(str, object)
    """What they have in common, and their numbers in the source."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(margin=18, widest=960)
        self.setAccessibleName("Result")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._jobs = jobs
        self.outcome: AnyOutcome | None = None
        """None unless the page shows the result of the present data and options."""
        self.shown: Outcome | None = None
        """The one series whose full result is in view."""
        self._choice: list[Any] = []
        self._last_focused = ""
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

    def _hold_focus(self) -> None:
        """Qt passes the focus of a part that goes to the next one, and scrolls there."""
        if (focused := self._content.focusWidget()) and focused.hasFocus():
            self._last_focused = focused.accessibleName()
            self.setFocus()

    def _return_focus(self) -> None:
        name, self._last_focused = self._last_focused, ""
        if name and self.hasFocus():
            for part in self._content.findChildren(QWidget):
                if part.accessibleName() == name and part.isVisible():
                    part.setFocus()

    def _empty(self) -> None:
        self._hold_focus()
        self.outcome = self.shown = None
        self._jobs.drop(self)
        self._greying.stop()
        self._busy.hide()
        self._content.setEnabled(True)
        for part in (self._all, self._top, self._rest):
            clear(part)

    def _grey(self) -> None:
        self._hold_focus()
        self._busy.show()
        self._content.setEnabled(False)

    def show_result(self, result: AnyOutcome | Exception | None, request: Request) -> None:
        """None says that the result is being computed."""
        choice = [request.figure.get(name) for name in (ONLY, GROUPED_BY)]
        if result is None:
            self.outcome = None
            if not self._greying.isActive():
                self._greying.start()
        elif isinstance(result, Exception):
            self._empty()
            self.plot.show_outcome(None)
            self._top.addWidget(self._refusal(result, request))
        elif result is not self.outcome or choice != self._choice:
            self._empty()
            self.outcome, self._choice = result, choice
            self.title.setText(result.title)
            if isinstance(result, Outcome):
                self._show_one(result)
            else:
                self._show_all(result, request.figure)
            QTimer.singleShot(0, self, self._return_focus)  # new parts are shown only in the next turn
        order_tabs(self)

    def _show_one(self, outcome: Outcome) -> None:
        self.shown = outcome
        self._top.addWidget(self._answer(outcome))
        self._add_changes(self._top, outcome)
        self.plot.show_outcome(outcome)
        fill(self._rest, cards.detail_cards(details_of(outcome), self.other_wanted.emit))

    def _show_all(self, outcomes: Outcomes, figure: Mapping[str, Any]) -> None:
        positions = chosen(outcomes, figure)
        contents = series_tables(outcomes, positions)
        table = ListingView(contents.table, choosing=True, usual=positions)
        table.chosen.connect(partial(self._choose_series, outcomes))
        which = label(role="problem")
        narrowing = frame(row(which, button("Show all series", lambda: table.show_only(None), "link")))
        listing = cards.copyable(contents.table.title, table, *contents.table_notes, above=narrowing)
        narrowing.hide()
        table.narrowed.connect(narrowing.setVisible)

        def lead_to(caution: Caution) -> None:
            which.setText(caution.line)
            table.show_only(caution.series)
            self.verticalScrollBar().setValue(listing.mapTo(self._content, QPoint()).y())

        self._all.addWidget(self._answer(outcomes, lead_to))
        self._add_changes(self._all, outcomes)
        fill(self._all, choosers(outcomes, figure, self.plot.put))
        if contents.grid:
            view = GridView(outcomes, contents.grid)
            view.chosen.connect(table.choose)
            view.chosen.connect(lambda: self._scroll_to(self._top))
            self._all.addWidget(cards.copyable("The grid", view, *contents.grid_notes, above=label(contents.counts)))
        self._all.addWidget(listing)
        self.plot.show_outcome(outcomes)

    def _add_changes(self, part: QLayout, outcome: AnyOutcome) -> None:
        if changes := changes_table(outcome):
            part.addWidget(cards.copyable(changes.title, ListingView(changes)))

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
                self._top.addWidget(card("", label(explain(outcome), "lead", selectable=True), role="alert"))
            order_tabs(self)

        series = None if position is None else outcomes.series[position]
        if series and not series.error:
            self._jobs.start(self, Job("Computing", lambda _: (one := series.outcome) and one.complete(), show, show))
        else:
            self._jobs.drop(self)
            show(series.error if series else None)

    def _scroll_to(self, part: QLayout) -> None:
        self.verticalScrollBar().setValue(part.geometry().top() or self._all.geometry().bottom())

    def _refusal(self, error: Exception, request: Request) -> QWidget:
        text, remedy = refusal_of(error, request)
        message = label(text, "lead", selectable=True)
        if remedy is Remedy.COMPUTE_AGAIN:
            again = button("Compute again", self.again_wanted.emit, "primary")
            return card("", message, row(again, None), role="answer")
        advice: Part = label("Change the options or the data at the left, and the result appears by itself.", "muted")
        if remedy is Remedy.SHOW_DETAILS:
            advice = row(button("Show details", lambda: prompts.show_error(self, error)), None)
        elif isinstance(remedy, Fix):
            advice = self._fix_buttons([remedy])
        return card("No result yet", message, advice, role="alert")

    def _fix_buttons(self, fixes: Sequence[Fix]) -> QLayout:
        return row(*(button(fix.label, partial(self.fix_wanted.emit, fix)) for fix in fixes), None)

    def _answer(self, outcome: AnyOutcome, lead_to: Callable[[Caution], object] | None = None) -> QWidget:
        answer = answer_of(outcome)
        actions = row(button("Copy for a paper", partial(self.copy_paragraph, outcome)))
        actions.addWidget(button("APA style", partial(self.copy_paragraph, outcome, apa=True), "link"))
        if outcome is self.outcome:
            actions.addWidget(button("Copy as formula", self.formula_wanted.emit))
        if answer.has_chart:
            actions.addWidget(button("Explore the chart", self.chart_wanted.emit))
        actions.addStretch(1)
        if answer.link_to_checks:
            actions.addWidget(button(f"{answer.link_to_checks} ↓", self._show_checks, "link"))
        sentence = label(answer.sentence, "lead", selectable=True)
        ledger = [cards.ledger_line(answer.ledger, lambda one: self.rows_wanted.emit(*one))] if answer.ledger else []
        changes = [label(text, "strong", selectable=True) for text in answer.changes]
        cautions = [Cautions(answer, self.fix_wanted.emit, lead_to)] if answer.cautions else []
        return card("", *changes, sentence, *cautions, *ledger, actions, role="answer")

    def _show_checks(self) -> None:
        if checks := self.findChild(QWidget, cards.CHECKS):
            self.verticalScrollBar().setValue(checks.mapTo(self._content, QPoint()).y())

    def copy_paragraph(self, outcome: AnyOutcome | None = None, *, apa: bool = False) -> None:
        if (outcome := outcome or self.outcome) is not None:
            text = paragraph_of(outcome, apa=apa)
            put_cells(Copied(text, text), formatted(text))
            self.said.emit("Copied the methods and the results, with any warnings.")
