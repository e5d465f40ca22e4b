"""The worksheet formula that reproduces a request."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Function
from nonparam_core.cells.labels import EXACT, cell_key
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Column, Table, column_index
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import as_moment, cell_text, is_blank, text_counts
from nonparam_core.errors import ImpossibleError, NonparamError
from nonparam_core.requests.parts import Part
from nonparam_core.requests.performing import AnyOutcome, table_of
from nonparam_core.requests.preparing import Preparer, prepare
from nonparam_core.requests.request import ACROSS, Request, column_names
from nonparam_core.requests.source import Source
from nonparam_core.requests.text.in_a_cell import run_in_a_cell
from nonparam_core.requests.text.writing import as_text
from nonparam_core.tables.filters import COMPARISONS, Filter

_USE_A_REPORT = "A saved report holds the cells as they were used, with a formula over them."
_LONGEST_TEXT = 250
"""Excel takes no text of more than 255 characters between one pair of quotes."""


class NoFormula(ImpossibleError):
    """No formula over these cells gives this result."""


def formula(table: Table | None, request: Request) -> str:
    """The formula over the cells of the table's source. Raises NoFormula if it would compute something else."""
    analysis = catalog.find(request.analysis)
    if table and column_names(request) and Source(table, request).set_aside:
        raise NoFormula("A plain formula would take in the blanks and spikes that were set aside.")
    if request.is_for_each:
        return _for_each(table, request)
    prepared = prepare(table, request)
    ranges = {name: _source_range(table, part) for name, part in prepared.parts.items()} if table else {}
    return call(analysis, ranges, prepared.options)


def formula_to_copy(table: Table | None, request: Request, outcome: AnyOutcome) -> str:
    """A plain formula where one says the same, and otherwise NONPARAM_RUN over the whole table."""
    try:
        return formula(table, request)
    except NoFormula:
        if table is None or not table.columns:
            raise
    return _run(table, request, outcome)


def _run(table: Table, request: Request, outcome: AnyOutcome) -> str:
    top = table.rows[0] - 1 if table.read_as.heading_row is None else table.read_as.heading_row
    if top < 1:
        raise NoFormula(f"The data were edited, or have no row of headings, so no formula finds them. {_USE_A_REPORT}")
    if inside := [row for row in table.rows_left_out if top < row < table.rows[-1]]:
        raise NoFormula(f"A range would take in row {inside[0]}, which was left out. {_USE_A_REPORT}")
    text = as_text(request, table)
    if not _gives_the_same(table, text, outcome):
        raise NoFormula(f"A formula would read this table differently. {_USE_A_REPORT}")
    letters = sorted((column.letter for column in table.columns), key=column_index)
    pieces = (text[start : start + _LONGEST_TEXT] for start in range(0, len(text), _LONGEST_TEXT))
    return f"=NONPARAM_RUN({reference(table.sheet, letters, top, table.rows[-1])},{'&'.join(map(_literal, pieces))})"


def _gives_the_same(table: Table, text: str, outcome: AnyOutcome) -> bool:
    """A cell sees one row of headings and nothing around the table, so its answer is tried before it is offered."""

    def on_the_sheet(column: Column) -> list[Any]:
        is_dated = column.kind == "date"
        cells = ((as_moment(cell) or cell) if is_dated and isinstance(cell, float) else cell for cell in column.cells)
        return [column.headings[-1] if column.headings else column.name, *cells]

    def numbers(rows: Sequence[Sequence[Any]]) -> list[Any]:
        return [cell for row in rows for cell in row if isinstance(cell, int | float)]

    try:
        answer = run_in_a_cell(Cells(tuple(map(on_the_sheet, table.columns))), Cells(([text],)))
    except NonparamError:
        return False
    return numbers(answer) == numbers(table_of(outcome).rows)


def _for_each(table: Table | None, request: Request) -> str:
    preparer = Preparer(table, request)
    if request.each or request.tie_limits or request.labels == EXACT or request.across != ACROSS[0]:
        raise NoFormula("NONPARAM_BY has no argument for one of these settings.")
    whole = preparer.source.table
    parts: Mapping[str, Part] = {}
    for split in preparer.splits:  # each series has its own units, which a formula could not convert
        with suppress(NonparamError):
            parts = preparer.prepare(split).parts
        if parts.keys() - request.columns.keys() or any(
            not c.as_in_source for part in parts.values() for c in part.columns
        ):
            raise NoFormula("A formula would read these cells differently.")
    ranges = {
        argument: _source_range(whole, Part(tuple(map(whole.column, names)), whole.rows, request.filters))
        for argument, names in {**request.columns, "": request.by}.items()
        if names
    }
    by, options = ranges.pop(""), preparer.options
    name, _, arguments = call(preparer.analysis, ranges, options)[1:].partition("(")
    return f'=NONPARAM_BY("{name}",{by},{arguments}'


