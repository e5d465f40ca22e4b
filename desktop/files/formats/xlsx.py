"""What the XML of an .xlsx sheet says beside its values. Patterns over the bytes keep this quick on a full sheet."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np

from desktop.files.formats.grid import MAX_COLUMNS, UNSAVED_FORMULA, Area, Details, require_size
from desktop.files.formats.looks import PLAIN, Look, Rich, Run, look_of, rich_text
from desktop.files.formats.strays import ROOMY, find_strays
from desktop.files.progress import Progress, no_progress
from nonparam_core.cells.table import column_index, column_letter
from nonparam_core.cells.text import ERROR_NAMES

_CHUNK = 4_000_000
_PREFIX = re.compile(rb"<(\w+:)?(?:worksheet|sst)\b")
_HIDDEN = re.compile(rb'<row\b(?=[^>]*\b(?:hidden="(?:1|true)"|ht="0"))[^>]*\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(rb'<col\b(?=[^>]*\b(?:hidden="(?:1|true)"|width="0"))(?=[^>]*min="(\d+))[^>]*max="(\d+)')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_ERROR = re.compile(rb'<c r="(\w+)"[^>]*\bt="e"[^>]*(?<!/)>\s*(?:<f\b[^>]*/>|<f\b[^<]*</f>)?\s*<v>([^<]+)')
_NO_NUMBER = re.compile(rb'<c r="(\w+)"(?![^>]*\bt="[^n])[^>]*(?<!/)>\s*<v>-?(NaN|nan|INF|inf|Infinity)<')
_FORMULA = re.compile(rb'<c r="(\w+)"([^>]*)(?<!/)>\s*<f\b([^>]*?)(?:/>|>([^<]*)</f>)\s*(<v\b[^>]*>([^<]*))?')
_SHARED_OVER = re.compile(rb'\bref="([A-Z]+\d+:[A-Z]+\d+)"')
_SUMMARY = re.compile(
    rb"(?:ROUND\()?(?:_xlfn\.)?(?:SUM|AVERAGE|MEDIAN|STDEV[.SP]*|VAR[.SP]*|MIN|MAX|COUNTA?|SUBTOTAL)"
    rb"\((?:\d+,)?([A-Z]+\d+:[A-Z]+\d+)\)(?:,\d+\))?"
)
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</c>)')
_FILLED_COLUMNS = re.compile(rb'<c r="([A-Z]+)[^>]*(?<!/)>(?!</c>)')
_WIDE = re.compile(rb'<c r="[A-Z]{2}')
_STYLED = rb'<c r="(\w+)"([^>]*? s="(%b)"[^>]*)(?<!/)>(?!</c>)(?:\s*(?:<f\b[^>]*/>|<f\b[^<]*</f>)?\s*<v>([^<]+))?'
_NOT_A_NUMBER = re.compile(rb' t="[^n]')
_SHARED_TEXT = re.compile(rb'<c r="(\w+)"[^>]*\bt="s"[^>]*>\s*<v>(\d+)')
_INLINE_RUNS = re.compile(rb'<c r="(\w+)"[^>]*(?<!/)>\s*<is>(.*?)</is>', re.DOTALL)
_ROW_OR_CELL = re.compile(rb"<(row|c)(?=[\s/>])([^>]*)>")
_WITHOUT_ADDRESS = re.compile(rb'<c(?! r=")[\s/>]')
_ADDRESS = re.compile(rb'\sr="(\w+)"')
_ON = ("1", "true")


def _links(archive: ZipFile, part: str) -> list[tuple[str, str, str]]:
    """The id, the kind and the member of all that a part refers to."""
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    members = {member.replace("\\", "/").casefold(): member for member in archive.namelist()}
    paths = [posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/") for link in links]
    return [
        (link.get("Id", ""), link.get("Type", "").rpartition("/")[2], members[path.casefold()])
        for link, path in zip(links, paths, strict=True)
        if path.casefold() in members
    ]


def book_part(archive: ZipFile) -> str | None:
    """The member that lists the sheets, if the archive is an Excel workbook."""
    members = archive.namelist()
    named = (
        [path for _, kind, path in _links(archive, "") if kind == "officeDocument"] if "_rels/.rels" in members else []
    )
    books = [path for path in (*named, "xl/workbook.xml", "xl/workbook.bin") if path in members]
    return next((path for path in books if not path.startswith(("word/", "ppt/"))), None)


def parts_of(archive: ZipFile, book: str) -> dict[str, str]:
    """The members that belong to a workbook, by their id and by their kind, such as "styles"."""
    return {key: path for link, kind, path in _links(archive, book) for key in (link, kind)}


class Xlsx:
    def __init__(self, archive: ZipFile, book: str) -> None:
        self._archive, self._parts = archive, parts_of(archive, book)
        root = ElementTree.fromstring(archive.read(book))
        self.sheet_parts = {
            sheet.get("name", ""): self._parts.get(link, "")
            for sheet in root.iterfind(".//{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id")
        }
        self._from_1904 = any(one.get("date1904") in _ON for one in root.iterfind("{*}workbookPr"))
        self._awaits_calculation = any(one.get("fullCalcOnLoad") in _ON for one in root.iterfind("{*}calcPr"))

    @cached_property
    def _looks(self) -> dict[bytes, Look]:
        """Of the styles that are not plain, by their number."""
        if "styles" not in self._parts:
            return {}
        root = ElementTree.fromstring(self._archive.read(self._parts["styles"]))
        codes = {one.get("numFmtId"): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/{*}numFmt")}
        struck = {str(at) for at, font in enumerate(root.iterfind("{*}fonts//{*}font")) if _is_struck(font)}
        looks = {}
        for at, style in enumerate(root.iterfind("{*}cellXfs//{*}xf")):
            number = style.get("numFmtId", "0")
            looks[b"%d" % at] = look_of(codes.get(number) or int(number), struck=style.get("fontId") in struck)
        return {number: look for number, look in looks.items() if look != PLAIN}

    @cached_property
    def _rich_texts(self) -> dict[bytes, Rich]:
        """Of the shared texts, by their number."""
        xml = self._archive.read(self._parts["sharedStrings"]) if "sharedStrings" in self._parts else b""
        if not _has_telling_fonts(xml):
            return {}
        items = re.split(rb"<si\b[^>]*>", _without_prefix(xml, _prefix(xml)))[1:]
        return {b"%d" % at: rich for at, item in enumerate(items) if (rich := _rich(item.partition(b"</si>")[0]))}

    def scan(self, sheet: str, progress: Progress) -> Details:
        details, height, width, filled = Details(from_1904=self._from_1904), 0, 1, 0
        results: dict[int, list[int] | None] = {}
        for xml in self._whole_rows(sheet, progress):
            last = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"))
            if last > 0 and (address := _ADDRESS.search(xml, max(xml.rfind(b"<c ", 0, last), 0), last)):
                row, column = _place(address[1])
                letters = set(_FILLED_COLUMNS.findall(xml)) if _WIDE.search(xml) else set()
                height, width = row + 1, max(width, column + 1, *(_column(letter) + 1 for letter in letters))
                filled += xml.count(b"</c>")
            _scan_layout(xml, details)
            self._scan_looks(xml, details)
            _scan_errors(xml, details)
            if b"<f" in xml:
                _scan_formulas(xml, details, results)
        if self._awaits_calculation:  # programs that cannot calculate save 0, and ask Excel to do it on opening
            zeros = [(row, column) for column, rows in results.items() for row in rows or ()]
            details.stand_ins |= dict.fromkeys(zeros, UNSAVED_FORMULA)
        if height * width > max(ROOMY, 3 * filled):
            height, width = self._set_strays_aside(sheet, details)
        require_size(height, width)
        with suppress(
            KeyError, ValueError, ElementTree.ParseError
        ):  # most sheets have none, and no value depends on it
            details.text_boxes.update(self._text_boxes(sheet))
        return details

    def _text_boxes(self, sheet: str) -> Iterator[tuple[tuple[int, int], str]]:
        drawing = parts_of(self._archive, self.sheet_parts[sheet])["drawing"]
        for anchor in ElementTree.fromstring(self._archive.read(drawing)):
            lines = anchor.iterfind("{*}sp/{*}txBody/{*}p")
            text = " ".join("".join(run.text or "" for run in line.iterfind(".//{*}t")) for line in lines)
            if text.strip():
                row, column = (int(anchor.findtext(f"{{*}}from/{{*}}{name}", "")) for name in ("row", "col"))
                yield (row, column), " ".join(text.split())

    def _scan_looks(self, xml: bytes, details: Details) -> None:
        styled = re.findall(_STYLED % b"|".join(self._looks), xml) if self._looks else ()
        for address, attributes, style, value in styled:
            is_number = value.strip() and not _NOT_A_NUMBER.search(attributes)
            details.add_look(_place(address), self._looks[style], float(value) if is_number else None)
        for address, number in _SHARED_TEXT.findall(xml) if self._rich_texts else ():
            details.add_rich(_place(address), self._rich_texts.get(number))
        for address, runs in _INLINE_RUNS.findall(xml) if _has_telling_fonts(xml) else ():
            details.add_rich(_place(address), _rich(runs))

    def _set_strays_aside(self, sheet: str, details: Details) -> tuple[int, int]:
        """Gives the height and width of the rest."""
        cells = (cell for xml in self._whole_rows(sheet, no_progress) for cell in _FILLED.findall(xml))
        places = np.fromiter(((int(row) - 1, _column(letters)) for letters, row in cells), (np.int64, 2))
        is_stray = find_strays(*places.T)
        details.strays = [(row, column) for row, column in places[is_stray].tolist()]
        height, width = (places[~is_stray].max(axis=0, initial=0) + 1).tolist()
        return height, width

    def without_strays(self, sheet: str, strays: list[tuple[int, int]]) -> dict[str, bytes]:
        """The member of the archive that changes, with its new content."""
        addresses = "|".join(f"{column_letter(column)}{row + 1}" for row, column in strays).encode()
        unwanted = re.compile(rb'<c r="(?:%b)".*?</c>|<dimension\b[^>]*/>' % addresses, re.DOTALL)
        return {self.sheet_parts[sheet]: b"".join(unwanted.sub(b"", x) for x in self._whole_rows(sheet, no_progress))}

    def _whole_rows(self, sheet: str, progress: Progress) -> Iterator[bytes]:
        """The XML in pieces that end with a row, without a namespace prefix, and with each cell's address first."""
        part, addresser = self.sheet_parts[sheet], _Addresser()
        size, rest, prefix = self._archive.getinfo(part).file_size, b"", None
        with self._archive.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                prefix = _prefix(chunk) if prefix is None else prefix
                rows, end, rest = _without_prefix(rest + chunk, prefix).rpartition(b"</row>")
                yield _ROW_OR_CELL.sub(addresser, rows + end) if _WITHOUT_ADDRESS.search(rows) else rows + end
                rest = rest[-4 * _CHUNK :]  # no real row is longer
                progress(stream.tell() / size)
        yield rest


