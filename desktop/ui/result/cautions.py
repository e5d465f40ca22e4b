"""The warnings under a sentence: a line for each of the most harmful, and all of them in full at one click."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLayout, QWidget

from desktop.document.results import Answer, Caution
from desktop.ui.widgets import button, clear, fill, label, named, order_tabs, row, stack, tip
from nonparam_core.catalog.concerns import MOST_SHOWN
from nonparam_core.catalog.model import Fix, Status


class Cautions(QWidget):
    """`lead_to` shows the series that a warning is about."""

    def __init__(self, answer: Answer, fix: Callable[[Fix], object], lead_to: Callable[[Caution], object] | None):
        super().__init__()
        self._answer, self._fix, self._lead_to = answer, fix, lead_to
        self._lines = stack(spacing=2)
        self.setLayout(self._lines)
        self._show(in_full=False)

    def _show(self, *, in_full: bool) -> None:
        cautions, link = self._answer.cautions, self._answer.link_to_cautions
        clear(self._lines)
        self._lines.setSpacing(8 if in_full else 2)
        fill(self._lines, map(self._in_full, cautions) if in_full else map(self._line, cautions[:MOST_SHOWN]))
        if link:
            other = button("Fewer details" if in_full else link, partial(self._switch, in_full=not in_full), "link")
            self._lines.addLayout(row(other, None))
            self._switcher = other

    def _switch(self, *, in_full: bool) -> None:
        self._show(in_full=in_full)
        order_tabs(self.window())
        self._switcher.setFocus()

    def _actions(self, caution: Caution) -> list[QWidget]:
        actions: list[QWidget] = [button(fix.label, partial(self._fix, fix), "link") for fix in caution.fixes]
        if caution.series and self._lead_to:
            show = button("Show them" if caution.series[1:] else "Show it", partial(self._lead_to, caution), "link")
            actions.insert(0, named(show, caution.line))
        return actions

    def _line(self, caution: Caution) -> QLayout:
        text = label(caution.line, _role(caution), selectable=True)
        text.setToolTip(tip(caution.text))
        if len(caution.fixes) > 1:  # the answers to a question need a line of their own
            return stack(text, row(*self._actions(caution), None), spacing=0)
        line = row(text, *self._actions(caution))
        line.setStretch(0, 1)
        return line

    def _in_full(self, caution: Caution) -> QLayout:
        text = label(caution.text, _role(caution), selectable=True)
        return stack(text, row(*self._actions(caution), None), spacing=0)


def _role(caution: Caution) -> str:
    return "problem" if caution.status is Status.WARNING else ""
