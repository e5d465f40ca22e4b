"""Cells on the clipboard, as spreadsheets write them: tabs between cells, quotes where needed."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from nonparam_core.cells.values import cell_text
from nonparam_core.errors import InputError


def system_decimal() -> str:
    """The decimal sign with which a spreadsheet writes to the clipboard, and reads from it."""
    return QLocale.system().decimalPoint()


def joined_cells(lines: Iterable[Iterable[Any]]) -> str:
    text, decimal = io.StringIO(), system_decimal()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [cell if isinstance(cell, str) else cell_text(cell).replace(".", decimal) for cell in line] for line in lines
    )
    return text.getvalue()


def copy_cells(lines: Iterable[Iterable[Any]]) -> None:
    QApplication.clipboard().setText(joined_cells(lines))


def split_cells(text: str) -> list[list[str]]:
    """Every line stays a row, empty ones too, so that nothing shifts."""
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # a quote that belongs to the text, as in 5" pipe
        lines = [line.split("\t") for line in text.splitlines()]
    if not lines:
        raise InputError("There are no cells on the clipboard. Copy some in your spreadsheet first.")
    width = max(1, *map(len, lines))
    return [line + [""] * (width - len(line)) for line in lines]
