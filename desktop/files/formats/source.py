"""Opening a file by what it holds, whatever its name says."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from desktop.files.formats.decoding import decode
from desktop.files.formats.grid import MAX_FILE_BYTES
from desktop.files.formats.workbooks import COMPOUND_MARK, ZIP_MARK, Workbook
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
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|meta|head|body|style|div)\b", re.IGNORECASE)
_JSON = re.compile(r'\s*(?:\[\s*[\[{]|\{\s*")')
_EXPORT = "Open it in a program that can, and save the data as .xlsx or .csv."


@dataclass(frozen=True)
class Text:
    text: str
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)


def open_source(path: Path, encoding: str | None = None) -> Workbook | Text:
    data = _read_bytes(path)
    if data.startswith((ZIP_MARK, COMPOUND_MARK)):
        return Workbook(data, path.name)
    for mark, what in _OTHER_FORMATS.items():
        if data.startswith(mark):
            raise InputError(f"{path.name} is {what}, not a workbook or delimited text. {_EXPORT}")
    text, encoding, notes = decode(data, path.name, encoding)
    if not text.strip():
        raise InputError(f"{path.name} is empty.")
    if _MARKUP.match(text) or _JSON.match(text):
        what = "a web page or XML" if _MARKUP.match(text) else "JSON"
        raise InputError(f"{path.name} holds {what}, not a workbook or delimited text. {_EXPORT}")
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
