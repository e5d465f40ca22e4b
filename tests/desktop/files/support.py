"""Writing small files, and looking at tables as plain values."""

from pathlib import Path

import openpyxl

from nonparam_core.catalog.model import Picked
from nonparam_core.cells.values import cell_text, is_blank
from nonparam_core.requests.request import from_dataset

DATA = Path(__file__).parents[2] / "data" / "files"


def values(table):
    """Each column by name, with None for a blank and dates as text."""
    return {
        column.name: [
            None if is_blank(cell) else cell_text(cell, "date") if column.kind == "date" else cell
            for cell in column.cells
        ]
        for column in table.columns
    }


def all_notes(table):
    return " ".join([*table.notes, *(note for column in table.columns for note in column.notes)])


def all_warnings(table):
    return " ".join([*table.warnings, *(warning for column in table.columns for warning in column.warnings)])


def save_book(path, change=None, **sheets):
    """A workbook with the given rows on each sheet. `change` gets the last sheet before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(sheet)
    book.save(path)
    return path


def example_table(analysis):
    datasets = (value.dataset for value in analysis.example.values() if isinstance(value, Picked))
    return next(map(from_dataset, datasets), None)


def example_pvalue(analysis):
    """From a paper, an enumeration or another program, as the catalog records it; None if it is no test."""
    return next((function.expected for function in analysis.functions[:1] if function.name.endswith("_TEST")), None)
