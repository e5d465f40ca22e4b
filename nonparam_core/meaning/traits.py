"""What can be said of one column by itself, from its heading and its cells."""

from __future__ import annotations

import re
from functools import cached_property
from itertools import pairwise
from typing import Any
from weakref import WeakKeyDictionary, proxy

import numpy as np

from nonparam_core.cells.labels import label_key
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import ABOVE, BELOW, Meaning, read_text
from nonparam_core.cells.units import split_heading
from nonparam_core.cells.values import cell_text, is_blank
from nonparam_core.meaning import times, words
from nonparam_core.meaning.roles import Role, RoleGuess, guess_role
from nonparam_core.meaning.subjects import without_counters

_LONGEST_SCALE = 200
_GLANCE = 5_000
_FEWEST_COUNTED, _SHORTEST_ROUND = 12, 4


class Traits:
    """Each is worked out on first use. What also depends on the other columns is in `understanding`."""

    def __init__(self, column: Column) -> None:
        self.column: Column = proxy(column)

    @cached_property
    def words(self) -> str:
        """The heading without its unit, as `plain_words` gives it."""
        return words.plain_words(split_heading(self.column.name)[0])

    def mentions(self, known: re.Pattern[str]) -> bool:
        return bool(known.search(self.words))

    @cached_property
    def glance(self) -> list[Any]:
        """Filled cells from all along the column: enough to tell what it is for."""
        cells = self.column.cells[:: len(self.column.cells) // _GLANCE + 1 | 1]
        return [cell for cell in (cells.tolist() if isinstance(cells, np.ndarray) else cells) if not is_blank(cell)]

    @cached_property
    def distinct(self) -> set[Any]:
        return set(self.glance)

    @cached_property
    def few_labels(self) -> list[str]:
        """Its different texts, without marks for a missing value; none if they are too many for a scale."""
        texts = sorted(map(cell_text, self.distinct)) if len(self.distinct) <= _LONGEST_SCALE else []
        return [text for text in texts if label_key(text) is not None or (text == "-" and "+" in texts)]

    @cached_property
    def numbers(self) -> list[float]:
        return [cell for cell in self.glance if isinstance(cell, float)]

    @cached_property
    def are_whole(self) -> bool:
        return bool(self.numbers) and all(value.is_integer() for value in self.numbers)

    @cached_property
    def are_in_blocks(self) -> bool:
        """Whether equal numbers stand together, three or more at a time."""
        changes = sum(one != other for one, other in pairwise(self.numbers))
        return changes < len(set(self.numbers)) <= len(self.numbers) / 3

    @cached_property
    def is_running_number(self) -> bool:
        """Whether it counts up from 0 or 1, once or anew for each group, and is not said to be a measurement."""
        numbers = self.numbers
        if self.column.role or len(numbers) < _FEWEST_COUNTED or numbers[0] not in (0, 1):
            return False
        starts = [at for at, number in enumerate(numbers) if number == numbers[0]]
        is_counted = all(other in (one + 1, numbers[0]) for one, other in pairwise(numbers))
        return is_counted and all(end - start >= _SHORTEST_ROUND for start, end in pairwise([*starts, len(numbers)]))

    @cached_property
    def guess(self) -> RoleGuess:
        return guess_role(self)

    @property
    def role(self) -> Role:
        return self.guess.role

    @cached_property
    def is_clock(self) -> bool:
        """Whether it holds times of day without their dates."""
        return self.column.kind == "date" and all(0 <= cell < 1 for cell in self.numbers)

    @cached_property
    def holds_years(self) -> bool:
        return self.column.kind == "number" and self.are_whole and times.are_years(self.numbers)

    @cached_property
    def holds_serial_dates(self) -> bool:
        """Whether its plain numbers are a spreadsheet's count of days. Only its heading can say so."""
        may_be_time = self.column.kind == "number" and self.column.role in ("", Role.TIME) and not self.unit
        return may_be_time and self.mentions(words.DATE) and times.can_be_days(self.numbers)

    @cached_property
    def is_calendar(self) -> bool:
        """Whether it says when each row was measured."""
        has_days = (self.column.kind == "date" and not self.is_clock) or self.holds_serial_dates
        return self.role is Role.TIME and (has_days or self.holds_years)

    @property
    def unit(self) -> str:
        """That of the whole column: from its cells, a row of units, or its heading."""
        return self.column.unit or split_heading(self.column.name)[1]

    @property
    def names_subjects(self) -> bool:
        return self.role in (Role.IDENTIFIER, Role.LABEL) and self.mentions(words.SUBJECT)

    @property
    def names_only_subjects(self) -> bool:
        """As "Patient" and "Patient no" do, unlike "Patient sex"."""
        return self.names_subjects and bool(words.SUBJECT.fullmatch(self.words) or words.NAMING.fullmatch(self.words))

    @cached_property
    def subjects(self) -> Column | None:
        """Where its codes also count the rows of each subject: the same column without that count."""
        return without_counters(self.column) if self.role is Role.IDENTIFIER else None

    @cached_property
    def names_substances(self) -> bool:
        """Whether it says what was measured in each row."""
        return self.column.kind == "text" and self.role is not Role.UNIT and self.mentions(words.SUBSTANCE)

    @cached_property
    def names_forms(self) -> bool:
        """Whether it says which part or form of a substance was measured, such as total or dissolved."""
        if self.column.kind != "text" or len(self.distinct) > 12:
            return False
        labels = [words.plain_words(str(cell)) for cell in self.distinct]
        return self.mentions(words.FORM) or all(map(words.FORMS.fullmatch, labels))

    @property
    def numbers_replicates(self) -> bool:
        return self.mentions(words.REPLICATE)

    @property
    def names_counts(self) -> bool:
        return self.mentions(words.COUNTS)

    @property
    def holds_counts(self) -> bool:
        return self.column.kind == "number" and all(count.is_integer() and count >= 0 for count in self.numbers)

    @cached_property
    def is_any_result(self) -> bool:
        """Whether its heading, as "Result" does, leaves open what was measured."""
        return bool(words.RESULT.fullmatch(self.words))

    @cached_property
    def stem(self) -> str:
        """What remains of a heading such as "Lead unit" or "Lead flag": the name of the column that it serves."""
        return " ".join(words.QUALIFIER.sub("", words.UNIT.sub("", words.LIMIT.sub("", self.words))).split())

    @cached_property
    def marks(self) -> dict[Any, int]:
        """As a column of qualifiers: BELOW or ABOVE, for each of its cells that marks a limit."""
        cells = self.column.cells
        distinct = np.unique(cells).tolist() if isinstance(cells, np.ndarray) else dict.fromkeys(cells)
        texts = {cell: str(cell).strip().casefold() for cell in distinct if not is_blank(cell)}
        if texts and set(texts.values()) <= {*words.YES, *words.NO}:
            below = words.YES if self.mentions(words.CENSORED) else words.NO if self.mentions(words.DETECTED) else ()
            return {cell: BELOW for cell, text in texts.items() if text in below}
        return {cell: mark for cell, text in texts.items() if isinstance(cell, str) and (mark := _mark(text))}


def _mark(text: str) -> int:
    if words.BELOW_MARKS.fullmatch(text):
        return BELOW
    if words.ABOVE_MARKS.fullmatch(text):
        return ABOVE
    reading = read_text(text)
    return reading.mark if reading.meaning is Meaning.DETECTION_LIMIT and reading.value != reading.value else 0


_TRAITS: WeakKeyDictionary[Column, Traits] = WeakKeyDictionary()


def traits(column: Column) -> Traits:
    if column not in _TRAITS:
        _TRAITS[column] = Traits(column)
    return _TRAITS[column]
