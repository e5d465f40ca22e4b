"""Where on a grid its tables stand."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from desktop.files.finding.headings import Heading, find_heading, is_like_data, units_under, years_head
from desktop.files.finding.marks import BLANK, MISSING, MIXED, VALUE, WORDS, Body, Marks, Strip
from desktop.files.formats.grid import Grid
from nonparam_core.arrays import Ints
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.errors import InputError

_SHORT = 30  # rows: no preamble of values is longer
_MANY_BREAKS = 2_000  # beyond this, breaks in the values are the data's own pattern


@dataclass(eq=False)
class Block:
    """One table. Rows count from 0."""

    strip: Strip
    heading: Heading | None
    top: int
    """The first row that is not another table's."""
    start: int
    end: int
    """One past its last row."""
    repeated_headings: list[int] = field(default_factory=list)
    values_above: list[int] = field(default_factory=list)
    """Rows with numbers that belong to no table."""
    notes_below: list[int] = field(default_factory=list)

    @property
    def body(self) -> Body:
        return self.strip.body(self.start, self.end)

    @property
    def height(self) -> int:
        return int(np.count_nonzero(self.strip.filled[self.start : self.end]))

    @property
    def value_count(self) -> int:
        return int((self.strip.marks[self.start : self.end] == VALUE).sum())

    @property
    def heading_texts(self) -> list[str]:
        return self.strip.texts(self.heading.row) if self.heading else []

    @property
    def is_section(self) -> bool:
        return self.top - 1 in self.strip.sections

    def remarks(self) -> Ints:
        """The rows inside that are comments, or lone subheadings in a first column of numbers."""
        strip, rows = self.strip, np.arange(self.start, self.end)
        first, body = int(self.body.used.argmax()), self.body
        lone = (strip.filled[rows] == 1) & (strip.marks[rows, first] == WORDS)
        before_wide_row = np.append(strip.filled[rows[1:]] > 2, False)
        return np.asarray(rows[strip.comments[rows] | (lone & before_wide_row & body.numeric[first])])


def find_blocks(grid: Grid, marks: Marks, options: ReadOptions) -> list[Block]:
    """The tables of a grid, from left to right and then downwards."""
    top = (options.heading_row or 1) - 1
    if options.heading_row and not (0 <= top < grid.height and marks[top].any()):
        raise InputError(f"Row {options.heading_row} is empty, so it cannot hold the headings.")
    used = np.flatnonzero((marks[top:] != BLANK).any(axis=0))
    if not used.size:
        return []
    groups = [used] if options.table == 0 else np.split(used, np.flatnonzero(np.diff(used) > 1) + 1)
    strips = [Strip(grid, marks, int(group[0]), int(group[-1]) + 1) for group in groups]
    found = [_blocks_of(strip, options) for strip in strips]
    apart = [at for at, (left, right) in enumerate(pairwise(found), 1) if not _belong_together(left, right)]
    blocks = []
    for first, stop in pairwise([0, *apart, len(strips)]):
        joined = Strip(grid, marks, strips[first].left, strips[stop - 1].right)
        blocks += found[first] if stop == first + 1 else _blocks_of(joined, options)
    if any(block.value_count for block in blocks):
        blocks = [block for block in blocks if block.value_count]
    if options.heading_row is None and any(block.heading for block in blocks):
        largest = max(block.value_count for block in blocks)
        blocks = [b for b in blocks if b.heading or b.height > _SHORT or b.value_count == largest]
    blocks.sort(key=lambda block: (block.strip.left, block.start))
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        taken = max((b.end for b in blocks if b.strip is block.strip and b.end <= block.start), default=0)
        block.values_above = (taken + np.flatnonzero(block.strip.valued[taken : _first_row(block)])).tolist()
        if following is None or following.strip is not block.strip:
            block.notes_below = (block.end + np.flatnonzero(block.strip.filled[block.end :])).tolist()
    return blocks


def main_block(blocks: list[Block]) -> int:
    """The position of the first table that is more than a list of settings before a larger one."""
    for at, block in enumerate(blocks):
        larger_follows = any(other.value_count > 2 * block.value_count for other in blocks[at + 1 :])
        body = block.body
        is_settings = body.numeric.sum() <= 1 < body.used.sum() <= 3 and not any(map(body.resembles, body.rows[:5]))
        if not (
            larger_follows
            and (
                block.height <= 2
                or ((is_settings or (block.is_section and not block.heading)) and block.height <= _SHORT)
            )
        ):
            return at
    return 0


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


def _runs(strip: Strip, top: int) -> Iterator[tuple[int, int]]:
    """Stretches of values, cut at an empty row and at any words that stand over the next values."""
    rows = top + np.flatnonzero(strip.valued[top:])
    if not rows.size:
        return
    others = rows[0] + np.flatnonzero(~strip.valued[rows[0] : rows[-1]])
    following = np.searchsorted(rows, others)
    over_values = ((strip.marks[others] >= MIXED) & (strip.marks[rows[following]] == VALUE)).any(axis=1)
    for cuts in (over_values | (strip.filled[others] == 0), over_values, over_values & (strip.filled[others - 1] == 0)):
        places = list(dict.fromkeys(following[cuts].tolist()))
        if len(places) <= _MANY_BREAKS:
            break
    for run in np.split(rows, places):
        yield int(run[0]), int(run[-1]) + 1


