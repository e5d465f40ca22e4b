"""Turning text into values as the user said: single meanings, ordered grades, and detection limits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.cells.amounts import amounts_of
from nonparam_core.cells.labels import cell_key
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import ABOVE, BELOW, Meaning
from nonparam_core.cells.values import cell_text, counted, is_blank
from nonparam_core.errors import InputError
from nonparam_core.meaning.answers import is_no_answer

MISSING = "missing"
"""What a cell holds once it is declared missing, so that results count it among the marked ones."""


def _recoded(column: Column, cells: CellList, notes: Sequence[str]) -> Column:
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
    new: dict[Any, Any] = {cell: places.get(cell_key(cell), cell) for cell in dict.fromkeys(cells)}
    notes = [
        f"The answers were numbered from 1 to {len(grades)}: {' < '.join(grades)}. "
        "Only their order has meaning, so do not rely on estimates in these units."
    ]
    for cell in new:
        if cell is None or cell_key(cell) in places or read_cell(cell).meaning is Meaning.MISSING:
            continue
        if not is_no_answer(cell_text(cell)):
            raise InputError(f'The scale of {column.name} does not list "{cell_text(cell)}".')
        new[cell] = MISSING
        notes.append(f'"{cell_text(cell)}" has no place on the scale, and was taken as missing.')
    return replace(_recoded(column, [new[cell] for cell in cells], notes), kind="number", grades=tuple(grades))


def with_limits_tied(pool: Sequence[Column]) -> list[Column]:
    """Put everything under the highest detection limit below that one, and likewise over the lowest ceiling.

    That is Helsel's (2012) simple way with several limits. It gives up some order, and makes no number up.
    """
    columns, span = list(pool), {}
    for mark in (BELOW, ABOVE):
        columns, span[mark] = _tie_one_end(columns, mark)
    if span[BELOW] > span[ABOVE]:
        raise InputError(
            f'The limits overlap ("<{span[BELOW]:g}" and ">{span[ABOVE]:g}"), so no values can be ordered.'
        )
    return columns


def _tie_one_end(pool: list[Column], mark: int) -> tuple[list[Column], float]:
    every = [amounts_of(column.cells) for column in pool]
    stated = [one[(one.marks == mark) & ~np.isnan(one.values)] for one in every]
    limits = [pair for one in stated for pair in zip(one.values.tolist(), one.inclusive.tolist(), strict=True)]
    if not limits:  # bare marks lie beyond all values already
        return pool, mark * np.inf
    # "At most 5" cannot be told from a measured 5, whereas "below 5" can.
    widest, inclusive = max(limits, key=lambda limit: (-mark * limit[0], limit[1]))
    side, end = ("below", "lowest") if mark == BELOW else ("above", "highest")
    columns = []
    for column, amounts in zip(pool, every, strict=True):
        gaps, is_marked = mark * (amounts.values - widest), amounts.marks == mark
        is_beyond = (gaps >= 0 if inclusive else gaps > 0) & (amounts.marks == 0)
        is_tied, marked, measured = is_marked | is_beyond, int(is_marked.sum()), int(is_beyond.sum())
        cells = replace(
            amounts.changed(is_tied, widest, mark), inclusive=np.where(is_tied, inclusive, amounts.inclusive)
        )
        note = (
            f"In {column.name}, {counted(marked + measured, 'cell')} {'at or ' if inclusive else ''}{side} "
            f"{widest:g} ({marked:,} marked so, {measured:,} measured) tie as {end}."
        )
        columns.append(_recoded(column, cells, [note]) if is_tied.any() else column)
    return columns, widest
