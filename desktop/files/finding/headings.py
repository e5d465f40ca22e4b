"""Which rows above a run of values are its headings."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from desktop.files.finding.marks import BLANK, MIXED, VALUE, WORDS, Body, Strip
from desktop.files.finding.subheadings import is_code_row, is_known_subheading, is_third_heading, looks_like_subheading
from nonparam_core.cells.text import read_text
from nonparam_core.cells.units import has_shape_of_unit, is_amount, is_unit
from nonparam_core.meaning.surveys import is_import_code
from nonparam_core.meaning.times import YEARS, are_years
from nonparam_core.meaning.words import DOSE, TIME, plain_words

_BRACKETED = re.compile(r"[(\[{].*[)\]}]")
_FORMAT = re.compile(
    r"[-=_+: ]*|\d+[sdn]|(?i:units?|ts|rn|avg|smp|tot|text|string|numeric|integer|float|double)"
    r"|(?i:[dmy]{2,4}[-/.][dmy]{2}.*|hh:mm.*)"
)
"""What else stands in a row of units: rules, the widths of USGS files, a logger's processing, types and formats."""
_REMARK = re.compile(
    r"blank|lost|broken|fail(?:ed|ure)?|err(?:or)?|invalid|void|none|dry|trace|pending|unknown|absent|rejected|spilled|dead|tbd"
    r"|tntc|ns|nr|nm|x+|\W+|-?inf(?:inity)?|no[t ].*|see .*|(?:sample|sensor) (?:lost|error|fault)",
    re.IGNORECASE,
)


class Heading(NamedTuple):
    row: int
    """The row that names the columns."""
    units: tuple[int, ...] = ()
    """Rows of units or formats under it."""
    over_replicates: bool = False
    """Whether each name also counts for the columns without a heading to its right."""


def find_heading(strip: Strip, top: int, run: range) -> Heading | None:
    """The heading of a run of values, looked for no higher than row `top`."""
    start, end = run.start, run.stop
    body = strip.body(start, end)
    above = (top + np.flatnonzero((strip.marks[top:start] >= MIXED).any(axis=1))).tolist()
    heading = _heading_over_replicates(strip, above, body)
    if heading is None or not _is_a_step_down(strip, heading.row, top):
        heading = _heading_over_numbers(strip, above, body) or heading or _heading_over_labels(strip, above, body)
    if len(body.rows) > 1 and _heads_with_numbers(strip, start, strip.body(start + 1, end), heading):
        return Heading(start)
    if heading is None:
        return None
    return with_subheadings(strip, heading._replace(units=units_under(strip, heading.row, body)), end)


def with_subheadings(strip: Strip, heading: Heading, end: int) -> Heading:
    """The heading with the second row of it, if it has one, and with a survey tool's row of codes."""
    below = heading.row + 1
    if is_known_subheading(strip, below, end) or (
        # Under a blank heading, a word such as "Weeks" is a name and no unit.
        not (heading.units and strip.marks[heading.row, strip.marks[below] != BLANK].any())
        and looks_like_subheading(strip, below, end)
        and not all(_REMARK.fullmatch(text) for text in strip.texts(below) if text)
    ):
        if is_third_heading(strip, below + 1, end) and not _is_units(strip, below + 1, strip.body(below + 1, end)):
            below += 1
        heading = heading._replace(row=below, units=units_under(strip, below, strip.body(below + 1, end)))
    return heading._replace(units=(heading.row + 1,)) if is_code_row(strip, heading.row + 1) else heading


def units_under(strip: Strip, row: int, body: Body) -> tuple[int, ...]:
    units: list[int] = []
    for below in range(row + 1, min(row + 4, len(strip.marks))):
        if not _is_units(strip, below, body):
            break
        units.append(below)
    return tuple(units)


def _heading_over_numbers(strip: Strip, above: list[int], body: Body) -> Heading | None:
    over_numbers = (strip.marks[above][:, body.numeric] >= MIXED).any(axis=1)
    candidates = [above[at] for at in np.flatnonzero(over_numbers).tolist()]
    complete = [row for row in candidates if _is_complete(strip, row, body)]
    for row in reversed(candidates):
        if complete and complete[0] < row and not _outranks_a_heading_above(strip, row, body):
            continue
        if _is_units(strip, row, body) and row - 1 in candidates and _share(strip, [row - 1], body) > 0.7:
            continue
        needed = 1.0 if strip.comments[row] else 0.5
        if _share(strip, [row, row - 1] if row - 1 in above and strip.filled[row] > 1 else [row], body) >= needed:
            return Heading(row)
    return None


