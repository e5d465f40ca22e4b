"""The cells of a report: text that stays text, numbers in a fitting format, and the look of each."""

import re
from typing import Any, NamedTuple

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.indexed_list import IndexedList

from desktop.charts.settings import TONES
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style

LONGEST_TEXT = 32_767
FORMULA_STARTS = ("=", "+", "-", "@")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A
_BLUE, _INK, _GREY = "005A8E", "1F2328", "59636E"
_RULE = Border(bottom=Side("thin", color="D8DEE4"))


class Look(NamedTuple):
    font: Font
    fill: PatternFill = PatternFill()
    border: Border = Border()


def _font(size: int = 10, colour: str = _INK, **more: Any) -> Font:
    return Font(name="Arial", size=size, color=colour, **more)


TITLE = Look(_font(14, _BLUE, bold=True))
SECTION = Look(_font(11, _BLUE, bold=True), border=Border(bottom=Side("thin", color=_BLUE)))
FINDING = Look(_font(11), PatternFill("solid", "EAF3F9"))
PLAIN = Look(_font())
MUTED = Look(_font(colour=_GREY))
RULED = Look(_font(), border=_RULE)
LINK = Look(_font(colour=_BLUE, underline="single"), border=_RULE)
HEADING = Look(_font(bold=True), PatternFill("solid", "EFF2F5"), _RULE)
WARNING = Look(_font(), PatternFill("solid", "FFF4D6"), _RULE)
SMALL = Look(_font(9))
CAPTION = Look(_font(9, _GREY))
OVER = Look(_font(colour=_GREY), border=SECTION.border)
"""A heading over numbers, in the row of a section's title."""

TONED = {tone: Look(_font(), PatternFill("solid", colour[1:].upper()), _RULE) for tone, colour in TONES.items()}
CODE = Look(Font(name="Courier New", size=10, color=_INK), PatternFill("solid", "F6F8FA"), _RULE)


def set_default_font(book: Any) -> None:
    """Column widths count in its digits. Arial or its twin is on every system; openpyxl's Calibri is not."""
    book._fonts = IndexedList([PLAIN.font])
    book._named_styles["Normal"].font = PLAIN.font


def for_xml(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def storable(text: str) -> str:
    """As much of a text as a cell can hold. Excel counts in UTF-16, where an emoji takes two places."""
    units = _LIKE_AN_ESCAPE.sub("_x005F_", for_xml(text)).encode("utf-16-le")
    return units[: 2 * LONGEST_TEXT].decode("utf-16-le", "ignore")


def text_cell(sheet: Any, text: str) -> Any:
    """Never a formula or an error value, whatever it starts with."""
    cell = WriteOnlyCell(sheet, storable(text))
    cell.data_type = "s"
    if text.startswith(FORMULA_STARTS):
        cell.quotePrefix = True  # so that it stays text when someone edits the cell
    return cell


def number_format(value: float, style: Style) -> str:
    """A format that rounds a number as a sentence does. The cell keeps every digit."""
    digits = words.shown(value, style, 4)
    if style is Style.COUNT and abs(value) < 1e15:
        return "#,##0"
    if "e" in digits or abs(value) >= 1e15:
        return "0.00E+00" if style is Style.P else "0.000E+00"
    decimals = len(digits.rstrip("%").partition(".")[2])
    return "0" + (f".{'0' * decimals}" if decimals > 0 else "") + ("%" if style is Style.PERCENT else "")


def dressed(cell: Any, look: Look, align: str = "left") -> Any:
    """Text wraps; a number shrinks, so that it never shows as ####."""
    cell.font, cell.fill, cell.border = look
    wraps = cell.data_type == "s"
    cell.alignment = Alignment(align, "center", wrap_text=wraps, shrink_to_fit=not wraps)
    return cell
