"""Turning text into values as the user said: single meanings, ordered grades, and detection limits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import cell_text, counted, is_blank, text_counts
from nonparam_core.errors import InputError
from nonparam_core.tables.filters import filter_key
from nonparam_core.tables.table import Column

MISSING = "missing"
"""What a cell holds once it is declared missing, so that results count it among the marked ones."""


def _recoded(column: Column, cells: list[Any], notes: Sequence[str]) -> Column:
    return replace(column, cells=cells, notes=(*column.notes, *notes), as_in_source=False)


def with_meanings(column: Column, meanings: Mapping[str, float | None]) -> Column:
    """Put a number, or the mark for missing, in place of each of the given texts."""
    if not meanings:
        return column
    by_key = {filter_key(text): value for text, value in meanings.items()}
    cells = [None if is_blank(cell) else cell for cell in column.cells]
    found = {cell: by_key[key] for cell in dict.fromkeys(cells) if (key := filter_key(cell)) in by_key}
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
    places = {filter_key(grade): float(place) for place, grade in enumerate(grades, 1)}
    if len(places) < len(grades):
        raise InputError(f"The scale of {column.name} lists a grade twice.")
    cells = [None if is_blank(cell) else cell for cell in column.cells]
    new = {cell: places.get(filter_key(cell), cell) for cell in dict.fromkeys(cells)}
    for cell in new:
        if cell is not None and filter_key(cell) not in places and read_cell(cell).meaning is not Meaning.MISSING:
            raise InputError(f'The scale of {column.name} does not list "{cell_text(cell)}".')
    note = (
        f"The grades of {column.name} were numbered from 1 to {len(grades)}: {' < '.join(grades)}. "
        "Only their order has meaning, so do not rely on estimates in these units."
    )
    return replace(_recoded(column, [new[cell] for cell in cells], [note]), kind="number")


def with_limits_tied(pool: Sequence[Column]) -> tuple[list[Column], tuple[float, float]]:
    """Tie everything under the highest detection limit as lowest, and everything over the lowest ceiling as highest.

    Also gives the span within which values are still told apart (Helsel, 2012).
    """
    texts = {text for column in pool for text in text_counts(column.cells)}
    readings = {text: read_text(text) for text in texts}
    marks = {text: reading for text, reading in readings.items() if reading.meaning is Meaning.DETECTION_LIMIT}
    columns, span = list(pool), [-np.inf, np.inf]
    for end, sign in enumerate((1, -1)):
        limits = {text: reading.value for text, reading in marks.items() if _is_ceiling(text) == (sign < 0)}
        if limits:
            columns, span[end] = _tie_one_end(columns, limits, sign)
    if span[0] > span[1]:
        raise InputError(f'The limits overlap ("<{span[0]:g}" and ">{span[1]:g}"), so no values can be ordered.')
    return columns, (span[0], span[1])


def _is_ceiling(text: str) -> bool:
    return ">" in text or "≥" in text


def _numbers(column: Column) -> list[float]:
    readings = {text: read_text(text) for text in text_counts(column.cells)}
    known: dict[Any, float] = {
        text: reading.value for text, reading in readings.items() if reading.meaning is Meaning.NUMBER
    }
    return [known.get(c, np.nan) if c is None or isinstance(c, str | bool) else c for c in column.cells]


def _tie_one_end(pool: list[Column], limits: dict[str, float], sign: int) -> tuple[list[Column], float]:
    """With `sign` -1 the data are mirrored, so that a ceiling is treated as a detection limit is."""
    values = [sign * np.array(_numbers(column), float) for column in pool]
    stated = {text: sign * limit for text, limit in limits.items() if not np.isnan(limit)}
    measured = np.concatenate(values)
    if not stated and np.isnan(measured).all():
        raise InputError(f"{pool[0].name} holds no measured value, only marks such as {next(iter(limits))}.")
    limit = max(stated.values()) if stated else float(np.nanmin(measured))
    # "At most 5" cannot be told from a measured 5, whereas "below 5" can.
    inclusive = any(value == limit and set(text) & set("=≤≥") for text, value in stated.items())
    stand_in = sign * (limit / 2 if limit > 0 else limit * 2 if limit < 0 else -1.0)
    side, end = ("below", "lowest") if sign > 0 else ("above", "highest")
    columns = []
    for column, numbers in zip(pool, values, strict=True):
        beyond = (numbers <= limit if inclusive else numbers < limit).tolist()
        marked = sum(cell in limits for cell in column.cells)
        cells = [stand_in if out or cell in limits else cell for cell, out in zip(column.cells, beyond, strict=True)]
        notes = [
            f"In {column.name}, {counted(marked + sum(beyond), 'cell')} {'at or ' * inclusive}{side} {sign * limit:g} "
            f"({marked:,} marked so, {sum(beyond):,} measured) tie as {end}, entered as {stand_in:g}.",
            "The p-value is valid with detection limits tied; "
            "medians, shifts, slopes and other estimates in the data's units are not to be trusted.",
        ]
        columns.append(_recoded(column, cells, notes) if marked or any(beyond) else column)
    return columns, sign * (float(np.nextafter(limit, np.inf)) if inclusive else limit)
