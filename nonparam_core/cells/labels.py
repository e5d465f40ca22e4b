"""Group labels: which cells name the same group, and in what order the groups stand."""

import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.ranges import Cells, as_cells
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.text import Meaning
from nonparam_core.errors import Code, InputError

Key = float | str


@dataclass(frozen=True)
class Labels:
    names: tuple[str, ...]
    codes: Ints
    """For each row the position of its group in `names`, or -1."""
    notes: tuple[str, ...]


def label_key(cell: Any) -> Key | None:
    """What identifies a group: its number, or its text without regard to case and spaces."""
    if cell is None:
        return None
    if isinstance(cell, bool | np.bool_):
        return str(cell).casefold()
    reading = read_cell(cell)
    if reading.meaning is Meaning.ERROR:
        raise InputError(f'A group label is the error value "{cell}". Mend or clear that cell.')
    if reading.meaning is Meaning.NUMBER:
        return None if np.isnan(reading.value) else float(f"{reading.value:.15g}")
    return None if reading.meaning is Meaning.MISSING else unicodedata.normalize("NFC", _shown(str(cell))).casefold()


def _shown(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())


def read_labels(cells: Cells, wanted: Flags, order: Any = None, *, ordered: bool = False) -> Labels:
    """The group of each wanted row. Numbers are ordered by size, text by `order` or first appearance."""
    column = cells.columns[0] if cells.columns else []
    positions = np.flatnonzero(wanted[: len(column)]).tolist()
    # The type is part of a spelling, because True equals 1 in a dict.
    spellings = [
        (type(cell), cell) if cell == cell else (type(None), None) for cell in map(column.__getitem__, positions)
    ]
    keys = {spelling: label_key(spelling[1]) for spelling in dict.fromkeys(spellings)}
    if "+" in keys.values():  # beside a plus, a dash is a group and no missing value
        keys |= {spelling: "-" for spelling in keys if str(spelling[1]).strip() in ("-", "–", "−")}
    written: dict[Key, list[str]] = {}
    for (_, cell), key in keys.items():
        if key is not None:
            written.setdefault(key, []).append(str(cell) if isinstance(key, str) else _shown(cell))
    if not written:
        raise InputError("None of the values has a group label beside it.")
    names = {key: _shown(texts[0]) for key, texts in written.items()}
    place = {key: index for index, key in enumerate(_in_order(names, order, ordered=ordered))}
    code_of = {spelling: -1 if key is None else place[key] for spelling, key in keys.items()}
    codes = np.full(len(wanted), -1)
    codes[positions] = [code_of[spelling] for spelling in spellings]
    notes = [
        " and ".join(f'"{text}"' for text in dict.fromkeys(texts)) + " were taken as one group."
        for texts in written.values()
        if len(set(texts)) > 1
    ]
    marks = {str(cell).strip() for (_, cell), key in keys.items() if key is None and isinstance(cell, str)}
    notes += [f'The label "{mark}" was taken as missing.' for mark in sorted(marks) if mark]
    return Labels(tuple(names[key] for key in place), codes, tuple(notes))


def _in_order(names: dict[Key, str], order: Any, *, ordered: bool) -> list[Key]:
    if order is not None:
        cells = [cell for column in as_cells(order).columns for cell in column]
        listed = [key for cell in cells if (key := "-" if cell == "-" else label_key(cell)) in names]
        if len(set(listed)) < len(listed):
            raise InputError("The order lists a group twice.")
        if absent := [name for key, name in names.items() if key not in listed]:
            raise InputError(f'The order does not list the group "{absent[0]}".')
        return [key for key in listed if key is not None]
    if all(isinstance(key, float) for key in names):
        return sorted(names)
    if ordered:
        shown = ", ".join(list(names.values())[:6])
        raise InputError(
            f"The answer depends on the order of the groups ({shown}). Give their order, lowest first.",
            code=Code.NEEDS_ORDER,
        )
    return list(names)
