"""A rough class for every cell of a grid, from which the tables on it are told."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from desktop.files.formats.grid import UNSAVED_FORMULA, Grid
from desktop.files.progress import Progress
from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.shapes import ACCOUNTING_DASH, RAISED, STORED, STORED_OTHER, looked_up, shapes
from nonparam_core.cells.text import Meaning, read_text

BLANK, MISSING, VALUE, MIXED, WORDS = range(5)
"""MIXED starts as a number and goes on as text: "12 mg", "2009-10"."""
Marks = NDArray[np.int8]

_HEADINGS_DESPITE_LOOKS = frozenset({"Na", "Nd", "LOD", "LOQ", "LLOQ", "Missing"})
_COMMENT = re.compile(
    r"#(?!¡?div/|deel/)[^-\d]|//|[%!;*†‡] ?[^\W\d]|©|```|.*[^\W\d].*:$"
    r"|(?:(?:foot)?notes?|sources?|remarks?|comments?|quelle|bron)\b ?\d* ?:"
    r"|(?:generated|printed|exported|created) (?:on|by|at)\b"
    r"|\(?\d+ (?:rows?|records?)\b|page \d+ of \d",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-—_][-—_ ]{2,}[-—_]")
_MARKED_LABEL = re.compile(r"[#*†‡]\w")
_SECTION = re.compile(r"\[[^\W\d][\w .-]{2,}\]")
_DIGIT_RUN = re.compile(r"\d+")


def without_digits(text: str) -> str:
    """The same for "S7" and "S12"."""
    return _DIGIT_RUN.sub("0", text)


@lru_cache(maxsize=65_536)
def _mark_of(shape: str) -> int:
    if not shape.strip():
        return BLANK
    if shape.strip() in _HEADINGS_DESPITE_LOOKS or _RULE.fullmatch(shape.strip()):
        return WORDS
    if RAISED.fullmatch(shape.strip()) or (ACCOUNTING_DASH.fullmatch(shape) and shape.strip() != "-"):
        return VALUE
    meaning = read_text(shape).meaning
    if meaning is Meaning.MISSING or (meaning is Meaning.DETECTION_LIMIT and "1" not in shape):
        return MISSING
    if shape in (UNSAVED_FORMULA, STORED, STORED_OTHER):
        return VALUE
    return {Meaning.WORDS: WORDS, Meaning.NUMBER_WITH_TEXT: MIXED}.get(meaning, VALUE)


def _column_marks(cells: list[Any]) -> Marks:
    found = shapes(cells)
    marks = {shape: _mark_of(shape) if len(shape) < 60 else _mark_of(shape.strip()[:60]) for shape in set(found)}
    return looked_up(found, marks)


def mark_cells(grid: Grid, progress: Progress) -> Marks:
    marks = np.zeros((grid.height, len(grid.columns)), np.int8)
    for index, cells in enumerate(grid.columns):
        marks[:, index] = _column_marks(cells)
        progress((index + 1) / len(grid.columns))
    return marks


@dataclass(frozen=True, eq=False)
class Strip:
    """Neighbouring columns of a grid, over all its rows. Columns count from the strip's left."""

    grid: Grid
    all_marks: Marks
    left: int
    right: int
    """One past the last column."""

    @property
    def marks(self) -> Marks:
        return self.all_marks[:, self.left : self.right]

    @cached_property
    def filled(self) -> Ints:
        """How many cells each row fills."""
        return np.asarray((self.marks != BLANK).sum(axis=1))

    @cached_property
    def sections(self) -> Ints:
        """The rows such as "[Results]" or "[End]", in a text that has several."""
        lone = np.flatnonzero((self.filled == 1) & (self.marks[:, 0] == WORDS) & (self.right - self.left > 1))
        rows = [row for row in lone.tolist() if _SECTION.fullmatch(self.text(row, 0))]
        return np.array(rows if len(rows) > 1 else [], np.int64)

    @cached_property
    def comments(self) -> Flags:
        """The rows that open as a comment, a note or a "Key:" does, unless most rows do so."""
        first = (self.marks != BLANK).argmax(axis=1)
        found = np.zeros(len(first), bool)
        rows = np.flatnonzero(self.marks[np.arange(len(first)), first] >= MIXED)
        columns = self.grid.columns
        texts = [columns[c][r] for r, c in zip(rows.tolist(), (first[rows] + self.left).tolist(), strict=True)]
        opening = {text for text in set(texts) if _COMMENT.match(text.strip()[:200])}
        found[rows] = [text in opening for text in texts]
        found[self.sections] = True
        valued = (self.marks == VALUE).any(axis=1)
        plain = valued & ~found
        as_wide = found & valued & (self.filled >= (self.filled[plain].max() if plain.any() else 0))
        if as_wide.sum() > 3 * plain.sum():
            return np.asarray(found & ~as_wide)
        for row in np.flatnonzero(as_wide).tolist():  # a label such as "#A3" or "*S4" among rows of its kind
            opening_text = self.text(row, int(first[row]))
            beside = (row - 1, row + 1) if _MARKED_LABEL.match(opening_text) else (row + 1,)
            is_label = not opening_text.startswith(("# ", "//"))
            found[row] = not is_label or not any(
                0 <= at < len(plain) and plain[at] and (self.marks[at] == self.marks[row]).all() for at in beside
            )
        return found

    @cached_property
    def valued(self) -> Flags:
        """The rows that hold a number or a date."""
        return np.asarray((self.marks == VALUE).any(axis=1) & ~self.comments)

    def text(self, row: int, column: int) -> str:
        return self.grid.text(row, self.left + column)

    def texts(self, row: int) -> list[str]:
        return [self.text(row, column) for column in range(self.right - self.left)]

    def body(self, start: int, end: int) -> "Body":
        """Some of the rows of values from `start` on: enough to judge by."""
        rows = start + np.flatnonzero(self.valued[start : min(end, start + 2000)])[:200]
        marks = self.marks[rows]
        numeric = (marks == VALUE).sum(axis=0) > (marks == WORDS).sum(axis=0)
        return Body(self, rows, (marks != BLANK).any(axis=0), numeric)


@dataclass(frozen=True, eq=False)
class Body:
    strip: Strip
    rows: Ints
    used: Flags
    """Which columns hold anything."""
    numeric: Flags

    def resembles(self, row: int) -> bool:
        """Whether the words of a row are like those in the same columns here, as "S7" is like "S12"."""
        columns = np.flatnonzero(self.strip.marks[row] >= MIXED).tolist()
        alike = sum(self._is_known(row, column) for column in columns)
        return alike > 0 and 3 * alike >= len(columns)

    def _is_known(self, row: int, column: int) -> bool:
        others = self.rows[(self.strip.marks[self.rows, column] >= MIXED) & (self.rows != row)].tolist()
        shape = without_digits(self.strip.text(row, column))
        return any(without_digits(self.strip.text(other, column)) == shape for other in others)
