"""The strip at the left: the places of the app, and the list of analyses done."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeySequence, QPainter, QShortcut
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QPushButton,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from desktop.document.captions import item_caption
from desktop.document.document import Document
from desktop.ui.data.model import Index
from desktop.ui.icons import PALE, app_icon, icon
from desktop.ui.widgets import button, label, named, picture, row, stack, tip

_PLACES = {
    "welcome": ("Welcome", "home"),
    "data": ("Data", "grid"),
    "nomograms": ("Nomograms", "nomogram"),
    "functions": ("Functions", "function"),
    "help": ("Help", "help"),
}


class _TwoLines(QStyledItemDelegate):
    """An analysis's title, and under it in a paler colour what it is about."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * option.fontMetrics.height() + 16)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        option.widget.style().drawPrimitive(
            QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter, option.widget
        )
        box = option.rect.adjusted(10, 7, -6, 0)
        for text, colour in zip(index.data().split("\n"), ("white", PALE), strict=False):
            painter.setPen(QColor(colour))
            painter.drawText(box, option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width()))
            box.translate(0, option.fontMetrics.height() + 2)


class Sidebar(QFrame):
    place_wanted = Signal(str)
    item_wanted = Signal(int)

    def __init__(
        self, document: Document, ask: Callable[[], object], save: Callable[[], object], pdf: Callable[[], object]
    ) -> None:
        super().__init__()
        self.setObjectName("places")  # the file dialog has a "sidebar", which must not get this look
        self.setFixedWidth(224)
        self._document = document
        self._keys: list[int] = []
        self._current: int | None = None
        self.places = {name: self._place(name) for name in _PLACES}
        self.items = named(QListWidget(), "Analyses done")
        self.items.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.items.setItemDelegate(_TwoLines(self.items))
        self.items.itemSelectionChanged.connect(self._choose)
        self.items.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._menu = QMenu(self)
        self._menu.addAction("Remove", self.remove)
        self.items.customContextMenuRequested.connect(self._pop_up)
        QShortcut(QKeySequence.StandardKey.Delete, self.items, self.remove).setContext(
            Qt.ShortcutContext.WidgetShortcut
        )
        self._caption = label(role="hint")
        self._caption.setContentsMargins(10, 12, 0, 2)
        self._save = button("Save report", save, "place", icon("save", PALE))
        self._pdf = button("Save as PDF", pdf, "place", icon("save", PALE))
        brand = row(picture(app_icon(), 30), label("Nonparam", "heading"), spacing=10)
        brand.setContentsMargins(6, 4, 0, 12)
        new = row(button("New analysis", ask, "primary", icon("plus", "white")))
        new.setContentsMargins(0, 0, 0, 8)
        places = list(self.places.values())
        self.setLayout(
            stack(
                brand,
                new,
                *places[:3],
                self._caption,
                self.items,
                self._save,
                self._pdf,
                *places[3:],
                spacing=2,
                margin=12,
            )
        )
        document.changed.connect(self._refresh)
        document.result_changed.connect(self._refresh)
        self._refresh()

    def _place(self, name: str) -> QPushButton:
        text, image = _PLACES[name]
        made = button(text, lambda: self.place_wanted.emit(name), "place", icon(image, PALE))
        made.setCheckable(name != "help")
        return made

    def point_at(self, place: str, key: int | None) -> None:
        for name, one in self.places.items():
            one.setChecked(name == place and key is None)
        self._current = key
        self._refresh()

    def remove(self) -> None:
        if self._current is not None:
            self._document.remove(self._current)

    def _pop_up(self, point: QPoint) -> None:
        if self.items.indexAt(point).isValid():
            self._menu.popup(self.items.mapToGlobal(point))

    def _choose(self) -> None:
        if self.items.selectedItems():
            had_focus = self.items.hasFocus()
            self.item_wanted.emit(self._keys[self.items.row(self.items.selectedItems()[0])])
            if had_focus:  # so that the arrow keys go on through the list
                self.items.setFocus()

    def _refresh(self) -> None:
        items = self._document.state.items
        self.items.blockSignals(True)
        if list(items) != self._keys:
            self._keys = list(items)
            self.items.clear()
            for _ in items:
                QListWidgetItem(self.items)
        for at, (key, item) in enumerate(items.items()):
            text = "\n".join(filter(None, item_caption(item, self._document.results.get(key))))
            self.items.item(at).setText(text)
            self.items.item(at).setToolTip(tip(text))
        self.items.clearSelection()
        if self._current is not None and self._current in items:
            self.items.setCurrentRow(self._keys.index(self._current))
            self.items.currentItem().setSelected(True)
        self.items.blockSignals(False)
        self._caption.setText("YOUR ANALYSES" if items else "Your analyses will be listed here.")
        self._pdf.setVisible(bool(items))
        self._save.setVisible(bool(items or self._document.table.columns))
