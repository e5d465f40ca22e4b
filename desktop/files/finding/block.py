"""One table on a grid."""

from dataclasses import dataclass, field

import numpy as np

from desktop.files.finding.headings import Heading
from desktop.files.finding.marks import VALUE, WORDS, Body, Strip
from nonparam_core.arrays import Ints

SHORT = 30  # rows: no preamble of values is longer


@dataclass(eq=False)
class Block:
    """One table. Rows count from 0."""

    strip: Strip
    heading: Heading | None
    top: int
    """The first row that is not another table's."""
    start: int
    end: int
    """One past its last row."""
    repeated_headings: list[int] = field(default_factory=list)
    values_above: list[int] = field(default_factory=list)
    """Rows with numbers that belong to no table."""
    notes_below: list[int] = field(default_factory=list)

    @property
    def body(self) -> Body:
        return self.strip.body(self.start, self.end)

    @property
    def height(self) -> int:
        return int(np.count_nonzero(self.strip.filled[self.start : self.end]))

    @property
    def value_count(self) -> int:
        return int((self.strip.marks[self.start : self.end] == VALUE).sum())

    @property
    def heading_texts(self) -> list[str]:
        return self.strip.texts(self.heading.row) if self.heading else []

    @property
    def first_row(self) -> int:
        return self.heading.row if self.heading else self.start

    @property
    def is_section(self) -> bool:
        return self.top - 1 in self.strip.sections

    def remarks(self) -> Ints:
        """The rows inside that are comments, or lone subheadings in a first column of numbers."""
        strip, rows = self.strip, np.arange(self.start, self.end)
        first, body = int(self.body.used.argmax()), self.body
        lone = (strip.filled[rows] == 1) & (strip.marks[rows, first] == WORDS)
        before_wide_row = np.append(strip.filled[rows[1:]] > 2, False)
        return np.asarray(rows[strip.comments[rows] | (lone & before_wide_row & body.numeric[first])])
