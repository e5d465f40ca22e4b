"""Web pages and Excel 2003 XML, which many systems export as .xls. Nothing that they refer to is fetched."""

import email
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any
from xml.etree import ElementTree

from desktop.files.formats.decoding import decode
from desktop.files.formats.grid import MAX_COLUMNS, UNSAVED_FORMULA, Area, Details, Grid, filled_grid, require_size
from desktop.files.formats.looks import PLAIN, Look, Run, look_of, rich_text
from desktop.files.progress import Progress
from nonparam_core.cells.text import read_text
from nonparam_core.errors import InputError

_MARKUP = re.compile(
    r"\s*<(?:\?xml|!doctype|!--|html|table|meta|head|body|style|div|workbook|h[1-6]>|p>)", re.IGNORECASE
)
_WEB_ARCHIVE = re.compile(rb"(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,12}?MIME-Version:", re.IGNORECASE)
_CHARSET = re.compile(rb"""<(?:meta[^>]*charset|\?xml[^>]*encoding)=["']?([\w-]+)""", re.IGNORECASE)
_OFFICE = "{urn:schemas-microsoft-com:office:spreadsheet}"
_NAMED_FORMATS = {"General Date": 22, "Long Date": 14, "Medium Date": 14, "Short Date": 14}
_NAMED_FORMATS |= {"Long Time": 21, "Medium Time": 18, "Short Time": 20}
_NAMED_FORMATS |= dict.fromkeys(("Standard", "Fixed", "Currency", "Euro Currency", "Scientific", "General Number"), 0)
_NAMED_FORMATS |= dict.fromkeys(("Percent", "Yes/No", "True/False", "On/Off"), 0)
_CHUNK = 500_000


@dataclass
class _Sheet:
    """Cells that come one after the other, and make way for those that span several places."""

    rows: list[list[Any]] = field(default_factory=list)
    details: Details = field(default_factory=Details)
    row: int = -1
    column: int = 0
    _spanning: list[Area] = field(default_factory=list)

    def start_row(self, row: int | None = None) -> None:
        self.row, self.column = self.row + 1 if row is None else row, 0
        require_size(self.row + 1, 1)
        self.rows += [[] for _ in range(self.row + 1 - len(self.rows))]
        self._spanning = sorted((area for area in self._spanning if area.bottom >= self.row), key=lambda a: a.left)

    def add(self, value: Any, down: int = 1, across: int = 1, column: int | None = None) -> tuple[int, int]:
        for area in self._spanning:
            self.column = area.right + 1 if area.left <= self.column <= area.right else self.column
        column, cells = self.column if column is None else column, self.rows[self.row]
        require_size(self.row + 1, column + across)
        cells += [""] * (column + 1 - len(cells))
        cells[column], self.column = value, column + across
        if down > 1 or across > 1:
            self._spanning.append(Area(self.row, column, self.row + down - 1, column + across - 1))
            self.details.merged.append(self._spanning[-1])
        return self.row, column


class Markup:
    """Has the sheets and grids of a workbook. Each table of a web page is a sheet."""

    def __init__(self, sheets: dict[str, _Sheet], hidden: set[str]) -> None:
        self._sheets, self.sheets, self.hidden_sheets = sheets, list(sheets), hidden

    def grid(self, sheet: str, progress: Progress) -> Grid:
        progress(0.0)
        rows = self._sheets[sheet].rows
        require_size(len(rows), max(map(len, rows), default=0))
        return filled_grid(rows, sheet, self._sheets[sheet].details)


def declared_encoding(data: bytes) -> str | None:
    """What markup says of its own encoding, if the bytes bear that out and are not plainly UTF-8."""
    if not data.lstrip().startswith(b"<") or not (match := _CHARSET.search(data[:4000])):
        return None
    with suppress(UnicodeError):
        data.decode("utf-8")
        return None
    with suppress(LookupError, UnicodeError):
        data.decode(encoding := re.sub("iso-8859-1$", "cp1252", match[1].decode().lower()))
        return encoding
    return None


def is_markup(text: str) -> bool:
    return bool(_MARKUP.match(text))


