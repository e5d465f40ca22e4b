"""What a column is for. The rules are tried in order, and the first that holds decides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from enum import StrEnum
from itertools import groupby, pairwise
from statistics import median
from typing import TYPE_CHECKING, NamedTuple

from nonparam_core.cells.units import measure_of
from nonparam_core.meaning import words

if TYPE_CHECKING:
    from nonparam_core.meaning.traits import Traits

_MOST_GROUPS = 30
_LONGEST_SCALE = 11
_MOST_LEVELS, _FEWEST_PLANNED = 12, 16


class Role(StrEnum):
    MEASUREMENT = "measurement"
    TIME = "time"
    LABEL = "label"
    IDENTIFIER = "identifier"
    UNIT = "unit"
    QUALIFIER = "qualifier"
    LIMIT = "limit"
    """The detection limit of each row."""
    OTHER = "other"
    """Remarks, constants, empty columns, and whatever is not clear."""


class RoleGuess(NamedTuple):
    role: Role
    why: str
    """The evidence, as it ends the sentence "Nonparam thinks so because ..."."""
    otherwise: Role | None = None
    """The next rule's answer, if that is another."""


class Rule(NamedTuple):
    holds: Callable[[Traits], bool]
    role: Role
    why: str


def _always(_: Traits) -> bool:
    return True


def _holds_marks(column: Traits) -> bool:
    is_named = column.mentions(words.QUALIFIER)
    if column.numbers:  # only as 0 and 1, under a heading that says what 1 means
        return is_named and set(column.numbers) <= {0, 1} and bool(column.marks)
    if is_named:
        return bool(column.marks) or all(len(str(cell).strip()) <= 2 for cell in column.distinct)
    return bool(column.distinct & {"<", ">"}) and all(len(str(cell)) <= 3 for cell in column.distinct)


def _holds_units(column: Traits) -> bool:
    known = [text for text in column.distinct if isinstance(text, str) and measure_of(text).is_known]
    are_ratios = any("/" in text for text in known) and 2 * len(known) > len(column.distinct)
    # A unit can also be a ward or a plant, so the heading alone is not enough.
    return are_ratios or (column.mentions(words.UNIT) and any(len(text) > 1 or not text.isupper() for text in known))


def _holds_remarks(column: Traits) -> bool:
    return column.mentions(words.REMARKS)


def _names_subjects(column: Traits) -> bool:
    return column.mentions(words.SUBJECT)


def _hardly_repeats(column: Traits) -> bool:
    return len(column.distinct) > len(column.glance) / 2 and len(column.glance) > 3


def _is_constant(column: Traits) -> bool:
    """A column of nothing but "<5" is a measurement all the same."""
    return len(column.distinct) < 2 and (column.column.kind != "number" or len(column.numbers) == len(column.glance))


def _holds_limits(column: Traits) -> bool:
    return column.mentions(words.DETECTION_LIMIT) or (
        column.mentions(words.LIMIT) and not column.mentions(words.STANDARD)
    )


def _holds_standards(column: Traits) -> bool:
    return column.mentions(words.LIMIT)


def _holds_two_classes(column: Traits) -> bool:
    """Such as "<65" and ">=65", which say on what side of one cut each row lies."""
    if column.numbers or len(column.distinct) != 2:
        return False
    texts = [str(cell).strip() for cell in column.distinct]
    sides = {text[0].replace("≤", "<").replace("≥", ">") for text in texts}
    return sides == {"<", ">"} and len({text.lstrip("<>≤≥= ") for text in texts}) == 1


def _has_no_plain_number(column: Traits) -> bool:
    return not column.numbers


def _holds_serial_dates(column: Traits) -> bool:
    return column.holds_serial_dates


def _has_two_signs_of_time(column: Traits) -> bool:
    is_rising = all(one <= other for one, other in pairwise(column.numbers))
    return is_rising + column.holds_years + column.mentions(words.TIME) >= 2


def _has_few_levels(column: Traits) -> bool:
    return len(set(column.numbers)) <= min(len(column.numbers) / 2, _MOST_GROUPS)


def _repeats_a_schedule(column: Traits) -> bool:
    """Day 0, 7, 14 for each animal. A bare "Time" may be a time taken, unless it runs up again and again."""
    if not (words.TIME.fullmatch(column.words) and _has_few_levels(column)):
        return False
    rises = sum(one < other for one, other in pairwise(column.numbers))
    return (column.are_whole and column.words != "time") or rises >= 0.65 * len(column.numbers) >= 8


def _counts_months(column: Traits) -> bool:
    """A heading as short as "mm" may also mean millimetres, so the numbers must bear it out."""
    is_in_turn = all(other == one % 12 + 1 for one, other in pairwise(column.numbers))
    return len(column.numbers) > 24 and column.words in ("mm", "mo", "mon", "m") and is_in_turn


def _holds_clock_times(column: Traits) -> bool:
    """Such as 930 and 1415. Of twenty other numbers, some would have 60 or more for their minutes."""
    if not (column.are_whole and column.mentions(words.CLOCK) and len(column.distinct) >= 20):
        return False
    return all(100 <= number <= 2400 and number % 100 < 60 for number in column.numbers if number >= 60) and (
        median(column.numbers) >= 600
    )