class _Addresser:
    """Some programs leave out addresses, as each row and cell then follows the one before."""

    row = column = -1

    def __call__(self, tag: re.Match[bytes]) -> bytes:
        given, attributes = _ADDRESS.search(tag[2]), _ADDRESS.sub(b"", tag[2])
        if tag[1] == b"row":
            self.row, self.column = int(given[1]) - 1 if given else self.row + 1, -1
            return b'<row r="%d"%b>' % (self.row + 1, attributes)
        self.row, self.column = _place(given[1]) if given else (self.row, self.column + 1)
        return b'<c r="%b%d"%b>' % (column_letter(self.column).encode(), self.row + 1, attributes)


def _prefix(xml: bytes) -> bytes:
    return (match[1] or b"") if (match := _PREFIX.search(xml)) else b""


def _without_prefix(xml: bytes, prefix: bytes) -> bytes:
    return xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else xml


@lru_cache(maxsize=MAX_COLUMNS)
def _column(letters: bytes) -> int:
    return column_index(letters.decode())


def _place(address: bytes) -> tuple[int, int]:
    letters = address.rstrip(b"0123456789")
    return int(address[len(letters) :]) - 1, _column(letters)


def _area(addresses: bytes) -> Area:
    first, last = addresses.split(b":")
    return Area(*_place(first), *_place(last))