def _heading_over_replicates(strip: Strip, above: list[int], body: Body) -> Heading | None:
    """Groups that are each named once, over several columns. The first column may be named a row lower."""
    rows = [row for row in above[-2:] if row >= above[-1] - 1 and not strip.comments[row]]
    if not rows or any(map(body.resembles, rows)):
        return None
    used = np.flatnonzero(body.used)
    named = np.flatnonzero((strip.marks[rows][:, used] != BLANK).any(axis=0))
    groups = used[named[np.diff(named, append=len(used)) > 1]]
    is_merged = any(area.top in rows and area.left < area.right for area in strip.grid.details.merged)
    if len(named) < 2 or named[0] > 1 or len(groups) < (1 if is_merged else 2) or not body.numeric[groups].all():
        return None
    return None if is_like_data(strip, max(rows, key=strip.filled.__getitem__), body) else Heading(rows[-1], (), True)


def _is_a_step_down(strip: Strip, row: int, top: int) -> bool:
    """Whether a row names only columns to the left of all that the row above it names."""
    return row > top and bool(np.flatnonzero(strip.marks[row])[-1] < (strip.marks[row - 1] != BLANK).argmax())


def _heading_over_labels(strip: Strip, above: list[int], body: Body) -> Heading | None:
    """The only column of numbers may be an index without a heading."""
    wordy = [row for row in above if (strip.marks[row, body.used & ~body.numeric] == WORDS).all()]
    if wordy and (body.used & ~body.numeric).any() and strip.filled[wordy[0]] > 1 and not body.resembles(wordy[0]):
        return Heading(wordy[0])
    return None


def _share(strip: Strip, rows: list[int], body: Body) -> float:
    """The share of the body's columns that have something in these rows."""
    return float((strip.marks[rows][:, body.used] != BLANK).any(axis=0).mean())


def _is_complete(strip: Strip, row: int, body: Body) -> bool:
    """Whether a row could head every column by itself. The first may go without."""
    used = np.flatnonzero(body.used)
    needed = used[1:] if strip.marks[row, used[0]] == BLANK and len(used) > 2 else used
    return bool((strip.marks[row, needed] >= MIXED).all()) and not strip.comments[row]


def _words_over_numbers(strip: Strip, row: int, body: Body) -> list[str]:
    return [strip.text(row, at) for at in np.flatnonzero(body.numeric & (strip.marks[row] >= MIXED)).tolist()]


def is_like_data(strip: Strip, row: int, body: Body) -> bool:
    """Whether a row without values still belongs with the body, as "S7, lost" does."""
    words = _words_over_numbers(strip, row, body)
    return not words or all(map(_REMARK.fullmatch, words)) or body.resembles(row) or _recurs(strip, row, body)


def _recurs(strip: Strip, row: int, body: Body) -> bool:
    """Whether the one word of a row, such as T for a trace, also stands right under a number in its column."""
    if strip.filled[row] != 1 or not len(body.rows):
        return False
    column, word = int(strip.marks[row].argmax()), max(strip.texts(row))
    others = [at + 1 for at in body.rows.tolist() if row != at + 1 < len(strip.marks)] + [int(body.rows[0]) - 1]
    return any(at > 0 and at != row and strip.filled[at - 1] and strip.text(at, column) == word for at in others)


def _outranks_a_heading_above(strip: Strip, row: int, body: Body) -> bool:
    """Under a row that could be the heading, this one must be nothing like units or data to be it instead."""
    words = _words_over_numbers(strip, row, body)
    if len(words) < 0.7 * body.numeric.sum() or _is_units(strip, row, body) or is_like_data(strip, row, body):
        return False
    if len(words) == 1:
        return bool((strip.marks[row, body.numeric] == WORDS).any())
    return len(set(words)) > 1 and bool((strip.marks[row] == WORDS).any())


def _is_units(strip: Strip, row: int, body: Body) -> bool:
    if strip.valued[row] or not strip.filled[row]:
        return False
    texts = [text for text in strip.texts(row) if text]
    if all(re.fullmatch(r"[-=_+: ]{3,}", text) for text in texts):
        return True
    if set(texts) == {"-"} and (body.used & ~body.numeric).any():
        return True  # "no unit": a row of missing values would still have its label
    words = _words_over_numbers(strip, row, body)
    if not words or body.resembles(row) or any(_REMARK.fullmatch(w) and not _is_unit_or_format(w) for w in words):
        return False
    return 2 * sum(map(_is_unit_or_format, words)) >= len(words) or (len(texts) == len(words) > 1 == len(set(words)))


def _is_unit_or_format(word: str) -> bool:
    is_plain_unit = is_unit(word) and not (len(word) == 1 and word.isupper())  # L and M also head columns
    return is_plain_unit or has_shape_of_unit(word) or bool(_BRACKETED.fullmatch(word) or _FORMAT.fullmatch(word))


def _numbers_in(strip: Strip, rows: list[int], columns: list[int]) -> list[float]:
    readings = [read_text(strip.text(row, column)) for row in rows for column in columns]
    return [reading.value for reading in readings if not reading.is_date]


def _are_whole_years(numbers: list[float]) -> bool:
    return are_years(numbers) and all(number.is_integer() for number in numbers)