def web_archive_pages(data: bytes, name: str) -> str | None:
    """The pages inside a web archive (.mht), or None if the data are none."""
    if not _WEB_ARCHIVE.match(data[:4000]):
        return None
    pages = ["<html>"]
    for part in email.message_from_bytes(data).walk():
        if part.get_content_type() == "text/html" and isinstance(page := part.get_payload(decode=True), bytes):
            stated = b'<meta charset="%b">' % (part.get_content_charset() or "").encode()
            pages.append(decode(page, name, declared_encoding(stated + page))[0])
    return "".join(pages)


def read_markup(text: str, name: str, progress: Progress) -> Markup | None:
    """None if it holds no table."""
    if re.search(r"<(?:\w+:)?Workbook\b[^>]*office:spreadsheet", text[:5000]):
        try:
            return _excel_2003(text, progress)
        except (ElementTree.ParseError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"{name} is Excel 2003 XML, but damaged: {error}.") from error
    page = _WebPage()
    for chunk in _chunks(text, progress):
        page.feed(chunk)
    page.close()
    tables = [table for table in page.tables if any(map(any, table.rows))]
    return Markup({f"Table {at}": table for at, table in enumerate(tables, 1)}, set()) if tables else None


def _chunks(text: str, progress: Progress) -> Iterator[str]:
    for start in range(0, len(text), _CHUNK):
        progress(start / len(text))
        yield text[start : start + _CHUNK]


@dataclass
class _OpenTable:
    sheet: _Sheet
    cell: dict[str, str] | None = None
    """The attributes of the cell that is being read."""
    runs: list[Run] = field(default_factory=list)
    fonts: list[tuple[str, Run]] = field(default_factory=list)
    """The open tags that raise or strike text."""
    row_is_struck: bool = False


