"""The form of one analysis on screen. What it holds is decided in `desktop.document.forms`."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QBoxLayout, QWidget

from desktop.document.editing import EMPTY
from desktop.document.forms.contents import in_view, opened
from desktop.document.forms.fields import Field
from desktop.document.forms.form import Fold, Form
from desktop.ui.forms.drawers import draw
from desktop.ui.forms.inputs import TextInput
from desktop.ui.widgets import button, frame, order_tabs, row, stack
from nonparam_core.cells.table import Table
from nonparam_core.requests.request import Request

_GAP, _SMALL_GAP = 10, 4


class _Drawn(NamedTuple):
    part: Field | Fold
    widget: QWidget


def _key(part: Field | Fold) -> str:
    return part.caption if isinstance(part, Field) else part


class RequestForm(QWidget):
    edited = Signal(Request)

    def __init__(self) -> None:
        super().__init__()
        self.form = Form(EMPTY, Request(""))
        self._drawn: dict[str, _Drawn] = {}
        self._body = stack(spacing=0)
        self.setLayout(self._body)

    @property
    def request(self) -> Request:
        return self.form.request

    @property
    def table(self) -> Table:
        return self.form.table

    def load(self, table: Table, request: Request) -> None:
        self.form = opened(table, request)
        self._discard(list(self._drawn))
        self._show()

    def flush(self) -> None:
        """Take in what is still being typed."""
        for entry in self.findChildren(TextInput):
            entry.flush()

    def _take(self, key: str, value: Any) -> None:
        if key not in self._drawn:  # the last word of a field that is gone
            return
        field, widget = self._drawn[key]
        assert isinstance(field, Field)
        # The widget shows the new value already, and must not be replaced while the user types in it.
        self._drawn[key] = _Drawn(replace(field, value=value), widget)
        self.form = field.put(self.form, value)
        self._show()
        self.edited.emit(self.request)

    def _toggle(self, fold: Fold) -> None:
        self.flush()
        self.form = self.form.toggled(fold)
        self._show()

    def _show(self) -> None:
        """Only the fields that have changed are drawn again."""
        parts = {_key(part): part for part in in_view(self.form)}
        focused = QApplication.focusWidget()
        had_focus = [key for key, one in self._drawn.items() if focused and one.widget.isAncestorOf(focused)]
        stale = [key for key, one in self._drawn.items() if one.part != parts.get(key)]
        self._discard(stale)
        kept = self._drawn
        self._drawn = {
            key: _Drawn(one, kept[key].widget if key in kept else self._draw(one)) for key, one in parts.items()
        }
        if list(kept) != list(parts) or stale:
            self._lay_out()
        for key in set(had_focus) & set(stale) & set(parts):
            inside = self._drawn[key].widget.findChildren(QWidget)
            next((one for one in inside if one.focusPolicy() & Qt.FocusPolicy.TabFocus), self).setFocus()

    def _draw(self, part: Field | Fold) -> QWidget:
        if isinstance(part, Fold):
            return frame(row(button(part, partial(self._toggle, part), "link"), None))
        return draw(part, partial(self._take, part.caption))

    def _discard(self, keys: list[str]) -> None:
        for widget in [self._drawn.pop(key).widget for key in keys]:
            for entry in widget.findChildren(TextInput):
                entry.abandon()
            widget.hide()
            widget.deleteLater()

    def _lay_out(self) -> None:
        while (item := self._body.takeAt(0)) is not None:
            if (old := item.layout()) is not None:
                while old.takeAt(0) is not None:
                    pass
                old.deleteLater()
        with_room: QBoxLayout | None = None
        for part, widget in self._drawn.values():
            is_narrow = isinstance(part, Field) and part.is_narrow
            if self._body.count() and not (is_narrow and with_room is not None):
                self._body.addSpacing(_SMALL_GAP if isinstance(part, Fold) or part.continues else _GAP)
            line = with_room if is_narrow and with_room is not None else row()
            if line is not with_room:
                self._body.addLayout(line)
            line.addWidget(widget)
            widget.show()
            with_room = line if is_narrow and line.count() == 1 else None
        order_tabs(self)
