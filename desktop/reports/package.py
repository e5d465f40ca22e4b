"""The archive of a report, into which long sheets are streamed.

openpyxl would park each sheet in a temporary file, where a crash leaves the user's data. Here they stay in memory.
"""

import io
from collections.abc import Iterable, Mapping
from typing import Any, BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from desktop.files.seals import seal_of_archive

_END_OF_ROWS = b"</sheetData>"


class _WriterInMemory(WorksheetWriter):
    def cleanup(self) -> None:
        """There is no file to remove."""


class _SheetInMemory(WriteOnlyWorksheet):
    _writer: Any

    def _get_writer(self) -> None:
        if self._writer is None:
            self._writer = _WriterInMemory(self, io.BytesIO())
            self._writer.write_top()


class _Draft(ZipFile):
    def write(self, filename: Any, arcname: Any = None, compress_type: Any = None, compresslevel: Any = None) -> None:
        """openpyxl hands over what it takes for the name of a sheet's file, which here is the sheet itself."""
        self.writestr(arcname, filename.getvalue())


def new_sheet(book: Any, title: str) -> Any:
    sheet = _SheetInMemory(book, title)
    book._add_sheet(sheet)
    return sheet


def write_package(file: BinaryIO, book: Any, more_rows: Mapping[str, Iterable[str]]) -> None:
    """`more_rows` gives, by a sheet's title, the XML of the rows that follow those which openpyxl holds."""
    # On Windows an archive cannot be read back until it has been closed.
    with _Draft(held := io.BytesIO(), "w") as written:
        ExcelWriter(book, written).write_data()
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
        archive.comment = seal_of_archive(archive)