def _is_named_as_a_code(column: Traits) -> bool:
    return column.are_whole and bool(words.NAMING.fullmatch(column.words) or words.SUBJECT.fullmatch(column.words))


def _numbers_the_rows(column: Traits) -> bool:
    """From 1, or in a longer table from 0, as programs and loggers count."""
    first = 0 if len(column.numbers) > _MOST_GROUPS and column.numbers[0] == 0 else 1
    counted = [float(first + at) for at in range(len(column.numbers))]
    return column.column.letter == "A" and len(counted) > 4 and column.numbers == counted


def _is_named_as_groups(column: Traits) -> bool:
    if not (_has_few_levels(column) and column.mentions(words.GROUPING)):
        return False
    is_bare_word = bool(words.GROUPING.fullmatch(column.words)) and column.words != "level"
    return column.are_in_blocks or (column.are_whole and is_bare_word)


def _numbers_blocks_of_rows(column: Traits) -> bool:
    """1, 1, 1, 2, 2, 2 and so on. Sorted scores do the same, but on a short scale, and in unequal blocks."""
    if not (column.are_whole and column.are_in_blocks):
        return False
    sizes = Counter(column.numbers)
    are_alike = Counter(sizes.values()).most_common(1)[0][1] >= 0.6 * len(sizes)
    return len(sizes) > _LONGEST_SCALE and max(sizes) == len(sizes) and min(sizes) == 1 and are_alike


def _follows_a_plan(column: Traits) -> bool:
    """The levels of a factor, as an experiment lists them: in order, and in even blocks or round after round."""
    levels = list(dict.fromkeys(column.numbers))
    if len(levels) > _MOST_LEVELS or len(column.numbers) < max(_FEWEST_PLANNED, 4 * len(levels)):
        return False
    runs = [(level, len(list(run))) for level, run in groupby(column.numbers)]
    sizes = [size for _, size in runs]
    is_in_turn = [level for level, _ in runs] == levels * (len(runs) // len(levels))
    is_in_order = sorted(levels) in (levels, levels[::-1])
    if len(runs) == len(levels) > 2 and column.are_whole and max(levels) - min(levels) < len(levels):
        return False  # scores that were sorted
    is_regular = len(runs) > len(levels) > 2 or min(sizes) >= 0.75 * max(sizes)
    return is_in_turn and is_in_order and is_regular and min(sizes) >= 3


_MARKS = Rule(_holds_marks, Role.QUALIFIER, "its heading or its cells are those of marks such as <")
_REMARKS = Rule(_holds_remarks, Role.OTHER, "its heading says that it holds remarks")
_CONSTANT = Rule(_is_constant, Role.OTHER, "it is the same in every row")
RULES = {
    "date": (Rule(_always, Role.TIME, "it holds dates or times"),),
    "empty": (_MARKS, Rule(_always, Role.OTHER, "it is empty")),
    "text": (
        _MARKS,
        Rule(_holds_units, Role.UNIT, "it holds units"),
        _REMARKS,
        Rule(_names_subjects, Role.IDENTIFIER, "its heading names subjects"),
        Rule(_hardly_repeats, Role.IDENTIFIER, "most of its texts occur once"),
        _CONSTANT,
        Rule(_always, Role.LABEL, "it holds texts that repeat"),
    ),
    "number": (
        _MARKS,
        Rule(_holds_limits, Role.LIMIT, "its heading names a detection limit"),
        Rule(_holds_standards, Role.OTHER, "its heading names a standard"),
        _REMARKS,
        _CONSTANT,
        Rule(_holds_two_classes, Role.LABEL, "it holds two classes, below and above one number"),
        Rule(_has_no_plain_number, Role.MEASUREMENT, "it holds detection limits"),
        Rule(_holds_serial_dates, Role.TIME, "its heading names dates, and its numbers can be a spreadsheet's days"),
        Rule(_holds_clock_times, Role.OTHER, "its heading names a time, and its numbers read as hours and minutes"),
        Rule(_has_two_signs_of_time, Role.TIME, "two of three signs of time hold: its heading, years, a steady rise"),
        Rule(_repeats_a_schedule, Role.TIME, "its heading names a time, and the same times come back"),
        Rule(_counts_months, Role.TIME, "it counts the months from 1 to 12, again and again"),
        Rule(_is_named_as_a_code, Role.IDENTIFIER, "its heading names codes or subjects"),
        Rule(_numbers_the_rows, Role.IDENTIFIER, "it numbers the rows"),
        Rule(_is_named_as_groups, Role.LABEL, "its heading names groups, and it has few values"),
        Rule(_numbers_blocks_of_rows, Role.IDENTIFIER, "it numbers blocks of rows"),
        Rule(_follows_a_plan, Role.LABEL, "its few values stand in order, block by block, as a plan has them"),
        Rule(_always, Role.MEASUREMENT, "it holds numbers"),
    ),
}
"""By the kind of the column."""


def guess_role(column: Traits) -> RoleGuess:
    if column.column.role:
        return RoleGuess(Role(column.column.role), "you said so")
    holding = (rule for rule in RULES[column.column.kind] if rule.holds(column))
    first = next(holding)
    return RoleGuess(first.role, first.why, next((rule.role for rule in holding if rule.role is not first.role), None))
