"""The manual, in a window of its own so that the tutorial can be followed beside the app."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCursor,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from desktop.ui import theme
from desktop.ui.widgets import named, row, search_box, stack

_FIRST = ("app", "choosing")
_WIDEST_IMAGE = 660


def folder() -> Path:
    """The wheel carries the pages; a checkout has them in docs/."""
    packed = Path(__file__).parents[2] / "help"
    return packed if packed.is_dir() else Path(__file__).parents[3] / "docs"


def _title(page: Path) -> str:
    found = re.search(r"^# (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return found[1] if found else page.stem


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Markdown gives no widths, and a screenshot is wider than this window."""
        image, scale = QImage(str(folder() / QUrl(name).path())), self.devicePixelRatio()
        if image.isNull():
            return None
        width = round(min(image.width(), _WIDEST_IMAGE) * scale)
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(scale)
        return image


class HelpWindow(QWidget):
    data_wanted = Signal(Path)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Nonparam help")
        self.resize(1000, 660)
        pages = {page.stem: page for page in sorted(folder().glob("*.md"))}
        tutorials = [name for name in pages if name.startswith("tutorial")]
        self.pages = {name: pages[name] for name in (*_FIRST, *tutorials, *pages) if name in pages}
        self.contents = named(QListWidget(), "Help pages")
        self.contents.setWordWrap(True)
        self.contents.addItems([_title(page) for page in self.pages.values()])
        self.contents.setFixedWidth(230)
        self.contents.currentRowChanged.connect(lambda at: self._load(list(self.pages.values())[at]))
        self.search = search_box("Find on this page")
        self.search.returnPressed.connect(self._find)
        self.text = named(_Browser(openLinks=False), "Help text")
        self.text.document().setDocumentMargin(22)
        self.text.anchorClicked.connect(self._follow)
        self.setLayout(row(self.contents, stack(self.search, self.text), spacing=12, margin=12))

    def open(self, name: str = "app", anchor: str = "") -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        if name not in self.pages:
            self.text.setPlainText("This help page is missing. Installing Nonparam again brings it back.")
            return
        self.contents.setCurrentRow(list(self.pages).index(name))
        self._load(self.pages[name])
        for block in self._blocks():
            if block.blockFormat().headingLevel() and _anchor(block.text()) == anchor:
                top = self.text.document().documentLayout().blockBoundingRect(block).top()
                self.text.verticalScrollBar().setValue(round(top))

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.text.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _load(self, page: Path) -> None:
        self.text.setMarkdown(page.read_text(encoding="utf-8"))
        whole = QTextCursor(self.text.document())
        whole.beginEditBlock()
        for block in self._blocks():
            self._space(block)
        for part in self.text.document().rootFrame().childFrames():
            if isinstance(part, QTextTable):
                look = part.format()
                look.setCellPadding(6)
                look.setBorderCollapse(True)
                look.setBorder(1)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(QColor(theme.colours().line))
                look.setWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
                part.setFormat(look)
        whole.endEditBlock()

    @staticmethod
    def _space(block: QTextBlock) -> None:
        look = block.blockFormat()
        if look.headingLevel() > 1:
            look.setTopMargin(22)
            look.setBottomMargin(8)
        elif QTextCursor(block).currentTable():
            look.setTopMargin(0)
            look.setBottomMargin(0)
        QTextCursor(block).setBlockFormat(look)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif link.path().startswith("data/"):
            self.data_wanted.emit(folder() / link.path())
        elif (name := Path(link.path()).stem or list(self.pages)[self.contents.currentRow()]) in self.pages:
            self.open(name, link.fragment())

    def _find(self) -> None:
        if not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())
