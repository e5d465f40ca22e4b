"""The sheets of a workbook as grids. calamine reads the values, and a scan of each format adds what it cannot see."""

import io
import itertools
import math
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any, TypeVar
from zipfile import ZipFile

import python_calamine as calamine

from desktop.files.formats.grid import MAX_UNPACKED_BYTES, Details, Grid, filled_grid, require_size
from desktop.files.formats.ods import scan_ods
from desktop.files.formats.xls import Xls
from desktop.files.formats.xlsb import scan_xlsb
from desktop.files.formats.xlsx import Xlsx, book_part
from desktop.files.progress import Progress, part_of
from nonparam_core.errors import InputError, NonparamError, TooLargeError

ZIP_MARK, COMPOUND_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BYTES_A_SECOND, _TICK = 25_000_000, 0.1
T = TypeVar("T")
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")  # a locked .xlsx is wrapped like an .xls
_ODS_CONTENT = "content.xml"


class _Interrupted(Exception):
    """Carries what a progress callback raised past the handler for damaged files."""


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._name = data, name
        with self._guarded():
            self.format = "xls" if data.startswith(COMPOUND_MARK) else self._zipped_format()
            if self.format == "xls" and (_ENCRYPTED_PACKAGE in data or self._xls.is_locked):
                raise calamine.PasswordError
            # Calamine unfolds all of an .ods on opening it, so its size is checked first.
            self._ods, content = scan_ods(self._archive.read(_ODS_CONTENT)) if self.format == "ods" else ({}, None)
            self._book = self._opened({_ODS_CONTENT: content} if content else {})
        sheets = [s for s in self._book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.hidden_sheets = {sheet.name for sheet in sheets if sheet.visible != calamine.SheetVisibleEnum.Visible}

    def grid(self, sheet: str, progress: Progress) -> Grid:
        with self._guarded():
            details = self._details(sheet, part_of(_shielded(progress), 0, 0.3))
            book = self._book
            if details.strays and self.format == "xlsx":
                book = self._opened(self._xlsx.without_strays(sheet, details.strays))
            return filled_grid(self._rows(book, sheet, part_of(_shielded(progress), 0.3, 1)), sheet, details)

    def _opened(self, changed: Mapping[str, bytes]) -> calamine.CalamineWorkbook:
        """With another content for some members of the archive."""
        if not changed:
            return calamine.load_workbook(io.BytesIO(self._data))
        with ZipFile(file := io.BytesIO(), "w") as copy:
            for member in self._archive.namelist():
                copy.writestr(member, changed.get(member) or self._archive.read(member))
        file.seek(0)
        return calamine.load_workbook(file)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except _Interrupted as interruption:
            raise interruption.args[0] from None
        except calamine.PasswordError:
            raise InputError(f"{self._name} is protected by a password. Save a copy without one.") from None
        except (NonparamError, KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as error:  # the readers fail in many ways, and a panic in calamine is no Exception
            raise InputError(
                f"{self._name} is damaged, or is not a workbook. If Excel or LibreOffice opens it, save it anew there."
            ) from error

    @cached_property
    def _archive(self) -> ZipFile:
        return ZipFile(io.BytesIO(self._data))

    @cached_property
    def _unpacked_size(self) -> int:
        return sum(member.file_size for member in self._archive.infolist())

    def _zipped_format(self) -> str:
        if self._unpacked_size > MAX_UNPACKED_BYTES:
            raise TooLargeError(
                f"{self._name} unpacks to {self._unpacked_size / 1e6:,.0f} MB, "
                f"and Nonparam reads at most {MAX_UNPACKED_BYTES / 1e6:,.0f} MB."
            )
        members = self._archive.namelist()
        if "META-INF/manifest.xml" in members and b"encryption-data" in self._archive.read("META-INF/manifest.xml"):
            raise calamine.PasswordError
        if _ODS_CONTENT in members:
            return "ods"
        if self._book_part:
            return "xlsb" if self._book_part.endswith(".bin") else "xlsx"
        raise InputError(
            f"{self._name} is a document or an archive inside another, not a workbook. Unpack or export the data first."
        )

    def _details(self, sheet: str, progress: Progress) -> Details:
        position = self._book.sheet_names.index(sheet)
        if self.format == "xlsx":
            return self._xlsx.scan(sheet, progress)
        if self.format == "xlsb":
            return scan_xlsb(self._archive, self._book_part, position)
        return self._ods[sheet] if self.format == "ods" else self._xls.scan(position)

    @cached_property
    def _book_part(self) -> str:
        return book_part(self._archive) or ""

    @cached_property
    def _xlsx(self) -> Xlsx:
        return Xlsx(self._archive, self._book_part)

    @cached_property
    def _xls(self) -> Xls:
        from pyopenvba.cfb import CFB  # type: ignore[import-untyped]

        container = CFB.from_bytes(self._data)
        stream = next(name for name in container.list_streams() if name.casefold() in ("workbook", "book"))
        return Xls(bytes(container.get_stream(stream)))

    def _rows(self, book: calamine.CalamineWorkbook, sheet: str, progress: Progress) -> list[list[Any]]:
        seconds = self._unpacked_size / _BYTES_A_SECOND if self.format != "xls" else 1
        values = _watched(partial(book.get_sheet_by_name, sheet), seconds, progress)
        if values.end is not None:
            require_size(values.end[0] + 1, values.end[1] + 1)
        return values.to_python(skip_empty_area=False)


def _watched(work: Callable[[], T], seconds: float, progress: Progress) -> T:
    """One long call into calamine, on a thread of its own so that it can be cancelled. It takes about `seconds`."""
    outcome: Future[T] = Future()

    def carry_out() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=carry_out, daemon=True).start()
    for waited in itertools.count(step=_TICK):
        if wait([outcome], _TICK).done:
            break
        progress(1 - math.exp(-2 * waited / seconds))
    return outcome.result()


def _shielded(progress: Progress) -> Progress:
    def report(fraction: float) -> None:
        try:
            progress(fraction)
        except BaseException as error:
            raise _Interrupted(error) from None

    return report
