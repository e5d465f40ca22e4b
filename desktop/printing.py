"""A report on paper or as a PDF. Qt sets the text, so no office suite is needed."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import matplotlib
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)
from PySide6.QtWidgets import QApplication

from desktop.files.progress import Progress, no_progress
from desktop.reports.pages.report import Contents
from desktop.reports.paper import PaperPage, paper_pages
from nonparam_core.errors import InputError
from nonparam_core.version import __version__

_MARGINS = QMarginsF(14, 14, 14, 10)  # millimetres
_FOOT = 24
_MOST_SHRUNK = 1.3
_MAKER = "Nonparam report"


@cache
def _application() -> object:
    """Text needs one, also where there is no window and no screen. The charts' font is always at hand."""
    flags = ["-platform", "offscreen"] if sys.platform == "linux" and "QT_QPA_PLATFORM" not in os.environ else []
    application = QApplication.instance() or QApplication(["nonparam", *flags])
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        QFontDatabase.addApplicationFont(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))
    return application


def _document(page: PaperPage, room: QSizeF) -> QTextDocument:
    """Set in units of 96 to the inch, whatever the screen or the printer has."""
    document, pieces, font = QTextDocument(), [], QFont("DejaVu Sans")
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    ruler = QImage(1, 1, QImage.Format.Format_Mono)
    ruler.setDotsPerMeterX(3780)
    ruler.setDotsPerMeterY(3780)
    vars(document)["ruler"] = ruler  # which must live as long
    document.documentLayout().setPaintDevice(ruler)
    document.setDefaultFont(font)
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    for at, part in enumerate(page.parts):
        if isinstance(part, bytes):
            image = QImage.fromData(part)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"picture{at}"), image)
            width = min(
                page.layout.picture_width / 0.75, room.width(), (room.height() - 50) * image.width() / image.height()
            )
            part = f'<div align="center"><img src="picture{at}" width="{width:.0f}"></div>'
        pieces.append(part)
    document.setHtml("".join(pieces))
    document.setTextWidth(room.width())
    return document


def paint(device: QPagedPaintDevice, pages: Sequence[PaperPage], title: str) -> None:
    """What is a little too long is shrunk to one page."""
    _application()
    painter, number = QPainter(), 0
    for page in pages:
        device.setPageOrientation(
            QPageLayout.Orientation.Landscape if page.layout.landscape else QPageLayout.Orientation.Portrait
        )
        device.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
        size = device.pageLayout().paintRect(QPageLayout.Unit.Inch).size() * 96
        room = QSizeF(size.width(), size.height() - _FOOT)
        document = _document(page, room)
        over = document.size().height() / room.height()
        shrunk = over * 1.01 if 1 < over <= _MOST_SHRUNK else 1.0
        document.setPageSize(room * shrunk)
        for part in range(document.pageCount()):
            if not (device.newPage() if number else painter.begin(device)):
                raise InputError("The printer does not take the page. Is it connected?")
            number += 1
            painter.resetTransform()
            painter.scale(device.logicalDpiX() / 96, device.logicalDpiY() / 96)
            _paint_foot(painter, size, title, number)
            painter.scale(1 / shrunk, 1 / shrunk)
            painter.translate(0, -part * room.height() * shrunk)
            document.drawContents(
                painter, QRectF(0, part * room.height() * shrunk, room.width() * shrunk, room.height() * shrunk)
            )
    painter.end()


def _paint_foot(painter: QPainter, size: QSizeF, title: str, number: int) -> None:
    font, line = QFont("DejaVu Sans"), QRectF(0, size.height() - 14, size.width(), 14)
    font.setPixelSize(9)
    painter.setFont(font)
    painter.setPen(Qt.GlobalColor.darkGray)
    painter.drawText(
        line, Qt.AlignmentFlag.AlignLeft, "  ·  ".join(filter(None, (title[:90], f"Nonparam {__version__}")))
    )
    painter.drawText(line, Qt.AlignmentFlag.AlignRight, f"Page {number}")


def pdf_of(contents: Contents, progress: Progress = no_progress) -> bytes:
    _application()
    pages, buffer, title = paper_pages(contents, progress), QBuffer(), contents.about.get("title", "")
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setResolution(300)
    writer.setTitle(title or _MAKER)
    writer.setCreator(f"Nonparam {__version__}")
    paint(writer, pages, title)
    return bytes(buffer.data().data())
