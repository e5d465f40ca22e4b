"""Where on a grid its tables stand."""

from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from desktop.files.finding.block import SHORT, Block
from desktop.files.finding.gaps import Gap, Sequel, sequel
from desktop.files.finding.headings import (
    Heading,
    find_heading,
    is_like_data,
    units_under,
    with_subheadings,
    years_head,
)
from desktop.files.finding.marks import BLANK, MISSING, MIXED, VALUE, Body, Marks, Strip
from desktop.files.formats.grid import Grid
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.errors import InputError

_MANY_BREAKS = 2_000  # beyond this, breaks in the values are the data's own pattern


def find_blocks(grid: Grid, marks: Marks, options: ReadOptions) -> list[Block]:
    """The tables of a grid, from left to right and then downwards."""
    top = (options.heading_row or 1) - 1
    if options.heading_row and not (0 <= top < grid.height and marks[top].any()):
        raise InputError(f"Row {options.heading_row} is empty, so it cannot hold the headings.")
    used = np.flatnonzero((marks[top:] != BLANK).any(axis=0))
    if not used.size:
        return []
    if grid.is_one_table and options.heading_row in (None, 1):
        return [Block(Strip(grid, marks, 0, len(grid.columns)), Heading(0), 0, 1, grid.height)]
    groups = [used] if options.table == 0 else np.split(used, np.flatnonzero(np.diff(used) > 1) + 1)
    strips = [Strip(grid, marks, int(group[0]), int(group[-1]) + 1) for group in groups]
    blocks = _without_scraps(_side_by_side(strips, options), options)
    _note_rows_outside(blocks)
    return blocks


def main_block(blocks: list[Block]) -> int:
    """The position of the first table that is more than a list of settings before a larger one."""
    for at, block in enumerate(blocks):
        larger_follows = any(other.value_count > 2 * block.value_count for other in blocks[at + 1 :])
        if not (larger_follows and _may_be_settings(block)):
            return at
    return 0


def _may_be_settings(block: Block) -> bool:
    body = block.body
    are_pairs = body.numeric.sum() <= 1 < body.used.sum() <= 3 and not any(map(body.resembles, body.rows[:5]))
    return block.height <= 2 or (block.height <= SHORT and (are_pairs or (block.is_section and not block.heading)))


def _side_by_side(strips: list[Strip], options: ReadOptions) -> list[Block]:
    """The tables of all strips. Those that only a spacer parts are read as one."""
    found = [_blocks_of(strip, options) for strip in strips]
    apart = [at for at, (left, right) in enumerate(pairwise(found), 1) if not _belong_together(left, right)]
    blocks = []
    for first, stop in pairwise([0, *apart, len(strips)]):
        joined = replace(strips[first], right=strips[stop - 1].right)
        blocks += found[first] if stop == first + 1 else _blocks_of(joined, options)
    return sorted(blocks, key=lambda block: (block.strip.left, block.start))


def _belong_together(left: list[Block], right: list[Block]) -> bool:
    """Whether an empty column between two sets of columns is only a spacer."""
    if not left or not right:
        return False
    one, other = left[main_block(left)], right[main_block(right)]
    if (one.heading and one.heading.row) != (other.heading and other.heading.row):
        return False
    if one.heading is None or 1 in (len(one.heading_texts), len(other.heading_texts)):
        return True
    return one.end == other.end and one.heading_texts[0] != other.heading_texts[0]


def _without_scraps(blocks: list[Block], options: ReadOptions) -> list[Block]:
    """Beside numbers, mere words are no table. Nor are a few numbers without a heading, beside a table with one."""
    blocks = [block for block in blocks if block.value_count] or blocks
    if options.heading_row is not None or not any(block.heading for block in blocks):
        return blocks
    largest = max(block.value_count for block in blocks)
    return [block for block in blocks if block.heading or block.height > SHORT or block.value_count == largest]


def _note_rows_outside(blocks: list[Block]) -> None:
    for before, block, after in zip([None, *blocks], blocks, [*blocks[1:], None], strict=False):
        free = before.end if before and before.strip is block.strip else 0
        block.values_above = (free + np.flatnonzero(block.strip.valued[free : block.first_row])).tolist()
        if after is None or after.strip is not block.strip:
            block.notes_below = (block.end + np.flatnonzero(block.strip.filled[block.end :])).tolist()


def _blocks_of(strip: Strip, options: ReadOptions) -> list[Block]:
    """The tables that stand one under the other."""
    runs = _with_headings_joined(strip, _runs(strip, options.heading_row or 0))
    if not runs:
        return _block_of_words(strip, options.heading_row)
    blocks = [_first_block(strip, runs[0], options.heading_row)]
    for run, next_run in zip_longest(runs[1:], runs[2:]):
        table, top = blocks[-1], _section_top(strip, blocks[-1].end, run.start)
        gap = Gap(strip, table, table.body, strip.body(run.start, run.stop), run, next_run)
        what, heading = sequel(gap, top, join=options.table == 0)
        if what is Sequel.NEW_TABLE:
            blocks.append(_block(strip, heading, top, run))
            continue
        table.end = run.stop
        if heading and what is Sequel.REPEATED_HEADING:
            table.repeated_headings += [heading.row, *heading.units]
    for block, after in zip_longest(blocks, blocks[1:]):
        _take_rows_without_values(block, after.first_row if after else len(strip.marks))
    return blocks


