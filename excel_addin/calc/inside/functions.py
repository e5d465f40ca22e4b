"""The worksheet functions as Calc calls them."""

from __future__ import annotations

import contextlib
from collections import deque
from collections.abc import Sequence
from typing import Any

from .formulas import calls_in
from .link import Link, WorkerError
from .values import ERROR_CODES, SHIFT_TAG, day_shift, is_reference, to_sheet, to_worker

_COMPUTED = object()
"""Stands for an argument that is an expression, which an add-in has no way to evaluate."""
_WRONG_ARGUMENTS = (504, 511)


class Functions:
    def __init__(self, command: list[str], zero_is_blank: dict[str, list[bool]]) -> None:
        self._link = Link(command)
        self._zero_is_blank = zero_is_blank
        self._failures: deque[tuple[str, list[Any], str]] = deque(maxlen=2000)

    def call(self, name: str, document: Any, arguments: Sequence[Any]) -> tuple[tuple[Any, ...], ...]:
        if name == "NONPARAM_WHY":
            return ((self._why(document, *arguments),),)
        rows, reason = self._ask(name, document, arguments)
        if reason:
            self._failures.appendleft((name, list(map(_mark, arguments)), reason))
        return to_sheet(rows)

    def _ask(self, name: str, document: Any, arguments: Sequence[Any]) -> tuple[list[list[Any]], str]:
        values = list(map(to_worker, arguments, self._zero_is_blank[name]))
        if document is not None and day_shift(document):
            values = [[SHIFT_TAG, day_shift(document), one] if isinstance(one, list) else one for one in values]
        try:
            return self._link.ask(name, values)
        except WorkerError as error:
            return [["#VALUE!"]], str(error)

    def _why(self, document: Any, cells: Any) -> str:
        if cells is None:
            return "Give the cell that shows the error."
        cell = cells.getCellByPosition(0, 0)
        code = cell.getError()
        if not code:
            return "That cell holds no error."
        sheet = cell.getSpreadsheet()
        calls = [(name, texts) for name, texts in calls_in(cell.getFormula()) if name in self._zero_is_blank]
        for name, texts in calls:
            if len(texts) > len(self._zero_is_blank[name]):
                return f"{name} takes at most {len(self._zero_is_blank[name])} arguments."
            arguments = [_resolved(text, sheet, document) for text in texts]
            computed = any(argument is _COMPUTED for argument in arguments)
            if computed and code in _WRONG_ARGUMENTS:
                return "In Calc the data must be ranges of cells without errors, not arrays or the results of formulas."
            reason = self._remembered(name, arguments) if computed else self._ask(name, document, arguments)[1]
            if reason:
                return reason
        if calls and code in ERROR_CODES.values():
            return "No Nonparam function is known to have failed there. Recalculate (Ctrl+Shift+F9) to be sure."
        return "That error does not come from Nonparam."

    def _remembered(self, name: str, arguments: Sequence[Any]) -> str:
        """The reasons of the failed calls that agree with every argument that is known."""
        known = [(at, one) for at, one in enumerate(arguments) if one is not _COMPUTED]
        forms = {at: _forms(one) for at, one in known}
        reasons = [
            reason
            for failed, marks, reason in self._failures
            if failed == name and all(marks[at] is _COMPUTED or marks[at] in forms[at] for at in forms)
        ]
        reasons = list(dict.fromkeys(reasons))
        if len(reasons) > 1:
            return "Formulas like this one failed for several reasons, the latest first: " + " ".join(reasons[:3])
        return "".join(reasons)


def _mark(argument: Any) -> Any:
    """What is kept of an argument, to know its call again by."""
    if is_reference(argument):
        return argument.AbsoluteName
    return _COMPUTED if isinstance(argument, tuple) else argument


def _forms(argument: Any) -> list[Any]:
    """The marks that an argument may have left: Calc passes a cell as a reference or as its value."""
    if not is_reference(argument):
        return [argument]
    return [argument.AbsoluteName, argument.getCellRangeByPosition(0, 0, 0, 0).getDataArray()[0][0] or 0.0]


def _resolved(text: str, sheet: Any, document: Any) -> Any:
    """The value or the range that an argument's text stands for."""
    if not text:
        return None
    if len(text) > 1 and text[0] == text[-1] == '"' and '"' not in text[1:-1].replace('""', ""):
        return text[1:-1].replace('""', '"')
    with contextlib.suppress(ValueError):
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    # UNO has no question for "is this a range": it raises, with classes that exist only at run time.
    with contextlib.suppress(Exception):
        if "." in text:
            (cells,) = document.getSheets().getCellRangesByName(text)
            return cells
    with contextlib.suppress(Exception):
        return sheet.getCellRangeByName(text)
    with contextlib.suppress(Exception):
        return document.NamedRanges.getByName(text).getReferredCells() or _COMPUTED
    return _COMPUTED
