"""The user's data, as the app and the command line hold them."""

import datetime
import difflib
import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import is_blank, kind_of, listed, packed, text_counts
from nonparam_core.errors import InputError

_UNIT_AT_END = re.compile(r"[(\[][^(\[]*[)\]]$")


class NoSuchColumn(InputError):
    """No column of the table goes by that name."""


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    """No two columns of a table share one."""
    letter: str
    """Where the column stands in its source."""
    cells: CellList
    """Floats (dates as serial days), text, logical values, and None or NaN for a blank."""
    kind: str = "number"
    """One of "number", "date", "text" and "empty"."""
    notes: tuple[str, ...] = ()
    """What was done in reading this column; results that use it repeat them."""
    headings: tuple[str, ...] = ()
    """The headings above it as they were written, from the top."""
    as_in_source: bool = True
    """Whether a formula over the source's cells would read the same values."""
    doubt: InputError | None = None
    """A question that was left open in reading. The column cannot be used until it is settled."""

    warnings: tuple[str, ...] = ()
    """Guesses in reading that could change a verdict; results that use the column show them under the sentence."""

    unit: str = ""
    """The unit of its numbers, where that is known from the cells or from a row of units."""

    role: str = ""
    """What the user said that it holds, as a value of `roles.Role`; else that is told from heading and content."""

    grades: tuple[str, ...] = ()
    """Where answers were numbered from 1 upwards: the words of their scale."""

    def holding(self, cells: CellList) -> "Column":
        return Column(**{**vars(self), "cells": cells})


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    rows: Ints
    """The number of each row in its source."""
    source: str = ""
    sheet: str = ""
    notes: tuple[str, ...] = ()
    """What was done in reading, such as a row of totals left out."""
    rows_left_out: tuple[int, ...] = ()
    """Source rows between or after the data that hold something, yet are not part of the table."""
    warnings: tuple[str, ...] = ()
    """Like the notes, but these could change a verdict."""

    read_as: ReadOptions = field(default_factory=ReadOptions)
    """How its source was read: what the user said, with what was detected filled in."""

    chosen: ReadOptions = field(default_factory=ReadOptions)
    """What the user said of the source, and no more. It holds for newer data too."""

    set_aside: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """Those of the rows left out that hold values, by reason. The ledger counts them."""

    def column(self, name: str) -> Column:
        """A column by its heading or, failing that, its letter."""
        for column in self.columns:
            if column.name == name:
                return column
        wanted = plain_heading(name) or "\n"  # which no heading is
        for matches in (
            [c for c in self.columns if plain_heading(c.name) == wanted],
            [c for c in self.columns if wanted in map(plain_heading, (*c.headings, " ".join(c.headings)))],
            [c for c in self.columns if c.letter.casefold() == wanted],
            [c for c in self.columns if plain_heading(_UNIT_AT_END.sub("", c.name)) == wanted],
        ):
            if len(matches) > 1:
                letters = listed([column.letter for column in matches], 12)
                raise InputError(f'Several columns are headed "{name}": {letters}. Name one by its letter.')
            if matches:
                return matches[0]
        names = [column.name for column in self.columns]
        close = [n for n in names if wanted in plain_heading(n)] or difflib.get_close_matches(name, names)
        hint = f' Did you mean "{close[0]}"?' if close else ""
        raise NoSuchColumn(f'There is no column "{name}".{hint} The columns are: {listed(names, 20)}.')

    def settled(self, name: str) -> Column:
        """A column to use. Raises the question that reading it left open, if there is one."""
        column = self.column(name)
        if column.doubt:
            raise column.doubt
        return column


class Unreadable(NamedTuple):
    position: int
    """In the column's cells, from 0."""
    text: str
    meaning: Meaning


def unreadable(column: Column) -> list[Unreadable]:
    """The cells that would stop an analysis of this column as numbers."""
    meanings = {text: read_text(text).meaning for text in text_counts(column.cells)}
    bad = {text: meaning for text, meaning in meanings.items() if meaning not in (Meaning.NUMBER, Meaning.MISSING)}
    return [Unreadable(at, cell, bad[cell]) for at, cell in enumerate(column.cells) if cell in bad] if bad else []


def plain_heading(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).split()).casefold()


def column_letter(index: int) -> str:
    """A for 0, AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letter: str) -> int:
    """0 for A, 26 for AA."""
    return sum((ord(char) - ord("A") + 1) * 26**place for place, char in enumerate(reversed(letter))) - 1


def free_name(name: str, taken: Collection[str]) -> str:
    """The name itself, or else with the first number that makes it new."""
    names = (f"{name} {number}" if number > 1 else name for number in range(1, len(taken) + 2))
    return next(one for one in names if one not in taken)


def _column_of(name: str, letter: str, given: CellList, height: int) -> Column:
    if isinstance(given, np.ndarray) and given.dtype in (np.float64, np.int64) and len(given) == height:
        return Column(name, letter, given.astype(np.float64), kind_of(given.astype(np.float64)))
    cells: list[Any] = [None] * height
    has_dates = False
    for at, cell in enumerate(given):
        if type(cell) is float or isinstance(cell, str):
            cells[at] = cell if cell == cell and cell != "" else None
        elif isinstance(cell, bool | np.bool_):
            cells[at] = bool(cell)
        elif not is_blank(cell):
            reading = read_cell(cell)
            cells[at] = reading.value if reading.meaning is Meaning.NUMBER else str(cell)
            has_dates |= isinstance(cell, datetime.date | np.datetime64)
    return Column(name, letter, packed(cells), kind_of(cells, "date" if has_dates else "number"))


def from_columns(named: Mapping[str, CellList], source: str = "") -> Table:
    """Columns by heading, as if the headings stood in row 1."""
    height = max(map(len, named.values()))
    columns = (_column_of(name, column_letter(at), given, height) for at, (name, given) in enumerate(named.items()))
    return Table(tuple(columns), np.arange(2, height + 2), source)
