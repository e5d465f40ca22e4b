"""Turning text into values as the user said: single meanings, ordered grades, and detection limits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.cells.labels import cell_key
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import ABOVE, BELOW, Meaning, Reading, read_text
from nonparam_core.cells.values import cell_text, counted, is_blank, text_counts
from nonparam_core.errors import InputError
from nonparam_core.tables.limits import limit_cell

MISSING = "missing"
"""What a cell holds once it is declared missing, so that results count it among the marked ones."""


def _recoded(column: Column, cells: list[Any], notes: Sequence[str]) -> Column:
    return replace(column, cells=cells, notes=(*column.notes, *notes), as_in_source=False)


def as_dates(column: Column) -> Column:
    """Plain numbers as Excel's serial dates."""
    if column.kind not in ("number", "date"):
        raise InputError(f"{column.name} holds no numbers, so they are no serial dates.")
    return replace(column, kind="date")


def as_labels(column: Column) -> Column:
    """Groups that are dates go by their dates in results, not by serial numbers."""
    if column.kind != "date":
        return column
    texts = {cell: cell_text(cell, "date") for cell in set(column.cells) if not is_blank(cell)}
    return replace(column, cells=[texts.get(cell) for cell in column.cells])


def with_meanings(column: Column, meanings: Mapping[str, float | None]) -> Column:
    """Put a number, or the mark for missing, in place of each of the given texts."""
    if not meanings:
        return column
    by_key = {cell_key(text): value for text, value in meanings.items()}
    cells = [None if is_blank(cell) else cell for cell in column.cells]
    found = {cell: by_key[key] for cell in dict.fromkeys(cells) if (key := cell_key(cell)) in by_key}
    if not found:
        return column
    notes = [
        f'In {column.name}, "{cell_text(cell)}" was taken as {MISSING if value is None else cell_text(value)} '
        f"({counted(cells.count(cell), 'cell')})."
        for cell, value in found.items()
    ]
    new = {cell: MISSING if value is None else float(value) for cell, value in found.items()}
    return _recoded(column, [new.get(cell, cell) for cell in cells], notes)


def with_scale(column: Column, grades: Sequence[str]) -> Column:
    """Put 1, 2, 3, ... in place of grades that are listed from lowest to highest."""
    places = {cell_key(grade): float(place) for place, grade in enumerate(grades, 1)}
    if len(places) < len(grades):
        raise InputError(f"The scale of {column.name} lists a grade twice.")
    cells = [None if is_blank(cell) else cell for cell in column.cells]
    new = {cell: places.get(cell_key(cell), cell) for cell in dict.fromkeys(cells)}
    for cell in new:
        if cell is not None and cell_key(cell) not in places and read_cell(cell).meaning is not Meaning.MISSING:
            raise InputError(f'The scale of {column.name} does not list "{cell_text(cell)}".')
    note = (
        f"The grades of {column.name} were numbered from 1 to {len(grades)}: {' < '.join(grades)}. "
        "Only their order has meaning, so do not rely on estimates in these units."
    )
    return replace(_recoded(column, [new[cell] for cell in cells], [note]), kind="number")


def with_limits_tied(pool: Sequence[Column]) -> list[Column]:
    """Put everything under the highest detection limit below that one, and likewise over the lowest ceiling.

    That is Helsel's (2012) simple way with several limits. It gives up some order, and makes no number up.
    """
    readings = {text: read_text(text) for column in pool for text in text_counts(column.cells)}
    columns, span = list(pool), {BELOW: -np.inf, ABOVE: np.inf}
    for mark in span:
        if limits := {text: reading for text, reading in readings.items() if reading.mark == mark}:
            columns, span[mark] = _tie_one_end(columns, limits, mark)
    if span[BELOW] > span[ABOVE]:
        raise InputError(
            f'The limits overlap ("<{span[BELOW]:g}" and ">{span[ABOVE]:g}"), so no values can be ordered.'
        )
    return columns


def _numbers(column: Column) -> list[float]:
    readings = {text: read_text(text) for text in text_counts(column.cells)}
    known: dict[Any, float] = {
        text: reading.value for text, reading in readings.items() if reading.meaning is Meaning.NUMBER
    }
    return [known.get(c, np.nan) if c is None or isinstance(c, str | bool) else c for c in column.cells]


def _tie_one_end(pool: list[Column], limits: Mapping[str, Reading], mark: int) -> tuple[list[Column], float]:
    stated = [reading for reading in limits.values() if reading.value == reading.value]
    if not stated:  # bare marks lie beyond all values already
        return pool, mark * np.inf
    # "At most 5" cannot be told from a measured 5, whereas "below 5" can.
    widest = max(stated, key=lambda reading: (-mark * reading.value, reading.inclusive))
    tied = limit_cell(widest.value, mark, inclusive=widest.inclusive)
    side, end = ("below", "lowest") if mark == BELOW else ("above", "highest")
    columns = []
    for column in pool:
        gaps = mark * (np.array(_numbers(column), float) - widest.value)
        beyond = (gaps >= 0 if widest.inclusive else gaps > 0).tolist()
        marked = sum(cell in limits for cell in column.cells)
        cells = [tied if out or cell in limits else cell for cell, out in zip(column.cells, beyond, strict=True)]
        note = (
            f"In {column.name}, {counted(marked + sum(beyond), 'cell')} {'at or ' * widest.inclusive}{side} "
            f"{widest.value:g} ({marked:,} marked so, {sum(beyond):,} measured) tie as {end}."
        )
        columns.append(_recoded(column, cells, [note]) if marked or any(beyond) else column)
    return columns, widest.value
