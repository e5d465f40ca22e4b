"""Labels as whole numbers from 0 up, which are quick to combine and to count."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.labels import cell_key
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text


class LabelCodes(NamedTuple):
    names: tuple[str, ...]
    """In order of appearance. A blank is a label like any other, with an empty name."""
    codes: Ints


def label_codes(column: Column) -> LabelCodes:
    """For a look at a column that nobody asked for. Unlike `read_labels`, this refuses nothing."""
    given = column.cells.tolist() if isinstance(column.cells, np.ndarray) else column.cells
    cells = [cell if cell == cell else None for cell in given]
    keys = {cell: cell_key(cell) for cell in dict.fromkeys(cells)}
    names: dict[float | str, str] = {}
    for cell, key in keys.items():
        names.setdefault(key, cell_text(cell, column.kind).strip())
    places = {key: at for at, key in enumerate(names)}
    code_of = {cell: places[key] for cell, key in keys.items()}
    return LabelCodes(tuple(names.values()), np.fromiter(map(code_of.__getitem__, cells), np.int64, len(cells)))


def combined(codes: Sequence[Ints]) -> Ints:
    """One number for each combination of codes, which may be -1."""
    together = codes[0] + 1
    for more in codes[1:]:
        together = np.unique(together, return_inverse=True)[1] * (int(more.max(initial=0)) + 2) + more + 1
    return together


def repeats_among(codes: Sequence[Ints]) -> int:
    """How many rows have a combination of codes that an earlier row has too."""
    together = combined(codes)
    return len(together) - len(np.unique(together))
