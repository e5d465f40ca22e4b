"""What the XML of an .ods file says beside its values."""

import html
import re

from desktop.files.formats.grid import UNSAVED_FORMULA, Area, Details, require_size
from nonparam_core.cells.text import ERROR_NAMES
from nonparam_core.tables.table import column_letter

_SHEET = re.compile(rb'<table:table\s[^>]*?table:name="([^"]*)"')
_ROW = re.compile(rb"<table:table-row\b([^>]*)>")
_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b([^>]*)>")
_TELLING = re.compile(rb"table:formula|-spanned|office:time-value")
_REPEATED_VALUE = re.compile(
    rb'columns-repeated="\d+"[^>]*(?<!/)>|columns-repeated="\d+"[^>]*/><table:table-cell[^>]*value'
)
_TEXT = re.compile(rb"<text:p>([^<]*)")
_DURATION = re.compile(rb'office:time-value="PT(\d+)H(\d+)M([\d.]+)S"')
_SUMMARY = re.compile(rb'formula="of:=(?:SUM|AVERAGE|MEDIAN|STDEV|MIN|MAX|COUNT)\(\[\.([A-Z]+)\d+:\.\1(\d+)\]\)"')


def _count(attributes: bytes, name: bytes) -> int:
    _, found, rest = attributes.partition(b"table:number-" + name + b'="')
    return int(rest.partition(b'"')[0]) if found else 1


def scan_ods(content: bytes) -> dict[str, Details]:
    """The details of every sheet. Refuses repeats that would unfold into too many cells."""
    _, *pieces = _SHEET.split(content)
    return {html.unescape(name.decode()): _scan_sheet(xml) for name, xml in zip(pieces[::2], pieces[1::2], strict=True)}


def _scan_sheet(xml: bytes) -> Details:
    details, row, width = Details(), 0, 1
    _, *pieces = _ROW.split(xml)
    for attributes, cells in zip(pieces[::2], pieces[1::2], strict=True):
        repeats = _count(attributes, b"rows-repeated")
        if b"value-type" in cells or b"table:formula" in cells:
            if _TELLING.search(cells) or (b"columns-repeated" in cells and _REPEATED_VALUE.search(cells)):
                width = max(width, _scan_row(cells, row, details))
            require_size(row + repeats, width)
            if b'visibility="collapse"' in attributes or b'visibility="filter"' in attributes:
                details.hidden_rows.update(range(row, row + repeats))
        row += repeats
    return details


def _scan_row(xml: bytes, row: int, details: Details) -> int:
    """Gives how far the filled cells reach."""
    column = width = 0
    _, *pieces = _CELL.split(xml)
    for attributes, body in zip(pieces[::2], pieces[1::2], strict=True):
        if b'value-type="error"' in attributes:
            name = text[1].decode() if (text := _TEXT.search(body)) else ""
            details.stand_ins[row, column] = name if name in ERROR_NAMES else "#ERROR!"
        elif b"table:formula" in attributes and b"value-type" not in attributes and b"<text:p" not in body:
            details.stand_ins[row, column] = UNSAVED_FORMULA
        elif (duration := _DURATION.search(attributes)) and int(duration[1]) > 23:
            details.stand_ins[row, column] = b":".join(duration.groups()).decode()
        if (summary := _SUMMARY.search(attributes)) and summary[1].decode() == column_letter(column):
            details.summaries.update([(row, column)] if int(summary[2]) <= row else [])
        if b"-spanned" in attributes:
            down, across = _count(attributes, b"rows-spanned"), _count(attributes, b"columns-spanned")
            details.merged.append(Area(row, column, row + down - 1, column + across - 1))
        column += _count(attributes, b"columns-repeated")
        width = column if b"value-type" in attributes else width
    return width
