"""The archive of a report: long sheets are streamed into it, and a seal shows later whether anyone changed it."""

import hashlib
import io
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

_END_OF_ROWS = b"</sheetData>"


def write_package(file: BinaryIO, book: Any, more_rows: Mapping[str, Iterable[str]]) -> None:
    """`more_rows` gives, by a sheet's title, the XML of the rows that follow those which openpyxl holds."""
    from openpyxl.writer.excel import ExcelWriter  # slow to import, and not needed to look at a seal

    # On Windows an archive cannot be read back until it has been closed.
    with ZipFile(held := io.BytesIO(), "w") as draft:
        ExcelWriter(book, draft).write_data()
    with ZipFile(held) as draft, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        by_member = {book[title].path[1:]: rows for title, rows in more_rows.items()}
        for name in draft.namelist():
            if name not in by_member:
                archive.writestr(name, draft.read(name))
                continue
            start, end, rest = draft.read(name).partition(_END_OF_ROWS)
            with archive.open(name, "w") as member:
                member.write(start)
                member.writelines(rows.encode() for rows in by_member[name])
                member.write(end + rest)
        archive.comment = _seal(archive)


def _seal(archive: ZipFile) -> bytes:
    members = sorted((member.filename, member.CRC, member.file_size) for member in archive.infolist())
    return f"Nonparam report {hashlib.sha256(repr(members).encode()).hexdigest()}".encode()


def is_untouched_report(path: Path) -> bool:
    """Whether a file is as Nonparam saved it. A spreadsheet that saves it again drops the seal."""
    try:
        if not path.is_file():
            return False
        with ZipFile(path) as archive:
            return archive.comment == _seal(archive)
    except (OSError, BadZipFile, ValueError, NotImplementedError):
        return False
