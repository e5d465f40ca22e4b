"""The widgets that fields are made of. Each reports a change by calling back with the new value."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem

from desktop.ui.widgets import Combo, button, label, named, row, stack

Changed = Callable[[Any], object]
_ROWS_IN_VIEW = 7.5  # half a row shows that there are more


class TextInput(QLineEdit):
    """Reports its text after a pause in the typing, or when it is left."""

    def __init__(self, text: str, changed: Callable[[str], object]) -> None:
        super().__init__(text)
        self._changed = changed
        self._pause = QTimer(self, singleShot=True, interval=350)
        self._pause.timeout.connect(lambda: self._changed(self.text()))
        self.textEdited.connect(lambda: self._pause.start())
        self.editingFinished.connect(self.flush)

    def flush(self) -> None:
        if self._pause.isActive():
            self._pause.stop()
            self._changed(self.text())

    def abandon(self) -> None:
        self._pause.stop()


def combo_field(name: str, items: Sequence[tuple[str, Any]], chosen: Any, changed: Changed) -> Combo:
    combo = Combo(name, items, chosen)
    combo.currentIndexChanged.connect(lambda: changed(combo.value))
    return combo


class OrderList(QFrame):
    """Names to put in order by dragging or with two buttons; with `ticked`, also to choose from."""

    def __init__(
        self,
        name: str,
        names: Sequence[str],
        changed: Changed,
        ticked: Sequence[str] | None = None,
        *,
        movable: bool = True,
    ) -> None:
        super().__init__()
        self._changed, self._ticks = changed, ticked is not None
        self.list = named(QListWidget(), name)
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for text in names:
            item = QListWidgetItem(text, self.list)
            if ticked is not None:
                item.setCheckState(Qt.CheckState.Checked if text in ticked else Qt.CheckState.Unchecked)
        self.list.ensurePolished()
        self.list.setFixedHeight(
            round(min(max(len(names), 2), _ROWS_IN_VIEW) * max(self.list.sizeHintForRow(0), 22)) + 10
        )
        self.list.setCurrentRow(0)
        self.list.itemChanged.connect(self.report)
        self.list.model().rowsMoved.connect(self.report)
        self.tools = row(
            *(button(text, partial(self._move, step), "link") for text, step in (("Up", -1), ("Down", 1)) if movable),
            button("None", lambda: self.tick(()), "link") if self._ticks else button("Reverse", self._reverse, "link"),
            None,
            spacing=2,
        )
        self._count = label(f"{len(ticked)} chosen" if ticked is not None else "", "hint", wrap=False)
        self.tools.addWidget(self._count)
        self.setLayout(stack(self.list, self.tools, spacing=2))

    def _items(self) -> list[QListWidgetItem]:
        return [self.list.item(at) for at in range(self.list.count())]

    def report(self) -> None:
        items = [item for item in self._items() if not self._ticks or item.checkState() == Qt.CheckState.Checked]
        self._count.setText(f"{len(items)} chosen" if self._ticks else "")
        self._changed(tuple(item.text() for item in items))

    def tick(self, names: Sequence[str]) -> None:
        self.list.blockSignals(True)
        for item in self._items():
            item.setCheckState(Qt.CheckState.Checked if item.text() in names else Qt.CheckState.Unchecked)
        self.list.blockSignals(False)
        self.report()

    def _move(self, step: int) -> None:
        at = self.list.currentRow()
        if 0 <= at + step < self.list.count():
            self.list.insertItem(at + step, self.list.takeItem(at))
            self.list.setCurrentRow(at + step)
            self.report()

    def _reverse(self) -> None:
        for at in range(self.list.count()):
            self.list.insertItem(at, self.list.takeItem(self.list.count() - 1))
        self.report()


def order_field(name: str, levels: Sequence[str], saved: Sequence[str], changed: Changed) -> OrderList:
    """An order counts only once the user has seen it whole: one that lacks a level must be confirmed."""
    known = [text for text in saved if text in levels]
    warning = label("Put these in order, or confirm them as they stand.", "problem")
    confirm = button("Use this order", lambda: field.report())

    def settle(order: Sequence[str]) -> None:
        warning.hide()
        confirm.hide()
        changed(order)

    field = OrderList(name, [*known, *(text for text in levels if text not in known)], settle)
    field.tools.addWidget(confirm)
    field.layout().addWidget(warning)  # type: ignore[union-attr]
    for part in (warning, confirm):
        part.setVisible(len(known) < len(levels))
    return field
