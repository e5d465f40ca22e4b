"""Where a column holds no value, and why."""

from __future__ import annotations

import numpy as np

from nonparam_core.arrays import Flags
from nonparam_core.cells.amounts import amounts_of
from nonparam_core.cells.labels import label_key
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import filled

BLANK, MARKED_AS_MISSING, LOGICAL = "blank", "marked as missing", "logical"


def filled_height(cells: CellList) -> int:
    """How many rows it takes to reach the last filled one."""
    if len(cells) and (last := cells[len(cells) - 1]) is not None and last == last:
        return len(cells)
    return int(np.flatnonzero(filled(cells)).max(initial=-1)) + 1


def _reason(text: str | bool, *, is_answers: bool, has_plus: bool) -> str:
    if isinstance(text, bool):
        return "" if is_answers else LOGICAL
    if not text.strip():
        return BLANK
    if read_text(text).meaning is not Meaning.MISSING:
        return ""
    is_answer = is_answers and (label_key(text) is not None or (has_plus and text.strip() in "-–−"))
    return "" if is_answer else MARKED_AS_MISSING


def gaps_in(cells: CellList, *, is_answers: bool = False) -> list[tuple[str, Flags]]:
    """The rows of each kind of gap. Among answers and labels, TRUE is one of them, and so is a dash beside a plus."""
    amounts = amounts_of(cells)
    has_text = amounts.has_text
    texts = amounts.texts[has_text].tolist()
    has_plus = "+" in texts
    known = {text: _reason(text, is_answers=is_answers, has_plus=has_plus) for text in set(texts)}
    reasons = np.where(amounts.has_amount, "", BLANK).astype(object)
    reasons[has_text] = [known[text] for text in texts]
    found = [(reason, np.asarray(reasons == reason)) for reason in (BLANK, MARKED_AS_MISSING, LOGICAL)]
    return [(reason, rows) for reason, rows in found if rows.any()]