def _years_stand_out(own: list[float], below: list[float]) -> bool:
    """Among values in the thousands, it takes three years in order, and values that are no years."""
    if not below or not _are_whole_years(own):
        return False
    is_series = len(own) > 2 and _in_order(own) and max(own) - min(own) <= 10 * (len(set(own)) - 1)
    near = sum(YEARS[0] <= number <= YEARS[1] for number in below)
    return not any(1000 <= number <= 3000 for number in below) or (is_series and 5 * near < len(below))


def years_head(strip: Strip, row: int, body: Body) -> bool:
    """Whether the numbers of a row are years that head these values."""
    columns = np.flatnonzero(strip.marks[row] == VALUE).tolist()
    own = _numbers_in(strip, [row], columns)
    return len(own) > 1 and _years_stand_out(own, _numbers_in(strip, body.rows[:30].tolist(), columns))


def _heads_with_numbers(strip: Strip, row: int, body: Body, above: Heading | None) -> bool:
    """Whether the first row with numbers is itself the heading: "Site, 2019, 2020" or "Control, 10, 20"."""
    marks = strip.marks[row]
    if not body.used.any() or _share(strip, [row], body) < 0.5:
        return False
    columns = np.flatnonzero(marks == VALUE).tolist()
    own, below = _numbers_in(strip, [row], columns), _numbers_in(strip, body.rows[:30].tolist(), columns)
    years, years_stand_out = _are_whole_years(own), _years_stand_out(own, below)
    labelled = len(columns) == strip.filled[row] or not body.resembles(row)
    if above is not None and _share(strip, [above.row], body) > 0.7:
        return years_stand_out and labelled and _in_order(own)
    words = _words_over_numbers(strip, row, body)
    if years_stand_out or (words and not is_like_data(strip, row, body)) or _names_levels(strip, row, body, own):
        return True
    if all(_has_unit(strip, row, at) and not any(_has_unit(strip, r, at) for r in body.rows[:30]) for at in columns):
        return True
    if not own:  # dates across the top, over plain numbers
        return bool(below) and len(columns) > 1
    first = int(np.flatnonzero(body.used)[0])
    empty_corner = marks[first] == BLANK and not body.numeric[first]
    counts_up = (
        len(own) > 1 and _in_order(own) and (years or (own[:3] in ([0, 1, 2], [1, 2, 3]) and not _all_small(below)))
    )
    return labelled and (counts_up or (empty_corner and len(own) > 1))


def _names_levels(strip: Strip, row: int, body: Body, numbers: list[float]) -> bool:
    """As "Time (h), 0, 6, 12" does, over rows that each open with a name."""
    first = int(body.used.argmax())
    name = plain_words(_BRACKETED.sub("", strip.text(row, first)))
    is_named = bool(TIME.fullmatch(name) or DOSE.fullmatch(name)) and not body.numeric[first]
    return is_named and _in_order(numbers) and not body.resembles(row)


def _has_unit(strip: Strip, row: int, column: int) -> bool:
    """As levels have that head plain numbers: "5%", "<2 mm"."""
    return bool(re.search(r"\d ?(?:%|[^\W\d]{2,})$", strip.text(row, column)))


def _in_order(numbers: list[float]) -> bool:
    """Rising or falling, apart from repeats under merged headings."""
    distinct = list(dict.fromkeys(numbers))
    return len(distinct) > 1 and distinct in (sorted(distinct), sorted(distinct, reverse=True))


def _all_small(numbers: list[float]) -> bool:
    """Ranks and scores, among which 1, 2, 3 is an ordinary row."""
    return all(number.is_integer() and 0 <= number <= 20 for number in numbers if number == number)


def may_be_heading(strip: Strip, row: int, end: int) -> bool:
    """Whether the first row of a table without headings could be levels, such as "Subject, 0, 5, 10"."""
    body = strip.body(row + 1, end)
    columns = np.flatnonzero(strip.marks[row] == VALUE).tolist()
    own, below = _numbers_in(strip, [row], columns), _numbers_in(strip, body.rows[:30].tolist(), columns)
    if len(own) < 2 or len(body.rows) < 3 or body.resembles(row) or not all(a < b for a, b in pairwise(own)):
        return False
    if below and max(own) < min(below) - 2 * (max(below) - min(below)):
        return True
    has_words = bool((strip.marks[row] == WORDS).any())
    whole_below = sum(number.is_integer() for number in below)
    return all(number.is_integer() for number in own) and (has_words or 2 * whole_below < len(below))


def unit_in(text: str) -> str:
    """The unit that a cell in a row of units gives, if it is no rule, format, type or amount."""
    unit = text.strip("()[]{} ")
    return (
        "" if _FORMAT.fullmatch(unit) or is_amount(unit) or is_import_code(text) or unit.casefold() == "max" else unit
    )