def _blocks_of(strip: Strip, options: ReadOptions) -> list[Block]:
    runs = _with_headings_joined(strip, list(_runs(strip, options.heading_row or 0)))
    if not runs:
        return _block_of_words(strip, options.heading_row)
    blocks = [_first_block(strip, *runs[0], options.heading_row)]
    for (start, end), following in zip(runs[1:], [*runs[2:], None], strict=False):
        current = blocks[-1]
        top = _section_top(strip, current.end, start)
        heading = find_heading(strip, top, start, end)
        repeats_levels = end - start > 1 and _repeats_levels(current, start)
        heading = Heading(start) if repeats_levels else heading
        is_new = top > current.end or (repeats_levels and options.table != 0)
        if not is_new and heading and strip.texts(heading.row) == current.heading_texts:
            if options.table == 0 or heading.row == current.end:
                current.repeated_headings += [heading.row, *heading.units]
                current.end = end
                continue
        elif not (is_new or _starts_anew(current, heading, start, end, following)):
            current.end = end
            continue
        blocks.append(_block(strip, heading, top, start, end))
    for block, limit in zip(blocks, [*map(_first_row, blocks[1:]), len(strip.marks)], strict=True):
        _take_rows_without_values(block, limit)
    return blocks


def _with_headings_joined(strip: Strip, runs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """A row of years that an empty row parts from its values belongs to their run."""
    joined: list[tuple[int, int]] = []
    for start, end in runs:
        first, stop = joined[-1] if joined else (0, 0)
        is_lone = stop - first == 1 < end - start and not strip.filled[stop:start].any()
        if is_lone and years_head(strip, first, strip.body(start, end)):
            joined[-1] = first, end
        else:
            joined.append((start, end))
    return joined


def _section_top(strip: Strip, top: int, start: int) -> int:
    """The row after the last line such as "[Results]" between `top` and `start`, or else `top`."""
    return int(strip.sections[(top <= strip.sections) & (strip.sections < start)].max(initial=top - 1)) + 1


def _first_row(block: Block) -> int:
    return block.heading.row if block.heading else block.start


def _first_block(strip: Strip, start: int, end: int, heading_row: int | None) -> Block:
    if heading_row:
        heading = Heading(heading_row - 1, units_under(strip, heading_row - 1, strip.body(start, end)))
        return _block(strip, heading, 0, start, end)
    top = _section_top(strip, 0, start)
    return _block(strip, None if heading_row == 0 else find_heading(strip, top, start, end), top, start, end)


def _block(strip: Strip, heading: Heading | None, top: int, start: int, end: int) -> Block:
    if heading:
        return Block(strip, heading, top, max((heading.row, *heading.units)) + 1, end)
    body = strip.body(start, end)
    while start > top and _continues(strip, start - 1, body):
        start -= 1
    return Block(strip, None, top, start, end)


def _starts_anew(
    current: Block, heading: Heading | None, start: int, end: int, following: tuple[int, int] | None
) -> bool:
    strip, old, new = current.strip, current.body, current.strip.body(start, end)
    differs = bool((old.used != new.used).any() or (old.numeric != new.numeric).any())
    was_preamble = current.heading is None and current.height <= _SHORT
    if heading is None:
        if was_preamble:
            return bool(2 * old.used.sum() <= new.used.sum() and (strip.marks[old.rows] == WORDS).any(axis=1).all())
        are_notes = end - start <= _SHORT and all(_is_note(strip, row, old) for row in new.rows.tolist())
        return are_notes and (following is None or find_heading(strip, end, *following) is not None)
    is_caption = current.height <= 2 < end - start and (strip.marks[heading.row, new.used] == WORDS).all()
    if (
        was_preamble
        and (differs or is_caption)
        and (strip.valued[heading.row] or not is_like_data(strip, heading.row, new))
    ):
        return True
    if old.resembles(heading.row) or (not strip.valued[heading.row] and is_like_data(strip, heading.row, new)):
        return False
    words = [strip.text(heading.row, at) for at in np.flatnonzero(new.numeric).tolist()]
    set_off = heading.row > current.end and strip.filled[current.end : heading.row].min() < min(2, old.used.sum())
    headed = new.used & (strip.marks[current.heading.row] != BLANK) if current.heading else new.used
    fills_its_row = (strip.marks[heading.row, headed] != BLANK).all()
    if strip.valued[heading.row]:
        return bool(set_off and fills_its_row and (strip.marks[heading.row] == WORDS).any())
    all_words = (strip.marks[heading.row, new.numeric & headed] == WORDS).all()
    return bool(set_off or (fills_its_row and all_words and len(set(words)) > 1))


def _repeats_levels(current: Block, row: int) -> bool:
    """Whether a row has the numbers that head the table above, as the next grid of a plate reader has."""
    strip, heading = current.strip, current.heading
    columns = np.flatnonzero(strip.marks[heading.row] == VALUE).tolist() if heading else []
    return len(columns) > 1 and all(strip.text(row, at) == current.heading_texts[at] for at in columns)


def _is_note(strip: Strip, row: int, body: Body) -> bool:
    """Whether a row with a number in it, set off below a table, is something else than data."""
    has_words = strip.marks[row] == WORDS
    misfits = (has_words & body.numeric).any() or 2 * strip.filled[row] < body.used.sum()
    return bool(has_words.any() and misfits and not body.resembles(row))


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
    return [Block(strip, Heading(row), 0, row + 1, end)] if end > row + 1 else []
