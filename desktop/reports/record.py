"""The record inside a report, from which the work is restored. It is plain JSON and is never executed."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, is_dataclass, replace
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

import numpy as np

from excel_addin import entries
from nonparam_core import catalog
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import is_blank, packed
from nonparam_core.errors import InputError
from nonparam_core.requests.request import Request
from nonparam_core.version import __version__

FORMAT = 3
RECORD_SHEET, DATA_SHEET = entries.RECORD_SHEET, "Data"
MOST_ROWS, MOST_COLUMNS = 1_048_575, 16_384
"""What a sheet holds under a row of headings. The record holds all."""
_PLAIN = (str, int, float, bool, type(None))
_MISSING_IN_A_NOTE = re.compile(r'In .*, "(.*)" was taken as missing \([\d,]+ cells?\)\.')
"""Formats 1 and 2 kept the codes for a missing value only in such notes."""


class NomogramReading(NamedTuple):
    name: str
    values: Mapping[str, Any]


@dataclass(frozen=True)
class SavedWork:
    table: Table | None
    requests: tuple[Request, ...]
    nomograms: tuple[NomogramReading, ...] = ()
    about: Mapping[str, str] = field(default_factory=dict)
    """The report's "title", "author" and "notes"."""


def to_json(work: SavedWork) -> str:
    record = {
        "format": FORMAT,
        "version": __version__,
        "requests": [asdict(request) for request in work.requests],
        "nomograms": [{"name": name, "values": dict(values)} for name, values in work.nomograms],
        "about": dict(work.about),
        "table": work.table and _table_record(work.table),
    }
    return json.dumps(record, separators=(",", ":"), allow_nan=False, default=lambda number: number.item())


def _table_record(table: Table) -> dict[str, Any]:
    columns = [
        {
            "name": column.name,
            "letter": column.letter,
            "kind": column.kind,
            "notes": column.notes,
            "headings": column.headings,
            "as_in_source": bool(column.as_in_source),
            "warnings": column.warnings,
            "unit": column.unit,
            "role": column.role,
            "doubt": column.doubt and str(column.doubt),
            "cells": [None if is_blank(cell) else cell for cell in column.cells],
        }
        for column in table.columns
    ]
    return {
        "source": table.source,
        "sheet": table.sheet,
        "notes": table.notes,
        "warnings": table.warnings,
        "rows": table.rows.tolist(),
        "rows_left_out": table.rows_left_out,
        "columns": columns,
        "read_as": asdict(table.read_as),
        "chosen": asdict(table.chosen),
        "set_aside": dict(table.set_aside),
    }


def from_json(text: str, name: str) -> SavedWork:
    """`name` is the file's, for messages."""
    try:
        record = json.loads(text, parse_float=_finite, parse_constant=_finite)
        if _checked(record["format"], int) > FORMAT:
            raise InputError(
                f"{name} was saved by a newer Nonparam, in format {record['format']}; this one reads up to {FORMAT}. "
                "Update Nonparam to open it. Excel and LibreOffice show it as it is."
            )
        table = None if record["table"] is None else _table(record["table"])
        requests = tuple(_request(one, name) for one in record["requests"])
        readings = (
            NomogramReading(_checked(one["name"], str), _restored(Mapping[str, Any], one["values"]))
            for one in record["nomograms"]
        )
        about = {key: _checked(text, str) for key, text in record.get("about", {}).items()}
        return SavedWork(table, requests, tuple(readings), about)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(
            f"The saved work inside {name} is damaged. Its data can still be copied from the sheet Data."
        ) from error


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def _checked(value: Any, *types: type) -> Any:
    if type(value) not in types:
        raise TypeError(value)
    return value


def _all(values: Any, *types: type) -> tuple[Any, ...]:
    if not set(map(type, _checked(values, list))) <= set(types):
        raise TypeError(types)
    return tuple(values)


def _request(saved: Any, name: str) -> Request:
    if _checked(saved["analysis"], str) not in catalog.ANALYSES:
        raise InputError(f'{name} holds the analysis "{saved["analysis"]}", which needs a newer Nonparam.')
    return _restored(Request, saved)


def _restored(kind: Any, saved: Any) -> Any:
    """Plain data as the type that it was saved from. A field that an older format lacks keeps its default."""
    origin, inner = get_origin(kind), get_args(kind)
    if is_dataclass(kind) and isinstance(kind, type):
        hints = get_type_hints(kind)
        if unknown := [name for name in saved if name not in hints]:
            raise InputError(f'The saved work uses "{unknown[0]}", which needs a newer Nonparam.')
        return kind(**{name: _restored(hints[name], value) for name, value in saved.items()})
    if origin is Mapping:
        return {key: _restored(inner[1], value) for key, value in saved.items()}
    if origin is tuple:
        return tuple(_restored(inner[0], value) for value in _checked(saved, list))
    if kind is Any:
        return list(_all(saved, *_PLAIN)) if isinstance(saved, list) else _checked(saved, *_PLAIN)
    types = inner if origin is UnionType else (kind,)
    return _checked(saved, *types, *((int,) if float in types else ()))


def _table(saved: Any) -> Table:
    rows = np.array(_all(saved["rows"], int), np.int64)
    columns = tuple(_column(column, len(rows)) for column in saved["columns"])
    source, sheet = _all([saved["source"], saved["sheet"]], str)
    notes, warnings = _all(saved["notes"], str), _all(saved.get("warnings", []), str)
    table = Table(columns, rows, source, sheet, notes, _all(saved["rows_left_out"], int), warnings)
    if "chosen" not in saved:
        return replace(table, chosen=_choices_before_format_3(table))
    return replace(
        table,
        read_as=_restored(ReadOptions, saved["read_as"]),
        chosen=_restored(ReadOptions, saved["chosen"]),
        set_aside=_restored(Mapping[str, tuple[int, ...]], saved["set_aside"]),
    )


def _choices_before_format_3(table: Table) -> ReadOptions:
    notes = (_MISSING_IN_A_NOTE.fullmatch(note) for column in table.columns for note in column.notes)
    return ReadOptions(sheet=table.sheet or None, missing=tuple(dict.fromkeys(found[1] for found in notes if found)))


def _column(saved: Any, height: int) -> Column:
    cells = [float(cell) if type(cell) is int else cell for cell in _all(saved["cells"], *_PLAIN)]
    if len(cells) != height or not re.fullmatch("[A-Z]{1,3}", saved["letter"]):
        raise ValueError(saved["name"])
    return Column(
        _checked(saved["name"], str),
        saved["letter"],
        packed(cells),
        _checked(saved["kind"], str),
        _all(saved["notes"], str),
        _all(saved["headings"], str),
        _checked(saved["as_in_source"], bool),
        InputError(_checked(saved["doubt"], str)) if saved["doubt"] else None,
        _all(saved.get("warnings", []), str),
        *_all([saved.get("unit", ""), saved.get("role", "")], str),
    )
