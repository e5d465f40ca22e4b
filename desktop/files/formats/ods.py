"""What the XML of an .ods file says beside its values."""

import html
import re

import numpy as np

from desktop.files.formats.grid import MAX_COLUMNS, UNSAVED_FORMULA, Area, Details, require_size
from desktop.files.formats.looks import Run, rich_text
from desktop.files.formats.strays import ROOMY, find_strays
from nonparam_core.cells.numerals import unmistakable
from nonparam_core.cells.table import column_letter
from nonparam_core.cells.text import ERROR_NAMES, Meaning, read_text
from nonparam_core.cells.values import as_moment

_SHEET = re.compile(rb'(<table:table\s[^>]*?table:name="([^"]*)")')
_ROW = re.compile(rb"(<table:table-row(?=[\s/>])[^>]*>)")
_COLUMN = re.compile(rb"<table:table-column\s[^>]*>")
_CELL = re.compile(rb"(<table:(?:covered-)?table-cell\b[^>]*>)")
_STYLE = re.compile(rb'<style:style\s[^>]*?style:name="([^"]*)"[^>]*(?<!/)>(.*?)</style:style>', re.DOTALL)
_TELLING = re.compile(rb'table:formula|-spanned|office:time-value|<text:span|"float"[^>]*>\s*<text:p>(?![-\d.,]+<)')
_REPEATED_VALUE = re.compile(
    rb'columns-repeated="\d+"[^>]*(?<!/)>|columns-repeated="\d+"[^>]*/><table:table-cell[^>]*value'
)
_PARAGRAPH = re.compile(rb"<text:p>(.*?)</text:p>", re.DOTALL)
_NOTE = re.compile(rb"<office:annotation\b.*?</office:annotation>", re.DOTALL)
_SPAN = re.compile(rb'<text:span text:style-name="([^"]*)">(.*?)</text:span>|([^<]+)|<[^>]*>', re.DOTALL)
_DURATION = re.compile(rb'office:time-value="(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?"')
_SUMMARY = re.compile(rb'formula="of:=(?:SUM|AVERAGE|MEDIAN|STDEV|MIN|MAX|COUNT)\(\[\.([A-Z]+)\d+:\.\1(\d+)\]\)"')
_EMPTY_CELL = b"<table:table-cell/>"


def _attribute(tag: bytes, name: bytes) -> bytes:
    return tag.partition(name + b'="')[2].partition(b'"')[0]


def _count(tag: bytes, name: bytes) -> int:
    return int(_attribute(tag, b"table:number-" + name) or 1)


def _is_hidden(tag: bytes) -> bool:
    return _attribute(tag, b"table:visibility") in (b"collapse", b"filter")


def _text(xml: bytes) -> str:
    return html.unescape(re.sub(rb"<[^>]*>", b"", xml).decode())


def scan_ods(content: bytes) -> tuple[dict[str, Details], bytes | None]:
    """The details of every sheet, and the content without its stray cells if it has any.

    Refuses repeats that would unfold into too many cells.
    """
    start, *pieces = _SHEET.split(content)
    fonts = {
        name: Run("", bool(re.search(rb'text-position="(?:super|[1-9])', xml)), b'line-through-style="solid' in xml)
        for name, xml in _STYLE.findall(start)
    }
    fonts = {name: font for name, font in fonts.items() if font.raised or font.struck}
    sheets = [_Sheet(xml, fonts) for xml in pieces[2::3]]
    details = {html.unescape(name.decode()): sheet.details for name, sheet in zip(pieces[1::3], sheets, strict=True)}
    if not any(sheet.details.strays for sheet in sheets):
        return details, None
    return details, start + b"".join(tag + b"".join(one.pieces) for tag, one in zip(pieces[::3], sheets, strict=True))