def call(analysis: AnyAnalysis, ranges: Mapping[str, str], options: Mapping[str, Any]) -> str:
    """The analysis's first function, given references for its data and values for its options."""
    function = first_function(analysis)
    taken = {argument.name for argument in function.arguments}
    for argument in analysis.arguments:
        changed = argument.name in ranges or options.get(argument.name, argument.default) != argument.default
        if changed and argument.name not in taken:
            raise NoFormula(f'{function.name} has no argument for "{argument.label}".')
    if extra := ranges.keys() - taken:
        raise NoFormula(f'{function.name} has no argument for "{extra.pop()}".')
    defaults = {argument.name: argument.default for argument in analysis.arguments}
    words = []
    for argument in function.arguments:
        value = options.get(argument.name, defaults.get(argument.name))
        if argument.name in ranges:
            words.append(ranges[argument.name])
        elif value is None and argument.required:
            raise NoFormula(f'{function.name} needs "{argument.label}", which this analysis was not given.')
        else:
            words.append("" if value is None or value == argument.default else _literal(value))
    return f"={function.name}({','.join(words).rstrip(',')})"


def first_function(analysis: AnyAnalysis) -> Function:
    if not analysis.functions:
        raise NoFormula(f"{analysis.title} has no worksheet function.")
    return analysis.functions[0]


def reference(sheet: str, letters: Sequence[str], first: int, last: int) -> str:
    """Such as 'Table 1'!B2:D20."""
    needs_quotes = not re.fullmatch(r"[A-Za-z]{4,}[0-9]*", sheet)
    name = "'" + sheet.replace("'", "''") + "'" if needs_quotes else sheet
    return f"{name + '!' if sheet else ''}{letters[0]}{first}:{letters[-1]}{last}"


def are_adjacent(letters: Sequence[str]) -> bool:
    return all(column_index(right) - column_index(left) == 1 for left, right in pairwise(letters))


def _literal(value: Any) -> str:
    if isinstance(value, list | tuple):
        return "{" + ";".join(map(_literal, value)) + "}"
    return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else cell_text(value)


def _span(table: Table, letters: Sequence[str]) -> str:
    return reference(table.sheet, letters, table.rows[0], table.rows[-1])


def _source_range(table: Table, part: Part) -> str:
    if inside := [row for row in table.rows_left_out if table.rows[0] < row < table.rows[-1]]:
        raise NoFormula(f"A range would take in row {inside[0]}, which was left out. {_USE_A_REPORT}")
    for column in (*part.columns, *(table.column(rule.column) for rule in part.filters)):
        if not column.as_in_source:
            raise NoFormula(f"A formula would read the cells of {column.name} differently. {_USE_A_REPORT}")
    letters = [column.letter for column in part.columns]
    whole = are_adjacent(letters)
    cells = _span(table, letters) if whole else f"HSTACK({','.join(_span(table, [letter]) for letter in letters)})"
    if (part.filters or not whole) and any(is_blank(cell) for column in part.columns for cell in column.cells):
        cells = f'IF({cells}="","",{cells})'  # in an array, a blank cell can turn into a zero
    conditions = [_condition(table, rule) for rule in part.filters]
    return f"FILTER({cells},{'*'.join(conditions)})" if conditions else cells


def _condition(table: Table, rule: Filter) -> str:
    """A filter in Excel's terms. Its = ignores case as ours does, but not spaces, nor a number's being text."""
    column = table.column(rule.column)
    cells, texts = _span(table, [column.letter]), text_counts(column.cells)
    if any(read_text(text).meaning is Meaning.NUMBER for text in texts) or (
        rule.operator == "~" and column.kind != "text"
    ):
        raise NoFormula(f"A formula would compare the cells of {column.name} differently. {_USE_A_REPORT}")
    if rule.operator in COMPARISONS:
        return f"ISNUMBER({cells})*({cells}{rule.operator}{_literal(cell_key(rule.values[0]))})"
    trimmed = f"TRIM({cells})" if any(text != " ".join(text.split()) for text in texts) else cells
    tests = []
    for value in rule.values:
        key, text = cell_key(value), " ".join(value.split())
        if rule.operator == "~":
            tests.append(f"ISNUMBER(FIND({_literal(text.lower())},LOWER({trimmed})))")
        elif isinstance(key, float):
            tests.append(f"ISNUMBER({cells})*({cells}=0)" if key == 0 else f"({cells}={_literal(key)})")
        else:
            tests.append(f"({trimmed}={_literal(text)})")
    if rule.operator == "!=":
        return f"({'+'.join(tests)}=0)"
    return tests[0] if len(tests) == 1 else f"({'+'.join(tests)}>0)"
