"""A report on paper or as a PDF. Qt paints it, so no office suite is needed. All lengths are in points."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QPointF, QRectF
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
)
from PySide6.QtWidgets import QApplication

from desktop.charts.export import Picture
from desktop.charts.fonts import DEFAULT, Font
from desktop.files.progress import Progress, no_progress, part_of
from desktop.reports.pages.report import Contents
from desktop.reports.paper import (
    A4,
    MARGIN,
    PADDING,
    SCALE,
    Cell,
    PaperPage,
    Paragraph,
    Part,
    Row,
    Rows,
    colours_of,
    font_of,
    paper_pages,
)
from desktop.reports.sheets import cells
from nonparam_core.errors import InputError
from nonparam_core.version import __version__

_FINE = 20  # Qt sizes fonts in whole pixels, so it paints in this many to the point
_LEADING, _FOOT, _GAP = 1.25, 10.0, 6.0
_MOST_SHRUNK = 1.15
_SIDES = {"left": 0.0, "center": 0.5, "right": 1.0}


@cache
def _application() -> object:
    """Text needs one, also where there is no window and no screen. The charts' font is always at hand."""
    flags = ["-platform", "offscreen"] if sys.platform == "linux" and "QT_QPA_PLATFORM" not in os.environ else []
    application = QApplication.instance() or QApplication(["nonparam", *flags])
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        QFontDatabase.addApplicationFont(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))
    return application


def _qt_font(font: Font) -> QFont:
    made = QFont(DEFAULT)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setPixelSize(round(font.size * _FINE))
    made.setFeature(QFont.Tag("liga"), 0)  # a word with a ligature is not found by searching the PDF
    made.setBold(font.is_bold)
    return made


@lru_cache(maxsize=4096)
def _lines(text: str, font: Font, room: float) -> list[str]:
    return font.lines(text, room)


def _placed(row: Row, widths: Sequence[float], scale: float) -> list[tuple[Cell, float, float, Font, list[str]]]:
    """Each cell with its left edge, its width, its font and its lines."""
    placed, at = [], 0
    for cell in row:
        font, width = font_of(cell.look, scale), sum(widths[at : at + cell.span])
        placed.append((cell, sum(widths[:at]), width, font, _lines(cell.text, font, width - 2 * PADDING)))
        at += cell.span
    return placed


def _row_height(row: Row, widths: Sequence[float], scale: float = SCALE) -> float:
    heights = (len(lines) * font.size * _LEADING for _, _, _, font, lines in _placed(row, widths, scale))
    return max(heights, default=0) + (0 if not row else 9 if row[0].look is cells.FINDING else 3.5)


def _caption(picture: Picture) -> Row:
    return [Cell(picture.caption, cells.CAPTION)] if picture.caption else []


def _head(table: Rows) -> list[Row]:
    return [*([[Cell(table.key, cells.PLAIN, len(table.widths))]] if table.key else []), table.headings]


def _is_heading(part: Part) -> bool:
    return isinstance(part, Paragraph) and (part.look is cells.SECTION or part.look is cells.TITLE)


def _height(part: Part, width: float, most_rows: int | None = None) -> float:
    if isinstance(part, Paragraph):
        return _row_height([Cell(*part)], [width]) + (_GAP if _is_heading(part) else 0)
    if isinstance(part, Rows):
        rows = (*_head(part), *part.rows[:most_rows])
        return _GAP / 2 + sum(_row_height(row, part.widths, part.scale) for row in rows)
    return _GAP + part.height + _row_height(_caption(part), [width])


