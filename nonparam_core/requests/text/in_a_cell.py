"""NONPARAM_RUN: the command line in a cell. It reads and writes no file."""

from __future__ import annotations

import re
import shlex
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core import catalog, options
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Table, column_letter, plain_heading
from nonparam_core.cells.text import ERROR_NAMES
from nonparam_core.cells.values import cell_text, is_blank, plain_cell
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.meaning.times import can_be_days
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.grades import grid_of
from nonparam_core.requests.numbers import numbers_of
from nonparam_core.requests.outcome import Listed, Outcome
from nonparam_core.requests.performing import AnyOutcome, table_of
from nonparam_core.requests.request import Request, takes_standards
from nonparam_core.requests.series import Outcomes
from nonparam_core.requests.standards import table_of_standards, with_standards
from nonparam_core.requests.text import PARTS
from nonparam_core.requests.text.advice import perform_with_advice
from nonparam_core.requests.text.flags import add_flags, takes_data
from nonparam_core.requests.text.parser import Parser
from nonparam_core.requests.text.parsing import request_from
from nonparam_core.requests.text.reading import add_cell_flags, questions_as_flags, read_options, with_roles_given
from nonparam_core.requests.text.writing import with_flags
from nonparam_core.tables.reading import table_of_cells

NO_WARNINGS = "none"
_STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')  # a spreadsheet's autocorrection curls them
_OUTPUT_FLAGS = ("--report", "--figure", "--standards")


def run_in_a_cell(
    table: Cells, request: Cells, part: str = PARTS[0], standards: Cells | None = None
) -> str | list[list[Any]]:
    """`table` has its headings in its first filled row. `request` is one text, or a range of them."""
    return part_of(*answered_in_a_cell(table, request, standards), part)


def answered_in_a_cell(table: Cells, request: Cells, standards: Cells | None = None) -> tuple[Request, AnyOutcome]:
    top, headings = _headings(table)
    name, *words = _words(request, headings)
    analysis = catalog.find(name)
    parser = Parser(prog=f"nonparam run {analysis.name}", add_help=False)
    add_flags(parser, analysis)
    add_cell_flags(parser)
    parser.add_argument("--csv", action="store_true")
    parser.add_argument("--headings", nargs="+")
    given, surplus = parser.parse_known_args(words)
    if surplus:
        raise InputError(_refusal(surplus[0]))
    if given.headings:
        if not len(set(given.headings)) == len(given.headings) == len(headings):
            raise InputError(f"After --headings, give each of the table's {len(headings)} columns a name of its own.")
        top, headings = -1, given.headings
    with questions_as_flags():
        data = (
            with_roles_given(_table(table, top, headings, read_options(given)), given) if takes_data(analysis) else None
        )
        asked = request_from(analysis, given, data)
        if data and table.day_shift:
            usual = _in_usual_days(table, data, asked)
            data = with_roles_given(_table(usual, top, headings, read_options(given)), given)
        if standards is not None:
            if data is None or not takes_standards(analysis):
                raise InputError(f"{analysis.title} has no use for standards.")
            asked = with_standards(asked, data, table_of_standards(standards))
        return asked, perform_with_advice(data, asked)


def _in_usual_days(cells: Cells, table: Table, request: Request) -> Cells:
    """Only a table that has been read tells which of its bare numbers are dates."""
    named, columns = {table.column(name).name for name in request.dates}, []
    for own, column in zip(cells.columns, table.columns, strict=True):
        is_beside_written_dates = column.kind == "date" and can_be_days([one for one in own if isinstance(one, float)])
        are_dates = column.name in named or traits(column).holds_serial_dates or is_beside_written_dates
        columns.append([one + cells.day_shift if are_dates and isinstance(one, float) else one for one in own])
    return replace(cells, columns=tuple(columns), day_shift=0)


