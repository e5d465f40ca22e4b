"""Further rows of headings under the first, as survey tools write them, which must not pass for a respondent."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from desktop.files.finding.marks import BLANK, MIXED, VALUE, Marks, Strip, without_digits
from nonparam_core.cells.units import is_amount
from nonparam_core.meaning.surveys import bare_heading, is_import_code, is_placeholder, tool_with

_QUESTION = re.compile(r".{8,}\?|.+？")  # a doubtful answer, such as "Yes?", is shorter
_MOST_ROWS = 2_000  # that are looked through for a word of the row


@dataclass(frozen=True)
class _Row:
    """The row right under a heading, in a table that reaches to `end`."""

    strip: Strip
    at: int
    end: int

    @cached_property
    def words(self) -> dict[int, str]:
        """By column."""
        columns = np.flatnonzero(self.strip.marks[self.at] >= MIXED).tolist()
        return {column: self.strip.text(self.at, column) for column in columns}

    @cached_property
    def below(self) -> Marks:
        return self.strip.marks[self.at + 1 : min(self.end, self.at + _MOST_ROWS)]

    @cached_property
    def first_column(self) -> int:
        return int(self.below.any(axis=0).argmax())

    @cached_property
    def labels(self) -> dict[int, Counter[str]]:
        """What stands under each of the words."""
        rows = {column: self.at + 1 + np.flatnonzero(self.below[:, column] >= MIXED) for column in self.words}
        return {at: Counter(self.strip.text(row, at) for row in rows[at].tolist()) for at in rows}

    @cached_property
    def recurring(self) -> list[int]:
        """The columns in which the word, or one like it but for its digits, comes again."""
        return [at for at, word in self.words.items() if without_digits(word) in map(without_digits, self.labels[at])]

    def is_numeric(self, column: int) -> bool:
        return bool((self.below[:, column] == VALUE).sum() > (self.below[:, column] >= MIXED).sum())

    def is_closed(self, column: int) -> bool:
        """Whether a column holds numbers or a few fixed answers, among which a new word stands out."""
        return self.is_numeric(column) or 0 < 2 * len(self.labels[column]) <= self.labels[column].total()

    def heading(self, column: int) -> str:
        return self.strip.text(self.at - 1, column)


def is_code_row(strip: Strip, row: int) -> bool:
    return row < len(strip.marks) and any(map(is_import_code, strip.texts(row)))


def is_known_subheading(strip: Strip, at: int, end: int) -> bool:
    """Whether a row is the second heading of a survey tool that we know."""
    if at + 1 >= end or is_code_row(strip, at):
        return False
    row = _Row(strip, at, end)
    if is_code_row(strip, at + 1):
        return True
    # A column of ticks repeats its heading as its only answer.
    return (_has_placeholders(row) or _is_of_a_tool(row)) and all(len(row.labels[at]) == 1 for at in row.recurring)


def looks_like_subheading(strip: Strip, at: int, end: int) -> bool:
    """Whether a row is a second heading by its structure, in any language. None of its words may come again."""
    if at + 1 >= end or strip.valued[at] or strip.comments[at]:
        return False
    row = _Row(strip, at, end)
    rules = (
        _echoes_the_heading,
        _lacks_the_key,
        _asks_questions,
        _fills_gaps_over_numbers,
        _tells_namesakes_apart,
        _parts_wide_headings,
    )
    return bool(row.words) and not row.recurring and any(rule(row) for rule in rules)


def is_third_heading(strip: Strip, at: int, end: int) -> bool:
    """Whether a row under a second heading names parts of it again, over columns of numbers."""
    if not looks_like_subheading(strip, at, end):
        return False
    row = _Row(strip, at, end)
    return _parts_wide_headings(row) and sum(map(row.is_numeric, row.words)) > 1


def _has_placeholders(row: _Row) -> bool:
    opening = row.strip.text(row.at, row.first_column)
    return any(map(is_placeholder, row.words.values())) and (not opening or is_placeholder(opening))


def _is_of_a_tool(row: _Row) -> bool:
    """Every real response has a number or a date, which this row lacks."""
    if row.strip.valued[row.at] or not row.words or not (row.below == VALUE).any():
        return False
    return any(tool_with(row.strip.texts(at)) for at in (row.at - 1, row.at))


def _echoes_the_heading(row: _Row) -> bool:
    """It opens with the first heading in another spelling, as "Record ID" under "record_id"."""
    word, heading = row.words.get(row.first_column, ""), row.heading(row.first_column)
    return word != heading and bare_heading(word) == bare_heading(heading) != ""


def _lacks_the_key(row: _Row) -> bool:
    """Every other row has its own number or code in the first column, and none has these answers."""
    first, rows = row.first_column, np.flatnonzero(row.below.any(axis=1))
    keys = {row.strip.text(row.at + 1 + at, first) for at in rows[:50].tolist()} - {""}
    has_keys = len(keys) == len(rows[:50]) > 3 and row.strip.marks[row.at, first] == BLANK
    return has_keys and sum(map(row.is_closed, row.words)) > 1


def _asks_questions(row: _Row) -> bool:
    """Most of its words are questions, or sentences under codes or shared topics, over numbers or fixed answers."""
    asked = [at for at in row.words if row.is_closed(at) and _is_question(row, at)]
    return 2 * len(asked) >= len(row.words)


def _is_question(row: _Row, column: int) -> bool:
    word, longest_answer = row.words[column], max(map(len, row.labels[column]), default=0)
    is_sentence = len(word.split()) > 3 and len(word) > 1.5 * longest_answer
    is_coded = re.fullmatch(r"[A-Za-z]{1,3}\d[\w.]*", row.heading(column))
    headings = [row.heading(at) for at in (column - 1, column + 1) if at in row.words]
    shares_a_topic = row.heading(column) in ("", *headings) or "" in headings
    return bool(_QUESTION.fullmatch(word) or (is_sentence and (is_coded or shares_a_topic) and len(row.words) > 1))


def _fills_gaps_over_numbers(row: _Row) -> bool:
    """It names just the columns of numbers that the heading leaves blank, such as the first."""
    return all(row.is_numeric(at) and not row.heading(at) for at in row.words)


def _tells_namesakes_apart(row: _Row) -> bool:
    """It has doses or times, over plain numbers whose headings repeat or are blank."""
    amounts = [at for at, word in row.words.items() if is_amount(word) and row.is_numeric(at)]
    return len({row.heading(at) for at in amounts} - {""}) < len(amounts) > 1


def _parts_wide_headings(row: _Row) -> bool:
    """Its words stand only under headings that cover several columns, and it is blank over other numbers."""
    used = np.flatnonzero(row.below.any(axis=0)).tolist()

    def continues(column: int) -> bool:
        return column - 1 in (*used, *row.words) and row.heading(column) in ("", row.heading(column - 1))

    are_parts = all(continues(at) or (at + 1 in row.words and continues(at + 1)) for at in row.words)
    is_blank_over_numbers = any(row.is_numeric(at) for at in used if at not in row.words)
    return len(row.words) > 1 and are_parts and is_blank_over_numbers and any(map(row.is_closed, row.words))
