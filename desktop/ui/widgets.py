"""Small building blocks that every page uses."""

import html
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMainWindow,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

Part = QWidget | QLayout | None
"""Something to lay out. None is a stretch of empty space."""
W = TypeVar("W", bound=QWidget)


def named(widget: W, name: str) -> W:
    """The widget, with the name that a screen reader gives it."""
    widget.setAccessibleName(name)
    return widget


def label(text: str = "", role: str = "", *, wrap: bool = True, selectable: bool = False) -> QLabel:
    """Always plain text: a heading such as "<b" comes from the user's file."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setProperty("role", role)
    made.setWordWrap(wrap)
    if wrap:
        made.setMinimumWidth(40)  # or one long word would widen the page
    if selectable:
        made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return made


def pill(text: str, role: str) -> QLabel:
    made = label(text, role, wrap=False)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    made.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    return made


def tip(text: str) -> str:
    """Text for a tooltip, which Qt then wraps and does not take for markup."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>"


def picture(icon: QIcon, size: int) -> QLabel:
    made = QLabel()
    made.setPixmap(icon.pixmap(size, size))
    made.setFixedSize(size, size)
    return made


def button(text: str, action: Callable[[], object], role: str = "", icon: QIcon | None = None) -> QPushButton:
    made = QPushButton((" " if icon else "") + text.replace("&", "&&"))
    made.setAccessibleName(text)
    made.setProperty("role", role)
    made.setAutoDefault(True)  # Enter presses it too
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setCursor(Qt.CursorShape.PointingHandCursor)
    if icon:
        made.setIcon(icon)
    made.clicked.connect(lambda: action())
    return made


def check_box(text: str, checked: bool, changed: Callable[[bool], object] | None = None) -> QCheckBox:
    made = QCheckBox(text)
    made.setChecked(checked)
    if changed:
        made.toggled.connect(changed)
    return made


def search_box(name: str) -> QLineEdit:
    return named(QLineEdit(placeholderText=name, clearButtonEnabled=True), name)


def fill(layout: QBoxLayout, parts: Iterable[Part]) -> None:
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)