def _refusal(word: str) -> str:
    if word.partition("=")[0] in _OUTPUT_FLAGS:
        return f"A formula reads and writes no file, so it cannot take {word.partition('=')[0]}."
    if word.startswith("--"):
        return f"NONPARAM_RUN has no flag {word} for this analysis."
    return f'"{word}" belongs to no flag. Name no file, and put a heading with spaces between quotes.'


def _text(cell: Any) -> str:
    if is_blank(cell):
        return ""
    value, is_date = plain_cell(cell)
    return " ".join(cell_text(value, "date" if is_date else "number").split())


def _headings(table: Cells) -> tuple[int, list[str]]:
    """The position of their row, and a name of its own for each column."""
    for top in range(table.height):
        if any(texts := [_text(column[top]) for column in table.columns]):
            break
    else:
        raise InputError("The table is empty.")
    letters = map(column_letter, range(len(texts)))
    return top, [
        f"Column {letter}" if not text else f"{text} ({letter})" if texts.count(text) > 1 else text
        for text, letter in zip(texts, letters, strict=True)
    ]


def _table(cells: Cells, top: int, headings: Sequence[str], chosen: ReadOptions) -> Table:
    rows = np.arange(1, cells.height + 1) if cells.rows is None else cells.rows
    named = {heading: column[top + 1 :] for heading, column in zip(headings, cells.columns, strict=True)}
    return table_of_cells(named, rows[top + 1 :], chosen)


def _words(request: Cells, headings: Sequence[str]) -> list[str]:
    """Row by row. A cell that holds just a heading, or a test of one, needs no quotes."""
    known, words = set(map(plain_heading, headings)), list[str]()
    for text in (_text(cell) for row in zip(*request.columns, strict=True) for cell in row):
        if text in ERROR_NAMES:
            raise InputError(f"The request holds the error value {text}. Mend or clear that cell.")
        is_one_word = {plain_heading(text), plain_heading(re.split("[=<>~!]", text)[0])} & known
        words += [text] if is_one_word and words else _split(text)
    words = words[2:] if [word.lower() for word in words[:2]] == ["nonparam", "run"] else words
    if not words:
        raise InputError('Give the request, such as "mann-kendall --y Result --time Date".')
    return words


def _split(text: str) -> list[str]:
    """As a shell does, but a backslash is an ordinary sign, and so is the apostrophe of "Day's"."""
    reader = shlex.shlex(re.sub(r"(?<=\w)['’](?=\w)", "\0", text).translate(_STRAIGHT_QUOTES), posix=True)
    reader.whitespace_split, reader.commenters, reader.escape = True, "", ""
    try:
        return [word.replace("\0", "'") for word in reader]
    except ValueError:
        raise InputError(f"A quote is opened and not closed in the request: {text}") from None


def part_of(request: Request, outcome: AnyOutcome, part: str = PARTS[0]) -> str | list[list[Any]]:
    """`part` is one of PARTS, or the title of one of the result's own tables."""
    listings = (numbers_of(outcome), *outcome.listings) if isinstance(outcome, Outcome) else (outcome.shown_table,)
    if listing := next((one for one in listings if plain_heading(one.title) == plain_heading(str(part))), None):
        return as_rows(listing)
    part = options.choice("part", part, PARTS)
    if part == "numbers":
        raise ImpossibleError('The numbers are those of one series. For several, ask for the "table".')
    if part == "sentence":
        return outcome.sentence
    if part == "ledger":
        return outcome.ledger.line if outcome.ledger else "No cell was used."
    if part == "warnings":
        return [[with_flags(request, check)] for check in outcome.warnings] or [[NO_WARNINGS]]
    if part in ("grid", "latest"):
        if not isinstance(outcome, Outcomes) or (grid := grid_of(outcome)) is None:
            raise ImpossibleError("A grid needs an analysis that gives each series a class or a verdict, and --by.")
        return list(grid.texts(as_shown=part == "latest"))
    return as_rows(table_of(outcome))


def as_rows(listing: Listed) -> list[list[Any]]:
    _, columns, rows = listing
    return [[heading for heading, _ in columns], *(["" if value is None else value for value in row] for row in rows)]
