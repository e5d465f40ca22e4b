"""The module that xlwings loads: every worksheet function, under its own name.

Each can also be called from Python, with ranges as lists of rows. It returns a number, a list of rows, or the name of
an error value, and never raises.
"""

import inspect
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from excel_addin.calls import ERROR_MEANINGS, ErrorValue, SheetAnswer, call, call_from_a_sheet, error_value, first_error
from excel_addin.entries import VERSION, WHY, FunctionEntry, argument_help, entries, find_entry, fitted, vba_name
from excel_addin.incoming import CALL_TAG, is_packed, to_cells
from excel_addin.xlwings_marks import served
from nonparam_core.cells.text import ERROR_NAMES
from nonparam_core.errors import NonparamError
from nonparam_core.version import __version__

_call = call_from_a_sheet if "xlwings" in sys.modules else call
_latest: dict[str, str] = {}
"""By error name, for callers that can pass only the name: the stock xlwings add-in, and nested formulas."""


def _answer(name: str, values: Sequence[Any]) -> SheetAnswer:
    answer = _call(name, values)
    if isinstance(answer, ErrorValue):
        _latest[answer] = f"The latest {answer} came from {name}: {answer.reason}"
    return answer


def _why(values: Sequence[Any]) -> str:
    cell = values[0]
    if is_packed(cell, CALL_TAG):
        error = first_error(_call(cell[1], cell[2])) if cell[1] != VERSION.name else None
        return error.reason if error else ""
    try:
        errors = [one for column in to_cells(cell).columns for one in column if str(one) in ERROR_NAMES]
    except NonparamError as refusal:
        return str(refusal)
    if not errors:
        return "That cell holds no error."
    if isinstance(errors[0], ErrorValue):
        return errors[0].reason
    return _latest.get(errors[0]) or ERROR_MEANINGS.get(errors[0], "That error does not come from Nonparam.")


def _udf(entry: FunctionEntry) -> Callable[..., SheetAnswer]:
    names = [argument.name for argument in entry.arguments]
    own: dict[str, Callable[[Sequence[Any]], SheetAnswer]] = {WHY.name: _why, VERSION.name: lambda _: __version__}
    answer = own.get(entry.name, partial(_answer, entry.name))

    def udf(*values: Any, **named: Any) -> SheetAnswer:
        named = {name.removesuffix("_"): value for name, value in named.items()}
        rest = names[len(values) :]
        if len(values) > len(names) or not named.keys() <= set(rest):
            return error_value("#VALUE!", f"The arguments of {entry.name} are: {', '.join(names) or 'none'}.")
        return answer([*values, *map(named.get, rest)])

    udf.__name__ = udf.__qualname__ = entry.name
    udf.__doc__ = fitted(entry.summary)
    kind, no_default = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    vars(udf)["__signature__"] = inspect.Signature(
        [inspect.Parameter(vba_name(a), kind, default=no_default if a.required else None) for a in entry.arguments]
    )
    return served(udf, {vba_name(argument): argument_help(argument) for argument in entry.arguments})


def __getattr__(name: str) -> Callable[..., SheetAnswer]:
    """A function is made on first use, so that the first answer need not wait for all the others."""
    if not name.isupper() or (entry := find_entry(name)) is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    function = globals()[name] = _udf(entry)
    return function


def __dir__() -> list[str]:
    return sorted({*globals(), *(entry.name for entry in entries())})


if "xlwings" in sys.modules:  # it looks for the functions among the module's variables
    globals().update({entry.name: _udf(entry) for entry in entries()})
