"""The sheets of a workbook as grids. openpyxl reads .xlsx; calamine reads the other formats and large sheets."""

import io
import itertools
import math
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any, TypeVar
from zipfile import ZipFile

import python_calamine as calamine

from desktop.files.formats import binary
from desktop.files.formats.grid import MAX_UNPACKED_BYTES, Details, Grid, require_size, transposed
from desktop.files.formats.ods import scan_ods
from desktop.files.formats.xlsx import scan_xlsx, sheet_parts
from desktop.files.options import Progress, part_of
from nonparam_core.errors import InputError, NonparamError, TooLargeError

ZIP_MARK, COMPOUND_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LARGE_BYTES = 1_000_000  # unpacked; openpyxl takes about a third of a second for so much
_BYTES_A_SECOND, _TICK = 25_000_000, 0.1
T = TypeVar("T")
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")  # a locked .xlsx is wrapped like an .xls
_FORMATS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}


class _Interrupted(Exception):
    """Carries what a progress callback raised past the handler for damaged files."""


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._name = data, name
        with self._guarded():
            self.format = "xls" if data.startswith(COMPOUND_MARK) else self._zipped_format()
            if self.format == "xls" and (_ENCRYPTED_PACKAGE in data or binary.is_locked_xls(self._xls_stream)):
                raise calamine.PasswordError
            # Calamine unfolds all of an .ods on opening it, so its size is checked first.
            self._ods = scan_ods(self._archive.read("content.xml")) if self.format == "ods" else {}
            self._book = calamine.load_workbook(io.BytesIO(data))
        sheets = [s for s in self._book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.hidden_sheets = {sheet.name for sheet in sheets if sheet.visible != calamine.SheetVisibleEnum.Visible}

    def grid(self, sheet: str, progress: Progress) -> Grid:
        with self._guarded():
            details = self._details(sheet, part_of(_shielded(progress), 0, 0.3))
            rows = self._rows(sheet, part_of(_shielded(progress), 0.3, 1))
        columns = transposed(rows)
        for (row, column), text in details.stand_ins.items():
            require_size(row + 1, column + 1)
            columns += [[] for _ in range(column + 1 - len(columns))]
            columns[column] += [""] * (row + 1 - len(columns[column]))
            columns[column][row] = text
        height = max(map(len, columns), default=0)
        for cells in columns:
            cells += [""] * (height - len(cells))
        return Grid(columns, sheet, details)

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
        for member, name in _FORMATS.items():
            if member in members:
                return name
        raise InputError(
            f"{self._name} is a zip archive or a document, not a workbook. Unpack or export the data first."
        )

    def _details(self, sheet: str, progress: Progress) -> Details:
        position = self._book.sheet_names.index(sheet)
        if self.format == "xlsx":
            return scan_xlsx(self._archive, sheet_parts(self._archive, "xl/workbook.xml")[sheet], progress)
        if self.format == "xlsb":
            link = binary.xlsb_links(self._archive.read("xl/workbook.bin"))[position]
            return binary.scan_xlsb(self._archive.read(sheet_parts(self._archive, "xl/workbook.bin")[link]))
        if self.format == "ods":
            return self._ods[sheet]
        return binary.scan_xls(self._xls_stream, position)

    @cached_property
    def _xls_stream(self) -> bytes:
        from pyopenvba.cfb import CFB  # type: ignore[import-untyped]

        container = CFB.from_bytes(self._data)
        stream = next(name for name in container.list_streams() if name.casefold() in ("workbook", "book"))
        return bytes(container.get_stream(stream))

    def _rows(self, sheet: str, progress: Progress) -> list[list[Any]]:
        if self.format == "xlsx" and self._unpacked_size < _LARGE_BYTES and self._small_book is not None:
            cells = self._small_book[sheet]
            cells.reset_dimensions()  # the stated size is often wrong
            with warnings.catch_warnings(action="ignore"):
                return [_filled_part(row) for row in cells.iter_rows(values_only=True)]
        seconds = self._unpacked_size / _BYTES_A_SECOND if self.format != "xls" else 1
        values = _watched(partial(self._book.get_sheet_by_name, sheet), seconds, progress)
        if values.end is not None:
            require_size(values.end[0] + 1, values.end[1] + 1)
        return values.to_python(skip_empty_area=False)

    @cached_property
    def _small_book(self) -> Any:
        """None where openpyxl balks, as it does at strict XML and at some styles; calamine then has a try."""
        import openpyxl

        try:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=True, keep_links=False)
        except (TypeError, ValueError, KeyError, IndexError, OSError):
            return None
        return book if set(self.sheets) <= set(book.sheetnames) else None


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


def _filled_part(row: tuple[Any, ...]) -> list[Any]:
    from openpyxl.utils.escape import unescape

    cells = ["" if cell is None else unescape(cell) if isinstance(cell, str) else cell for cell in row]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _shielded(progress: Progress) -> Progress:
    def report(fraction: float) -> None:
        try:
            progress(fraction)
        except BaseException as error:
            raise _Interrupted(error) from None

    return report
