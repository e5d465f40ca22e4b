"""A formula as this computer's spreadsheet wants it typed. In a file, formulas are always in US form."""

import re
from typing import NamedTuple

from excel_addin.entries import entries
from excel_addin.excel import setup, windows

_TOKEN = re.compile(r""""(?:[^"]|"")*"|(?:'(?:[^']|'')*'|\w+)!|[A-Za-z_][\w.]*\(?|.""", re.DOTALL)
_OWN = {f"{entry.name}(" for entry in entries()}


class Dialect(NamedTuple):
    separator: str = ","
    decimal: str = "."
    is_calc: bool = False


def dialect(decimal: str, *, is_english: bool) -> Dialect:
    """Excel's where it is installed, else Calc's. `decimal` is the system's decimal mark."""
    if setup.excel_program() is None:
        return Dialect("," if is_english and decimal == "." else ";", decimal, is_calc=True)
    own = setup.office_values(r"Excel\Options")
    if own.get("usesystemseparators") == 0:
        decimal = str(own.get("decimalseparator") or decimal)
    separator = str(windows.read_values(windows.USER, r"Control Panel\International").get("slist") or ",")
    return Dialect(";" if separator == decimal else separator, decimal)


def as_typed_in(formula: str, wanted: Dialect) -> str:
    """Texts and the names of sheets stay as they are. TRUE and FALSE have local names, and 1 and 0 do not."""
    changes = {",": wanted.separator, ".": wanted.decimal, "TRUE": "1", "FALSE": "0"}

    def local(token: str) -> str:
        if wanted.is_calc and len(token) > 1 and token.endswith("!"):
            return f"${token[:-1]}."
        return changes.get(token, token)

    return "".join(map(local, _TOKEN.findall(formula)))


def caution(formula: str, wanted: Dialect, *, is_english: bool) -> str:
    """What the user must still do about the spreadsheet's own functions in a formula, if anything."""
    calls = dict.fromkeys(token for token in _TOKEN.findall(formula) if token[1:].endswith("(") and token not in _OWN)
    names = ", ".join(call[:-1] for call in calls)
    if names and wanted.is_calc:
        return f"It needs Excel: Calc cannot hand the result of {names} to Nonparam. A report's formula can do without."
    return f"If your Excel is not in English, replace {names} by its own names." if names and not is_english else ""