class _Press:
    """Paints pages from top to bottom, and takes a new sheet when one is full."""

    def __init__(self, device: QPagedPaintDevice, title: str) -> None:
        self._device, self._title, self.painter = device, title, QPainter()
        self._fonts: dict[Font, tuple[QFont, QFontMetricsF]] = {}
        self._number, self._y, self._top, self._bottom, self._width = 0, 0.0, 0.0, 0.0, 0.0
        self._heading = self._section = ""

    def page(self, page: PaperPage, progress: Progress) -> None:
        """What is a little too long is shrunk to one sheet."""
        is_wide, parts = page.layout.landscape, page.parts
        self._device.setPageOrientation(
            QPageLayout.Orientation.Landscape if is_wide else QPageLayout.Orientation.Portrait
        )
        self._device.setPageMargins(QMarginsF(MARGIN, MARGIN, MARGIN, MARGIN / 2), QPageLayout.Unit.Point)
        self._width, self._bottom = page.width, A4[not is_wide] - 2 * MARGIN - _FOOT
        self._heading, self._section = page.layout.title, ""
        self._new_sheet()
        over = sum(_height(part, page.width, 100) for part in parts[:100]) / self._bottom
        if 1 < over <= _MOST_SHRUNK:
            self.painter.translate(_FINE * page.width * (1 - 1 / over) / 2, 0)
            self.painter.scale(1 / over, 1 / over)
            self._bottom = self._bottom * over + 1
        for at, part in enumerate(parts):
            progress(at / len(parts))
            follows = _height(parts[at + 1], page.width, 2) if _is_heading(part) and parts[at + 1 :] else 0
            if isinstance(part, Paragraph) and part.look is cells.SECTION:
                self._section = ""
            self._make_room(_height(part, page.width, 2) + follows)
            if isinstance(part, Paragraph):
                self._y += _GAP if _is_heading(part) and self._y else 0
                self._row([Cell(*part)], [page.width])
                self._section = part.text if part.look is cells.SECTION else self._section
            elif isinstance(part, Rows):
                self._table(part, part_of(progress, at / len(parts), (at + 1) / len(parts)))
            else:
                self._picture(part)

    def _new_sheet(self) -> None:
        device, painter = self._device, self.painter
        if not (device.newPage() if self._number else painter.begin(device)):
            raise InputError("The printer does not take the page. Is it connected?")
        self._number += 1
        room = device.pageLayout().paintRect(QPageLayout.Unit.Point)
        to_fit = min(1, room.width() / self._width, room.height() / (self._bottom + MARGIN / 2 + _FOOT))  # US Letter
        painter.resetTransform()
        painter.scale(*(to_fit * dpi / 72 / _FINE for dpi in (device.logicalDpiX(), device.logicalDpiY())))
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        self._y = self._bottom + _FOOT
        names = "  ·  ".join(filter(None, (self._title[:80], f"Nonparam {__version__}")))
        foot = [Cell(names, cells.CAPTION), Cell(f"Page {self._number}", cells.CAPTION, align="right")]
        self._row(foot, [self._width - 70, 70], 0.75)
        self._y = self._top = 0

    def _make_room(self, height: float) -> bool:
        """Gives whether that took a new sheet, which starts with the headings that still hold."""
        if self._y + height <= self._bottom or self._y <= self._top:
            return False
        self._new_sheet()
        heading = "  ·  ".join(filter(None, (self._heading, self._section)))
        self._row([Cell(f"{heading} (continued)", cells.MUTED)], [self._width])
        self._top = self._y
        return True

    def _table(self, table: Rows, progress: Progress) -> None:
        self._y += _GAP / 2
        for at, row in enumerate(table.rows):
            progress(at / len(table.rows))
            if self._make_room(_row_height(row, table.widths, table.scale)) or at == 0:
                for heading in _head(table):
                    self._row(heading, table.widths, table.scale)
            self._row(row, table.widths, table.scale)

    def _picture(self, picture: Picture) -> None:
        place = ((self._width - picture.width) / 2, self._y + _GAP, picture.width, picture.height)
        image = QImage.fromData(picture.png).convertToFormat(QImage.Format.Format_RGB32)
        self.painter.drawImage(QRectF(*(length * _FINE for length in place)), image)
        self._y += _GAP + picture.height
        self._row(_caption(picture), [self._width])

    def _row(self, row: Row, widths: Sequence[float], scale: float = SCALE) -> None:
        painter, height = self.painter, _row_height(row, widths, scale)
        for cell, left, width, font, lines in _placed(row, widths, scale):
            ink, fill, rule = colours_of(cell.look)
            box = QRectF(left * _FINE, self._y * _FINE, width * _FINE, height * _FINE)
            if fill:
                painter.fillRect(box, QColor(f"#{fill}"))
            if rule:
                painter.setPen(QPen(QColor(f"#{rule}"), 0.5 * _FINE))
                painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))
            if font not in self._fonts:
                self._fonts[font] = _qt_font(font), QFontMetricsF(_qt_font(font))
            painter.setFont(self._fonts[font][0])
            painter.setPen(QColor(f"#{ink}"))
            base = self._y + (height - len(lines) * font.size * _LEADING) / 2 + 0.97 * font.size
            for at, line in enumerate(lines if cell.text else ()):
                spare = (width - 2 * PADDING) * _FINE - self._fonts[font][1].horizontalAdvance(line)
                x = (left + PADDING) * _FINE + spare * _SIDES[cell.align]
                painter.drawText(QPointF(x, (base + at * font.size * _LEADING) * _FINE), line)
        self._y += height


def paint(device: QPagedPaintDevice, contents: Contents, progress: Progress) -> None:
    _application()
    pages, press = paper_pages(contents, part_of(progress, 0, 0.8)), _Press(device, contents.about.get("title", ""))
    try:
        for at, page in enumerate(pages):
            press.page(page, part_of(progress, 0.8 + 0.2 * at / len(pages), 0.8 + 0.2 * (at + 1) / len(pages)))
    finally:
        if press.painter.isActive():
            press.painter.end()


def pdf_of(contents: Contents, progress: Progress = no_progress) -> bytes:
    _application()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setResolution(300)
    writer.setTitle(contents.about.get("title") or "Nonparam report")
    writer.setCreator(f"Nonparam {__version__}")
    paint(writer, contents, progress)
    return bytes(buffer.data().data())
