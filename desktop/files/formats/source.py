"""Opening a file by what it holds, whatever its name says."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from desktop.files.formats.decoding import decode
from desktop.files.formats.grid import MAX_FILE_BYTES
from desktop.files.formats.markup import Markup, declared_encoding, is_markup, read_markup, web_archive_pages
from desktop.files.formats.workbooks import COMPOUND_MARK, ZIP_MARK, Workbook
from desktop.files.progress import Progress, no_progress
from nonparam_core.errors import InputError, TooLargeError

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a text document",
    b"SQLite format": "a database",
    b"$FL2": "an SPSS file",
}
_JSON = re.compile(r'\s*(?:\[\s*[\[{]|\{\s*")')
_EXPORT = "Open it in a program that can, and save the data as .xlsx or .csv."


@dataclass(frozen=True)
class Text:
    text: str
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)


Source = Workbook | Markup | Text


def open_source(path: Path, encoding: str | None = None, progress: Progress = no_progress) -> Source:
    data = _read_bytes(path)
    if data.startswith((ZIP_MARK, COMPOUND_MARK)):
        return Workbook(data, path.name)
    for mark, what in _OTHER_FORMATS.items():
        if data.startswith(mark):
            raise InputError(f"{path.name} is {what}, not a workbook or delimited text. {_EXPORT}")
    pages = web_archive_pages(data, path.name)
    text, encoding, notes = (pages, None, []) if pages else decode(data, path.name, encoding or declared_encoding(data))
    if not text.strip():
        raise InputError(f"{path.name} is empty.")
    if is_markup(text):
        if markup := read_markup(text, path.name, progress):
            return markup
        raise InputError(f"{path.name} holds a web page or XML without a table. {_EXPORT}")
    if _JSON.match(text):
        raise InputError(f"{path.name} holds JSON, not a workbook or delimited text. {_EXPORT}")
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        notes.append(f"Despite its name {path.name} is not a workbook, and was read as text.")
    return Text(text, encoding, notes)


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > MAX_FILE_BYTES else file.read(MAX_FILE_BYTES + 1)
        if max(len(data), path.stat().st_size) > MAX_FILE_BYTES:
            raise TooLargeError(f"{path.name} is larger than the {MAX_FILE_BYTES / 1e6:,.0f} MB that Nonparam reads.")
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except PermissionError:
        raise InputError(f"{path.name} cannot be opened: another program holds it, or you may not read it.") from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be opened: {error.strerror}.") from error
    return data
