"""Lines of text whose fields do not line up with the headings, which would put values under the wrong one."""

import numpy as np

from desktop.files.finding.block import Block
from desktop.files.finding.marks import BLANK, VALUE, WORDS
from desktop.files.formats.separators import SPACES
from nonparam_core.cells.choices import AmbiguousFile, Choice


def shift_heading_over_row_names(block: Block) -> list[str]:
    """R writes no heading over its row names, so that every line has one field more than the headings."""
    strip, grid = block.strip, block.strip.grid
    if block.heading is None or grid.separator is None or strip.left:
        return []
    row, rows = block.heading.row, block.start + np.flatnonzero(strip.filled[block.start : block.end])
    count = grid.lengths[row]
    if count >= strip.right or any(grid.lengths[at] != count + 1 for at in rows[:500].tolist()):
        return []
    names = [grid.text(at, 0) for at in rows[:500].tolist()]
    counts_up = all(map(str.isdigit, names)) and names == sorted(names, key=int)
    if len(set(names)) < len(names) or not (counts_up or (strip.marks[rows, 0] == WORDS).all()):
        return []
    if grid.separator == "," and names != [str(number + 1) for number in range(len(names))]:
        return []  # the comma may as well be a decimal one
    if (strip.marks[rows, count] == BLANK).any():
        return []
    for column in range(count, -1, -1):
        grid.columns[column][row] = grid.columns[column - 1][row] if column else ""
        strip.marks[row, column] = strip.marks[row, column - 1] if column else BLANK
    grid.lengths[row], grid.shifted = count + 1, True
    return [f"Line {row + 1} has one heading fewer than there are columns, so the first column was taken as row names."]


def require_aligned(block: Block) -> None:
    """Stop at a line with values beyond the last heading, or with too few between spaces."""
    strip, grid = block.strip, block.strip.grid
    if grid.separator is None or block.heading is None:
        return
    count = max(grid.lengths[max(block.heading.row - 1, 0) : block.heading.row + 1])
    if grid.separator == SPACES or strip.comments[max(block.heading.row - 1, 0)]:
        count = grid.lengths[block.heading.row]
    rows = block.start + np.flatnonzero(strip.valued[block.start : block.end])
    beyond = strip.all_marks[rows, count : strip.right]
    misfits = (beyond == VALUE).any(axis=1) if strip.left < count else np.zeros(len(rows), bool)
    if beyond.size and strip.left < count:  # words at the end are a remark, unless a number has moved as well
        inside, extended = strip.marks[rows][:, : count - strip.left], (beyond != BLANK).any(axis=1)
        usual = (inside[~extended] == VALUE).any(axis=0) if not extended.all() else True
        misfits |= extended & ((inside == VALUE) & ~np.asarray(usual)).any(axis=1)
    if grid.separator == SPACES:
        misfits |= np.array(grid.lengths)[rows] != count
    if misfits.any():
        row = int(rows[misfits.argmax()])
        cause = "an empty cell or a space in a label" if grid.separator == SPACES else "a separator inside a value"
        raise AmbiguousFile(
            "separator",
            f"Line {row + 1} has {grid.lengths[row]} fields under {count} headings, perhaps through {cause}. "
            "Mend that line, unless its values do stand in the right columns.",
            (Choice(grid.separator, "Read the fields as they stand"),),
        )
