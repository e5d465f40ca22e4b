"""The scale on which each column of worded answers is numbered."""

from collections.abc import Mapping, Sequence

import numpy as np

from nonparam_core.cells.labels import cell_key
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning
from nonparam_core.cells.values import cell_text, is_blank
from nonparam_core.meaning.answers import is_no_answer, usual_scales

_MOST_ANSWERS = 30
_GLANCE = 200


def _answers(column: Column) -> list[str]:
    """Empty for a column without words, or with too many different cells to hold answers."""
    first = {cell for cell in column.cells[:_GLANCE] if cell == cell}
    if column.kind in ("date", "empty") or len(first) > _MOST_ANSWERS or isinstance(column.cells, np.ndarray):
        return []
    filled = [cell for cell in dict.fromkeys(column.cells) if not is_blank(cell)]
    cells = [cell for cell in filled if read_cell(cell).meaning not in (Meaning.ERROR, Meaning.MISSING)]
    has_words = any(isinstance(cell_key(cell), str) for cell in cells)
    return [cell_text(cell).strip() for cell in cells] if has_words and len(cells) <= _MOST_ANSWERS else []


def scales_of(
    chosen: Sequence[Column], every: Sequence[Column], given: Mapping[str, Sequence[str]]
) -> dict[str, tuple[str, ...]]:
    """For each chosen column that has one: the scale given for it, or for another that it fits, or else a usual one.

    `every` column of the table has a say in that, so the numbers do not depend on which are chosen.
    """
    found = {column.name: tuple(given[column.name]) for column in chosen if column.name in given}
    worded = {column.name: own for column in chosen if column.name not in found and (own := _answers(column))}
    usual = usual_scales({column.name: _answers(column) for column in every} | worded) if worded else {}
    for name, answers in worded.items():
        keys = {cell_key(answer) for answer in answers if not is_no_answer(answer)}
        shared = (tuple(grades) for grades in given.values() if keys <= set(map(cell_key, grades)))
        if scale := next(shared, usual.get(name)):
            found[name] = scale
    return found
