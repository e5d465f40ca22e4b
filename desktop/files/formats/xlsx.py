"""What the XML of an .xlsx sheet says beside its values. Patterns over the bytes keep this quick on a full sheet."""

import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from desktop.files.formats.grid import UNSAVED_FORMULA, Area, Details, require_size
from desktop.files.options import Progress
from nonparam_core.cells.text import ERROR_NAMES
from nonparam_core.tables.table import column_index

_CHUNK = 4_000_000
_PREFIX = re.compile(rb"<(\w+:)?worksheet\b")
_HIDDEN = re.compile(rb'<row\b(?=[^>]*\b(?:hidden="(?:1|true)"|ht="0"))[^>]*\br="(\d+)"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_ERROR = re.compile(
    rb'<c\b(?=[^>]*\bt="e")[^>]*\br="([A-Z]+\d+)"[^>]*(?<!/)>(?:<f\b[^>]*/>|<f\b.*?</f>)?<v>([^<]*)', re.S
)
_FORMULA = re.compile(rb"<c\b([^>]*)(?<!/)>\s*<f\b([^>]*?)(?:/>|>([^<]*)</f>)\s*(<v\b[^>/]*>[^<])?")
_ADDRESS = re.compile(rb'\br="([A-Z]+\d+)"')
_SHARED_OVER = re.compile(rb'\bref="([A-Z]+\d+:[A-Z]+\d+)"')
_SUMMARY = re.compile(
    rb"(?:ROUND\()?(?:_xlfn\.)?(?:SUM|AVERAGE|MEDIAN|STDEV[.SP]*|VAR[.SP]*|MIN|MAX|COUNTA?|SUBTOTAL)"
    rb"\((?:\d+,)?([A-Z]+\d+:[A-Z]+\d+)\)(?:,\d+\))?"
)
_FILLED_COLUMNS = re.compile(rb'<c r="([A-Z]+)[^>]*(?<!/)>')
_WIDE = re.compile(rb'<c r="[A-Z]{2}')


def sheet_parts(archive: ZipFile, book: str) -> dict[str, str]:
    """The member of the archive that holds each sheet. `book` is the member that lists them."""
    folder, name = posixpath.split(book)
    links = ElementTree.fromstring(archive.read(f"{folder}/_rels/{name}.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    paths = {key: posixpath.normpath(posixpath.join("/", folder, target))[1:] for key, target in targets.items()}
    if book.endswith(".bin"):
        return {str(key): path for key, path in paths.items()}
    return {
        sheet.get("name", ""): paths[link]
        for sheet in ElementTree.fromstring(archive.read(book)).iterfind(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }


def _place(address: bytes) -> tuple[int, int]:
    letters = address.rstrip(b"0123456789")
    return int(address[len(letters) :]) - 1, column_index(letters.decode())


def _area(addresses: bytes) -> Area:
    first, last = addresses.split(b":")
    return Area(*_place(first), *_place(last))


def _whole_rows(archive: ZipFile, part: str, progress: Progress) -> Iterator[bytes]:
    """The XML in pieces that end with a row, and without a namespace prefix."""
    size, rest, prefix = archive.getinfo(part).file_size, b"", None
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            if prefix is None:
                prefix = (match[1] or b"") if (match := _PREFIX.search(chunk)) else b""
            rest += chunk
            if prefix:
                rest = rest.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
            rows, end, rest = rest.rpartition(b"</row>")
            yield rows + end
            rest = rest[-4 * _CHUNK :]  # no real row is longer
            progress(stream.tell() / size)
    yield rest


def scan_xlsx(archive: ZipFile, part: str, progress: Progress) -> Details:
    details, width = Details(), 1
    for xml in _whole_rows(archive, part, progress):
        last = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"))
        if last > 0 and (address := _ADDRESS.search(xml, max(xml.rfind(b"<c ", 0, last), 0), last)):
            row, column = _place(address[1])
            letters = set(_FILLED_COLUMNS.findall(xml)) if _WIDE.search(xml) else set()
            width = max(width, column + 1, *(column_index(letter.decode()) + 1 for letter in letters))
            require_size(row + 1, width)
        if b"hidden=" in xml or b'ht="0"' in xml:
            details.hidden_rows.update(int(row) - 1 for row in _HIDDEN.findall(xml))
        details.merged += map(_area, _MERGED.findall(xml))
        if b"<f" in xml:
            _scan_formulas(xml, details)
        for cell, name in _ERROR.findall(xml) if b't="e"' in xml else ():
            if name:
                details.stand_ins[_place(cell)] = name.decode() if name.decode() in ERROR_NAMES else "#ERROR!"
    return details


def _scan_formulas(xml: bytes, details: Details) -> None:
    for cell, attributes, formula, value in _FORMULA.findall(xml):
        unsaved = not value and b't="str"' not in cell  # a formula may well give empty text
        summary = _SUMMARY.fullmatch(formula.replace(b"$", b""))
        if not (unsaved or summary) or not (address := _ADDRESS.search(cell)):
            continue
        row, column = _place(address[1])
        if unsaved:
            details.stand_ins[row, column] = UNSAVED_FORMULA
        if summary and (over := _area(summary[1])).left == over.right == column and over.top < over.bottom < row:
            shared = _SHARED_OVER.search(attributes)
            right = min(_area(shared[1]).right, column + 1000) if shared else column
            details.summaries.update((row, at) for at in range(column, right + 1))