class _WebPage(HTMLParser):
    """End tags are often left out, so the next cell or row ends the one before."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Sheet] = []
        self._open: list[_OpenTable] = []
        self._is_code = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        style = attributes.get("style", "").replace(" ", "").lower()
        self._is_code = tag in ("script", "style")
        if tag == "table":
            self.tables.append(_Sheet())
            self._open.append(_OpenTable(self.tables[-1]))
        if not self._open:
            return
        table, struck = self._open[-1], tag in ("s", "del", "strike") or "line-through" in style
        if tag in ("tr", "td", "th"):
            self._end_cell()
        if tag == "tr" or (tag in ("td", "th") and table.sheet.row < 0):
            table.sheet.start_row()
            table.row_is_struck = struck
            table.sheet.details.hidden_rows.update([table.sheet.row] if "display:none" in style else [])
        if tag in ("td", "th"):
            table.cell, table.fonts = attributes, [(tag, Run("", struck=struck or table.row_is_struck))]
        elif tag in ("br", "p", "div"):
            table.runs.append(Run(" "))
        elif tag == "sup" or struck or "vertical-align:super" in style:
            table.fonts.append((tag, Run("", raised=not struck, struck=struck)))

    def handle_data(self, data: str) -> None:
        if self._open and (table := self._open[-1]).cell is not None and not self._is_code:
            fonts = [font for _, font in table.fonts]
            table.runs.append(Run(data, any(f.raised for f in fonts), any(f.struck for f in fonts)))

    def handle_endtag(self, tag: str) -> None:
        self._is_code = False
        if self._open and tag in ("td", "th", "tr", "table"):
            self._end_cell()
            if tag == "table":
                self._open.pop()
        elif self._open and (fonts := self._open[-1].fonts) and fonts[-1][0] == tag:
            fonts.pop()

    def close(self) -> None:
        super().close()
        while self._open:
            self.handle_endtag("table")

    def _end_cell(self) -> None:
        table = self._open[-1]
        attributes, runs, table.cell, table.runs = table.cell, table.runs, None, []
        if attributes is None:
            return
        value: str | float = " ".join("".join(run.text for run in runs).split())
        # Excel and LibreOffice keep the number in full beside its rounded text.
        if (stored := attributes.get("x:num") or attributes.get("sdval")) and not re.search(
            r"[<>:]|\d[-/]|\.\d+\.|[a-z]{3}", str(value)
        ):
            with suppress(ValueError):
                value = float(stored)
        down, across = (int(n) if (n := attributes.get(s, "")).isdecimal() else 1 for s in ("rowspan", "colspan"))
        place = table.sheet.add(value, max(down, 1), min(max(across, 1), 1000))
        if any(run.raised or run.struck for run in runs):
            table.sheet.details.add_rich(place, rich_text(runs))


def _said(element: ElementTree.Element | None, name: str, default: str = "") -> str:
    return default if element is None else element.get(_OFFICE + name) or element.get(name) or default


def _index(element: ElementTree.Element) -> int | None:
    return max(int(index) - 1, 0) if (index := _said(element, "Index")) else None


def parsed_xml(text: str, progress: Progress) -> ElementTree.Element:
    if "<!ENTITY" in text:
        raise ValueError("it defines entities, which no file of data does")
    parser = ElementTree.XMLParser()
    for chunk in _chunks(re.sub(r"^\s*<\?xml .*?\?>", "", text), progress):
        parser.feed(chunk)
    root: ElementTree.Element = parser.close()
    return root


def _excel_2003(text: str, progress: Progress) -> Markup:
    book = parsed_xml(text, progress)
    looks = {}
    for style in book.iter(f"{_OFFICE}Style"):
        code = _said(style.find("{*}NumberFormat"), "Format")
        struck = _said(style.find("{*}Font"), "StrikeThrough") == "1"
        looks[_said(style, "ID")] = look_of(_NAMED_FORMATS.get(code, code), struck=struck)
    sheets = {_said(one, "Name", f"Sheet{at}"): one for at, one in enumerate(book.iter(f"{_OFFICE}Worksheet"), 1)}
    hidden = {name for name, sheet in sheets.items() if "Hidden" in sheet.findtext(".//{*}Visible", "")}
    return Markup({name: _sheet_2003(sheet, looks) for name, sheet in sheets.items()}, hidden)


def _sheet_2003(worksheet: ElementTree.Element, looks: dict[str, Look]) -> _Sheet:
    sheet, end = _Sheet(), 0
    for column in worksheet.iter(f"{_OFFICE}Column"):
        first = _index(column) or end
        end = min(first + 1 + int(_said(column, "Span", "0")), MAX_COLUMNS)
        sheet.details.hidden_columns.update(range(first, end) if _said(column, "Hidden") == "1" else ())
    for row in worksheet.iter(f"{_OFFICE}Row"):
        sheet.start_row(_index(row))
        sheet.details.hidden_rows.update([sheet.row] if _said(row, "Hidden") == "1" else [])
        for cell in row.iterfind(f"{_OFFICE}Cell"):
            _add_cell_2003(sheet, cell, looks.get(_said(cell, "StyleID") or _said(row, "StyleID"), PLAIN))
        sheet.row += int(_said(row, "Span", "0"))
    return sheet


def _add_cell_2003(sheet: _Sheet, cell: ElementTree.Element, look: Look) -> None:
    data = cell.find(f"{_OFFICE}Data")
    kind, runs = _said(data, "Type"), [] if data is None else list(_runs_2003(data, Run("")))
    value: Any = "".join(run.text for run in runs)
    if data is None and _said(cell, "Formula"):
        value = UNSAVED_FORMULA
    elif kind == "Boolean":
        value = value == "1"
    elif kind == "Number" and re.fullmatch(r"\s*[-+]?[\d.]+(?:[eE][-+]?\d{1,2})?\s*", value):
        value = float(value)
    elif kind == "DateTime" and (moment := read_text(value)).is_date:
        # Times stand on 31 December 1899, and the days up to March 1900 are counted as Excel does.
        value = moment.value - (1 <= moment.value < 61 and look.time != "date")
        look = look if look.time else look_of(22, struck=look.struck)
    down, across = (1 + int(_said(cell, name, "0")) for name in ("MergeDown", "MergeAcross"))
    place = sheet.add(value, down, across, _index(cell))
    if data is not None:
        sheet.details.add_look(place, look, value if type(value) is float else None)
        sheet.details.add_rich(place, rich_text(runs) if len(data) else None)


def _runs_2003(element: ElementTree.Element, font: Run) -> Iterator[Run]:
    tag = element.tag.rpartition("}")[2]
    font = Run("", font.raised or tag == "Sup", font.struck or tag == "S")
    yield font._replace(text=element.text or "")
    for child in element:
        yield from _runs_2003(child, font)
        yield font._replace(text=child.tail or "")
