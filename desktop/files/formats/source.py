"""Opening a file by what it holds, whatever its name says."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from desktop.files.formats.archives import GZIP_MARK, File, gzipped_file, zipped_files
from desktop.files.formats.decoding import decode
from desktop.files.formats.grid import MAX_FILE_BYTES
from desktop.files.formats.markup import Markup, declared_encoding, is_markup, read_markup, web_archive_pages
from desktop.files.formats.prism import Prism, is_prism
from desktop.files.formats.workbooks import COMPOUND_MARK, ZIP_MARK, Workbook
from desktop.files.progress import Progress, no_progress, part_of
from desktop.files.sharing import open_beside_others
from nonparam_core.errors import InputError, TooLargeError

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
TABLE_SUFFIXES = (*WORKBOOK_SUFFIXES, ".csv", ".tsv", ".txt", ".dat", ".tab", ".rdb", ".prn", ".pzfx")
_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    GZIP_MARK: "an archive inside another",
    b"PCFFGRA4": "a binary Prism file (Prism can save it as .pzfx)",
    b"7z\xbc\xaf": "a compressed archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a text document",
    b"SQLite format": "a database",
    b"$FL2": "an SPSS file",
}
_EMPTY_ZIP = b"PK\x05\x06"
_JSON = re.compile(r'\s*(?:\[\s*[\[{]|\{\s*")')
_EXPORT = "Open it in a program that can, and save the data as .xlsx or .csv."


@dataclass(frozen=True)
class Text:
    text: str
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)


FileContent = Workbook | Markup | Prism | Text


def files_in(path: Path) -> list[File]:
    """The file itself or, if it is an archive, the files in it that may hold a table."""
    data = _read_bytes(path)
    if data.startswith(GZIP_MARK):
        return [gzipped_file(data, path.name)]
    zipped = zipped_files(data, path.name, TABLE_SUFFIXES) if data.startswith((ZIP_MARK, _EMPTY_ZIP)) else None
    return zipped or [File(path.name, lambda _: data)]


def open_source(path: Path) -> FileContent:
    return source_of(File(path.name, lambda _: _read_bytes(path)), None, no_progress)


def source_of(file: File, encoding: str | None, progress: Progress) -> FileContent:
    data, name = file.read(part_of(progress, 0, 0.5)), file.name
    if data.startswith((ZIP_MARK, COMPOUND_MARK)):
        return Workbook(data, name)
    for mark, what in _OTHER_FORMATS.items():
        if data.startswith(mark):
            raise InputError(f"{name} is {what}, not a workbook or delimited text. {_EXPORT}")
    if data.startswith((b"ustar\x00", b"ustar  \x00"), 257):
        raise InputError(f"{name} is a tar archive. Unpack it first.")
    pages = web_archive_pages(data, name)
    text, encoding, notes = (pages, None, []) if pages else decode(data, name, encoding or declared_encoding(data))
    if not text.strip():
        raise InputError(f"{name} is empty.")
    if is_prism(text):
        return Prism(text, name, part_of(progress, 0.5, 1))
    if is_markup(text):
        if markup := read_markup(text, name, part_of(progress, 0.5, 1)):
            return markup
        raise InputError(f"{name} holds a web page or XML without a table. {_EXPORT}")
    if _JSON.match(text):
        raise InputError(f"{name} holds JSON, not a workbook or delimited text. {_EXPORT}")
    if name.lower().endswith(WORKBOOK_SUFFIXES):
        notes.append(f"Despite its name {name} is not a workbook, and was read as text.")
    return Text(text, encoding, notes)


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        with open_beside_others(path) as file:
            data = b"" if path.stat().st_size > MAX_FILE_BYTES else file.read(MAX_FILE_BYTES + 1)
        if max(len(data), path.stat().st_size) > MAX_FILE_BYTES:
            raise TooLargeError(f"{path.name} is larger than the {MAX_FILE_BYTES / 1e6:,.0f} MB that Nonparam reads.")
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except PermissionError:
        raise InputError(
            f"{path.name} cannot be opened: another program holds it, or you may not read it. "
            "If it is open in Excel, close it there first."
        ) from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be opened: {error.strerror}.") from error
    return data
