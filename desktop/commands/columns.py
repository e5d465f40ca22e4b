"""`nonparam columns`: how a file is read."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from desktop.commands.files import add_file_flags, read
from nonparam_core.cells.table import Column, Table, unreadable
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import cell_text, counted, is_blank, text_counts
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.text.reading import questions_as_flags
from nonparam_core.requests.understood import findings, unit_of

_SHOWN = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a workbook, delimited text or a report")
    parser.add_argument(
        "--json", action="store_true", help="each column's name, kind, values, role and unit; notes go to stderr"
    )
    add_file_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    with questions_as_flags():
        table = read(arguments.file, arguments, ask=True)
    warnings = [*table.warnings, *(warning for column in table.columns for warning in column.warnings)]
    notes = [f"Warning: {warning}" for warning in dict.fromkeys(warnings)]
    notes += [*table.notes, *(note for column in table.columns for note in _notes(table, column))]
    if arguments.json:
        print(json.dumps([_described(table, column) for column in table.columns]))
    else:
        notes[:0] = [f"{finding.topic}: {finding.text}" for finding in findings(table) if finding.columns]
        print(_overview(table), end="\n\n" if notes else "\n")
    for note in notes:
        print(note, file=sys.stderr if arguments.json else sys.stdout)
    return 0


def _described(table: Table, column: Column) -> dict[str, Any]:
    role, unit = understand(table).role(column), unit_of(table, column)
    return {"name": column.name, "kind": column.kind, "values": _values(column), "role": role, "unit": unit or None}


def _values(column: Column) -> list[Any]:
    """None where missing, and dates as 2024-03-31."""
    texts = text_counts(column.cells)
    marks = {text for text in texts if read_text(text).meaning is Meaning.MISSING}
    if "+" in texts:  # beside a plus, a dash is a grade
        marks -= {"-", "–", "−"}
    cells = [None if is_blank(cell) or cell in marks else cell for cell in column.cells]
    return [cell_text(c, "date") if isinstance(c, float) else c for c in cells] if column.kind == "date" else cells


def _notes(table: Table, column: Column) -> list[str]:
    is_read = column.kind in ("number", "date") and understand(table).role(column) is not Role.QUALIFIER
    texts, notes = unreadable(column) if is_read else [], list(column.notes)
    for are_limits, what in ((True, "a detection limit"), (False, "text among its values")):
        if own := [one for one in texts if (one.meaning is Meaning.DETECTION_LIMIT) == are_limits]:
            first = f'"{own[0].text[:40]}" in row {table.rows[own[0].position]}'
            notes.append(f"{column.name} has {counted(len(own), 'cell')} with {what}, first {first}.")
    return notes


def _overview(table: Table) -> str:
    lines = [["Column", "Name", "Kind", "Values", "Missing", "First values"]]
    for column in table.columns:
        values = [value for value in _values(column) if value is not None]
        first = " | ".join(" ".join(cell_text(value).split())[:20] for value in values[:_SHOWN])
        missing = len(column.cells) - len(values)
        lines.append([column.letter, column.name, column.kind, f"{len(values):,}", f"{missing:,}", first])
    widths = [max(map(len, texts)) for texts in zip(*lines, strict=True)]
    where = table.source + (f', sheet "{table.sheet}"' if table.sheet else "")
    size = f"{counted(len(table.rows), 'row')}, {counted(len(table.columns), 'column')}"
    return "\n".join([f"{where}: {size}", "", *("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)])
