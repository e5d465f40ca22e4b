"""One call of a worksheet function, from any host: cells in; a number, a table or an error value out."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from excel_addin.entries import BY, RUN
from excel_addin.escape import stopped_by_escape
from excel_addin.incoming import is_omitted, read_arguments, to_cells
from excel_addin.recent import Recent
from excel_addin.starting import not_loaded
from nonparam_core.cancelling import Stopped
from nonparam_core.catalog import find_function
from nonparam_core.catalog.derive import NO_NOTES, NOTES
from nonparam_core.catalog.rows import plain
from nonparam_core.errors import ImpossibleError, InputError, MismatchError, NonparamError
from nonparam_core.requests.text import PARTS

SheetAnswer = float | str | list[list[float | str]]
ERROR_MEANINGS = {
    "#VALUE!": "A cell or an option could not be read.",
    "#NUM!": "The data hold no answer to the question.",
    "#N/A": "Ranges that belong together differ in size, or this entry of a table has no value.",
}
_GAP = "This entry has no value: it is the open end of a one-sided limit, or the data are too few to give it."
_STOPPED = "Esc stopped this formula. To have it computed, enter it again or recalculate the whole workbook."
_answers = Recent[SheetAnswer](64)
_outcomes = Recent[tuple[Any, Any]](4)
"""A sheet asks NONPARAM_RUN for several parts of one outcome."""


class ErrorValue(str):
    """The name of an error value, such as "#NUM!", which remembers the reason behind it."""

    reason: str


def error_value(name: str, reason: str) -> ErrorValue:
    error = ErrorValue(name)
    error.reason = reason
    return error


def _entry(value: Any, gap: str) -> float | str:
    if isinstance(value, NonparamError):
        return error_value(_error_name(value), str(value))
    value = plain(value)
    if value is None:
        return error_value("#N/A", gap)
    if isinstance(value, str):
        # The bridges turn these names into errors; a space keeps a label that reads like one as text.
        return f"{value} " if value in ERROR_MEANINGS else str(value)
    return float(value) + 0.0  # the sum has no negative zero


def _table(rows: Sequence[Sequence[Any]]) -> list[list[float | str]]:
    notes = next((row[1] for row in rows if len(row) == 2 and row[0] == NOTES and row[1] != NO_NOTES), None)
    gap = f"This entry has no value. {notes}" if notes else _GAP
    return [[_entry(value, gap) for value in row] for row in rows]


def _error_name(error: NonparamError) -> str:
    if isinstance(error, MismatchError):
        return "#N/A"
    return "#NUM!" if isinstance(error, ImpossibleError) else "#VALUE!"


def _for_each(values: Sequence[Any]) -> list[list[Any]]:
    from nonparam_core.requests.spilling import spilled_by  # plain formulas need none of the requests

    given = read_arguments(replace(BY, arguments=BY.arguments[:2]), values[:2])
    if (function := find_function(str(given["name"]).strip().lstrip("=").upper())) is None:
        raise InputError(f'Nonparam has no function "{given["name"]}". Give a name such as "MANN_KENDALL_TEST".')
    own = list(values[2:])
    while len(own) > len(function.arguments) and is_omitted(own[-1]):
        own.pop()
    return spilled_by(function, given["by"], read_arguments(function, own))


def _run(values: Sequence[Any]) -> str | list[list[Any]]:
    from nonparam_core.requests.text.in_a_cell import answered_in_a_cell, part_of

    table, request, *rest = [*values, None, None]
    given = read_arguments(replace(RUN, arguments=(RUN.arguments[0], *RUN.arguments[2:])), [table, *rest[:-2]])
    part, given["request"] = given.pop("part", PARTS[0]), to_cells(request)
    return part_of(*_outcomes.answer(given, lambda: answered_in_a_cell(**given)), part)


_OF_WHOLE_TABLES = {BY.name: _for_each, RUN.name: _run}


def call(name: str, values: Sequence[Any]) -> SheetAnswer:
    """The function's answer, or the error value that stands for its absence. It raises only when it is stopped."""
    try:
        if name in _OF_WHOLE_TABLES:
            answer: Any = _OF_WHOLE_TABLES[name](values)
        elif function := find_function(name):
            answer = function.answer(**read_arguments(function, values))
        else:
            return error_value("#VALUE!", f'This Nonparam has no function {name}. Run "nonparam addin install" again.')
        return _table(answer) if isinstance(answer, list | tuple) else _entry(answer, "These data give no value.")
    except NonparamError as error:
        return error_value(_error_name(error), str(error))
    except Stopped:
        raise
    except ImportError as error:
        return error_value("#VALUE!", not_loaded(error))
    except MemoryError:
        return error_value("#NUM!", "There is not enough memory for these data.")
    except Exception as error:  # a host would show a traceback as the cell's text
        return error_value("#VALUE!", f"{name} met a fault in Nonparam ({type(error).__name__}: {error}).")


def call_from_a_sheet(name: str, values: Sequence[Any]) -> SheetAnswer:
    """As `call`, but Esc stops it, and a call that was just made is not computed again. Never raises."""

    def work() -> SheetAnswer:
        with stopped_by_escape():
            return call(name, values)

    try:
        return _answers.answer((name, values), work)
    except Stopped:
        return error_value("#N/A", _STOPPED)


def first_error(answer: SheetAnswer) -> ErrorValue | None:
    """The error that an answer is, or the first one in its table."""
    entries = [entry for row in answer for entry in row] if isinstance(answer, list) else [answer]
    return next((entry for entry in entries if isinstance(entry, ErrorValue)), None)
