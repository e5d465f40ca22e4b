"""The cells of one sheet or text file as they stand, and how many we take."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

from desktop.files.formats.looks import DATE, Look, Rich
from nonparam_core.errors import TooLargeError

MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 30_000_000
MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
UNSAVED_FORMULA = "formula without a saved value"
"""Stands in a cell whose formula was never calculated, so that it cannot pass for a blank."""
_MISSING_LEAP_DAY = 60
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class Area(NamedTuple):
    """Rows and columns count from 0, and the ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Details:
    """What a workbook knows about a sheet beside its values. Cells go by row and column, from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)
    stand_ins: dict[tuple[int, int], Any] = field(default_factory=dict)
    """What cells hold that the reader of values gets wrong: errors, uncalculated formulas, dates, raised digits."""
    summaries: set[tuple[int, int]] = field(default_factory=set)
    """Cells whose formula sums up the column above them."""
    hidden_columns: set[int] = field(default_factory=set)
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    """Cells that are struck out, each with the part of it that is not."""
    strays: list[tuple[int, int]] = field(default_factory=list)
    """Cells far from all others, which are not read."""
    text_boxes: dict[tuple[int, int], str] = field(default_factory=dict)
    """Texts that float over the sheet, by the cell under their top left corner."""
    column_warnings: dict[int, str] = field(default_factory=dict)
    """Where the file itself says that a column holds no measurements."""
    from_1904: bool = False
    early_dates: dict[tuple[int, int], float] = field(default_factory=dict)
    """The stored numbers of the dates before March 1900."""

    def add_look(self, place: tuple[int, int], look: Look, number: float | None) -> None:
        if look.struck:
            self.struck[place] = ""
        if number is not None and (shown := look.shown(number, from_1904=self.from_1904)) is not None:
            self.stand_ins[place] = shown
            if number < _MISSING_LEAP_DAY and look.time == DATE and not self.from_1904:
                self.early_dates[place] = number

    def add_rich(self, place: tuple[int, int], rich: Rich | None) -> None:
        if rich:
            self.stand_ins[place] = rich.text
            if rich.unstruck is not None:
                self.struck[place] = rich.unstruck


@dataclass
class Grid:
    columns: list[list[Any]]
    """All of one length. A blank is an empty string."""
    sheet: str = ""
    details: Details = field(default_factory=Details)
    separator: str | None = None
    """Set for text, as are the lengths."""
    lengths: list[int] = field(default_factory=list)
    """How many fields each line has."""
    shifted: bool = False
    """Whether a spreadsheet would show these cells at other addresses."""
    is_one_table: bool = False
    """Whether the file itself says that all this is one table, with its headings in the first row."""

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def text(self, row: int, column: int) -> str:
        return " ".join(str(self.columns[column][row]).split())


def require_size(rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise TooLargeError(
                f"The data reach over {count:,} {what}, and Nonparam reads at most {limit:,}. "
                "Copy the part that you need to a new file."
            )


def filled_grid(rows: Iterable[Sequence[Any]], sheet: str, details: Details) -> Grid:
    """A sheet's values, with the stand-ins in their places."""
    columns, stand_ins = transposed(rows), details.stand_ins
    for place in details.strays:
        stand_ins.pop(place, None)
    height = max(len(columns[0]) if columns else 0, max(stand_ins, default=(-1, 0))[0] + 1)
    width = max(len(columns), max((column for _, column in stand_ins), default=-1) + 1)
    require_size(height, width)
    columns += [[] for _ in range(width - len(columns))]
    for cells in columns:
        cells += [""] * (height - len(cells))
    for (row, column), value in stand_ins.items():
        columns[column][row] = value
    # Excel counts a 29 February 1900, so that its days before are one off. LibreOffice, which alone goes below 1, not.
    if min(details.early_dates.values(), default=0) >= 1:
        for row, column in details.early_dates:
            if isinstance(moment := stand_ins.get((row, column)), datetime.datetime):
                columns[column][row] = moment + datetime.timedelta(days=1)
    return Grid(columns, sheet, details)


def transposed(rows: Iterable[Sequence[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip_longest(*rows, fillvalue="")]
