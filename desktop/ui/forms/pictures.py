"""Sketches of a sheet, which show a layout faster than words can."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from desktop.ui import theme
from nonparam_core.catalog.questions import Picture


class _Sketch(NamedTuple):
    description: str
    lines: str
    """Rows parted by "/" and cells by ","."""
    shades: str
    """A digit for each cell below the headings: cells with the same digit belong together."""


_SKETCHES = {
    Picture.APART: _Sketch("Two columns of unequal length", "Old,New/4.1,5.2/3.8,4.9/4.4,", "01/01/0 "),
    Picture.PAIRS: _Sketch("A row for each item", "Item,1st,2nd/A,7,8/B,4,6/C,5,5", "000/111/222"),
    Picture.GROUPS: _Sketch("A column for each group", "I,II,III/4.1,5.2,6.0/3.8,4.9,5.7/4.4,,6.3", "012/012/0 2"),
    Picture.LABELLED: _Sketch("Values beside their labels", "Value,Group/4.1,Old/5.2,New/3.8,Old", "00/11/00"),
    Picture.COUNTED: _Sketch(
        "A column of counts for each group", "Mark,Old,New/poor,7,2/fair,9,8/good,3,11", " 01/ 01/ 01"
    ),
    Picture.BLOCKS: _Sketch("A row for each item", "Item,I,II,III/A,7,8,9/B,4,6,5/C,5,5,8", "0000/1111/2222"),
    Picture.JUDGES: _Sketch("A row for each judge", "Judge,X,Y,Z/1st,1,2,3/2nd,2,1,3/3rd,1,3,2", "0000/1111/2222"),
    Picture.SERIES: _Sketch("A row for each time", "Year,Flow/2021,310/2022,345/2023,390", " 0/ 0/ 0"),
    Picture.FACTORS: _Sketch(
        "Values beside two labels", "Value,Type,Drug/4.1,WT,no/5.2,WT,yes/3.8,KO,no", "000/111/222"
    ),
    Picture.VISITS: _Sketch("A row for each visit", "Who,Diet,Day,Gram/A,I,0,41/A,I,7,75/B,II,0,39", "0000/0000/1111"),
    Picture.STRATA: _Sketch(
        "Each row with its batch", "Value,Group,Batch/4.1,Old,1/5.2,New,1/7.8,Old,2", "000/000/111"
    ),
}
_SHADES = {"0": QColor(70, 128, 240, 70), "1": QColor(245, 158, 11, 80), "2": QColor(16, 185, 129, 70)}


class Sketch(QWidget):
    def __init__(self, picture: Picture, width: int = 176, height: int = 88) -> None:
        super().__init__()
        self._sketch = _SKETCHES[picture]
        self.setFixedSize(width, height)
        self.setAccessibleName(self._sketch.description)

    def paintEvent(self, event: QPaintEvent) -> None:
        lines = [line.split(",") for line in self._sketch.lines.split("/")]
        shades = [" " * len(lines[0]), *self._sketch.shades.split("/")]
        width, height = self.width() / len(lines[0]), self.height() / len(lines)
        font, colours = self.font(), theme.colours()
        font.setPixelSize(round(max(height * 0.52, 10)))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font)
            for down, line in enumerate(lines):
                for across, text in enumerate(line):
                    box = QRectF(across * width, down * height, width, height).adjusted(1, 1, -1, -1)
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(_SHADES.get(shades[down][across], QColor(Qt.GlobalColor.transparent)))
                    painter.drawRoundedRect(box, 3, 3)
                    painter.setPen(QColor(colours.text if down else colours.muted))
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
