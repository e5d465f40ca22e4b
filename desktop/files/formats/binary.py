"""What the records of .xls and .xlsb sheets say beside their values, after [MS-XLS] and [MS-XLSB]."""

import struct
from collections.abc import Iterator

from desktop.files.formats.grid import ERROR_CODES, Area, Details, require_size

_XLS_SHEET, _XLS_ROW, _XLS_FORMULA, _XLS_BOOL_OR_ERROR, _XLS_MERGED = 0x85, 0x208, 0x06, 0x205, 0xE5
_XLS_START, _XLS_END, _XLS_PASSWORD = 0x809, 0x0A, 0x2F
_XLSB_ROW, _XLSB_ERRORS, _XLSB_VALUES, _XLSB_SHEET, _XLSB_MERGED = 0, (3, 11), range(2, 12), 156, 176


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one substream, with those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
        depth += (kind == _XLS_START) - (kind == _XLS_END)
        if depth <= 0:
            return


def is_locked_xls(stream: bytes) -> bool:
    return any(kind == _XLS_PASSWORD for kind, _ in _xls_records(stream, 0))


def scan_xls(stream: bytes, position: int) -> Details:
    """`stream` is the workbook's, and `position` the sheet's place in it."""
    starts = [int.from_bytes(body[:4], "little") for kind, body in _xls_records(stream, 0) if kind == _XLS_SHEET]
    details = Details()
    for kind, body in _xls_records(stream, starts[position]):
        if kind == _XLS_ROW and body[12] & 0x20:
            details.hidden_rows.add(int.from_bytes(body[:2], "little"))
        elif kind == _XLS_BOOL_OR_ERROR and body[7]:
            details.stand_ins[struct.unpack_from("<HH", body)] = ERROR_CODES.get(body[6], "#ERROR!")
        elif kind == _XLS_FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            details.stand_ins[struct.unpack_from("<HH", body)] = ERROR_CODES.get(body[8], "#ERROR!")
        elif kind == _XLS_MERGED:
            details.merged += [Area(t, left, b, right) for t, b, left, right in struct.iter_unpack("<4H", body[2:])]
    return details


def _seven_bit_number(data: bytes, at: int) -> tuple[int, int]:
    number = shift = 0
    while data[at] & 0x80:
        number, shift, at = number | (data[at] & 0x7F) << shift, shift + 7, at + 1
    return number | data[at] << shift, at + 1


def _xlsb_records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _seven_bit_number(data, at)
        size, at = _seven_bit_number(data, at)
        yield kind, data[at : at + size]
        at += size


def xlsb_links(book: bytes) -> list[str]:
    """For each sheet, the relationship that leads to its part."""
    sheets = [body for kind, body in _xlsb_records(book) if kind == _XLSB_SHEET]
    return [body[12 : 12 + 2 * int.from_bytes(body[8:12], "little")].decode("utf-16-le") for body in sheets]


def scan_xlsb(data: bytes) -> Details:
    details, row, height, width = Details(), 0, 0, 0
    for kind, body in _xlsb_records(data):
        if kind == _XLSB_ROW:
            row = int.from_bytes(body[:4], "little")
            if body[11] & 0x10:
                details.hidden_rows.add(row)
        elif kind in _XLSB_VALUES:
            column = int.from_bytes(body[:4], "little")
            height, width = row + 1, max(width, column + 1)
            if kind in _XLSB_ERRORS:
                details.stand_ins[row, column] = ERROR_CODES.get(body[8], "#ERROR!")
        elif kind == _XLSB_MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            details.merged.append(Area(top, left, bottom, right))
    require_size(height, width)
    return details
