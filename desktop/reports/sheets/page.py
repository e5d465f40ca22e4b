"""A sheet that reads like a page: paragraphs, labelled values, tables and pictures, one page wide."""

import io
import math
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.drawing.image import Image
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from desktop.charts.export import Picture
from desktop.reports.pages.page import Entry, Layout, Page
from desktop.reports.sheets import cells
from desktop.reports.sheets.cells import Look
from nonparam_core.cancelling import stoppable
from nonparam_core.catalog import words
from nonparam_core.cells.table import column_letter
from nonparam_core.version import __version__

_POINTS_A_CHARACTER = 5.25  # the unit of column widths
_PORTRAIT, _LANDSCAPE = (520, 725), (770, 485)  # points inside the margins of A4
_TALLEST_ROW, _PICTURE_WIDTH = 400, 490
_ROWS_OF_A_PAGE = 24


def set_up_printing(sheet: Any, columns: int, rows: int, *, landscape: bool = False) -> None:
    sheet.print_area = f"A1:{column_letter(columns - 1)}{rows}"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.page_setup.paperSize, sheet.page_setup.orientation = 9, "landscape" if landscape else "portrait"  # 9 is A4
    margins = sheet.page_margins
    margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.5, 0.5, 0.6, 0.8, 0.4
    sheet.oddFooter.left.text = f"Nonparam {__version__}: &A"
    sheet.oddFooter.right.text = "Page &P of &N"
    sheet.oddFooter.left.size = sheet.oddFooter.right.size = 8


def shown_width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


class SheetPage(Page):
    """Rows are collected, and written by `finish`, as a sheet that is streamed needs its layout first."""

    def __init__(self, sheet: Any, layout: Layout) -> None:
        self._sheet, self._widths = sheet, layout.widths
        self._rows: list[list[Any]] = []
        self._heights: list[float] = []
        self._sections, self._printed, self._repeated = [0], 0, 0
        super().__init__(layout)

    @property
    def next_row(self) -> int:
        return len(self._rows) + 1

    def row(self, *entries: Entry, padding: float = 3) -> None:
        line: list[Any] = []
        height = 12.5
        for entry in entries:
            first, last = len(line), len(line) + entry.span - 1
            line += [self._cell(entry), *(self._cell(Entry("", look=entry.look)) for _ in range(entry.span - 1))]
            if last > first:
                self._sheet.merged_cells.ranges.add(_area(first, last, self.next_row))
            if isinstance(entry.value, str):
                height = max(height, text_height(entry.value, sum(self._widths[first : last + 1]), entry.look))
        self._add(line, min(height + padding, _TALLEST_ROW))

    def gap(self) -> None:
        self._add([], 7)
        self._sections.append(len(self._rows))

    def goes_on_unprinted(self) -> bool:
        self._printed = len(self._rows)
        self._add([], 30)
        self.paragraph("Details, which are not printed", cells.TITLE)
        return True

    def table(self, entries: Sequence[Sequence[Entry]], labels: int = 1, key: str = "") -> None:
        width, across = len(entries[0]), self.columns - labels
        for start in range(labels, max(width, labels + 1), across):
            if start > labels:
                self.gap()
            if key:
                self.paragraph(key, cells.SMALL)
            if width <= self.columns and len(entries) > _ROWS_OF_A_PAGE and self.next_row <= 3:
                self._repeated = self.next_row  # the sheet holds nothing else
            for row in stoppable(entries):
                self.row(*row[:labels], *row[start : start + across])

    def picture(self, picture: Picture) -> None:
        if self._sections[-1] < len(self._rows) - 1:  # else it stays with its heading
            self.gap()
        image, width = Image(io.BytesIO(picture.png)), min(picture.width, _PICTURE_WIDTH)
        height = width * picture.height / picture.width
        image.width, image.height = round(width / 0.75), round(height / 0.75)  # pixels
        self._sheet.add_image(image, f"A{self.next_row}")
        rows = math.ceil(height / 40)  # low rows keep scrolling smooth
        for _ in range(rows):
            self._add([], (height + 8) / rows)
        if picture.caption:
            self.paragraph(picture.caption, cells.CAPTION)

    def finish(self) -> None:
        sheet = self._sheet
        sheet.sheet_view.showGridLines = False
        sheet.freeze_panes = f"B{self._repeated + 1}" if self._repeated else "A2"
        if self._repeated:
            sheet.print_title_rows = f"1:{self._repeated}"
        for index, width in enumerate(self._widths):
            sheet.column_dimensions[column_letter(index)].width = width
        printed = self._printed or len(self._rows)
        set_up_printing(sheet, self.columns, printed, landscape=self.layout.landscape)
        self._break_pages(printed)
        for number, (line, height) in enumerate(zip(self._rows, self._heights, strict=True), 1):
            sheet.row_dimensions[number].height = height
            sheet.append(line)

    def _add(self, line: list[Any], height: float) -> None:
        self._rows.append(line)
        self._heights.append(height)

    def _cell(self, entry: Entry) -> Any:
        value = words.NOT_AVAILABLE if entry.value is None else entry.value
        cell = cells.text_cell(self._sheet, value) if value and isinstance(value, str) else WriteOnlyCell(self._sheet)
        if not isinstance(value, str):
            cell.value = value
        number = value if isinstance(value, int | float) else entry.format_like
        if number is not None:
            cell.number_format = cells.number_format(number, entry.style)
        if entry.link:
            cell.hyperlink = Hyperlink("", location="'" + entry.link.replace("'", "''") + "'!A1")
        return cells.dressed(cell, entry.look, entry.align)

    def _break_pages(self, printed: int) -> None:
        """What is a little too long is shrunk to one page."""
        across, down = _LANDSCAPE if self.layout.landscape else _PORTRAIT
        room = down * max(1, sum(self._widths) * _POINTS_A_CHARACTER / across)
        if sum(self._heights[:printed]) <= 1.3 * room:
            self._sheet.page_setup.fitToHeight = 1
            return
        if self._repeated:
            return
        ends = dict(zip(self._sections, [*self._sections[1:], len(self._rows)], strict=True))
        used = 0.0
        for at, height in enumerate(self._heights[:printed]):
            section = sum(self._heights[at : min(ends.get(at, at + 1), printed)])
            if used and used + (section if section <= room else 80) > room:
                self._sheet.row_breaks.append(Break(at))
                used = 0
            used += height


def _area(first: int, last: int, row: int) -> CellRange:
    return CellRange(min_col=first + 1, min_row=row, max_col=last + 1, max_row=row)


def text_height(text: str, width: float, look: Look) -> float:
    """Merged cells do not grow with their text, so its lines are counted, generously."""
    size = look.font.size or 10
    narrowness = 0.85 if look is cells.CODE else 1.02 if look.font.bold else 1.1
    room = max(int((width - 1) * narrowness * 10 / size * len(text) / max(shown_width(text), 1)), 1)
    return sum(len(textwrap.wrap(line, room)) or 1 for line in text.split("\n")) * size * 1.25
