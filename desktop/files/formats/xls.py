"""What the records of an .xls workbook say beside its values, after [MS-XLS]."""

import struct
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

from desktop.files.formats.grid import ERROR_CODES, Area, Details
from desktop.files.formats.looks import PLAIN, Look, Rich, Run, look_of, rich_text

_START, _END, _CONTINUE, _PASSWORD, _SHEET, _FROM_1904 = 0x809, 0x0A, 0x3C, 0x2F, 0x85, 0x22
_FONT, _FORMAT, _STYLE, _TEXTS, _ROW, _COLUMNS, _MERGED = 0x31, 0x41E, 0xE0, 0xFC, 0x208, 0x7D, 0xE5
_FORMULA, _BOOL_OR_ERROR, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _SHARED_TEXT, _TEXT = (
    6,
    0x205,
    0x203,
    0x27E,
    0xBD,
    0xFD,
    0x204,
)
_EXCEL_97 = b"\x00\x06"


def short_number(packed: bytes) -> float:
    """The four bytes that the specification calls RK."""
    bits = int.from_bytes(packed, "little", signed=True)
    number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return number / 100 if bits & 1 else float(number)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one substream, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _START) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


class Xls:
    def __init__(self, stream: bytes) -> None:
        self._stream, self._book = stream, list(_records(stream, 0))
        self.is_locked = bool(self._all(_PASSWORD))

    def _all(self, wanted: int) -> list[bytes]:
        return [body for kind, body in self._book if kind == wanted]

    @cached_property
    def _fonts(self) -> dict[int, Run]:
        """By their numbers, which skip 4."""
        return {at + (at > 3): Run("", body[8] == 1, bool(body[2] & 8)) for at, body in enumerate(self._all(_FONT))}

    @cached_property
    def _looks(self) -> dict[int, Look]:
        codes = {}
        for body in self._all(_FORMAT):
            is_new = self._book[0][1].startswith(_EXCEL_97)
            code = body[5 if is_new else 3 :].decode("utf-16-le" if is_new and body[4] & 1 else "latin-1", "replace")
            codes[int.from_bytes(body[:2], "little")] = code
        styles = [struct.unpack_from("<HH", body) for body in self._all(_STYLE)]
        struck = {number for number, font in self._fonts.items() if font.struck}
        return {at: look_of(codes.get(code, code), struck=font in struck) for at, (font, code) in enumerate(styles)}

    @cached_property
    def _rich_texts(self) -> dict[int, Rich | None]:
        kinds = [kind for kind, _ in self._book]
        if _TEXTS not in kinds or not any(font.raised or font.struck for font in self._fonts.values()):
            return {}
        first = kinds.index(_TEXTS)
        stop = next((at for at in range(first + 1, len(kinds)) if kinds[at] != _CONTINUE), len(kinds))
        found = {}
        for at, (text, changes) in enumerate(_shared_texts([body for _, body in self._book[first:stop]])):
            stretches = pairwise([(0, -1), *changes, (len(text), -1)]) if changes else ()
            runs = [self._fonts.get(font, Run(""))._replace(text=text[a:b]) for (a, font), (b, _) in stretches]
            found[at] = rich_text(runs) if runs else None
        return found

    def scan(self, position: int) -> Details:
        """`position` is the sheet's place in the workbook."""
        details = Details(from_1904=any(body[0] for body in self._all(_FROM_1904)))
        for kind, body in _records(self._stream, int.from_bytes(self._all(_SHEET)[position][:4], "little")):
            if kind == _ROW and body[12] & 0x20:
                details.hidden_rows.add(int.from_bytes(body[:2], "little"))
            elif kind == _COLUMNS and body[8] & 1:
                first, last = struct.unpack_from("<HH", body)
                details.hidden_columns.update(range(first, last + 1))
            elif kind == _MERGED:
                details.merged += [Area(t, left, b, right) for t, b, left, right in struct.iter_unpack("<4H", body[2:])]
            elif kind in (_SHORT_NUMBER, _SHORT_NUMBERS):
                row, first = struct.unpack_from("<HH", body)
                cells = struct.iter_unpack("<H4s", body[4:] if kind == _SHORT_NUMBER else body[4:-2])
                for column, (style, packed) in enumerate(cells, first):
                    details.add_look((row, column), self._looks.get(style, PLAIN), short_number(packed))
            elif kind in (_NUMBER, _FORMULA, _BOOL_OR_ERROR, _SHARED_TEXT, _TEXT):
                self._scan_cell(kind, body, details)
        return details

    def _scan_cell(self, kind: int, body: bytes, details: Details) -> None:
        row, column, style = struct.unpack_from("<3H", body)
        is_number = kind == _NUMBER or (kind == _FORMULA and body[12:14] != b"\xff\xff")
        number = struct.unpack_from("<d", body, 6)[0] if is_number else None
        details.add_look((row, column), self._looks.get(style, PLAIN), number)
        if kind == _SHARED_TEXT:
            details.add_rich((row, column), self._rich_texts.get(int.from_bytes(body[6:10], "little")))
        elif kind == _BOOL_OR_ERROR and body[7]:
            details.stand_ins[row, column] = ERROR_CODES.get(body[6], "#ERROR!")
        elif kind == _FORMULA and not is_number and body[6] == 2:
            details.stand_ins[row, column] = ERROR_CODES.get(body[8], "#ERROR!")


def _shared_texts(records: list[bytes]) -> Iterator[tuple[str, list[tuple[int, int]]]]:
    """Each text, with the places where its font changes and to which."""
    data, at, ends = b"".join(records), 8, [0]
    for body in records:
        ends.append(ends[-1] + len(body))
    ends.reverse()
    while at + 3 <= len(data):
        length, flags = struct.unpack_from("<HB", data, at)
        runs = int.from_bytes(data[at + 3 : at + 5], "little") if flags & 8 else 0
        at += 5 if flags & 8 else 3
        phonetics = int.from_bytes(data[at : at + 4], "little") if flags & 4 else 0
        at += 4 if flags & 4 else 0
        text = ""
        while length:
            while ends[-1] < at:
                ends.pop()
            if at == ends[-1]:  # where a text runs on into the next record, that says anew how wide its characters are
                flags, at = data[at], at + 1
                continue
            size = 2 if flags & 1 else 1
            count = max(min(length, (ends[-1] - at) // size), 1)
            text += data[at : at + count * size].decode("utf-16-le" if size == 2 else "latin-1", "replace")
            length, at = length - count, at + count * size
        yield text, list(struct.iter_unpack("<HH", data[at : at + 4 * runs]))
        at += 4 * runs + phonetics
