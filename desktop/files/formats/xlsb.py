"""What the records of an .xlsb workbook say beside its values, after [MS-XLSB]."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from desktop.files.formats.grid import ERROR_CODES, MAX_COLUMNS, Area, Details, require_size
from desktop.files.formats.looks import PLAIN, Look, look_of
from desktop.files.formats.xls import short_number
from desktop.files.formats.xlsx import parts_of

_ROW, _SHORT_NUMBER, _NUMBERS, _ERRORS, _VALUES = 0, 2, (5, 9), (3, 11), range(2, 12)
_FONT, _FORMAT, _STYLE, _COLUMNS, _PROPERTIES, _SHEET, _MERGED, _CELL_STYLES = 43, 44, 47, 60, 153, 156, 176, 617


def _seven_bit_number(data: bytes, at: int) -> tuple[int, int]:
    number = shift = 0
    while data[at] & 0x80:
        number, shift, at = number | (data[at] & 0x7F) << shift, shift + 7, at + 1
    return number | data[at] << shift, at + 1


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _seven_bit_number(data, at)
        size, at = _seven_bit_number(data, at)
        yield kind, data[at : at + size]
        at += size


def _text(body: bytes, at: int) -> str:
    return body[at + 4 : at + 4 + 2 * int.from_bytes(body[at : at + 4], "little")].decode("utf-16-le")


def _looks(styles: bytes) -> dict[int, Look]:
    codes: dict[int, str] = {}
    struck: list[bool] = []
    looks: list[Look] = []
    for kind, body in _records(styles):
        if kind == _FORMAT:
            codes[int.from_bytes(body[:2], "little")] = _text(body, 2)
        elif kind == _FONT:
            struck.append(bool(body[2] & 8))
        elif kind == _CELL_STYLES:  # those before them are named styles, which no cell refers to
            looks = []
        elif kind == _STYLE:
            code, font = struct.unpack_from("<HH", body, 2)
            looks.append(look_of(codes.get(code, code), struck=any(struck[font : font + 1])))
    return dict(enumerate(looks))


def scan_xlsb(archive: ZipFile, book: str, position: int) -> Details:
    """`book` is the member that lists the sheets, and `position` the sheet's place in it."""
    parts, records = parts_of(archive, book), list(_records(archive.read(book)))
    looks = _looks(archive.read(parts["styles"])) if "styles" in parts else {}
    link = [_text(body, 8) for kind, body in records if kind == _SHEET][position]
    details = Details(from_1904=any(body[0] & 1 for kind, body in records if kind == _PROPERTIES))
    row = height = width = 0
    for kind, body in _records(archive.read(parts[link])):
        if kind == _ROW:
            row = int.from_bytes(body[:4], "little")
            if body[11] & 0x10:
                details.hidden_rows.add(row)
        elif kind in _VALUES:
            column, style = struct.unpack_from("<IH", body)
            height, width = row + 1, max(width, column + 1)
            details.add_look((row, column), looks.get(style, PLAIN), _number(kind, body))
            if kind in _ERRORS:
                details.stand_ins[row, column] = ERROR_CODES.get(body[8], "#ERROR!")
        elif kind == _COLUMNS and body[16] & 1:
            first, last = struct.unpack_from("<II", body)
            details.hidden_columns.update(range(first, min(last + 1, MAX_COLUMNS)))
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            details.merged.append(Area(top, left, bottom, right))
    require_size(height, width)
    return details


def _number(kind: int, body: bytes) -> float | None:
    if kind == _SHORT_NUMBER:
        return short_number(body[8:12])
    return struct.unpack_from("<d", body, 8)[0] if kind in _NUMBERS else None
