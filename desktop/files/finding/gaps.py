"""Whether the values after a gap go on with the table above, or start another."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from desktop.files.finding.block import SHORT, Block
from desktop.files.finding.headings import Heading, find_heading, is_like_data
from desktop.files.finding.marks import BLANK, VALUE, WORDS, Body, Strip
from nonparam_core.arrays import Flags


class Sequel(Enum):
    SAME_TABLE = auto()
    REPEATED_HEADING = auto()
    """The same table, with its heading printed again."""
    NEW_TABLE = auto()


@dataclass(frozen=True)
class Gap:
    """Empty rows or words between a table and the next run of values."""

    strip: Strip
    table: Block
    above: Body
    below: Body
    run: range
    next_run: range | None


def sequel(gap: Gap, top: int, *, join: bool) -> tuple[Sequel, Heading | None]:
    """What follows a gap, and its heading. With `join`, tables under the same headings are one."""
    is_next_plate = _repeats_levels(gap)
    heading = Heading(gap.run.start) if is_next_plate else find_heading(gap.strip, top, gap.run)
    if top > gap.table.end or (is_next_plate and not join):  # a line such as "[Results]" has moved the top
        return Sequel.NEW_TABLE, heading
    if heading is None:
        is_new = _follows_settings(gap) if _may_be_preamble(gap.table) else _are_footnotes(gap)
        return Sequel.NEW_TABLE if is_new else Sequel.SAME_TABLE, None
    if gap.strip.texts(heading.row) == gap.table.heading_texts:
        return Sequel.REPEATED_HEADING if join or heading.row == gap.table.end else Sequel.NEW_TABLE, heading
    return next((then for rule, then in _RULES if rule(gap, heading.row)), Sequel.SAME_TABLE), heading


def _may_be_preamble(table: Block) -> bool:
    return table.heading is None and table.height <= SHORT


def _repeats_levels(gap: Gap) -> bool:
    """The run opens with the numbers that head the table above, as the next grid of a plate reader does."""
    strip, table = gap.strip, gap.table
    columns = np.flatnonzero(strip.marks[table.heading.row] == VALUE).tolist() if table.heading else []
    is_repeated = all(strip.text(gap.run.start, at) == table.heading_texts[at] for at in columns)
    return len(gap.run) > 1 and len(columns) > 1 and is_repeated


def _follows_settings(gap: Gap) -> bool:
    """Every row above has a word, as "Batch, 17" has, and the rows below are at least twice as wide."""
    have_words = (gap.strip.marks[gap.above.rows] == WORDS).any(axis=1).all()
    return bool(have_words and 2 * gap.above.used.sum() <= gap.below.used.sum())


def _are_footnotes(gap: Gap) -> bool:
    """A few rows such as "1, Provisional figure", after which the table does not go on."""
    are_notes = len(gap.run) <= SHORT and all(_is_note(gap.strip, row, gap.above) for row in gap.below.rows.tolist())
    return are_notes and (gap.next_run is None or find_heading(gap.strip, gap.run.stop, gap.next_run) is not None)


def _is_note(strip: Strip, row: int, body: Body) -> bool:
    has_words = strip.marks[row] == WORDS
    misfits = (has_words & body.numeric).any() or 2 * strip.filled[row] < body.used.sum()
    return bool(has_words.any() and misfits and not body.resembles(row))


def _ends_a_preamble(gap: Gap, row: int) -> bool:
    """The few rows above have no heading, and are a caption or have other columns than the rows below."""
    above, below = gap.above, gap.below
    differ = (above.used != below.used).any() or (above.numeric != below.numeric).any()
    is_caption = gap.table.height <= 2 < len(gap.run) and (gap.strip.marks[row, below.used] == WORDS).all()
    return _may_be_preamble(gap.table) and bool(differ or is_caption) and not _fits_the_rows_below(gap, row)


def _fits_the_rows_above(gap: Gap, row: int) -> bool:
    return gap.above.resembles(row)


def _fits_the_rows_below(gap: Gap, row: int) -> bool:
    return not gap.strip.valued[row] and is_like_data(gap.strip, row, gap.below)


def _is_set_off(gap: Gap, row: int) -> bool:
    """An empty row or a title stands over it. If it has numbers, it must be full and have a word too."""
    strip, end = gap.strip, gap.table.end
    is_apart = row > end and strip.filled[end:row].min() < min(2, gap.above.used.sum())
    return bool(is_apart and (not strip.valued[row] or (_is_full(gap, row) and (strip.marks[row] == WORDS).any())))


def _names_every_column(gap: Gap, row: int) -> bool:
    """It is full, and has words over all the numbers, which are not all the same."""
    strip, numeric = gap.strip, gap.below.numeric
    are_words = not strip.valued[row] and (strip.marks[row, numeric & _headed(gap)] == WORDS).all()
    words = {strip.text(row, at) for at in np.flatnonzero(numeric).tolist()}
    return bool(are_words and _is_full(gap, row) and len(words) > 1)


def _is_full(gap: Gap, row: int) -> bool:
    return bool((gap.strip.marks[row, _headed(gap)] != BLANK).all())


def _headed(gap: Gap) -> Flags:
    """The columns below that the table above has a heading for."""
    heading = gap.table.heading
    return np.asarray(gap.below.used & (gap.strip.marks[heading.row] != BLANK)) if heading else gap.below.used


_RULES: tuple[tuple[Callable[[Gap, int], bool], Sequel], ...] = (
    (_ends_a_preamble, Sequel.NEW_TABLE),
    (_fits_the_rows_above, Sequel.SAME_TABLE),
    (_fits_the_rows_below, Sequel.SAME_TABLE),
    (_is_set_off, Sequel.NEW_TABLE),
    (_names_every_column, Sequel.NEW_TABLE),
)
"""For a row in the gap that could be a new heading. The first rule that holds decides."""
