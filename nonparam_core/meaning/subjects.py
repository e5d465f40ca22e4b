"""Codes that name a subject and count its rows in one, as 309_1 to 309_15 do for the readings of animal 309."""

from __future__ import annotations

import re

from nonparam_core.cells.table import Column
from nonparam_core.cells.values import is_blank

_NUMBERED = re.compile(r"(.*\d.*?)[-_./# ]+(?:rep|r)? ?(\d{1,2})", re.IGNORECASE)
_FEWEST_SUBJECTS = 6


def without_counters(column: Column) -> Column | None:
    """The subjects alone, if no code comes twice and the count starts at 1 for nearly every subject."""
    if column.kind != "text":
        return None
    subjects, counts = list[str | None](), set[tuple[str, int]]()
    for cell in column.cells:
        match = _NUMBERED.fullmatch(cell.strip()) if isinstance(cell, str) else None
        if match and (match[1], int(match[2])) not in counts:
            counts.add((match[1], int(match[2])))
        elif not is_blank(cell):
            return None
        subjects.append(match[1] if match else None)
    distinct = {subject for subject, _ in counts}
    start_at_one = sum((subject, 1) in counts for subject in distinct) >= 0.8 * len(distinct)
    if not (start_at_one and _FEWEST_SUBJECTS <= len(distinct) <= len(counts) / 2):
        return None
    return Column(f"{column.name} (without its last number)", column.letter, subjects, "text", as_in_source=False)