def _has_telling_fonts(xml: bytes) -> bool:
    return b"superscript" in xml or b"strike" in xml


def _is_struck(font: ElementTree.Element) -> bool:
    return any(one.get("val", "1") in _ON for one in font.iterfind(".//{*}strike"))


def _rich(xml: bytes) -> Rich | None:
    if not _has_telling_fonts(xml):
        return None
    return rich_text(
        Run(run.findtext("t", ""), run.find("rPr/vertAlign[@val='superscript']") is not None, _is_struck(run))
        for run in ElementTree.fromstring(b"<text>%b</text>" % xml).iterfind("r")
    )


def _scan_layout(xml: bytes, details: Details) -> None:
    if b'hidden="1' in xml or b'hidden="t' in xml or b'ht="0"' in xml:
        details.hidden_rows.update(int(row) - 1 for row in _HIDDEN.findall(xml))
    for first, last in _HIDDEN_COLUMNS.findall(xml.partition(b"<sheetData")[0]) if b"<cols" in xml else ():
        details.hidden_columns.update(range(int(first) - 1, min(int(last), MAX_COLUMNS)))
    details.merged += map(_area, _MERGED.findall(xml))


def _scan_errors(xml: bytes, details: Details) -> None:
    for address, name in _ERROR.findall(xml) if b't="e"' in xml else ():
        details.stand_ins[_place(address)] = name.decode() if name.decode() in ERROR_NAMES else "#ERROR!"
    for address, name in _NO_NUMBER.findall(xml) if re.search(rb"<v>-?[NnIi]", xml) else ():
        details.stand_ins[_place(address)] = "NaN" if name.lower() == b"nan" else "#NUM!"


def _scan_formulas(xml: bytes, details: Details, zeros: dict[int, list[int] | None]) -> None:
    """`zeros` gets the rows of the formulas of each column, for as long as all of them give 0."""
    for address, cell, attributes, formula, saved, value in _FORMULA.findall(xml):
        row, column = _place(address)
        if not value.strip():
            if not (saved and b't="str"' in cell):  # a formula may well give empty text
                details.stand_ins[row, column] = UNSAVED_FORMULA
        elif value not in (b"0", b"0.0"):
            zeros[column] = None
        elif (rows := zeros.setdefault(column, [])) is not None:
            rows.append(row)
        summary = _SUMMARY.fullmatch(formula.replace(b"$", b""))
        if summary and (over := _area(summary[1])).left == over.right == column and over.top < over.bottom < row:
            shared = _SHARED_OVER.search(attributes)
            right = min(_area(shared[1]).right, column + 1000) if shared else column
            details.summaries.update((row, at) for at in range(column, right + 1))
