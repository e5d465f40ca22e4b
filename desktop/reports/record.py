"""The record inside a report, from which the work is restored. It is plain JSON and is never executed."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import catalog
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import is_blank, packed
from nonparam_core.errors import InputError
from nonparam_core.requests.request import Request
from nonparam_core.tables.filters import Filter
from nonparam_core.version import __version__

FORMAT = 2
RECORD_SHEET, DATA_SHEET = "Nonparam record", "Data"
MOST_ROWS, MOST_COLUMNS = 1_048_575, 16_384
"""What a sheet holds under a row of headings. The record holds all."""
_PLAIN = (str, int, float, bool, type(None))
_SINCE_FORMAT_2 = {one.name: one.default for one in fields(Request)[8:]}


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
        readings = (NomogramReading(_checked(one["name"], str), _options(one["values"])) for one in record["nomograms"])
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


def _options(saved: Any) -> dict[str, Any]:
    return {
        name: list(_all(value, *_PLAIN)) if isinstance(value, list) else _checked(value, *_PLAIN)
        for name, value in saved.items()
    }


def _request(saved: Any, name: str) -> Request:
    if _checked(saved["analysis"], str) not in catalog.ANALYSES:
        raise InputError(f'{name} holds the analysis "{saved["analysis"]}", which needs a newer Nonparam.')
    return Request(
        saved["analysis"],
        {argument: _all(names, str) for argument, names in saved["columns"].items()},
        _options(saved["options"]),
        tuple(map(_filter, saved["filters"])),
        {text: _checked(value, int, float, type(None)) for text, value in saved["meanings"].items()},
        {column: _all(grades, str) for column, grades in saved["scales"].items()},
        _checked(saved["tie_limits"], bool),
        _options(saved.get("figure", {})),
        **{name: _like(saved[name], default) for name, default in _SINCE_FORMAT_2.items() if name in saved},
    )


def _like(value: Any, default: Any) -> Any:
    return _all(value, str) if isinstance(default, tuple) else _checked(value, type(default))


def _filter(saved: Any) -> Filter:
    return Filter(_checked(saved["column"], str), _checked(saved["operator"], str), _all(saved["values"], str))


def _table(saved: Any) -> Table:
    rows = np.array(_all(saved["rows"], int), np.int64)
    columns = tuple(_column(column, len(rows)) for column in saved["columns"])
    source, sheet = _all([saved["source"], saved["sheet"]], str)
    notes, warnings = _all(saved["notes"], str), _all(saved.get("warnings", []), str)
    return Table(columns, rows, source, sheet, notes, _all(saved["rows_left_out"], int), warnings)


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
