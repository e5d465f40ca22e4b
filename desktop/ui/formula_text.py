"""Formulas on their way to the user's spreadsheet."""

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from desktop.ui.data.clipboard import system_decimal
from excel_addin.local_formulas import Dialect, as_typed_in, caution, dialect


def _is_english() -> bool:
    return QLocale.system().language() in (QLocale.Language.English, QLocale.Language.C)


def _dialect() -> Dialect:
    return dialect(system_decimal(), is_english=_is_english())


def local_formula(formula: str) -> str:
    return as_typed_in(formula, _dialect())


def copy_formula(formula: str) -> tuple[str, str]:
    """Gives the text that is now on the clipboard, and any caution about it."""
    QApplication.clipboard().setText(text := local_formula(formula))
    return text, caution(formula, _dialect(), is_english=_is_english())