class _Sheet:
    def __init__(self, xml: bytes, fonts: dict[bytes, Run]) -> None:
        self.details, self._fonts = Details(), fonts
        self.pieces = _ROW.split(xml)
        """What stands before the rows, then each row's tag and its cells."""
        self._column_styles: list[bytes] = []
        for tag in _COLUMN.findall(self.pieces[0]):
            first, count = len(self._column_styles), _count(tag, b"columns-repeated")
            self._column_styles += [_attribute(tag, b"default-cell-style-name")] * min(count, MAX_COLUMNS - first)
            self.details.hidden_columns.update(range(first, len(self._column_styles)) if _is_hidden(tag) else ())
        self._filled_rows: dict[int, int] = {}
        """The row of each piece that holds values."""
        require_size(*self._scan())

    def _scan(self) -> tuple[int, int]:
        row, height, width, most_repeats = 0, 0, 1, 1
        for at in range(2, len(self.pieces), 2):
            tag, cells = self.pieces[at - 1 : at + 1]
            repeats = _count(tag, b"rows-repeated")
            if b"value-type" in cells or b"table:formula" in cells:
                require_size(row + repeats, 1)
                rows = range(row, row + repeats)
                if self._fonts or _TELLING.search(cells) or (b"-repeated" in cells and _REPEATED_VALUE.search(cells)):
                    width = max(width, self._scan_row(cells, rows))
                self.details.hidden_rows.update(rows if _is_hidden(tag) else ())
                self._filled_rows[at], height, most_repeats = row, rows.stop, max(most_repeats, repeats)
            row += repeats
        return self._set_strays_aside() if height * width > ROOMY > most_repeats * width else (height, width)

    def _scan_row(self, xml: bytes, rows: range) -> int:
        """Gives how far the filled cells reach."""
        column = width = 0
        _, *pieces = _CELL.split(xml)
        for tag, body in zip(pieces[::2], pieces[1::2], strict=True):
            columns = range(column, column + _count(tag, b"columns-repeated"))
            if b"value-type" in tag or b"table:formula" in tag:
                width = columns.stop
                require_size(len(rows), width)
                for place in ((row, at) for row in rows for at in columns):
                    self._scan_cell(tag, body, place)
            if b"-spanned" in tag:
                down, across = _count(tag, b"rows-spanned"), _count(tag, b"columns-spanned")
                self.details.merged.append(Area(rows.start, column, rows.start + down - 1, column + across - 1))
            column = columns.stop
        return width

    def _scan_cell(self, tag: bytes, body: bytes, place: tuple[int, int]) -> None:
        details, (row, column) = self.details, place
        shown = b"\n".join(_PARAGRAPH.findall(_NOTE.sub(b"", body)))
        style = _attribute(tag, b"table:style-name") or b"".join(self._column_styles[column : column + 1])
        if style in self._fonts and self._fonts[style].struck:
            details.struck[place] = ""
        if b'value-type="error"' in tag:
            details.stand_ins[place] = _text(shown) if _text(shown) in ERROR_NAMES else "#ERROR!"
        elif b"value-type" not in tag and b"<text:p" not in body:
            details.stand_ins[place] = UNSAVED_FORMULA
        elif duration := _DURATION.search(tag):
            days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
            length = days + hours / 24 + minutes / 1440 + seconds / 86_400
            details.stand_ins[place] = as_moment(-length if duration[1] else length) or "#NUM!"
        elif value := _attribute(tag, b"office:value"):
            if (limit := read_text(_text(shown))).meaning in (
                Meaning.DETECTION_LIMIT,
                Meaning.AMBIGUOUS,
            ) and limit.mark:
                is_stored = limit.meaning is Meaning.AMBIGUOUS or limit.value == float(value)
                stored = re.sub(r"\d[\d.,]*", unmistakable(float(value)), _text(shown), count=1)
                details.stand_ins[place] = stored if is_stored else _text(shown)
        elif b"<text:span" in shown:
            spans = _SPAN.findall(shown)
            runs = (self._fonts.get(name, Run(""))._replace(text=_text(inner or bare)) for name, inner, bare in spans)
            details.add_rich(place, rich_text(runs))
        if (summary := _SUMMARY.search(tag)) and summary[1].decode() == column_letter(column):
            details.summaries.update([place] if int(summary[2]) <= row else [])

    def _set_strays_aside(self) -> tuple[int, int]:
        """Gives the height and width of the rest. A cell that is repeated goes by its last place."""
        cells = []
        for at, row in self._filled_rows.items():
            last_row, column = row + _count(self.pieces[at - 1], b"rows-repeated") - 1, 0
            for number, tag in enumerate(_CELL.findall(self.pieces[at])):
                column += _count(tag, b"columns-repeated")
                is_single = last_row == row and _count(tag, b"columns-repeated") == 1
                cells += [(last_row, column - 1, at, number, is_single)] if b"value-type" in tag else []
        found = np.array(cells, np.int64).reshape(-1, 5)
        is_stray = find_strays(found[:, 0], found[:, 1]) & (found[:, 4] == 1)
        for row, column, at, number, _ in found[is_stray].tolist():
            parts = _CELL.split(self.pieces[at])
            rest = parts[2 * number + 2]
            parts[2 * number + 1] = _EMPTY_CELL
            parts[2 * number + 2] = rest.rpartition(b"table-cell>")[2]
            self.pieces[at] = b"".join(parts)
            self.details.strays.append((row, column))
        height, width = (found[~is_stray, :2].max(axis=0, initial=0) + 1).tolist()
        return height, width
