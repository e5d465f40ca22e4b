"""The cells of one sheet or text file as they stand, and how many we take."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

from nonparam_core.errors import TooLargeError

MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 30_000_000
MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
UNSAVED_FORMULA = "formula without a saved value"
"""Stands in a cell whose formula was never calculated, so that it cannot pass for a blank."""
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
    stand_ins: dict[tuple[int, int], str] = field(default_factory=dict)
    """Error values and uncalculated formulas, which the readers of values give as blanks."""
    summaries: set[tuple[int, int]] = field(default_factory=set)
    """Cells whose formula sums up the column above them."""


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


def transposed(rows: Iterable[Sequence[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip_longest(*rows, fillvalue="")]