def _runs(strip: Strip, top: int) -> list[range]:
    """Stretches of values, cut at an empty row and at any words that stand over the next values."""
    rows = top + np.flatnonzero(strip.valued[top:])
    if not rows.size:
        return []
    others = rows[0] + np.flatnonzero(~strip.valued[rows[0] : rows[-1]])
    following = np.searchsorted(rows, others)
    over_values = ((strip.marks[others] >= MIXED) & (strip.marks[rows[following]] == VALUE)).any(axis=1)
    for cuts in (over_values | (strip.filled[others] == 0), over_values, over_values & (strip.filled[others - 1] == 0)):
        places = list(dict.fromkeys(following[cuts].tolist()))
        if len(places) <= _MANY_BREAKS:
            break
    return [range(run[0], run[-1] + 1) for run in np.split(rows, places)]


def _with_headings_joined(strip: Strip, runs: list[range]) -> list[range]:
    """A row of years that an empty row parts from its values belongs to their run."""
    joined = runs[:1]
    for run in runs[1:]:
        last = joined[-1]
        is_lone = len(last) == 1 < len(run) and not strip.filled[last.stop : run.start].any()
        if is_lone and years_head(strip, last.start, strip.body(run.start, run.stop)):
            joined[-1] = range(last.start, run.stop)
        else:
            joined.append(run)
    return joined


def _section_top(strip: Strip, top: int, start: int) -> int:
    """The row after the last line such as "[Results]" between `top` and `start`, or else `top`."""
    return int(strip.sections[(top <= strip.sections) & (strip.sections < start)].max(initial=top - 1)) + 1


def _first_block(strip: Strip, run: range, heading_row: int | None) -> Block:
    if heading_row:
        heading = Heading(heading_row - 1, units_under(strip, heading_row - 1, strip.body(run.start, run.stop)))
        return _block(strip, heading, 0, run)
    top = _section_top(strip, 0, run.start)
    return _block(strip, None if heading_row == 0 else find_heading(strip, top, run), top, run)


def _block(strip: Strip, heading: Heading | None, top: int, run: range) -> Block:
    if heading:
        return Block(strip, heading, top, max((heading.row, *heading.units)) + 1, run.stop)
    start, body = run.start, strip.body(run.start, run.stop)
    while start > top and _continues(strip, start - 1, body):
        start -= 1
    return Block(strip, None, top, start, run.stop)


def _continues(strip: Strip, row: int, body: Body) -> bool:
    """Whether a row without values, right beside the body, is part of it."""
    marks = strip.marks[row]
    if not strip.filled[row] or strip.comments[row]:
        return False
    if body.resembles(row) or (marks[body.numeric] == MISSING).any():
        return True
    if (marks[body.numeric] == MIXED).any():
        return all(len(text.split()) <= 3 for text in strip.texts(row))
    in_first_column_only = strip.filled[row] == 1 and marks[body.used.argmax()] != BLANK
    if in_first_column_only:
        return bool(marks[body.numeric].any()) and is_like_data(strip, row, body)
    return bool(strip.filled[row] > 1 or marks[body.numeric].any()) and max(map(len, strip.texts(row))) < 60


def _take_rows_without_values(block: Block, limit: int) -> None:
    """Missing values and marks such as "ND" at the end are data; the notes after them are not."""
    strip, body = block.strip, block.body
    for row in (block.end + np.flatnonzero(strip.filled[block.end : limit])).tolist():
        only_marks = (strip.marks[row, body.numeric] == MISSING).any() and not strip.comments[row]
        if not (only_marks or (row == block.end and _continues(strip, row, body))):
            return
        if row + 1 == limit < len(strip.marks) and not only_marks:
            return  # the upper heading of the next table
        block.end = row + 1


def _block_of_words(strip: Strip, heading_row: int | None) -> list[Block]:
    """A table without a single plain number: grades, labels, or amounts with units."""
    rows = np.flatnonzero((strip.filled > 0) & ~strip.comments)
    if not rows.size:
        return []
    widest = int(strip.filled[rows].max())
    row = heading_row - 1 if heading_row else int(rows[(2 * strip.filled[rows] > widest).argmax()])
    end = int(rows[strip.filled[rows] >= min(2, widest)][-1]) + 1
    while end < len(strip.marks) and strip.filled[end] and not strip.comments[end]:
        end += 1
    if heading_row == 0:
        return [Block(strip, None, 0, row, end)]
    heading = Heading(row) if heading_row else with_subheadings(strip, Heading(row), end)
    return [_block(strip, heading, 0, range(row, end))] if end > row + 1 else []