def _box(layout: QBoxLayout, parts: Sequence[Part], spacing: int, margin: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    fill(layout, parts)
    return layout


def row(*parts: Part, spacing: int = 8, margin: int = 0) -> QBoxLayout:
    return _box(QHBoxLayout(), parts, spacing, margin)


def stack(*parts: Part, spacing: int = 8, margin: int = 0) -> QBoxLayout:
    return _box(QVBoxLayout(), parts, spacing, margin)


def tiled(parts: Sequence[QWidget], across: int, spacing: int = 10) -> QGridLayout:
    layout = QGridLayout()
    layout.setSpacing(spacing)
    for index, part in enumerate(parts):
        layout.addWidget(part, *divmod(index, across))
    for place in range(across):
        layout.setColumnStretch(place, 1)
    return layout


def frame(layout: QLayout, role: str = "") -> QFrame:
    made = QFrame()
    made.setProperty("role", role)
    made.setLayout(layout)
    return made


def card(title: str, *parts: Part, role: str = "card") -> QFrame:
    heading = [label(title, "heading")] if title else []
    return frame(stack(*heading, *parts, spacing=10, margin=16), role)


def captioned(caption: str, field: QWidget, *more: Part) -> QFrame:
    """A field under its caption, which is also what a screen reader calls it."""
    field.setAccessibleName(caption)
    return frame(stack(label(caption, "muted"), field, *more, spacing=4))


def clear(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()
        elif (inner := item.layout()) is not None:
            clear(inner)
            inner.deleteLater()


def _inside(part: QWidget | QLayout) -> list[QWidget | QLayout | None]:
    if isinstance(part, QLayout):
        return [item.widget() or item.layout() for item in filter(None, map(part.itemAt, range(part.count())))]
    if isinstance(part, QTabWidget):
        return [part.tabBar(), *map(part.widget, range(part.count()))]
    if isinstance(part, QStackedWidget):
        return [part.currentWidget()]
    if isinstance(part, QSplitter):
        return [*map(part.widget, range(part.count()))]
    if isinstance(part, QMainWindow):
        return [part.centralWidget()]
    return [part.widget() if isinstance(part, QScrollArea) else part.layout()]


def _in_reading_order(part: QWidget | QLayout) -> Iterator[QWidget]:
    # A new page has the keyboard itself, and Tab must lead from there to its first control.
    if isinstance(part, QScrollArea) or (isinstance(part, QWidget) and part.focusPolicy() & Qt.FocusPolicy.TabFocus):
        yield part
    for inner in _inside(part):
        if inner is not None:
            yield from _in_reading_order(inner)


def order_tabs(part: QWidget) -> None:
    """Make Tab follow the layout of the whole window. Left alone it follows the order in which fields were made."""
    for first, second in pairwise(_in_reading_order(part.window())):
        QWidget.setTabOrder(first, second)


class _LargeButton(QPushButton):
    def __init__(self, name: str, body: QBoxLayout, action: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "tile")
        self.setAccessibleName(name)
        self.setAutoDefault(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._body = body
        self.setLayout(body)
        self.clicked.connect(lambda: action())

    def sizeHint(self) -> QSize:
        return self._body.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._body.minimumSize()


class Tile(_LargeButton):
    """A large button with a title, a line of explanation and perhaps a picture."""

    def __init__(
        self, title: str, text: str, action: Callable[[], object], image: QWidget | None = None, *after: QWidget
    ) -> None:
        words = stack(None, label(title, "strong"), label(text, "muted"), None, spacing=3)
        body = row(*([image] if image else []), words, *after, spacing=14, margin=13)
        body.setStretchFactor(words, 1)
        super().__init__(title, body, action)
        self.setAccessibleDescription(text)


class PictureButton(_LargeButton):
    """One of a few choices, shown as a picture above its name."""

    def __init__(self, text: str, image: QWidget, action: Callable[[], object]) -> None:
        caption = label(text, "hint")
        caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
        super().__init__(text, stack(row(None, image, None), caption, None, spacing=4, margin=5), action)
        self.setCheckable(True)


class Combo(QComboBox):
    """A drop-down list that fits a narrow panel, and that scrolling past does not change."""

    def __init__(self, name: str, items: Iterable[tuple[str, object]] = (), chosen: object = None) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setMaxVisibleItems(16)
        self.values: list[object] = []
        self.offer(items, chosen)

    def offer(self, items: Iterable[tuple[str, object]], chosen: object = None) -> None:
        """Replace the items, each a text and the value that it stands for."""
        pairs = list(items)
        self.values = [value for _, value in pairs]
        self.clear()
        self.addItems([text for text, _ in pairs])
        self.setCurrentIndex(self.values.index(chosen) if chosen in self.values else 0)

    @property
    def value(self) -> Any:
        return self.values[self.currentIndex()] if self.values else None

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Sheet(QScrollArea):
    """A page that scrolls when it must, and keeps its lines readable on a wide screen."""

    def __init__(self, margin: int = 24, spacing: int = 12, widest: int = 1120) -> None:
        super().__init__()
        self.body = stack(spacing=spacing, margin=margin)
        content = frame(self.body)
        content.setMaximumWidth(widest)
        centred = row(None, content, None, spacing=0)
        centred.setStretch(1, 1000)
        self.setWidget(frame(centred, "sheet"))
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def show_parts(self, *parts: Part) -> None:
        clear(self.body)
        fill(self.body, parts)
        order_tabs(self)
        self.verticalScrollBar().setValue(0)


class Dialog(QDialog):
    """A titled question with one button that goes ahead, and Cancel."""

    def __init__(self, parent: QWidget, title: str, explanation: str, go: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(520)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = button(go, self.accept, "primary")
        buttons.addButton(self.go, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.rejected.connect(self.reject)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.explanation, self.body = label(explanation, "muted"), stack(spacing=10)
        whole = stack(label(title, "heading"), self.explanation, self.body, buttons, spacing=12, margin=20)
        whole.setStretch(2, 1)
        self.setLayout(whole)
        self.go.setDefault(True)
        self.setFocus()
